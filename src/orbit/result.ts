/** A proved periodic orbit, as it is returned and printed. */
import { Printed } from "../common/printing.js";
import { type Warned, warningsKey } from "../common/warnings.js";
import type { Enclosure } from "../number/enclosure.js";
import { sign } from "../number/fraction.js";
import { described } from "../range/printing.js";
import type { Multiplier, Stability } from "./multipliers.js";
import type { Sample } from "./paths.js";

type Ends = [string, string];

/** @internal What a picture and the text need. */
export interface OrbitSketch {
  readonly time: string;
  /** The components of each sample. */
  readonly names: readonly string[];
  readonly samples: readonly Sample[];
  readonly hasConserved: boolean;
}

const VERDICTS = {
  stable: "proved to be stable",
  unstable: "proved to be unstable",
  undecided: "not proved to be stable or unstable, since a multiplier may lie on the unit circle",
} as const;

export class Orbit<Name extends string = string> extends Printed {
  /** @internal */
  constructor(
    /** It holds a period of the orbit. */
    readonly period: Enclosure,
    /** Whether that is proved to be the least period. */
    readonly isLeastPeriod: boolean,
    /** It holds a point of the orbit, which is no equilibrium. */
    readonly state: Readonly<Record<Name, Enclosure>>,
    /** The Floquet multipliers, the largest first, each as often as it counts. The direction of the flow gives an exact 1. */
    readonly multipliers: readonly Multiplier[],
    /** `stable` if the orbit attracts all solutions near it that have the same conserved values. */
    readonly stability: Stability,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[],
    /** @internal */
    readonly sketch: OrbitSketch,
  ) {
    super();
  }

  /** @internal */
  get verdict(): string {
    const among =
      this.stability === "stable" && this.sketch.hasConserved
        ? " among the solutions with the same conserved values"
        : "";
    return `The orbit is ${VERDICTS[this.stability]}${among}.`;
  }

  toJSON(): {
    period: Ends;
    isLeastPeriod: boolean;
    state: Record<string, Ends>;
    multipliers: { re: Ends; im: Ends }[];
    stability: Stability;
  } & Partial<Warned> {
    return {
      period: this.period.toJSON(),
      isLeastPeriod: this.isLeastPeriod,
      state: Object.fromEntries(Object.entries<Enclosure>(this.state).map(([name, x]) => [name, x.toJSON()])),
      multipliers: this.multipliers.map(({ re, im }) => ({ re: re.toJSON(), im: im.toJSON() })),
      stability: this.stability,
      ...warningsKey(this.warnings),
    };
  }

  toString(): string {
    const shown = ({ re, im }: Multiplier): string =>
      sign(im.lo) === 0 && sign(im.hi) === 0 ? `  ${String(re)}` : `  ${String(re)} + ${String(im)}i`;
    return [
      `Proved: a periodic orbit with ${described(this.isLeastPeriod ? "its least period" : "a period", this.period)}, through`,
      ...Object.entries<Enclosure>(this.state).map(([name, x]) => `  ${described(name, x)}`),
      "Its Floquet multipliers:",
      ...this.multipliers.map(shown),
      this.verdict,
    ].join("\n");
  }
}
