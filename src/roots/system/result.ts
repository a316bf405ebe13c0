/** The solutions of a system, as they are returned and printed. */
import type { Box } from "../../box/span.js";
import type { GenericFunction } from "../../number/algebra.js";
import { Printed } from "../../common/printing.js";
import { type Warned, warningsKey } from "../../common/warnings.js";
import { described } from "../../range/printing.js";
import { listRoots } from "../listing.js";
import type { Region } from "../../range/range.js";

type PrintedRegion = Record<string, [string, string]>;

export class SystemRoots<Variable extends string = string> extends Printed {
  /** @internal */
  constructor(
    readonly variables: readonly Variable[],
    /** In the order of their coordinates. Each box holds exactly one solution, and no two hold the same. */
    readonly roots: readonly Region<Variable>[],
    /** Where any other solution lies. */
    readonly undecided: readonly Region<Variable>[],
    /** The size of the subdivision tree. */
    readonly nodes: number,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[],
    /** @internal The equations and the box, for a picture. */
    readonly problem: { readonly functions: readonly GenericFunction[]; readonly box: Box },
  ) {
    super();
  }

  toJSON(): { roots: PrintedRegion[]; undecided: PrintedRegion[]; nodes: number } & Partial<Warned> {
    const printed = (box: Region<Variable>): PrintedRegion =>
      Object.fromEntries(this.variables.map((name) => [name, box[name].toJSON()]));
    const { roots, undecided, nodes, warnings } = this;
    return { roots: roots.map(printed), undecided: undecided.map(printed), nodes, ...warningsKey(warnings) };
  }

  toString(): string {
    return listRoots(this, (box) => this.variables.map((name) => described(name, box[name])).join(", "));
  }
}
