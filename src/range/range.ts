/** A strong box function: the least and the greatest value on a box, each within a tolerance. */
import type { BoxInput, OnBox } from "../formula/box.js";
import { Printed } from "../common/printing.js";
import { type BoxFunction, type BoxOptions, withExpression } from "../box/function.js";
import type { Box } from "../box/span.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import { type Warned, warningsKey } from "../common/warnings.js";
import type { FormulaInput } from "../formula/formula.js";
import { readTolerance } from "../formula/tolerance.js";
import type { Constant } from "../number/constant.js";
import { Enclosure } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { NeedsPrecision, type PrecisionOptions, bitsFor, withRisingPrecision } from "../number/precision.js";
import { fineExtrema } from "./extrema/fine.js";
import { productOf } from "./extrema/locations.js";
import { searchMinimum } from "./extrema/minimum.js";
import { type Aim, type Minimum, minimumOf } from "./extrema/task.js";
import { PRINTING_SHARE, described } from "./printing.js";
import { readCertainBox } from "./input.js";
import { summandsOf } from "./extrema/separable.js";

export interface RangeOptions extends BoxOptions {
  /** Neither enclosure is wider, even as printed. The default is 1e-9, relative for values above 1. */
  readonly tolerance?: Constant;
  /** `best` (the default) is branch and bound. `fine` subdivides the whole box, and suits only a coarse tolerance. */
  readonly method?: "best" | "fine";
  /** The most splits for each extremum. */
  readonly budget?: number;
}

/** A box: the range of each variable. */
export type Region<Variable extends string = string> = Readonly<Record<Variable, Enclosure>>;

type Ends = [string, string];
type RangeJson = Record<"min" | "max", Ends> &
  Record<"argmin" | "argmax", Record<string, Ends>[]> & { splits: number } & Partial<Warned>;

const DEFAULT_TOLERANCE = "1e-9";
const MOST_SHOWN = 8;

export class Extrema<Variable extends string = string> extends Printed {
  /** @internal */
  constructor(
    readonly min: Enclosure,
    readonly max: Enclosure,
    /** Every point at which the minimum is attained lies in one of these. Not each of them need hold one. */
    readonly argmin: readonly Region<Variable>[],
    readonly argmax: readonly Region<Variable>[],
    /** How many boxes were split. */
    readonly splits: number,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[],
  ) {
    super();
  }

  /** Contains every value of the function on the box. */
  get enclosure(): Enclosure {
    return new Enclosure(this.min.lo, this.max.hi);
  }

  toJSON(): RangeJson {
    const printed = (regions: readonly Region[]): Record<string, Ends>[] =>
      regions.map((region) => Object.fromEntries(Object.entries(region).map(([name, side]) => [name, side.toJSON()])));
    const { min, max, argmin, argmax, splits } = this;
    return {
      min: min.toJSON(),
      max: max.toJSON(),
      argmin: printed(argmin),
      argmax: printed(argmax),
      splits,
      ...warningsKey(this.warnings),
    };
  }

  toString(): string {
    const lines = (name: string, value: Enclosure, regions: readonly Region[]): string[] => [
      described(name, value),
      ...regions.slice(0, MOST_SHOWN).map((region, k) => {
        const sides = Object.entries(region).map(([variable, side]) => described(variable, side));
        return `  ${k === 0 ? "at" : "or"} ${sides.join(", ")}`;
      }),
      ...(regions.length > MOST_SHOWN ? [`  or in ${regions.length - MOST_SHOWN} more places`] : []),
    ];
    return [...lines("min", this.min, this.argmin), ...lines("max", this.max, this.argmax)].join("\n");
  }
}

/** The minimum by branch and bound, one summand at a time. */
const leastOf = (given: BoxFunction, aim: Omit<Aim, "isLast">, precision: PrecisionOptions): Minimum => {
  const summands = summandsOf(given.graph, given.expression);
  const tolerance = Q.div(aim.tolerance, Fraction.of(BigInt(summands.length)));
  const sum = summands
    .map(({ f }) =>
      withRisingPrecision(precision, (K, isLast) => {
        const found = searchMinimum(K, withExpression(given, f), { ...aim, tolerance, isLast });
        return found instanceof NeedsPrecision ? found : minimumOf(K, found);
      }),
    )
    .reduce((a, b, k) => ({
      lo: Q.add(a.lo, b.lo),
      hi: Q.add(a.hi, b.hi),
      boxes: productOf(a.boxes, b.boxes, summands[k].variables),
      splits: a.splits + b.splits,
    }));
  // Large minima that cancel were each found to a share of their own size, which says too little of the sum.
  const fits = (size: Fraction): boolean => Q.compare(Q.sub(sum.hi, sum.lo), Q.mul(aim.tolerance, size)) <= 0;
  const isNarrow = !aim.isDefault || summands.length === 1 || [Q.ONE, sum.lo, Q.neg(sum.hi)].some(fits);
  return isNarrow ? sum : leastOf(given, { ...aim, isDefault: false }, precision);
};

/** With an uncertain constant, the enclosures hold for each of its values. */
export function range<Variable extends string = string, On extends BoxInput = BoxInput>(
  f: FormulaInput<Variable>,
  options: OnBox<RangeOptions, On, NoInfer<Variable>>,
): Result<Extrema<Variable>>;
export function range(f: FormulaInput, options: RangeOptions): Result<Extrema> {
  return attemptWithin(options, "bounding the range", () => {
    const given = readCertainBox(f, options, "bounding the range");
    const { graph, names, bits, limits } = given;
    const { method = "best", budget } = options;
    if (method !== "best" && method !== "fine")
      throw new CotensorError("usage", `the method is best or fine, not ${String(method)}.`);
    if (budget !== undefined) checkNatural(budget, "the budget");
    const isDefault = options.tolerance === undefined;
    if (isDefault && method === "fine")
      throw new CotensorError("usage", "the fine method needs a tolerance, as in `tolerance: 0.01`.");
    const tolerance = Q.mul(readTolerance(options.tolerance ?? DEFAULT_TOLERANCE, limits), PRINTING_SHARE);
    const [aim, start] = [{ tolerance, isDefault, budget }, bitsFor(tolerance)];
    const precision = { bits, start, most: Math.max(8192, 4 * start), limits };
    // The maximum of f is the minimum of −f, negated.
    const [low, high] =
      method === "best"
        ? [given, withExpression(given, graph.algebra.neg(given.expression))].map((g) => leastOf(g, aim, precision))
        : withRisingPrecision(precision, (K, isLast) => fineExtrema(K, given, { ...aim, isLast }));
    const regionOf = (box: Box): Region => Object.fromEntries(box.map((side, k) => [names[k], new Enclosure(...side)]));
    const [min, max] = [new Enclosure(low.lo, low.hi), new Enclosure(Q.neg(high.hi), Q.neg(high.lo))];
    return new Extrema(
      min,
      max,
      low.boxes.map(regionOf),
      high.boxes.map(regionOf),
      low.splits + high.splits,
      given.warnings,
    );
  });
}
