/**
 * Proof that a function overflows or underflows on a wide range. A ball is no use there (that of exp on [10³, 10³⁰⁰]
 * holds 0) and an interval's ends stop at those of binary64. So each interval here comes with one for log₂ of its size.
 */
import { hasCode } from "../../common/error.js";
import type { Algebra, GenericFunction } from "../../number/algebra.js";
import type { Fraction } from "../../number/fraction.js";
import { type FunctionName, applyFunction, functionsFrom, recordOf } from "../../number/functions/index.js";
import { isSize } from "../../number/functions/facts.js";
import { Interval as I, type Interval } from "../../number/interval.js";
import { type FloatLayout, underflowExponent } from "../format.js";

export type Extent = "overflow" | "underflow";

/** Every member y is in `value`, and is either 0 or has log₂|y| in `log`. If `nonzero`, it is not 0. */
interface Sized {
  readonly value: Interval;
  readonly log: Interval;
  readonly nonzero: boolean;
}

const everything = (): Interval => I.of(-Infinity, Infinity);

/** Joins what the value shows of its size to what is known otherwise. */
const sized = (value: Interval, log: Interval = everything(), nonzero: boolean = false): Sized => {
  const { lo, hi } = I.abs(value);
  const shown = I.of(
    lo > 0 ? I.log2(I.of(lo)).lo : -Infinity,
    hi > 0 && hi < Infinity ? I.log2(I.of(hi)).hi : Infinity,
  );
  return { value, log: I.intersect(shown, log) ?? log, nonzero: nonzero || lo > 0 };
};

const logOfExp = (x: Interval): Interval => I.div(x, I.log(I.of(2)));

const apply = (name: FunctionName, x: Sized): Sized => {
  const { form, derivative, growth } = recordOf(name);
  const [value, size] = [applyFunction(I, name, x.value), I.abs(x.value)];
  if (form?.kind === "exponential")
    return sized(value, form.base === "e" ? logOfExp(x.value) : I.mul(x.value, I.log2(I.of(form.base))), true);
  if (form?.kind === "root") return sized(value, I.div(x.log, I.of(form.degree)), x.nonzero);
  if (isSize(derivative)) return { ...x, value };
  if (growth.likeIdentity && size.hi <= 0.5) return sized(value, I.widen(x.log, I.one), x.nonzero);
  const grows = growth.likeExp !== null && (growth.likeExp === "both" ? size : x.value).lo >= 1;
  return grows ? sized(value, I.add(logOfExp(size), I.of(-2, 0)), true) : sized(value);
};

/** If |b| ≤ |a|/2, then |a + b| is within a factor 2 of |a|. */
const add = (a: Sized, b: Sized): Sized => {
  const [value, [large, small]] = [I.add(a.value, b.value), a.log.lo >= b.log.lo ? [a, b] : [b, a]];
  const dominates = large.nonzero && I.isKnownAtMost(I.add(small.log, I.one), large.log);
  return dominates ? sized(value, I.widen(large.log, I.one), true) : sized(value);
};

const neg = (a: Sized): Sized => ({ ...a, value: I.neg(a.value) });

/** A divisor that has underflowed holds 0 in its interval, but is not 0. */
const dividing = (by: Sized, quotient: () => Interval): Interval =>
  by.nonzero && I.containsZero(by.value) ? everything() : quotient();

const SIZED: Algebra<Sized> = {
  ...functionsFrom(apply),
  constant: (c) => sized(I.constant(c)),
  pi: () => sized(I.pi()),
  neg,
  add,
  sub: (a, b) => add(a, neg(b)),
  mul: (a, b) => sized(I.mul(a.value, b.value), I.add(a.log, b.log), a.nonzero && b.nonzero),
  div: (a, b) =>
    sized(
      dividing(b, () => I.div(a.value, b.value)),
      I.sub(a.log, b.log),
      a.nonzero,
    ),
  powInteger: (a, n) => {
    const power = (): Interval => I.powInteger(a.value, n);
    return n === 0 ? sized(I.one) : sized(n < 0 ? dividing(a, power) : power(), I.mul(a.log, I.of(n)), a.nonzero);
  },
  pow: (a, b) => sized(I.pow(a.value, b.value), a.nonzero ? I.mul(a.log, b.value) : undefined, a.nonzero),
  atan2: (y, x) => sized(I.atan2(y.value, x.value)),
};

/** Whether f is proved to overflow, or to underflow without vanishing, everywhere from lo to hi. */
export const extentOf = (f: GenericFunction, format: FloatLayout, lo: Fraction, hi: Fraction): Extent | undefined => {
  try {
    const { log, nonzero } = f(SIZED, sized(I.fromBounds(lo, hi)));
    if (nonzero && log.lo >= format.maxExponent + 1) return "overflow";
    return nonzero && log.hi < underflowExponent(format) ? "underflow" : undefined;
  } catch (error) {
    if (hasCode(error, "domain", "limit")) return undefined;
    throw error;
  }
};
