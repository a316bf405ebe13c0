/** Airy's functions, which solve y″ = x·y. Each is the partner of its derivative. */
import { type Enclosing, meet } from "../enclosing.js";
import { airy as real } from "../real/bessel.js";
import { applySpecial, unlisted } from "./apply.js";
import type { AiryFunction } from "./kernel.js";
import { Fraction } from "../fraction.js";
import { hankelExponential, hankelWave } from "./asymptotic.js";
import { solutionOver } from "./oscillation.js";
import {
  ANALYTIC_ON_THE_LINE,
  NO_GROWTH,
  anyNumber,
  betweenEnds,
  half,
  onRealLine,
  partnerSlope,
  signed,
} from "./parts.js";
import type { FunctionRecord, Identity, Majorant, RangeRule } from "./record.js";

/**
 * A bound on the size at −t, for t ≥ 0. Ai² + Bi² falls from 0.71², and stays below 1/(π√t) (DLMF 9.8). The derivative
 * of y′² + t·y² by t is y², so y′² ≤ y′(0)² + 2√t/π < 1 + √t.
 */
const amplitude = <A>(K: Enclosing<A>, isSlope: boolean, t: A): A => {
  if (isSlope) return K.sqrt(K.add(K.one, K.sqrt(t)));
  const least = K.mignitude(t);
  return K.isKnownLess(least, K.one) ? K.constant(0.72) : K.div(K.constant(0.57), K.sqrt(K.sqrt(least)));
};

/** All four are monotone from 0 on, where none changes its sign. */
const airyOver =
  (which: AiryFunction, partner: () => FunctionRecord): RangeRule =>
  (K, P, a) => {
    const [lo, hi] = P.ends(a);
    if (lo === hi || K.isKnownAtMost(K.zero, a)) return betweenEnds(K, P, a);
    const reachesPast = !K.isKnownAtMost(a, K.one);
    const x = reachesPast ? K.hull(lo, K.zero) : a;
    const near = (): typeof a => {
      if (!K.isFinite(x)) return anyNumber(K);
      const m = K.midpoint(x);
      const [own, other] = [P.value(m), P.roughly(partner(), m)];
      const found = which.isSlope
        ? solutionOver(K, x, [K.zero, x], other, own)
        : solutionOver(K, x, [K.zero, x], own, other);
      if (found === undefined) return anyNumber(K);
      const [values, slopes] = which.isSlope ? [found.slopes, found.curvatures] : [found.values, found.slopes];
      return found.isNarrow || K.containsZero(slopes) ? values : betweenEnds(K, P, x);
    };
    const values = near();
    if (!reachesPast && K.isFinite(values) && K.log2Size(K.radius(values)) < -40) return values;
    const waves = K.widen(
      K.zero,
      amplitude(K, which.isSlope, K.abs(K.isKnownAtMost(a, K.zero) ? a : K.hull(lo, K.zero))),
    );
    const all = K.isKnownAtMost(a, K.zero) ? waves : K.hull(waves, P.value(hi));
    return meet(K, all, reachesPast ? K.hull(values, P.value(hi)) : values);
  };

const shared = (
  name: string,
  which: AiryFunction,
  partner: () => FunctionRecord,
): Omit<FunctionRecord, "derivative"> => {
  const value = (x: number): number => real(which, x);
  return {
    value: { real: value, complex: onRealLine(name, value), exact: null, rational: null },
    kernel: { at: (k, x) => k.special((s) => s.airy(which, x)), passesRadius: false },
    domain: ANALYTIC_ON_THE_LINE,
    range: {
      shape: airyOver(which, partner),
      bound: null,
      limits: [null, which.isBi ? Infinity : 0],
      saturation: null,
    },
    growth: NO_GROWTH,
    form: null,
    identities: null,
  };
};

/** Hankel's series of order 1/3 in ζ = 2|x|^(3/2)/3, over √π·|x|^(1/4) (DLMF 9.7(ii)). Ai has half of that for x > 0. */
const farOut =
  (isBi: boolean): Identity =>
  (K, x, sign) => {
    const [root, nu] = [K.sqrt(signed(K, sign, x)), Fraction.of(1n, 3n)];
    const zeta = K.mul(K.constant(Fraction.of(2n, 3n)), K.powInteger(root, 3));
    const y =
      sign > 0
        ? hankelExponential(K, nu, zeta, isBi ? 1 : -1)
        : hankelWave(K, nu, zeta, Fraction.of(isBi ? 1n : -1n, 4n));
    return K.div(sign > 0 && !isBi ? half(K, y) : y, K.sqrt(K.mul(K.pi(), root)));
  };

const airy = (name: "airyai" | "airybi", isBi: boolean): FunctionRecord => {
  const slope = unlisted(
    `the derivative of ${name}`,
    (x) => `${name}'(${x})`,
    () => ({
      ...shared(name, { isBi, isSlope: true }, () => record),
      derivative: partnerSlope(name, (K, x, _y, z) => K.mul(x, z)),
    }),
  );
  // y(v + h) solves y″ = (v + h)·y. With s² = 1 + |v|, g = exp(sh + h²/2) solves g″ = (s² + 1 + 2sh + h²)·g, whose factor
  // majorises v + h. So (|y| + |y′|)·g majorises y.
  const majorant = <A>(K: Enclosing<A>, v: A): Majorant<A> => ({
    size: K.add(K.abs(applySpecial(K, name, v)), K.abs(applySpecial(K, slope, v))),
    linear: K.zero,
    rate: K.sqrt(K.add(K.one, K.abs(v))),
    square: K.constant(0.5),
  });
  const record: FunctionRecord = {
    ...shared(name, { isBi, isSlope: false }, slope.record),
    derivative: partnerSlope(slope, (_K, _x, _y, z) => z),
    growth: { ...NO_GROWTH, majorant },
    identities: { far: farOut(isBi) },
  };
  return record;
};

export const airyai: FunctionRecord = airy("airyai", false);
export const airybi: FunctionRecord = airy("airybi", true);
