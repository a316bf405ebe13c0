/** The minimum of a function on a box, by branch and bound: the box with the least lower bound is split first. */
import type { Searched } from "../../box/extremum.js";
import type { Tick } from "../../common/budget.js";
import { CotensorError, ifDefined, unless } from "../../common/error.js";
import { nodesOf } from "../../graph/walk.js";
import type { Expression } from "../../graph/expression.js";
import { printBound, printRounded } from "../../number/fraction/decimal.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Fraction, mul } from "../../number/fraction.js";
import { NeedsPrecision, needsPrecision } from "../../number/precision.js";
import { type BoxValues, Evaluator, hullOf } from "../box-values.js";
import { funnelOf } from "./funnel.js";
import { highOrderForm } from "./high-order.js";
import { Bounder, type Piece } from "./lower-bound.js";
import { type Box, type Minimum, centreOf, minimumOf, wholeBox } from "./pieces.js";
import type { Problem } from "../problem.js";

export interface Aim {
  /** The most that `upper` may exceed `lower` by. */
  readonly tolerance: Fraction;
  /** Whether nobody asked for it. It then grows with an extremum above 1, and gives way to uncertain constants. */
  readonly isDefault: boolean;
  readonly budget?: number;
  /** Whether the precision will not rise. */
  readonly last: boolean;
  readonly tick: Tick;
}

/** Past this precision, a function that may be undefined on a box too narrow to split is refused. */
const DOMAIN_BITS = 120;
/** Once the value is known, so many more splits for each variable narrow down where it is attained. */
const LOCATING_SPLITS = 100;
/** Boxes are narrowed to this power of 2 of the whole. */
const LOCATED = -22;
const FUNNEL_SPLITS = 2000;

/** Some seconds of work: fewer splits for a long formula, many variables or big numbers. */
export const defaultBudget = (bits: number, f: Expression, n: number): number =>
  Math.ceil(
    Math.max(Math.min(2e7 / (nodesOf([f]).length * (n + 1)), 400_000), 20_000) / (bits > 53 ? 4 + bits / 60 : 1),
  );

export const placeOf = <A>(K: Enclosing<A>, { axes }: Problem, box: Box<A>): string =>
  centreOf(K, box)
    .map(({ lo }, i) => `${axes[i].name} = ${printRounded(K.bounds(lo.value)[0], 8, "nearest")}`)
    .join(", ");

export const undefinedNear = (failure: CotensorError, place: string): CotensorError =>
  new CotensorError("domain", `the function may be undefined near ${place}: ${failure.message} Narrow the box.`);

/** If f = g(u), then f is nowhere below the minimum of g over an enclosure of u. */
const floorOf = <A>(K: Enclosing<A>, problem: Problem, f: Expression, aim: Aim, whole: BoxValues<A>): A | undefined => {
  const funnel = funnelOf(problem.graph, f);
  const U = funnel && ifDefined(() => whole.value(funnel.u));
  if (funnel === undefined || U === undefined || !K.isFinite(U)) return undefined;
  const outer = K.bounds(U);
  const [lo, hi] = outer.map(problem.graph.algebra.constant);
  const line = { ...problem, axes: [{ name: "u", lo, hi, outer, isRational: true }] };
  const tolerance = mul(aim.tolerance, Fraction.of(1n, 4n));
  const found = unless(["domain", "uncertified"], () =>
    minimum(K, line, funnel.g, { ...aim, tolerance, budget: FUNNEL_SPLITS }),
  );
  return found instanceof NeedsPrecision ? undefined : found?.lower;
};

/** What the first stage leaves: pieces that hold every minimiser, with bounds that are close enough to the minimum. */
type Bracketed<A> = Searched<A, Piece<A>>;

/**
 * A piece without a bound is followed down first. Among equal bounds, the lower centre leads to a good sample. On a line
 * the narrower piece goes first, or sin x over very many periods would be a random search.
 */
const tieBreakFor =
  <A>(K: Enclosing<A>, isLine: boolean) =>
  (a: Piece<A>, b: Piece<A>): boolean => {
    if (a.bound === undefined || (isLine && a.size !== b.size)) return a.size < b.size;
    return a.centre !== undefined && b.centre !== undefined && K.isKnownLess(a.centre, b.centre);
  };

