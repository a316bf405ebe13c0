/**
 * A formula whose names are resolved. Its constructors do exact arithmetic on numbers, so that `x^(4/2)` is a whole
 * power and `8/3` is rounded once. Subexpressions may be shared, so a walk over one remembers where it has been.
 */
import { bitLength } from "../number/fraction/bigint.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import type { FunctionName } from "../number/functions/index.js";

/** A partial derivative of an unknown function. */
export interface Unknown {
  readonly kind: "unknown";
  readonly parts: readonly [];
  readonly name: string;
  /** How often it is differentiated by each variable of the system. */
  readonly orders: readonly number[];
  /** In a condition, the constant at which each variable is held, or undefined for one that is left free. */
  readonly point?: readonly (Expression | undefined)[];
}

export type Expression =
  | Unknown
  | { readonly kind: "number"; readonly parts: readonly []; readonly value: Fraction }
  | { readonly kind: "pi"; readonly parts: readonly [] }
  | { readonly kind: "variable"; readonly parts: readonly []; readonly name: string }
  | { readonly kind: "apply"; readonly parts: readonly [Expression]; readonly name: FunctionName }
  /** The parts are lo and hi; base and exponent; y and x. */
  | { readonly kind: "uncertain" | "power" | "atan2"; readonly parts: readonly [Expression, Expression] }
  /** An inverted part is subtracted from a sum, and divides a product. */
  | { readonly kind: "sum" | "product"; readonly parts: readonly Expression[]; readonly inverted: readonly boolean[] };

export const number = (value: Fraction): Expression => ({ kind: "number", parts: [], value });
export const ZERO = number(Q.ZERO);
export const ONE = number(Q.ONE);

export const apply = (name: FunctionName, x: Expression): Expression => ({ kind: "apply", parts: [x], name });

/** The value, if the expression is a rational number as it stands. */
export const exactValue = (e: Expression): Fraction | undefined => (e.kind === "number" ? e.value : undefined);

export const isZero = (e: Expression): boolean => e.kind === "number" && Q.sign(e.value) === 0;

/** Numbers larger than this are left for the domain, which may round them or refuse. */
const FOLDED_BITS = 100_000;
const bitsOf = (a: Fraction): number => Math.max(bitLength(a.numerator), bitLength(a.denominator));

const GROUPS = {
  sum: { unit: Q.ZERO, combine: Q.add, cancel: Q.sub },
  product: { unit: Q.ONE, combine: Q.mul, cancel: Q.div },
};

/** A sum or a product, with its leading numbers combined and its neutral parts dropped. */
export const chain = (kind: "sum" | "product", given: readonly Expression[], flags: readonly boolean[]): Expression => {
  const { unit, combine, cancel } = GROUPS[kind];
  const isUnit = (value: Fraction | undefined): boolean => value !== undefined && Q.compare(value, unit) === 0;
  let lead = unit;
  let k = 0;
  for (let value; k < given.length && (value = exactValue(given[k])) && bitsOf(lead) < FOLDED_BITS; k++)
    lead = (flags[k] ? cancel : combine)(lead, value);
  const [parts, inverted]: [Expression[], boolean[]] = isUnit(lead) ? [[], []] : [[number(lead)], [false]];
  for (; k < given.length; k++) {
    if (isUnit(exactValue(given[k]))) continue;
    parts.push(given[k]);
    inverted.push(flags[k]);
  }
  return parts.length === 0 ? number(unit) : parts.length === 1 && !inverted[0] ? parts[0] : { kind, parts, inverted };
};

export const power = (base: Expression, exponent: Expression): Expression => {
  const [a, n] = [exactValue(base), exactValue(exponent)];
  const folds =
    a !== undefined && n !== undefined && Q.isInteger(n) && bitsOf(a) * Math.abs(Number(n.numerator)) < FOLDED_BITS;
  return folds ? number(Q.power(a, n.numerator)) : { kind: "power", parts: [base, exponent] };
};

export const minus = (a: Expression, b: Expression): Expression => chain("sum", [a, b], [false, true]);

export const negated = (a: Expression): Expression =>
  a.kind === "sum"
    ? chain(
        "sum",
        a.parts,
        a.inverted.map((flag) => !flag),
      )
    : minus(ZERO, a);

export const times = (a: Expression, b: Expression): Expression =>
  isZero(a) || isZero(b) ? ZERO : chain("product", [a, b], [false, false]);

export const quotient = (a: Expression, b: Expression): Expression =>
  b.kind === "number" && Q.sign(b.value) < 0
    ? quotient(negated(a), negated(b))
    : chain("product", [a, b], [false, true]);

/** The variables and unknowns in the expressions, each node once. */
export const leavesOf = (expressions: readonly Expression[]): (Unknown | (Expression & { kind: "variable" }))[] => {
  const seen = new Set(expressions);
  for (const e of seen) for (const part of e.parts) seen.add(part);
  return [...seen].filter((e) => e.kind === "variable" || e.kind === "unknown");
};

export const unknownsIn = (expressions: readonly Expression[]): Unknown[] =>
  leavesOf(expressions).filter((e) => e.kind === "unknown");

/** The names of the variables in the expressions, alphabetically. */
export const variablesIn = (expressions: readonly Expression[]): string[] =>
  [...new Set(leavesOf(expressions).flatMap((e) => (e.kind === "variable" ? [e.name] : [])))].sort(alphabetically);

/** Letter case comes second, and runs of digits count as numbers: x2 is before x10. */
export const alphabetically = (a: string, b: string): number => {
  const [p, q] = [a, b].map((name) => `${name.toLowerCase().replace(/\d+/g, (n) => n.padStart(12, "0"))} ${name}`);
  return p < q ? -1 : p > q ? 1 : 0;
};
