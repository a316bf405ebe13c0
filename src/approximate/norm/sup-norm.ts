/** The sup norm of a function, or of its distance to another. */
import type { BoxInput, OnBox } from "../../formula/box.js";
import { showPlace } from "../../box/frame.js";
import { type BoxOptions, readBoxFunction, withExpression } from "../../box/function.js";
import { endsOf } from "../../box/segments.js";
import { type Span, overlap } from "../../box/span.js";
import { attemptWithin } from "../../common/budget.js";
import { CotensorError, type Result } from "../../common/error.js";
import { type FormulaInput, recordFunction } from "../../formula/formula.js";
import { readTolerance } from "../../formula/tolerance.js";
import { Ball } from "../../number/ball.js";
import type { Constant } from "../../number/constant.js";
import { Enclosure } from "../../number/enclosure.js";
import * as Q from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { printBound } from "../../number/fraction/decimal.js";
import { checkDefined } from "../defined.js";
import { atResolvingPrecision, likelyScale, sampled, scatter, valueAtT } from "../sampling.js";
import { largestError } from "./largest-error.js";

export interface SupNormOptions extends BoxOptions {
  /** A function to subtract, such as your own polynomial. */
  readonly minus?: FormulaInput;
  /** The width of the enclosure. By default it is about a millionth of the norm. */
  readonly tolerance?: Constant;
}

const DEFAULT_BITS = 20;
/** The bits of an irrational end, beyond those that the values need. */
const END_BITS = 192;

/** Encloses the largest |f − minus| on a box, in any number of variables. */
export function supNorm<Variable extends string = string, On extends BoxInput = BoxInput>(
  f: FormulaInput<Variable>,
  options: OnBox<SupNormOptions, On, NoInfer<Variable>>,
): Result<Enclosure>;
export function supNorm(f: FormulaInput, options: SupNormOptions): Result<Enclosure> {
  return attemptWithin(options, "supNorm", () => {
    const given = readBoxFunction(f, options, "supNorm");
    const { graph, expression } = given;
    const minus = options.minus === undefined ? undefined : recordFunction(graph, options.minus);
    const subject = minus ? withExpression(given, graph.algebra.sub(expression, minus)) : given;
    const tolerance = options.tolerance === undefined ? undefined : readTolerance(options.tolerance, given.limits);
    checkDefined(subject);
    const enough = tolerance && log2Of(tolerance) - 1;
    const { size, scale } = atResolvingPrecision(subject, { most: 2048, enough }, (K) => {
      const values = scatter(given.names.length).map((t) => valueAtT(K, subject, t));
      return sampled(K, values, values);
    });
    const aim = {
      scale: tolerance ? likelyScale(subject, scale) : scale,
      absolute: enough ?? size - DEFAULT_BITS,
      relative: tolerance ? -Infinity : -DEFAULT_BITS,
    };
    // The norm may be attained at an irrational end, so fractions close in on it from both sides.
    const endBits = Math.ceil(Math.max(aim.scale - aim.absolute, 0)) + END_BITS;
    const fine = Ball(Math.min(endBits, given.limits.precision), given);
    const ends = given.sides.map((side) => endsOf(fine, side));
    const box = ends.map(([a, b], k) => overlap([a[0], b[1]], given.box[k]));
    const inner = ends.map(([a, b]): Span => [a[1], b[0]]);
    const { lower, upper, worst, done } = largestError({ ...subject, box }, undefined, { ...aim, inner });
    const K = Ball(64);
    const [lo, hi] = [K.bounds(lower)[0], K.bounds(upper)[1]];
    if (tolerance === undefined ? done : Q.compare(Q.sub(hi, lo), tolerance) <= 0) return new Enclosure(lo, hi);
    throw new CotensorError(
      "uncertified",
      `the norm is at most ${printBound(K, upper)}, but is known only to within ${printBound(K, K.sub(upper, lower))}, ` +
        `for what happens near ${showPlace(given.names, worst)}. Give a larger tolerance.`,
    );
  });
}
