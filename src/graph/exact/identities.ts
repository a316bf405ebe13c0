/**
 * The identities of the elementary functions on exact numbers. Each holds wherever its left side is defined. They only add
 * knowledge: a function or an argument that has none here gives an atom.
 */
import type { Algebra } from "../../number/algebra.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { toNumber } from "../../number/fraction/binary64.js";
import { applyFunction } from "../../number/functions/index.js";
import type { ListedName } from "../../number/functions/record.js";
import { type Atoms, type Exact, leadOf, neg, onlyProduct, rationalOf, scale, single, sub, sum } from "./atoms.js";

type Identities = { readonly [Name in ListedName]?: (a: Exact) => Exact | undefined };

const PRIMES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n];
/** Larger numbers are not factored, nor larger multiples taken out of an exponential. */
const LARGEST = 1n << 200n;
const LARGEST_MULTIPLE = 1000n;

const fraction = (n: number, d: number = 1): Fraction => Fraction.of(BigInt(n), BigInt(d));
const whole = (n: number): Exact => single(fraction(n));

/** A positive q as a product of powers of small primes and of what is left of its numerator and denominator. */
const factorsOf = (q: Fraction): (readonly [Exact, number])[] =>
  [q.numerator, q.denominator].flatMap((given, k) => {
    let n = given;
    const found = (given < LARGEST ? PRIMES : []).map((p) => {
      let count = 0;
      for (; n % p === 0n; n /= p) count++;
      return [p, count] as const;
    });
    return [...found, [n, 1] as const]
      .filter(([p, count]) => p > 1n && count > 0)
      .map(([p, count]) => [single(Fraction.of(p)), k === 0 ? count : -count] as const);
  });

/** The x with a = name(x), if a is that atom. */
const argumentOf = (name: string, a: Exact): Exact | undefined => {
  const p = onlyProduct(a);
  const [atom, n] = p?.powers.length === 1 && Q.compare(p.coefficient, Q.ONE) === 0 ? p.powers[0] : [];
  return n === 1 && atom?.name === name ? atom.args[0] : undefined;
};

/** Roots, exponentials and logarithms. */
const powers = (K: Algebra<Exact>, atoms: Atoms, isComplex: boolean): Identities => {
  const one = whole(1);
  const root = (order: number) => (a: Exact) => {
    const q = rationalOf(a);
    const sign = q && Q.sign(q) < 0 ? [[whole(-1), 1] as const] : [];
    const factors = q && Q.sign(q) !== 0 ? [...sign, ...factorsOf(Q.sign(q) < 0 ? Q.neg(q) : q)] : [[a, 1] as const];
    const roots = factors.map(([value, n]) => K.powInteger(atoms.of(`root${order}`, [value], { order, value }), n));
    return roots.reduce(K.mul, one);
  };
  /** exp(Σ qᵢ·mᵢ) = Π exp(mᵢ/dᵢ)^nᵢ, for qᵢ = nᵢ/dᵢ. */
  const exp = (a: Exact): Exact =>
    [...a.values()].reduce((product, { coefficient, powers }) => {
      const { numerator: n, denominator: d } = coefficient;
      if (n * n + d * d > LARGEST_MULTIPLE ** 2n) return K.mul(product, atoms.of("exp", [single(coefficient, powers)]));
      const m = single(Q.ONE, powers);
      const i = isComplex ? K.sqrt(whole(-1)) : undefined;
      // Euler's formula, for a rational multiple of iπ.
      if (i && sub(m, K.mul(i, K.pi())).size === 0) {
        const angle = scale(coefficient, K.pi());
        return K.mul(product, K.add(K.cos(angle), K.mul(i, K.sin(angle))));
      }
      const value = argumentOf("log", m) ?? atoms.of("exp", [m]);
      const base = d === 1n ? value : atoms.of("exp", [scale(Fraction.of(1n, d), m)], { order: Number(d), value });
      return K.mul(product, K.powInteger(base, Number(n)));
    }, one);
  /** The logarithm of a product of positive factors is the sum of theirs. */
  const log = (a: Exact): Exact | undefined => {
    const p = onlyProduct(a);
    if (!p || Q.sign(p.coefficient) < 0 || p.powers.some(([{ name }]) => isComplex || name !== "exp")) return undefined;
    return sum([
      ...factorsOf(p.coefficient).map(([factor, n]) => scale(fraction(n), atoms.of("log", [factor]))),
      ...p.powers.map(([{ args }, n]) => scale(fraction(n), args[0])),
    ]);
  };
  const half = (a: Exact): Exact => scale(fraction(1, 2), a);
  return {
    sqrt: root(2),
    cbrt: (a) => (!isComplex && Q.sign(rationalOf(a) ?? Q.ZERO) < 0 ? neg(root(3)(neg(a))) : root(3)(a)),
    exp,
    log,
    exp2: (a) => exp(K.mul(a, K.log(whole(2)))),
    expm1: (a) => sub(exp(a), one),
    log2: (a) => K.div(K.log(a), K.log(whole(2))),
    log10: (a) => K.div(K.log(a), K.log(whole(10))),
    log1p: (a) => K.log(K.add(one, a)),
    sinh: (a) => argumentOf("asinh", a) ?? half(sub(exp(a), exp(neg(a)))),
    cosh: (a) => argumentOf("acosh", a) ?? half(K.add(exp(a), exp(neg(a)))),
    tanh: (a) => argumentOf("atanh", a) ?? K.div(K.sinh(a), K.cosh(a)),
  };
};

