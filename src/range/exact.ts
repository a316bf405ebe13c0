/**
 * Exact values that no enclosure can give: sin 2π = 0, and (√2)² − 2 = 0.
 *
 * A value is a rational combination of atoms. An atom stands for one real number: 1, π, or the result of an operation
 * that no rule below simplifies. Every rule is an identity, so a value in which only the atom 1 is left is that rational.
 */
import { hasCode } from "../common/error.js";
import { type Algebra, type FunctionName, functionsFrom } from "../number/algebra.js";
import { readBounds } from "../number/constant.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { Rational } from "../number/rational.js";
import { Step, functionOf } from "./program.js";

/** From an atom's number to its coefficient, which is not zero. */
type Combination = ReadonlyMap<number, Fraction>;

const [UNIT, PI] = [0, 1];
/** 2·sin(kπ/6), where that is whole. */
const TWICE_SINE = [0, 1, undefined, 2, undefined, 1, 0, -1, undefined, -2, undefined, -1];

const multiple = (atom: number, q: Fraction): Combination => new Map(Q.sign(q) === 0 ? [] : [[atom, q]]);
const rational = (q: Fraction): Combination => multiple(UNIT, q);

/** The q with a = q·atom, if there is one. */
const ratio = (a: Combination, atom: number): Fraction | undefined =>
  a.size === 0 ? Q.ZERO : a.size === 1 ? a.get(atom) : undefined;

/** a + q·b. */
export const addMultiple = <T>(
  a: ReadonlyMap<T, Fraction>,
  q: Fraction,
  b: ReadonlyMap<T, Fraction>,
): Map<T, Fraction> => {
  const sum = new Map(a);
  for (const [atom, c] of b) {
    const total = Q.add(sum.get(atom) ?? Q.ZERO, Q.mul(q, c));
    if (Q.sign(total) === 0) sum.delete(atom);
    else sum.set(atom, total);
  }
  return sum;
};

const scale = (q: Fraction, a: Combination): Combination => addMultiple(new Map(), q, a);

/** sin(a + shift·π/6), where that is rational. */
const sine = (a: Combination, shift: bigint): Combination | undefined => {
  const sixths = Q.mul(ratio(a, PI) ?? Fraction.of(1n, 7n), Fraction.of(6n));
  const twice = Q.isInteger(sixths) ? TWICE_SINE[Number((((sixths.numerator + shift) % 12n) + 12n) % 12n)] : undefined;
  return twice === undefined ? undefined : rational(Fraction.of(BigInt(twice), 2n));
};

/** The operation on rationals, if its operands and its result are rational. */
const onRationals = (operands: Combination[], work: (...q: Fraction[]) => Fraction): Combination | undefined => {
  const values = operands.map((a): Fraction | undefined => ratio(a, UNIT));
  try {
    return values.includes(undefined) ? undefined : rational(work(...(values as Fraction[])));
  } catch (error) {
    if (hasCode(error, "inexact", "limit", "domain")) return undefined;
    throw error;
  }
};

const combinations = (): Algebra<Combination> & { readonly unknown: () => Combination } => {
  const atoms = new Map([
    ["1", UNIT],
    ["pi", PI],
  ]);
  const origins = new Map<number, readonly [string, Combination]>();
  const atom = (name: string, ...operands: Combination[]): Combination => {
    const key = `${name}(${operands.map((a): string => [...a].sort(([i], [j]): number => i - j).join(" ")).join(";")})`;
    const number = atoms.get(key) ?? atoms.size;
    atoms.set(key, number);
    origins.set(number, [name, operands[0]]);
    return multiple(number, Q.ONE);
  };
  const unknown = (): Combination => atom(`?${atoms.size}`);
  /** The q and x with a = q·name(x). */
  const undo = (name: string, a: Combination): readonly [Fraction, Combination] | undefined => {
    const [[number, q] = [UNIT, Q.ONE]] = a;
    const origin = origins.get(number);
    return a.size === 1 && origin?.[0] === name ? [q, origin[1]] : undefined;
  };
  const identity = (name: FunctionName, a: Combination): Combination | undefined => {
    if (name === "sin" || name === "cos") return sine(a, name === "cos" ? 3n : 0n);
    if (name === "tan" || name === "sinc") return sine(a, 0n)?.size === 0 ? rational(Q.ZERO) : undefined;
    const inner = name === "log" ? undo("exp", a) : name === "exp" ? undo("log", a) : undefined;
    return inner !== undefined && Q.compare(inner[0], Q.ONE) === 0 ? inner[1] : undefined;
  };
  const mul = (a: Combination, b: Combination): Combination => {
    const [p, q] = [ratio(a, UNIT), ratio(b, UNIT)];
    return p ? scale(p, b) : q ? scale(q, a) : atom("mul", a, b);
  };
  return {
    ...functionsFrom(
      (name, a: Combination): Combination => onRationals([a], Rational[name]) ?? identity(name, a) ?? atom(name, a),
    ),
    unknown,
    constant: (c): Combination => {
      const [lo, hi] = readBounds(c);
      return lo === hi ? rational(lo) : unknown();
    },
    pi: (): Combination => multiple(PI, Q.ONE),
    add: (a, b): Combination => addMultiple(a, Q.ONE, b),
    sub: (a, b): Combination => addMultiple(a, Q.neg(Q.ONE), b),
    neg: (a): Combination => scale(Q.neg(Q.ONE), a),
    mul,
    div: (a, b): Combination => {
      const [[number, q] = [UNIT, Q.ZERO]] = b;
      const p = b.size === 1 ? ratio(a, number) : undefined;
      return p ? rational(Q.div(p, q)) : mul(a, onRationals([b], Q.inverse) ?? atom("inverse", b));
    },
    powInteger: (a, n): Combination => {
      const root = n === 2 ? undo("sqrt", a) : undefined;
      if (root !== undefined) return scale(Q.mul(root[0], root[0]), root[1]);
      return onRationals([a], (q): Fraction => Rational.powInteger(q, n)) ?? atom(`^${n}`, a);
    },
    pow: (a, b): Combination => onRationals([a, b], Rational.pow) ?? atom("pow", a, b),
    atan2: (y, x): Combination => onRationals([y, x], Rational.atan2) ?? atom("atan2", y, x),
  };
};

/**
 * The value of f, if it is found to be rational. f must be known to be defined at the point. A coordinate is a fraction,
 * a step without variables, or undefined for any number.
 */
export const exactValueAt = (f: Step, point: readonly (Fraction | Step | undefined)[]): Fraction | undefined => {
  const K = combinations();
  const inputs = point.map((x): Combination => (x instanceof Step ? functionOf(x)(K) : x ? rational(x) : K.unknown()));
  return ratio(functionOf(f)(K, ...inputs), UNIT);
};
