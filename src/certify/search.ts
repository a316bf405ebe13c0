/** The searches round a proof: for the precision, for the order that meets a tolerance, and for a smaller box. */
import type { Box, Span } from "../box/span.js";
import { attempt, hasCode } from "../common/error.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { readExact } from "../number/constant.js";
import { type Enclosing, isEnclosing, log2Largest } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { toNumber } from "../number/fraction/binary64.js";
import { printExact, printRounded, sharedDigits } from "../number/fraction/decimal.js";
import { Interval } from "../number/interval.js";
import { type NeedsPrecision, bitsFor, needsPrecision, withRisingPrecision } from "../number/precision.js";
import type { Certificate } from "./certificate.js";
import type { Claim } from "./claim.js";
import { type Strategy, proverFor } from "./methods.js";
import { boundOf, uncertified, unprovable } from "./region.js";
import { regionFor, statementAt } from "./statement.js";

export interface Task<A> extends Strategy {
  readonly claim: Claim<A>;
  readonly box: Box;
  readonly bits?: number;
}

/** An order's bound is not sharpened by precision past this. */
const MOST_BITS = 1024;

/** Terms that may all be 0 are taken for those of a polynomial only if their widths are below 2 to this power. */
const NEGLIGIBLE = -30;

/** Binary64 that overflows is a reason for balls, whose exponents do not. */
const rising = <A>(
  { claim, bits }: Task<A>,
  least: number,
  work: <B>(K: Enclosing<B>) => Certificate | NeedsPrecision,
): Certificate => {
  const { domain, limits } = claim.series[0].space;
  const start = Math.max(least, isEnclosing(domain) ? domain.bits : 0);
  return withRisingPrecision({ bits, start, limits }, (K) => {
    try {
      return work(K);
    } catch (error) {
      const overflows = hasCode(error, "inexact", "limit") && error.isOverflow;
      if (overflows && K.bits <= Interval.bits) return needsPrecision("the numbers overflow");
      throw error;
    }
  });
};

/** Few different precisions, so that a later call finds the replay of an earlier one. */
const rounded = (bits: number): number => 2 ** Math.ceil(Math.log2(Math.max(bits, 128)));

/** Raises the precision until rounding is a small part of each bound, as long as that helps. */
export const certifyOrder = <A>(task: Task<A>, order: number): Certificate => {
  const { claim, box } = task;
  let before = Infinity;
  return rising(task, 0, <B>(K: Enclosing<B>) => {
    const { rounding, certificate } = statementAt(K, claim, box, order, task.tick);
    const remainders = proverFor(K, claim, regionFor(K, claim, box), task).prove(order);
    const { replayed } = claim.replayIn(K);
    const sizes = remainders.map(({ width = -Infinity }, k) => Math.max(K.log2Size(rounding[k]), width));
    const isPolynomial = (k: number): boolean =>
      replayed.roots[k].series.term.support.degree <= order ||
      (remainders[k].isNegligible === true && sizes[k] < NEGLIGIBLE);
    const excesses = remainders.map(({ bound }, k) => sizes[k] - log2Largest(K, [bound]) || -Infinity);
    const excess = Math.max(...excesses.filter((_, k) => !isPolynomial(k)));
    const size = Math.max(...sizes);
    const helps = task.bits === undefined && !replayed.isUncertain && K.bits < MOST_BITS && size < before - 8;
    before = size;
    if (excess > -4 && helps)
      return needsPrecision("rounding exceeds the remainder", rounded(Math.min(K.bits + excess + 8, MOST_BITS)));
    return certificate(remainders);
  });
};

