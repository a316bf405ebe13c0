/** The functions with jumps, and the positive part that `min` and `max` are written with. */
import type { Algebra } from "../algebra.js";
import * as Q from "../fraction.js";
import { Fraction } from "../fraction.js";
import { floorQuotient } from "../fraction/bigint.js";
import { applySpecial, unlisted } from "./apply.js";
import { NO_GROWTH, onRealLine, one } from "./parts.js";
import type { FunctionRecord, RangeRule, Unlisted } from "./record.js";

export const sign: FunctionRecord = {
  value: {
    real: Math.sign,
    complex: onRealLine("sign", Math.sign),
    exact: [0, 0],
    rational: (x) => Fraction.of(BigInt(Q.sign(x))),
  },
  kernel: { at: (k, x) => k.of(k.isNegative(x) ? -1 : 1), passesRadius: false },
  domain: { edges: null, singular: { kind: "jumps", at: "zero" } },
  range: { shape: "increasing", bound: one, limits: [-1, 1], saturation: 1 },
  derivative: { kind: "step" },
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

export const floor: FunctionRecord = {
  value: {
    real: Math.floor,
    complex: onRealLine("floor", Math.floor),
    exact: [0, 0],
    rational: (x) => Fraction.of(floorQuotient(x.numerator, x.denominator)),
  },
  kernel: { at: (k, x) => k.floor(x), passesRadius: false },
  domain: { edges: null, singular: { kind: "jumps", at: "integers" } },
  range: { shape: "increasing", bound: null, limits: [-Infinity, Infinity], saturation: null },
  derivative: { kind: "step" },
  growth: NO_GROWTH,
  form: null,
  identities: null,
};

const positivePart = (x: number): number => Math.max(x, 0);

const rampOver: RangeRule = (K, P, a) =>
  K.isKnownAtMost(K.zero, a) ? a : K.isKnownAtMost(a, K.zero) ? K.zero : K.hull(K.zero, P.ends(a)[1]);

/** max(x, 0). Written as (x + |x|)/2, its enclosure would reach below 0 on every set of negative numbers. */
export const ramp: Unlisted = unlisted(
  "min or max",
  (x) => `max(${x}, 0)`,
  () => ({
    value: {
      real: positivePart,
      complex: onRealLine("min or max", positivePart),
      exact: [0, 0],
      rational: (x) => Q.max(x, Q.ZERO),
    },
    kernel: { at: (k, x) => (k.isNegative(x) ? k.of(0) : x), passesRadius: false },
    domain: { edges: null, singular: { kind: "point", at: 0 } },
    range: { shape: rampOver, bound: null, limits: [0, Infinity], saturation: null },
    derivative: { kind: "kink", left: 0, right: 1 },
    growth: NO_GROWTH,
    form: null,
    identities: null,
  }),
);

/** max(a, b) = b + max(a − b, 0). Here a occurs once, so the enclosure is tight if b is a constant. */
export const maximum = <A>(K: Algebra<A>, a: A, b: A): A => K.add(b, applySpecial(K, ramp, K.sub(a, b)));

/** min(a, b) = b − max(b − a, 0) */
export const minimum = <A>(K: Algebra<A>, a: A, b: A): A => K.sub(b, applySpecial(K, ramp, K.sub(b, a)));
