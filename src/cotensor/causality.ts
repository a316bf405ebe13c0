/**
 * Telling a causal definition from one that is not (§4.4 of the paper, in any dimension).
 *
 * Forcing keeps a trail of the coefficients that wait for each other. If one series is on it at α and again, deeper,
 * at β ≥ α, the cycle between them shifts no variable down, and will repeat for ever. Conversely an endless trail holds
 * such a pair, by Dickson's lemma. So looking for the pair decides causality, and no order of filling has to be found.
 */
import { CotensorError } from "../common/error.js";
import { type MultiIndex, divides } from "./monomial.js";

/** A series that a user defined by recursion or by its coefficients. */
export interface Named {
  readonly name: string;
}

/** One coefficient on the trail. */
export interface Demand {
  readonly series: Named;
  readonly index: MultiIndex;
}

/** The place of an earlier demand that the one at `end` repeats, or −1. */
const repeated = (trail: readonly Demand[], end: number): number => {
  const { series, index } = trail[end];
  for (let k = end - 1; k >= 0; k--) if (trail[k].series === series && divides(trail[k].index, index)) return k;
  return -1;
};

export const isEndless = (trail: readonly Demand[]): boolean =>
  trail.length > 0 && repeated(trail, trail.length - 1) >= 0;

const LONGEST_SHOWN = 8;

/**
 * A call has asked for what an enclosing call is still computing, as when a user's rule reads a series. That proves a
 * cycle only if the request was needed, and those that settling makes ahead of demand are not.
 */
export class Reentry extends CotensorError {}

/** The error for a trail that repeats itself or leads back to its start, naming its first cycle. */
export const notCausal = (demands: readonly Demand[], isReentry: boolean = false): CotensorError => {
  const trail = [...demands, ...demands.slice(0, 1)];
  const end = trail.findIndex((_, k) => repeated(trail, k) >= 0);
  const cycle = end < 0 ? trail : trail.slice(repeated(trail, end), end + 1);
  const steps = cycle.map(({ series, index }) => `${series.name}[${index.join(", ")}]`);
  if (steps.length > LONGEST_SHOWN) steps.splice(LONGEST_SHOWN / 2, steps.length - LONGEST_SHOWN, "…");
  return new (isReentry ? Reentry : CotensorError)(
    "not-causal",
    "the definition is not causal: a coefficient needs itself or a higher one" +
      `${steps.length > 0 ? `, by the cycle ${steps.join(" → ")}` : ""}. ` +
      "Every cycle must pass through an integral or a factor that vanishes at 0, and gain more than its derivatives lose.",
  );
};
