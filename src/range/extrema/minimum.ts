/** The minimum of a function on a box, by branch and bound: the box with the least lower bound is split first. */
import type { Tick } from "../../common/budget.js";
import { CotensorError, hasCode, ifDefined } from "../../common/error.js";
import { printBound, printRounded } from "../../number/decimal.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Fraction, mul } from "../../number/fraction.js";
import { NeedsPrecision, needsPrecision } from "../../number/precision.js";
import { type BoxValues, Evaluator, hullOf } from "../box-values.js";
import { funnelOf } from "./funnel.js";
import { highOrderForm } from "./high-order.js";
import { Bounder, type Piece } from "./lower-bound.js";
import { partialsIn } from "../partials.js";
import { type Box, type Minimum, bisect, centreOf, wholeBox } from "./pieces.js";
import type { Problem } from "../problem.js";
import type { Step } from "../program.js";
import { subdivide } from "../../common/subdivision.js";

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
export const defaultBudget = (bits: number, f: Step, n: number): number =>
  Math.ceil(Math.max(Math.min(2e7 / (f.plan.length * (n + 1)), 400_000), 20_000) / (bits > 53 ? 4 + bits / 60 : 1));

export const placeOf = <A>(K: Enclosing<A>, { axes }: Problem, box: Box<A>): string =>
  centreOf(K, box)
    .map(({ lo }, i) => `${axes[i].name} = ${printRounded(K.bounds(lo.value)[0], 8, "nearest")}`)
    .join(", ");

export const undefinedNear = (failure: CotensorError, place: string): CotensorError =>
  new CotensorError("domain", `the function may be undefined near ${place}: ${failure.message} Narrow the box.`);

/** If f = g(u), then f is nowhere below the minimum of g over an enclosure of u. */
const floorOf = <A>(K: Enclosing<A>, problem: Problem, f: Step, aim: Aim, whole: BoxValues<A>): A | undefined => {
  const funnel = funnelOf(problem.program, f);
  const U = funnel && ifDefined(() => whole.value(funnel.u));
  if (funnel === undefined || U === undefined || !K.isFinite(U)) return undefined;
  const outer = K.bounds(U);
  const [lo, hi] = outer.map(problem.program.algebra.constant);
  const line = { ...problem, axes: [{ name: "u", lo, hi, outer, isRational: true }] };
  const tolerance = mul(aim.tolerance, Fraction.of(1n, 4n));
  try {
    const found = minimum(K, line, funnel.g, { ...aim, tolerance, budget: FUNNEL_SPLITS });
    return found instanceof NeedsPrecision ? undefined : found.lower;
  } catch (error) {
    if (hasCode(error, "domain", "uncertified")) return undefined;
    throw error;
  }
};

