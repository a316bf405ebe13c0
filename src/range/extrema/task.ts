/** What the two methods for a minimum share: their input at one precision, their result, and their words. */
import { type Bounded, ExtremumSearch } from "../../box/extremum.js";
import { showPlace } from "../../box/frame.js";
import type { BoxFunction } from "../../box/function.js";
import { type EnclosedBox, centreOf, coveringBox, enclosedBox, hullOf } from "../../box/segments.js";
import type { Box } from "../../box/span.js";
import { Evaluator } from "../../box/values.js";
import { CotensorError } from "../../common/error.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Fraction } from "../../number/fraction.js";
import { NeedsPrecision, needsPrecision } from "../../number/precision.js";
import { clustersOf } from "./locations.js";

export interface Aim {
  /** The most width of the enclosure. */
  readonly tolerance: Fraction;
  /** Whether nobody asked for it. It then grows with an extremum above 1, and gives way to uncertain constants. */
  readonly isDefault: boolean;
  /** The most splits. By default they take some seconds. */
  readonly budget?: number;
  /** Whether the precision will not rise. */
  readonly isLast: boolean;
}

/** A function whose minimum is sought, in one domain. */
export interface Task<A> extends BoxFunction, Required<Aim> {
  readonly K: Enclosing<A>;
  readonly whole: EnclosedBox<A>;
  readonly evaluator: Evaluator<A>;
}

export const taskOf = <A>(K: Enclosing<A>, given: BoxFunction, aim: Aim): Task<A> | NeedsPrecision => {
  const { graph, expression, sides } = given;
  const whole = enclosedBox(K, sides);
  if (!whole.every((side) => K.isFinite(hullOf(K, side)))) return needsPrecision("the box overflows");
  // A long formula, many variables and big numbers each make a split dearer.
  const splits = Math.max(Math.min(2e7 / (graph.scheduleOf(expression).length * (whole.length + 1)), 400_000), 20_000);
  const budget = aim.budget ?? Math.ceil(splits / (K.bits > 53 ? 4 + K.bits / 60 : 1));
  return { ...given, ...aim, K, whole, budget, evaluator: new Evaluator(K, graph) };
};

/** Pieces that hold every minimiser and all have a bound, from a search that has met a value. */
export interface Finished<A> {
  readonly search: ExtremumSearch<A>;
  readonly pieces: readonly (Bounded<A> & { readonly box: EnclosedBox<A> })[];
  /** How many boxes were split. */
  readonly splits: number;
}

/** The minimum lies from `lo` to `hi`, and every point that attains it is in `boxes`. */
export interface Minimum {
  readonly lo: Fraction;
  readonly hi: Fraction;
  readonly boxes: readonly Box[];
  readonly splits: number;
}

export const minimumOf = <A>(K: Enclosing<A>, { search, pieces, splits }: Finished<A>): Minimum => ({
  lo: K.bounds(search.boundOf(pieces) as A)[0],
  hi: K.bounds(search.attained as A)[1],
  boxes: clustersOf(search.prune(pieces).map(({ box }) => coveringBox(K, box))),
  splits,
});

export const placeOf = <A>({ K, names }: Task<A>, box: EnclosedBox<A>): string =>
  showPlace(names, coveringBox(K, centreOf(K, box)), 8);

export const undefinedNear = (failure: CotensorError, place: string): CotensorError =>
  new CotensorError("domain", `the function may be undefined near ${place}: ${failure.message} Narrow the box.`);