/** The circular functions and their inverses. */
const angles = (K: Algebra<Exact>, atoms: Atoms): Identities => {
  const halfTurns = (q: Fraction): Exact => scale(q, K.pi());
  const [piKey] = K.pi().keys();
  /** sin qπ. It is √k/2 at the angles of 0, 2, 3, 4 and 6 twelfths of π, for k from 0 to 4. */
  const sineOfHalfTurns = ({ numerator, denominator: d }: Fraction): Exact => {
    const turn = ((numerator % (2n * d)) + 2n * d) % (2n * d);
    const n = turn % d;
    const p = Fraction.of(2n * n > d ? d - n : n, d);
    const k = [0, 2, 3, 4, 6].findIndex((twelfths) => Q.compare(p, fraction(twelfths, 12)) === 0);
    const size = k < 0 ? atoms.of("sin", [halfTurns(p)]) : scale(fraction(1, 2), K.sqrt(whole(k)));
    return turn < d ? size : neg(size);
  };
  /** sin(a + shift·π), by the addition theorem for a multiple of π and the rest r of a. */
  const sine = (a: Exact, shift: Fraction): Exact => {
    const own = a.get(piKey)?.coefficient ?? Q.ZERO;
    const [q, r] = [Q.add(own, shift), sub(a, halfTurns(own))];
    if (r.size === 0) return sineOfHalfTurns(q);
    const sign = fraction(Q.sign(leadOf(r).coefficient));
    const x = scale(sign, r);
    const sin = argumentOf("asin", x) ?? atoms.of("sin", [x]);
    const cos = argumentOf("acos", x) ?? atoms.of("cos", [x], { order: 2, value: sub(whole(1), K.mul(sin, sin)) });
    return K.add(K.mul(sineOfHalfTurns(q), cos), K.mul(sineOfHalfTurns(Q.add(q, fraction(1, 2))), scale(sign, sin)));
  };
  /** The angle in the principal range, from `first` to `last` twelfths of π, whose image is a. */
  const inverse = (name: "sin" | "cos" | "tan", first: number, last: number) => (a: Exact) => {
    for (let k = first; k <= last; k++) {
      const angle = halfTurns(fraction(k, 12));
      if (sub(K[name](angle), a).size === 0) return angle;
    }
    return undefined;
  };
  return {
    sin: (a) => sine(a, Q.ZERO),
    cos: (a) => sine(a, fraction(1, 2)),
    tan: (a) => argumentOf("atan", a) ?? K.div(K.sin(a), K.cos(a)),
    // Only an argument that is known not to be 0 may divide.
    sinc: (a) => (a.size === 1 && (a.has("") || a.has(piKey)) ? K.div(K.sin(a), a) : undefined),
    asin: inverse("sin", -6, 6),
    acos: inverse("cos", 0, 12),
    atan: inverse("tan", -4, 4),
  };
};

/** The functions beyond the core ones. */
const special = (K: Algebra<Exact>, isComplex: boolean): Identities => {
  const one = whole(1);
  /** Γ(q + 1) = q·Γ(q) brings a rational argument into (0, 1), and Γ(1/2) = √π. */
  const gamma = (a: Exact): Exact | undefined => {
    const q = rationalOf(a);
    if (q === undefined || Q.isInteger(q) || Math.abs(toNumber(q)) > 100) return undefined;
    if (Q.sign(q) < 0) return K.div(applyFunction(K, "gamma", K.add(a, one)), a);
    if (Q.compare(q, Q.ONE) > 0) return K.mul(sub(a, one), applyFunction(K, "gamma", sub(a, one)));
    return q.denominator === 2n ? K.sqrt(K.pi()) : undefined;
  };
  return {
    cot: (a) => K.div(K.cos(a), K.sin(a)),
    sec: (a) => K.div(one, K.cos(a)),
    csc: (a) => K.div(one, K.sin(a)),
    coth: (a) => K.div(K.cosh(a), K.sinh(a)),
    sech: (a) => K.div(one, K.cosh(a)),
    csch: (a) => K.div(one, K.sinh(a)),
    erfc: (a) => sub(one, K.erf(a)),
    gamma,
    lgamma: (a) =>
      !isComplex && Q.sign(rationalOf(a) ?? Q.ZERO) > 0 ? K.log(applyFunction(K, "gamma", a)) : undefined,
    // W(w·eʷ) = w from w = −1 on.
    lambertw: (a) => [-1, 1].map(whole).find((w) => sub(a, K.mul(w, K.exp(w))).size === 0),
  };
};

export const identitiesOf = (K: Algebra<Exact>, atoms: Atoms, isComplex: boolean): Identities => ({
  ...powers(K, atoms, isComplex),
  ...angles(K, atoms),
  ...special(K, isComplex),
});