export const minimum = <A>(K: Enclosing<A>, problem: Problem, f: Step, aim: Aim): Minimum<A> | NeedsPrecision => {
  const { tick } = aim;
  const whole = wholeBox(K, problem.axes);
  if (!whole.every((span) => K.isFinite(hullOf(K, span)))) return needsPrecision("the box overflows");
  const evaluator = new Evaluator(K, partialsIn(problem.program));
  const bounder = new Bounder(evaluator, f, whole, highOrderForm(K, problem, f, whole.length));
  bounder.floor = floorOf(K, problem, f, aim, evaluator.on(whole));
  const asked = K.lower(K.constant(aim.tolerance));
  const tolerance = (): A => {
    const { upper } = bounder;
    const grows = aim.isDefault && upper !== undefined && K.isKnownLess(K.one, K.magnitude(upper));
    return (bounder.slack = grows ? K.lower(K.mul(asked, K.magnitude(upper))) : asked);
  };
  const isClose = ({ lower }: Piece<A>): boolean =>
    lower !== undefined && bounder.upper !== undefined && K.isKnownAtMost(K.sub(bounder.upper, lower), tolerance());
  /** Whether the bound is held back by the width of single values, which no splitting narrows. */
  const isBlurred = ({ lower, centre, axis, size }: Piece<A>): boolean => {
    if (axis < 0) return true;
    if (lower === undefined || centre === undefined) return size < -2 * K.bits;
    const noise = K.radius(centre);
    const loss = K.sub(K.lower(centre), lower);
    return (
      K.isKnownLess(K.scale2(tolerance(), -2), noise) && K.isKnownAtMost(loss, K.scale2(noise, f.uncertain ? -5 : 2))
    );
  };
  const parts = (piece: Piece<A>, axis: number): Piece<A>[] =>
    bisect(K, piece.box, axis).flatMap((half) => bounder.assess(half) ?? []);

  // An uncertain constant blurs for good, so such a piece is set aside and the others go on.
  const aside: Piece<A>[] = [];
  const mayBeSetAside = ({ lower }: Piece<A>): boolean => f.uncertain && lower !== undefined;
  const budget = aim.budget ?? defaultBudget(K.bits, f, whole.length);
  const isLine = f.variables.length === 1;
  const { pieces, done, splits } = subdivide<Piece<A>>({
    start: [bounder.assess(whole) ?? []].flat(),
    // A piece without a bound is followed down first. Among equal bounds, the lower centre leads to a good sample.
    // On a line the narrower piece goes first, or sin x over very many periods would be a random search.
    before: (a, b) => {
      if (a.lower === undefined || b.lower === undefined)
        return a.lower === undefined && (b.lower !== undefined || a.size < b.size);
      if (!K.equals(a.lower, b.lower)) return K.isKnownLess(a.lower, b.lower);
      if (isLine && a.size !== b.size) return a.size < b.size;
      return a.centre !== undefined && b.centre !== undefined && K.isKnownLess(a.centre, b.centre);
    },
    isDone: (first) => isClose(first) || (isBlurred(first) && !mayBeSetAside(first)),
    split: (piece) => (f.uncertain && isBlurred(piece) ? (aside.push(piece), []) : parts(piece, piece.axis)),
    budget,
    tick,
  });

  const [first] = pieces;
  if (first?.failure !== undefined && done) {
    if (!aim.last && K.bits < DOMAIN_BITS) return needsPrecision("the function may be undefined");
    throw undefinedNear(first.failure, placeOf(K, problem, first.box));
  }
  if (first !== undefined && !isClose(first)) {
    const gap = first.lower && bounder.upper && K.sub(bounder.upper, first.lower);
    if (done)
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
  const { upper } = bounder;
  if (upper === undefined) return needsPrecision("the function overflows");
  const blurred = aside.find((piece) => !isClose(piece));
  if (blurred !== undefined && !aim.isDefault)
    throw new CotensorError(
      "uncertified",
      `an uncertain constant moves an extremum by up to ${printBound(K, K.sub(upper, leastOf(K, aside, upper)))}, which leaves ` +
        "no room in the tolerance. Raise --tolerance, or make the constant a variable of the box.",
    );

  bounder.isLocating = true;
  const isAlive = ({ lower }: Piece<A>): boolean => !bounder.excludes(lower as A);
  const located = subdivide<Piece<A>>({
    start: pieces.filter(isAlive),
    before: (a, b) => a.size > b.size,
    isDone: ({ size }) => size <= LOCATED,
    split: (piece) => {
      if (!isAlive(piece)) return [];
      const axis = bounder.widestAxis(piece.box);
      if (axis < 0) return (aside.push(piece), []);
      // A part keeps its parent's bound where that is the better.
      const known = piece.lower as A;
      return parts(piece, axis).map((part) =>
        part.lower && K.isKnownLess(known, part.lower) ? part : { ...part, lower: known },
      );
    },
    budget: Math.min(LOCATING_SPLITS * whole.length, budget),
    tick,
  });
  const left = [...located.pieces, ...aside].filter(isAlive);
  const best = bounder.upper as A;
  return {
    lower: leastOf(K, left, best),
    upper: best,
    boxes: left.map(({ box }) => box),
    splits: splits + located.splits,
  };
};

const leastOf = <A>(K: Enclosing<A>, pieces: readonly Piece<A>[], start: A): A =>
  pieces.reduce((least, { lower }) => (K.isKnownLess(lower as A, least) ? (lower as A) : least), start);