/** The least order whose bound is within the tolerance, if bounds fall with the order, and else some such order. */
export const certifyTolerance = <A>(task: Task<A>, tolerance: Fraction): Certificate => {
  const { claim, box } = task;
  const least = bitsFor(tolerance);
  let before = Infinity;
  return rising(task, least > Interval.bits ? rounded(least) : 0, <B>(K: Enclosing<B>) => {
    const { prove, most } = proverFor(K, claim, regionFor(K, claim, box), task);
    // The rest is left for printing.
    const goal = K.mul(K.constant(tolerance), K.constant("0.99"));
    const trial = (order: number): Certificate | "truncation" | number => {
      const { rounding, certificate } = statementAt(K, claim, box, order, task.tick);
      const size = log2Largest(K, rounding);
      const mayRise = (by: number): boolean =>
        task.bits === undefined && !claim.replayIn(K).replayed.isUncertain && by < before - 8;
      if (size > K.log2Size(goal) - (mayRise(size) ? 3 : 0)) return size;
      const remainders = prove(order, goal);
      if (!remainders.every(({ bound }, k) => K.isKnownAtMost(K.add(bound, rounding[k]), goal))) {
        const width = Math.max(...remainders.map((remainder) => remainder.width ?? -Infinity));
        return width > log2Largest(K, remainders.map(boundOf)) - 4 && mayRise(width) ? width : "truncation";
      }
      const found = certificate(remainders);
      return Q.compare(found.bound, tolerance) <= 0 ? found : "truncation";
    };
    let [low, high] = [-1, 2];
    let best = trial(high);
    while (best === "truncation") {
      if (high >= most) throw uncertified(`no order up to ${most} was proved to meet the tolerance`);
      [low, high] = [high, Math.min(most, high + Math.max(2, Math.floor(high / (box.length + 1))))];
      best = trial(high);
    }
    if (typeof best === "number") {
      if (claim.replayIn(K).replayed.isUncertain || best >= before - 8)
        throw unprovable("the uncertainty of the constants alone exceeds the tolerance. Raise the tolerance.");
      before = best;
      return needsPrecision("rounding exceeds the tolerance", rounded(K.bits + best - K.log2Size(goal) + 16));
    }
    while (high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      const found = trial(middle);
      if (typeof found === "object") [best, high] = [found, middle];
      else low = middle;
    }
    return best;
  });
};

const SHRINKINGS = [0.6, 0.4, 0.25, 0.15, 0.08, 0.03, 0.01, 1e-3, 1e-4, 1e-6];

/** The part of the box within `factor` of its reach from the centre, with short ends. */
const shrunk = <A>({ claim, box }: Task<A>, factor: number): Box | undefined => {
  const sides = box.map(([lo, hi], k): Span => {
    const c = Interval.toNumber(evaluateConstant(Interval, claim.center[k]));
    const reach = factor * Math.max(Math.abs(toNumber(lo) - c), Math.abs(toNumber(hi) - c));
    if (!(reach > 0 && Number.isFinite(c - reach) && Number.isFinite(c + reach))) return [lo, hi];
    const [a, b] = [readExact(c - reach), readExact(c + reach)];
    const digits = 2 + (Q.compare(a, b) < 0 ? Math.max(0, sharedDigits(a, b)) : 17);
    const [from, to] = [readExact(printRounded(a, digits, "nearest")), readExact(printRounded(b, digits, "nearest"))];
    return [Q.max(from, lo), Q.min(to, hi)];
  });
  return sides.every(([lo, hi]) => Q.compare(lo, hi) <= 0) ? sides : undefined;
};

/** A smaller box on which `work` succeeds with a small share of the budgets, written as the option `on` takes it. */
export const smallerBox = <A>(task: Task<A>, work: (task: Task<A>) => Certificate): string | undefined => {
  for (const factor of SHRINKINGS) {
    const box = shrunk(task, factor);
    if (box === undefined) return undefined;
    const result = attempt(() => work({ ...task, box, share: 1 / 16 }));
    if (result._tag === "Right")
      return box.map(([lo, hi], k) => `${result.right.variables[k]}=${printExact(lo)}..${printExact(hi)}`).join(",");
    if (result.left.code !== "uncertified") return undefined;
  }
  return undefined;
};
