/** The result of a finished search, and how it is printed. */
import { Printed } from "../common/printing.js";
import { warningsKey } from "../common/warnings.js";
import { type Findings, type HardCase, type InputRange, inOrder } from "./search/findings.js";
import { type FloatFormat, hexFloat, nameOf } from "./format.js";
import type { Plan } from "./search/plan.js";
import type { Search } from "./search/search.js";

const showRange = ([first, last]: Readonly<InputRange>): string => `${hexFloat(first)} to ${hexFloat(last)}`;

/** Each list is in increasing order. An input that is in none is proved to have a run shorter than `run`. */
export class HardCases extends Printed {
  readonly format: FloatFormat;
  readonly run: number;
  /** The number of floats in the range, over all shards. */
  readonly inputs: bigint;
  /** `[i, n]`, which is `[1, 1]` for a whole search. */
  readonly shard: readonly [number, number];
  readonly cases: readonly HardCase[];
  /** Inputs whose image is proved to be a float or a midpoint. */
  readonly exact: readonly number[];
  /** Inputs that the highest precision left open. Each may be exact, hard, or outside the function's domain. */
  readonly undecided: readonly number[];
  /** Inputs whose image is at least 2^(maxExponent + 1) in size. */
  readonly overflow: readonly Readonly<InputRange>[];
  /** Inputs whose image is not 0, but smaller than a quarter of the least subnormal. */
  readonly underflow: readonly Readonly<InputRange>[];
  /** What may not be as it was meant, and how to settle it. */
  readonly warnings: readonly string[];

  /** @internal */
  constructor({ format, run, warnings = [] }: Search, { inputs, shard }: Plan, findings: Findings) {
    super();
    const found = inOrder(format, findings);
    this.format = nameOf(format);
    this.run = run;
    this.inputs = inputs.end - inputs.start;
    this.shard = shard;
    this.cases = found.cases;
    this.exact = found.exact;
    this.undecided = found.undecided;
    this.overflow = found.overflow;
    this.underflow = found.underflow;
    this.warnings = warnings;
  }

  toJSON(): object {
    return {
      format: this.format,
      run: this.run,
      inputs: String(this.inputs),
      ...(this.shard[1] > 1 && { shard: this.shard.join("/") }),
      cases: this.cases.map(({ x, run, rounding }) => ({ x: hexFloat(x), run, rounding })),
      exact: this.exact.map(hexFloat),
      undecided: this.undecided.map(hexFloat),
      overflow: this.overflow.map((range) => range.map(hexFloat)),
      underflow: this.underflow.map((range) => range.map(hexFloat)),
      ...warningsKey(this.warnings),
    };
  }

  toString(): string {
    const { cases, shard, inputs } = this;
    const width = cases.reduce((most, { x }) => Math.max(most, hexFloat(x).length), 0);
    const section = (title: string, lines: readonly string[]): string[] =>
      lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${line}`)];
    const among = `${shard[1] > 1 ? `shard ${shard.join("/")} of ` : ""}${inputs} input${inputs === 1n ? "" : "s"}`;
    return [
      `${cases.length} case${cases.length === 1 ? "" : "s"} with a run of ${this.run} or more, among ${among}`,
      ...cases.map(({ x, run, rounding }) => `  ${hexFloat(x).padEnd(width)}  run ${run}  ${rounding}`),
      ...section("exact (the image is a float or a midpoint)", this.exact.map(hexFloat)),
      ...section("undecided (neither proved exact nor resolved; try a higher `bits`)", this.undecided.map(hexFloat)),
      ...section("overflow", this.overflow.map(showRange)),
      ...section("underflow (the image is under a quarter of the least subnormal)", this.underflow.map(showRange)),
    ].join("\n");
  }
}
