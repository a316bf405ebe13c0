/**
 * The Bessel functions J and I, with one record for each rational order ν. Both solve x²y″ + xy′ = (ν² ∓ x²)·y, which is
 * singular at 0. So their Taylor coefficients come from 2y′ = y_(ν−1) ∓ y_(ν+1) instead. The upper sign is that of J.
 */
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { type Constant, readBounds } from "../constant.js";
import { type Domain, type TaylorRule, sumOfProducts } from "../domain.js";
import { type Enclosing, meet } from "../enclosing.js";
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";
import { toNumber } from "../fraction/binary64.js";
import { bessel as real } from "../real/bessel.js";
import { applySpecial, unlisted } from "./apply.js";
import type { BesselFunction } from "./kernel.js";
import { hankelExponential, hankelWave } from "./asymptotic.js";
import { solutionOver } from "./oscillation.js";
import {
  ANALYTIC_ON_THE_LINE,
  NO_GROWTH,
  anyNumber,
  betweenEnds,
  geometric,
  half,
  onRealLine,
  one,
  signed,
  square,
} from "./parts.js";
import type { AtPoints, FunctionRecord, RangeRule, Sequence, TaylorCoefficients, Unlisted } from "./record.js";

/** Between its series and its expansion a function needs about as many extra bits as its order is large. */
const MOST_ORDER = 1000;
const MOST_DENOMINATOR = 1n << 120n;

const nameOf = (isModified: boolean): string => (isModified ? "besseli" : "besselj");

const shifted = ({ order, isModified }: BesselFunction, n: number): Unlisted =>
  bessel({ order: Q.add(order, Fraction.of(BigInt(n))), isModified });

/** The range over a set of positive numbers, by the differential equation. x·y′ = ν·y ∓ x·y_(ν+1). */
const byEquation = <A>(K: Enclosing<A>, P: AtPoints<A>, which: BesselFunction, x: A): A => {
  if (!K.isFinite(x) || K.containsZero(x)) return anyNumber(K);
  const [m, nu, inverse] = [K.midpoint(x), K.constant(which.order), K.div(K.one, x)];
  const y = P.value(m);
  const signed = which.isModified ? K.add : K.sub;
  const slope = signed(K.div(K.mul(nu, y), m), P.roughly(shifted(which, 1).record(), m));
  const found = solutionOver(K, x, [K.neg(inverse), signed(square(K, K.mul(nu, inverse)), K.one)], y, slope);
  if (found === undefined) return anyNumber(K);
  return found.isNarrow || K.containsZero(found.slopes) ? found.values : betweenEnds(K, P, x);
};

/**
 * The range over a set from 0 up. Unless ν is negative and not whole, I is monotone, and so is J up to |ν|, and up to 1 for
 * a whole ν. Such a J is at most 1 in size, and at most 0.79/∛x (Landau, 2000).
 */
const rightOfZero = <A>(K: Enclosing<A>, P: AtPoints<A>, which: BesselFunction, x: A): A => {
  const { order, isModified } = which;
  const [lo, hi] = P.ends(x);
  if (lo === hi) return P.value(lo);
  if (Q.sign(order) < 0 && !Q.isInteger(order)) return byEquation(K, P, which, x);
  const turn = K.constant(Q.isInteger(order) ? Math.max(Math.abs(toNumber(order)), 1) : toNumber(order, "down"));
  if (isModified || K.isKnownAtMost(x, turn)) return betweenEnds(K, P, x);
  const isPast = K.isKnownAtMost(turn, x);
  const values = byEquation(K, P, which, isPast ? x : K.hull(turn, hi));
  const isWide = !K.isFinite(values) || K.log2Size(K.radius(values)) > -40;
  const past = isWide ? meet(K, K.widen(K.zero, K.div(K.constant(0.79), K.cbrt(isPast ? lo : turn))), values) : values;
  return isPast ? past : K.hull(P.value(lo), past);
};

/** A whole order n has the parity of n. */
const besselOver =
  (which: BesselFunction): RangeRule =>
  (K, P, a) => {
    const [lo, hi] = P.ends(a);
    if (lo === hi || K.isKnownAtMost(K.zero, a)) return rightOfZero(K, P, which, a);
    const isLeft = K.isKnownAtMost(a, K.zero);
    const mirrored = rightOfZero(K, P, which, K.neg(isLeft ? a : K.hull(lo, K.zero)));
    const left = which.order.numerator % 2n === 0n ? mirrored : K.neg(mirrored);
    return isLeft ? left : K.hull(left, rightOfZero(K, P, which, K.hull(K.zero, hi)));
  };

/** Coefficient k is Σ (∓1)ʲ·wⱼ·wₖ₋ⱼ·y_(ν−k+2j), with wⱼ = 1/(2ʲ·j!). */
const coefficientsOf =
  (which: BesselFunction): TaylorRule =>
  <A>(K: Domain<A>, c: A) => {
    const valueAt = memoized((n: number) => applySpecial(K, shifted(which, n), c));
    const w = [K.one];
    return (k) => {
      while (w.length <= k) w.push(K.div(w[w.length - 1], K.constant(2 * w.length)));
      const [weights, values]: A[][] = [[], []];
      for (let j = 0; j <= k; j++) {
        const value = valueAt(2 * j - k);
        if (K.isKnownZero(value)) continue;
        weights.push(K.mul(w[j], w[k - j]));
        values.push(which.isModified || j % 2 === 0 ? value : K.neg(value));
      }
      return sumOfProducts(K, weights, values);
    };
  };

