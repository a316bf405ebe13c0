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

/** A constant of this size would round away more than about 1e-11 of a value that it is added to. */
const FAR_LIMIT = /* @__PURE__ */ Fraction.of(1n << 16n);

/**
 * max(a, b) = b + max(a − b, 0) and min(a, b) = b − max(b − a, 0). Here a occurs once, so the enclosure is tight if b is a
 * constant. `exact` is the value of such a b. Those sums would cancel for a ceiling far above 0 or a floor far below it. With b
 * on that side of 0 the result is a/max(a/b, 1), which is accurate whichever of the two it is.
 */
export const extremum = <A>(K: Algebra<A>, name: "min" | "max", a: A, b: A, exact?: Fraction): A => {
  const positive = (x: A): A => applySpecial(K, ramp, x);
  if (exact !== undefined && Q.compare(name === "min" ? exact : Q.neg(exact), FAR_LIMIT) > 0)
    return K.div(a, K.add(K.constant(1), positive(K.sub(K.div(a, b), K.constant(1)))));
  return name === "max" ? K.add(b, positive(K.sub(a, b))) : K.sub(b, positive(K.sub(b, a)));
};