/** The first stage: splits until the least bound is within the tolerance of a value of f. */
const bracket = <A>(
  K: Enclosing<A>,
  problem: Problem,
  bounder: Bounder<A>,
  aim: Aim,
  budget: number,
): Bracketed<A> | NeedsPrecision => {
  const { f, whole, search } = bounder;
  const asked = K.lower(K.constant(aim.tolerance));
  const tolerance = (): A => {
    const size = aim.isDefault ? K.magnitude(search.attained ?? K.zero) : K.zero;
    return (bounder.slack = K.isKnownLess(K.one, size) ? K.lower(K.mul(asked, size)) : asked);
  };
  const isClose = (piece: Piece<A>): boolean => {
    const gap = search.gap(piece);
    return gap !== undefined && K.isKnownAtMost(gap, tolerance());
  };
  /** Whether the bound is held back by the width of single values, which no splitting narrows. */
  const isAtResolution = ({ bound, centre, axis, size }: Piece<A>): boolean => {
    if (axis < 0) return true;
    if (bound === undefined || centre === undefined) return size < -2 * K.bits;
    const noise = K.radius(centre);
    const loss = K.sub(K.lower(centre), bound);
    return (
      K.isKnownLess(K.scale2(tolerance(), -2), noise) && K.isKnownAtMost(loss, K.scale2(noise, f.isUncertain ? -5 : 2))
    );
  };
  // No precision narrows an uncertain constant, so a piece that it holds back is kept, and the others go on.
  const mayBeKept = ({ bound }: Piece<A>): boolean => f.isUncertain && bound !== undefined;
  const found = search.run({
    start: [bounder.assess(whole) ?? []].flat(),
    tieBreak: tieBreakFor(K, problem.graph.positionsIn(f).length === 1),
    isDone: (first) => isClose(first) || (isAtResolution(first) && !mayBeKept(first)),
    split: (piece) => (f.isUncertain && isAtResolution(piece) ? undefined : bounder.halves(piece.box, piece.axis)),
    budget,
    tick: aim.tick,
  });

  const [first] = found.open;
  if (first?.failure !== undefined && found.done) {
    if (!aim.last && K.bits < DOMAIN_BITS) return needsPrecision("the function may be undefined");
    throw undefinedNear(first.failure, placeOf(K, problem, first.box));
  }
  if (first !== undefined && !isClose(first)) {
    const gap = search.gap(first);
    if (found.done)
      return needsPrecision(
        "rounding errors exceed the tolerance",
        gap && K.bits + K.log2Size(gap) - K.log2Size(tolerance()) + 16,
      );
    const reached = gap
      ? `an extremum is known only to within ${printBound(K, gap)}`
      : "the function has no proved bound";
    throw new CotensorError(
      "uncertified",
      `after ${budget} splits ${reached}, near ${placeOf(K, problem, first.box)}. Raise --tolerance or --budget, or narrow the box.`,
    );
  }
  const gap = search.gap(found);
  if (gap === undefined) return needsPrecision("the function overflows");
  if (aim.isDefault || found.kept.every(isClose)) return found;
  throw new CotensorError(
    "uncertified",
    `an uncertain constant moves an extremum by up to ${printBound(K, gap)}, which leaves no room in the tolerance. ` +
      "Raise --tolerance, or make the constant a variable of the box.",
  );
};

/** The second stage: splits the widest pieces, to narrow down where the minimum is attained. */
const locate = <A>(bounder: Bounder<A>, bracketed: Bracketed<A>, budget: number, tick: Tick): Minimum<A> => {
  const { search, whole } = bounder;
  bounder.isLocating = true;
  const located = search.run({
    start: bracketed.open,
    before: (a, b) => a.size > b.size,
    isDone: ({ size }) => size <= LOCATED,
    split: (piece) => {
      const axis = bounder.widestAxis(piece.box);
      return axis < 0 ? undefined : bounder.halves(piece.box, axis).map((part) => search.inherit(piece, part));
    },
    budget: Math.min(LOCATING_SPLITS * whole.length, budget),
    tick,
  });
  return minimumOf(search, [...located.open, ...bracketed.kept, ...located.kept], bracketed.splits + located.splits);
};

export const minimum = <A>(K: Enclosing<A>, problem: Problem, f: Expression, aim: Aim): Minimum<A> | NeedsPrecision => {
  const whole = wholeBox(K, problem.axes);
  if (!whole.every((span) => K.isFinite(hullOf(K, span)))) return needsPrecision("the box overflows");
  const evaluator = new Evaluator(K, problem.graph);
  const bounder = new Bounder(evaluator, f, whole, highOrderForm(K, problem, f, whole.length));
  bounder.floor = floorOf(K, problem, f, aim, evaluator.on(whole));
  const budget = aim.budget ?? defaultBudget(K.bits, f, whole.length);
  const bracketed = bracket(K, problem, bounder, aim, budget);
  return bracketed instanceof NeedsPrecision ? bracketed : locate(bounder, bracketed, budget, aim.tick);
};
