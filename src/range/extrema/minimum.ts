/** The minimum of a function on a box, by branch and bound: the box with the least lower bound is split first. */
import type { Searched } from "../../box/extremum.js";
import { type BoxFunction, withExpression } from "../../box/function.js";
import { centreOf } from "../../box/segments.js";
import { CotensorError, ifDefined, unless } from "../../common/error.js";
import { Ball } from "../../number/ball.js";
import { printBound } from "../../number/fraction/decimal.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Fraction, mul } from "../../number/fraction.js";
import { NeedsPrecision, convert, needsPrecision } from "../../number/precision.js";
import { decompositionOf } from "./decomposition.js";
import { highOrderForm } from "./high-order.js";
import { Bounder, type Piece } from "./lower-bound.js";
import { type Aim, type Finished, type Task, placeOf, taskOf, undefinedNear } from "./task.js";

/** Past this precision, a function that may be undefined on a box too narrow to split is refused. */
const DOMAIN_BITS = 120;
/** Once the value is known, so many more splits for each variable narrow down where it is attained. */
const LOCATING_SPLITS = 100;
/** Boxes are narrowed to this power of 2 of the whole. */
const LOCATED = -22;
const OVERFLOW_BITS = 8192;
const OUTER_SPLITS = 2000;

/** If f = g(u), then f is nowhere below the minimum of g over an enclosure of u. */
const floorOf = <A>(task: Task<A>): A | undefined => {
  const { K, graph, evaluator } = task;
  const parts = decompositionOf(graph, task.expression);
  const U = parts && ifDefined(() => evaluator.on(task.whole).value(parts.u));
  if (parts === undefined || U === undefined || !K.isFinite(U)) return undefined;
  const [lo, hi] = K.bounds(U).map(graph.algebra.constant);
  const outer = { ...withExpression(task, parts.g), names: ["u"], box: [K.bounds(U)], sides: [{ name: "u", lo, hi }] };
  const { isDefault, isLast } = task;
  const aim = { tolerance: mul(task.tolerance, Fraction.of(1n, 4n)), isDefault, isLast, budget: OUTER_SPLITS };
  const found = unless(["domain", "uncertified", "limit"], () => searchMinimum(K, outer, aim));
  return found instanceof NeedsPrecision ? undefined : found?.search.boundOf(found.pieces);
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

/** Refuses a function whose value at the centre of a piece overflows at the last precision too, which is quick to try. */
const checkOverflow = <A>(task: Task<A>, { box }: Piece<A>): void => {
  const { K, f, limits } = task;
  if (!K.hasWideExponents) return;
  const L = Ball(Math.min(Math.max(OVERFLOW_BITS, K.bits), limits.precision), { limits });
  const value = ifDefined(() => f(L, ...centreOf(K, box).map(({ lo }) => convert(K, L, lo.value))));
  if (value !== undefined && !L.isFinite(value))
    throw new CotensorError(
      "limit",
      `the function or a part of it overflows near ${placeOf(task, box)}, where it is past 10^(3e14). ` +
        "Narrow the box, or work with the logarithm.",
    );
};

/** The first stage: splits until the least bound is within the tolerance of a value of f. */
const bracket = <A>(task: Task<A>, bounder: Bounder<A>): Bracketed<A> | NeedsPrecision => {
  const { K, expression: f, whole, budget, tick } = task;
  const { search } = bounder;
  const asked = K.lower(K.constant(task.tolerance));
  const tolerance = (): A => {
    const size = task.isDefault ? K.magnitude(search.attained ?? K.zero) : K.zero;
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
  let isChecked = false;
  const found = search.run({
    start: [bounder.assess(whole) ?? []].flat(),
    tieBreak: tieBreakFor(K, task.graph.positionsIn(f).length === 1),
    isDone: (first) => {
      if (!isChecked && (isChecked = (first.bound ?? first.centre ?? first.failure) === undefined))
        checkOverflow(task, first);
      return isClose(first) || (isAtResolution(first) && !mayBeKept(first));
    },
    split: (piece) => (f.isUncertain && isAtResolution(piece) ? undefined : bounder.halves(piece.box, piece.axis)),
    budget,
    tick,
  });

  const [first] = found.open;
  if (first?.failure !== undefined && found.done) {
    if (!task.isLast && K.bits < DOMAIN_BITS) return needsPrecision("the function may be undefined");
    throw undefinedNear(first.failure, placeOf(task, first.box));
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
      `after ${budget} splits ${reached}, near ${placeOf(task, first.box)}. Raise \`tolerance\` or \`budget\`, or narrow the box.`,
    );
  }
  const gap = search.gap(found);
  if (gap === undefined) return needsPrecision("the function overflows");
  if (task.isDefault || found.kept.every(isClose)) return found;
  throw new CotensorError(
    "uncertified",
    `an uncertain constant moves an extremum by up to ${printBound(K, gap)}, which leaves no room in the tolerance. ` +
      "Raise `tolerance`, or make the constant a variable of the box.",
  );
};

/** The second stage: splits the widest pieces, to narrow down where the minimum is attained. */
const locate = <A>({ whole, budget, tick }: Task<A>, bounder: Bounder<A>, bracketed: Bracketed<A>): Finished<A> => {
  const { search } = bounder;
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
  const pieces = [...located.open, ...bracketed.kept, ...located.kept];
  return { search, pieces, splits: bracketed.splits + located.splits };
};

export const searchMinimum = <A>(K: Enclosing<A>, given: BoxFunction, aim: Aim): Finished<A> | NeedsPrecision => {
  const task = taskOf(K, given, aim);
  if (task instanceof NeedsPrecision) return task;
  const bounder = new Bounder(task.evaluator, task.expression, task.whole, highOrderForm(K, given), floorOf(task));
  const bracketed = bracket(task, bounder);
  return bracketed instanceof NeedsPrecision ? bracketed : locate(task, bounder, bracketed);
};
