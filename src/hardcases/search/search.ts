/** What a search is asked, and the checks of it. */
import type { Control } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { type Limits, checkInteger, checkLimit, withDefaults } from "../../common/limits.js";
import { readConstant } from "../../formula/box.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import type { FunctionInput } from "../../formula/formula.js";
import { fromDyadic } from "../../number/fraction/binary64.js";
import { rationalOf } from "../../graph/exact/atoms.js";
import type { Constant } from "../../number/constant.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { Undecided, trackingExact } from "../verdict/exact.js";
import { type FloatFormat, type FloatLayout, type Ordinals, ordinalFrom, readFormat } from "../format.js";
import { type Univariate, checkCertain, readUnivariate } from "../univariate.js";

export interface HardCasesOptions extends Control {
  /** `binary64` by default. */
  readonly format?: FloatFormat;
  /** The inputs are the finite floats x with from ≤ x < to. An end is any constant, or `"-inf"` or `"inf"`. */
  readonly from: Constant;
  readonly to: Constant;
  /** The least run to list. */
  readonly run: number;
  /** The precision at which an input is given up as undecided, 8192 by default. */
  readonly bits?: number;
  /** The most inputs to list, a million by default. Past it the search fails. */
  readonly maxCases?: number;
  /** `[i, n]` searches the i-th of n disjoint shares. They may be counted from 0 or from 1: share n is share 0. */
  readonly shard?: readonly [number, number];
  /** A chunk, the unit of sharing and of checkpoints, has 2 to this power inputs. By default, about a second's work. */
  readonly chunk?: number;
}

/** All that is needed to search any span of inputs. */
export interface Search extends Univariate {
  readonly format: FloatLayout;
  readonly run: number;
  readonly bits: number;
  readonly maxCases: number;
  readonly limits?: Partial<Limits>;
}

const LONGEST_RUN = 100_000;

export const readSearch = (f: FunctionInput, options: Omit<HardCasesOptions, "from" | "to">): Search => {
  const limits = withDefaults(options.limits);
  const { run, bits = Math.min(8192, limits.precision), maxCases = 1_000_000 } = options;
  checkInteger(run, "the run", 1, LONGEST_RUN);
  checkInteger(bits, "the precision in bits", 53, Number.MAX_SAFE_INTEGER);
  checkLimit(limits, "precision", bits, "the precision in bits");
  checkInteger(maxCases, "the most cases", 0, Number.MAX_SAFE_INTEGER);
  return {
    ...readUnivariate(f, limits),
    format: readFormat(options.format ?? "binary64"),
    run,
    bits,
    maxCases,
    limits,
  };
};

const INFINITY = /^\s*([-+−]?)\s*(?:inf|infinity|∞)\s*$/i;

/** A number that has the same floats below it as the end has, and is within rounding of it. */
const readEnd = (end: Constant, name: string, { format, limits }: Search): Fraction => {
  const infinite = INFINITY.exec(typeof end === "string" || typeof end === "number" ? String(end) : "");
  if (infinite !== null) return fromDyadic(["", "+"].includes(infinite[1]) ? 1n : -1n, 2000);
  if (end === undefined) throw new CotensorError("usage", `the search needs ${name}, an end of its inputs.`);
  const expression = readConstant(end, `the value of ${name}`, { limits });
  checkCertain(expression, `the value of ${name}`);
  return withRisingPrecision({ start: 128, limits }, <A>(K: Enclosing<A>) => {
    try {
      const { exact, enclosure } = evaluateConstant(trackingExact(K), expression);
      const rational = rationalOf(exact);
      if (rational !== undefined) return rational;
      const [lo, hi] = K.bounds(enclosure);
      if (ordinalFrom(format, lo) === ordinalFrom(format, hi)) return lo;
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
    }
    return needsPrecision(`${name} cannot be placed among the floats. Write it as a number; it was tried`);
  });
};

export const readInputs = (search: Search, { from, to }: HardCasesOptions): Ordinals => {
  const [lo, hi] = [readEnd(from, "from", search), readEnd(to, "to", search)];
  if (Q.compare(lo, hi) >= 0)
    throw new CotensorError(
      "usage",
      `from (${String(from).trim()}) must be below to (${String(to).trim()}), which is excluded.`,
    );
  return { start: ordinalFrom(search.format, lo), end: ordinalFrom(search.format, hi) };
};
