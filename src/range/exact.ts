/**
 * Exact values that no enclosure can give: sin 2π = 0, and (√2)² − 2 = 0.
 *
 * A value is a rational combination of atoms. An atom stands for one real number: 1, π, or the result of an operation
 * that no rule below simplifies. Every rule is an identity, so a value in which only the atom 1 is left is that rational.
 */
import { hasCode } from "../common/error.js";
import type { Algebra } from "../number/algebra.js";
import { readBounds } from "../number/constant.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { type FunctionName, functionsFrom } from "../number/functions/index.js";
import { Rational } from "../number/rational.js";
import { Step, functionOf } from "./program.js";

/** From an atom's number to its coefficient, which is not zero. */
type Combination = ReadonlyMap<number, Fraction>;

const [UNIT, PI] = [0, 1];
const HALF = Fraction.of(1n, 2n);
/** The pairs (p, sin pπ) of rationals in the first quadrant. */
const SINES = [
  [Q.ZERO, Q.ZERO],
  [Fraction.of(1n, 6n), HALF],
  [HALF, Q.ONE],
];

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

/** The sign s and the p from 0 to ½ with sin qπ = s·sin pπ. */
const firstQuadrant = ({ numerator, denominator: d }: Fraction): readonly [Fraction, Fraction] => {
  const turn = ((numerator % (2n * d)) + 2n * d) % (2n * d);
  const n = turn % d;
  return [turn < d ? Q.ONE : Q.neg(Q.ONE), Fraction.of(2n * n > d ? d - n : n, d)];
};

/** asin q, acos q or atan q as a multiple of π, where that is rational. */
const inverseAngle = (name: FunctionName, q: Fraction): Fraction | undefined => {
  const sign = Fraction.of(BigInt(Q.sign(q)));
  if (name === "atan") return Q.compare(q, sign) === 0 ? Q.div(sign, Fraction.of(4n)) : undefined;
  const known = SINES.find(([, sine]) => Q.compare(Q.mul(sign, sine), q) === 0);
  const asin = known && Q.mul(sign, known[0]);
  return name === "asin" ? asin : name === "acos" ? asin && Q.sub(HALF, asin) : undefined;
};

/** The operation on rationals, if its operands and its result are rational. */
const onRationals = (operands: Combination[], work: (...q: Fraction[]) => Fraction): Combination | undefined => {
  const values = operands.map((a) => ratio(a, UNIT));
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
    const key = `${name}(${operands.map((a) => [...a].sort(([i], [j]) => i - j).join(" ")).join(";")})`;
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
  /** sin qπ. Sines that agree but for their sign share an atom. */
  const sine = (q: Fraction): Combination => {
    const [sign, p] = firstQuadrant(q);
    const known = SINES.find(([angle]) => Q.compare(angle, p) === 0);
    return scale(sign, known ? rational(known[1]) : atom("sin", multiple(PI, p)));
  };
  const identity = (name: FunctionName, a: Combination): Combination | undefined => {
    const [q, turns] = [ratio(a, UNIT), ratio(a, PI)];
    if (turns && name === "sin") return sine(turns);
    if (turns && name === "cos") return sine(Q.add(turns, HALF));
    if (turns && name === "tan") return div(sine(turns), sine(Q.add(turns, HALF)));
    if (turns && name === "sinc") return div(sine(turns), a);
    const angle = q && inverseAngle(name, q);
    if (angle) return multiple(PI, angle);
    const inner = name === "log" ? undo("exp", a) : name === "exp" ? undo("log", a) : undefined;
    return inner !== undefined && Q.compare(inner[0], Q.ONE) === 0 ? inner[1] : undefined;
  };
  const mul = (a: Combination, b: Combination): Combination => {
    const [p, q] = [ratio(a, UNIT), ratio(b, UNIT)];
    return p ? scale(p, b) : q ? scale(q, a) : atom("mul", a, b);
  };
  const div = (a: Combination, b: Combination): Combination => {
    const [[number, q] = [UNIT, Q.ZERO]] = b;
    const p = b.size === 1 ? ratio(a, number) : undefined;
    return p ? rational(Q.div(p, q)) : mul(a, onRationals([b], Q.inverse) ?? atom("inverse", b));
  };
  return {
    ...functionsFrom((name, a: Combination) => onRationals([a], Rational[name]) ?? identity(name, a) ?? atom(name, a)),
    unknown,
    constant: (c) => {
      const [lo, hi] = readBounds(c);
      return lo === hi ? rational(lo) : unknown();
    },
    pi: () => multiple(PI, Q.ONE),
    add: (a, b) => addMultiple(a, Q.ONE, b),
    sub: (a, b) => addMultiple(a, Q.neg(Q.ONE), b),
    neg: (a) => scale(Q.neg(Q.ONE), a),
    mul,
    div,
    powInteger: (a, n) => {
      const root = n === 2 ? undo("sqrt", a) : undefined;
      if (root !== undefined) return scale(Q.mul(root[0], root[0]), root[1]);
      return onRationals([a], (q) => Rational.powInteger(q, n)) ?? atom(`^${n}`, a);
    },
    pow: (a, b) => onRationals([a, b], Rational.pow) ?? atom("pow", a, b),
    atan2: (y, x) => onRationals([y, x], Rational.atan2) ?? atom("atan2", y, x),
  };
};

/**
 * The value of f, if it is found to be rational. f must be known to be defined at the point. A coordinate is a fraction,
 * a step without variables, or undefined for any number.
 */
export const exactValueAt = (f: Step, point: readonly (Fraction | Step | undefined)[]): Fraction | undefined => {
  const K = combinations();
  const inputs = point.map((x) => (x instanceof Step ? functionOf(x)(K) : x ? rational(x) : K.unknown()));
  return ratio(functionOf(f)(K, ...inputs), UNIT);
};