/** For a whole n, Jₙ(x) is the mean of cos(nθ − x·sin θ) over θ from 0 to π, and Iₙ(x) that of exp(x·cos θ)·cos nθ. */
const derivativeOf = (which: BesselFunction): TaylorCoefficients => {
  const { order, isModified } = which;
  const integrand: TaylorCoefficients["integrand"] = (K, u, x) => {
    const angle = K.mul(K.pi(), u);
    const turns = K.mul(K.constant(order), angle);
    return isModified
      ? K.mul(K.exp(K.mul(x, K.cos(angle))), K.cos(turns))
      : K.cos(K.sub(turns, K.mul(x, K.sin(angle))));
  };
  return {
    kind: "taylor",
    coefficients: Object.assign(coefficientsOf(which), { isFinite: true }),
    slope: (K, x) => {
      const [below, above] = [-1, 1].map((n) => applySpecial(K, shifted(which, n), x));
      return K.mul(K.constant(0.5), isModified ? K.add(below, above) : K.sub(below, above));
    },
    integrand: Q.isInteger(order) ? integrand : null,
    steepest: null,
  };
};

/** At 0 it is (x/2)^ν/Γ(ν + 1)·Σ (∓u)ᵏ/(k!·(ν + 1)ₖ) with u = x²/4. From k = −ν on, each term is at most u times the last. */
const identitiesOf = ({ order, isModified }: BesselFunction): FunctionRecord["identities"] => ({
  near: (K, x) => {
    const ratio = (k: number): Fraction =>
      Q.mul(Fraction.of(BigInt(isModified ? k : -k)), Q.add(order, Fraction.of(BigInt(k))));
    const coefficient: Sequence = (k, before) => (k === 0 ? Q.ONE : Q.div(before[k - 1], ratio(k)));
    const sum = K.series(coefficient, square(K, half(K, x)), Math.ceil(-toNumber(order)) + 1);
    return K.div(
      K.mul(K.pow(half(K, x), K.constant(order)), sum),
      applySpecial(K, "gamma", K.constant(Q.add(order, Q.ONE))),
    );
  },
  far: (K, x, sign) => {
    const [z, turn] = [
      Q.isInteger(order) ? signed(K, sign, x) : x,
      Q.sub(Fraction.of(-1n, 4n), Q.div(order, Fraction.of(2n))),
    ];
    const root = K.sqrt(K.div(K.constant(isModified ? 0.5 : 2), K.mul(K.pi(), z)));
    const y = K.mul(root, isModified ? hankelExponential(K, order, z, 1) : hankelWave(K, order, z, turn));
    return signed(K, order.numerator % 2n === 0n ? 1 : sign, y);
  },
});

const recordOf = (which: BesselFunction): FunctionRecord => {
  const { order, isModified } = which;
  const [isWhole, sign, nu] = [Q.isInteger(order), Q.sign(order), toNumber(order)];
  const isFiniteAtZero = isWhole || sign > 0;
  const value = (x: number): number => real(isModified, nu, x);
  const limit = isModified ? Infinity : 0;
  return {
    value: {
      real: value,
      complex: onRealLine(nameOf(isModified), value),
      exact: isFiniteAtZero ? [0, sign === 0 ? 1 : 0] : null,
      rational: null,
    },
    kernel: { at: (k, x) => k.special((s) => s.bessel(which, x)), passesRadius: false },
    domain: isWhole
      ? ANALYTIC_ON_THE_LINE
      : { edges: { lo: 0, hi: Infinity, open: sign < 0, exactLo: null }, singular: null },
    range: {
      shape: besselOver(which),
      bound: isFiniteAtZero && !isModified ? one : null,
      limits: [isWhole ? (nu % 2 === 0 ? limit : 0 - limit) : null, limit],
      saturation: null,
    },
    derivative: derivativeOf(which),
    // By the means above, no derivative exceeds 1 for J, or exp|x| for I.
    growth: {
      ...NO_GROWTH,
      majorant: isWhole ? (K, v) => geometric(K, isModified ? K.exp(K.abs(v)) : K.one, K.one) : null,
    },
    form: null,
    identities: identitiesOf(which),
  };
};

const bessel = (which: BesselFunction): Unlisted => {
  const name = nameOf(which.isModified);
  return unlisted(
    `${name} of order ${which.order}`,
    (x) => `${name}(${which.order}, ${x})`,
    () => recordOf(which),
  );
};

/** J, or I if it is modified, of an order that a user gave. */
export const besselOf = (isModified: boolean, given: Constant): Unlisted => {
  const [order, upTo] = readBounds(given);
  if (order !== upTo) throw new CotensorError("usage", `the order of ${nameOf(isModified)} must be one exact number.`);
  if (!(Math.abs(toNumber(order)) <= MOST_ORDER) || order.denominator > MOST_DENOMINATOR)
    throw new CotensorError(
      "limit",
      `the order of ${nameOf(isModified)} may be at most ${MOST_ORDER} in size, with at most 36 decimals.`,
    );
  return bessel({ order, isModified });
};
