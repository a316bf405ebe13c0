/**
 * EVAL: drop an interval on which f is not 0, keep one on which f′ is not 0, and bisect any other.
 * Every root lies in a leaf that is returned.
 */
import type { Tick } from "../common/budget.js";
import { CotensorError, attempt, ifDefined } from "../common/error.js";
import type { Limits } from "../common/limits.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { Fraction } from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { type PrecisionOptions, convert, needsPrecision, withRisingPrecision } from "../number/precision.js";
import type { Curve } from "../range/forms/curve.js";
import { type Cell, FormTree, cellOf, childrenOf } from "../range/forms/form-tree.js";
import { type FormChoice, formOf } from "../range/forms/forms.js";
import { rootlessTest } from "./poles.js";
import { subdivide } from "../common/subdivision.js";

/** The domain of `Leaf.inverseSlope`. */
export const SLOPES = Ball(64);

export interface Leaf {
  readonly lo: Fraction;
  readonly hi: Fraction;
  /** 1 or −1 if f is continuous and strictly monotone here, and 0 if nothing is known. */
  readonly direction: number;
  /** With a direction, contains (u − v)/(f(u) − f(v)) for all u ≠ v in the leaf. */
  readonly inverseSlope: Ball;
}

export interface Search extends FormChoice {
  readonly curve: Curve;
  readonly precision: PrecisionOptions & { readonly limits: Limits };
  /** A cell of this depth is not split. */
  readonly depth: number;
  readonly budget: number;
  readonly tick: Tick;
  /** A point as a message names it. */
  readonly show: (x: Fraction) => string;
}

export interface Isolation {
  /** From left to right. */
  readonly leaves: Leaf[];
  readonly nodes: number;
  readonly evaluations: number;
}

type Verdict = "rootless" | Pick<Leaf, "direction" | "inverseSlope"> | undefined;

const UNKNOWN = { direction: 0, inverseSlope: SLOPES.zero };
/** Two places in a cell where no root is likely to be. */
const PROBES = [Fraction.of(391n, 1024n), Fraction.of(1447n, 2048n)];
/** A cell this deep on which f seems undefined may only be next to a pole. */
const NEAR_POLE = 40;

/** The verdict from enclosures of f and of f′/2ᵉ. */
const judge = <A>(K: Enclosing<A>, value: A, slopeOf: () => A, e: number = 0): Verdict => {
  if (!K.containsZero(value)) return "rootless";
  const slope = slopeOf();
  if (K.containsZero(slope)) return undefined;
  const inverse = K.div(K.one, slope);
  if (!K.isFinite(inverse)) return undefined;
  const direction = K.isKnownLess(K.zero, slope) ? 1 : -1;
  return { direction, inverseSlope: SLOPES.scale2(convert(K, SLOPES, inverse), -e) };
};

/** The test of one cell. A named form has the only word where it applies, so that the tree is that form's. */
const examiner = <A>(
  K: Enclosing<A>,
  search: Search,
  tree: FormTree<Interval>,
): ((cell: Cell<Interval>) => Verdict) => {
  const { curve, form, level } = search;
  const { f, exact } = curve;
  const isRootless = rootlessTest(K, curve.run);
  const named = form !== undefined || level !== undefined;
  return (cell) => {
    const [lo, hi] = [cell.lo.x, cell.hi.x];
    const byForm = (): { readonly verdict: Verdict } | undefined => {
      const bounds = ifDefined(() => tree.enclose(cell));
      if (bounds === undefined) return undefined;
      return { verdict: judge(Interval, bounds.value.value, () => bounds.slope.value, bounds.slope.exponent) };
    };
    const asWritten = <B>(L: Enclosing<B>, values = curve.in(L).on(lo, hi)): Verdict => {
      const value = ifDefined(() => values.value(f));
      return value === undefined ? undefined : judge(L, value, () => values.slope(f, 0));
    };
    if (exact !== undefined) return (named ? undefined : asWritten(Interval)) ?? byForm()?.verdict;
    const values = curve.in(K).on(lo, hi);
    if (ifDefined(() => values.value(f)) === undefined)
      return isRootless(K.fromBounds(lo, hi)) ? "rootless" : undefined;
    // Only an interval can hold a slope that is unbounded on one side.
    if (!values.isSmooth(f)) return asWritten(K, values) ?? asWritten(Interval);
    if (named) return (byForm() ?? { verdict: asWritten(K, values) }).verdict;
    // A ball whose ends are far apart in size loses the smaller, which an interval keeps.
    const byInterval = (): Verdict =>
      K.hasWideExponents && asWritten(Interval) === "rootless" ? "rootless" : undefined;
    return asWritten(K, values) ?? byInterval() ?? byForm()?.verdict;
  };
};

/** Whether this precision tells neither the cell's ends apart nor the sign of single values, so that splitting is in vain. */
const isAtResolution = <A>(
  K: Enclosing<A>,
  search: Search,
  { lo, hi, depth }: Cell<Interval>,
  isLast: boolean,
): boolean => {
  const { curve, show } = search;
  if (curve.exact !== undefined) return false;
  if (!K.isKnownLess(K.constant(lo.x), K.constant(hi.x))) return true;
  const failures: CotensorError[] = [];
  for (const share of PROBES) {
    const x = Q.add(lo.x, Q.mul(share, Q.sub(hi.x, lo.x)));
    const probe = attempt(() => {
      if (curve.degree === Infinity) {
        const { value } = curve.in(K).at(x);
        return K.isFinite(value) && !K.containsZero(value);
      }
      return !K.containsZero(curve.in(K).coefficients(K).at(x, [0])[0].value);
    });
    if (probe._tag === "Right" && probe.right) return false;
    if (probe._tag === "Left")
      failures.push(
        new CotensorError(probe.left.code, `${probe.left.message} That is at ${show(x)}. Narrow the range.`),
      );
  }
  if (isLast && depth < NEAR_POLE && failures.length === PROBES.length) throw failures[0];
  return true;
};

/** The widest cell goes first, so that a budget that runs out leaves only narrow ones undecided. */
export const isolate = (search: Search, lo: Fraction, hi: Fraction): Isolation => {
  const { curve, precision, tick } = search;
  const form = formOf(Interval, search, curve.degree, precision.limits);
  const leaves: Leaf[] = [];
  const keep = (cell: Cell<Interval>, known: Pick<Leaf, "direction" | "inverseSlope"> = UNKNOWN): void =>
    void leaves.push({ lo: cell.lo.x, hi: cell.hi.x, ...known });
  let waiting = [cellOf<Interval>({ x: lo }, { x: hi }, 0)];
  let [splits, evaluations, settled] = [0, 0, 0];
  return withRisingPrecision(precision, (K, isLast) => {
    const tree = new FormTree(Interval, form, curve.in(K).coefficients(Interval), [lo, hi]);
    const examine = examiner(K, search, tree);
    const start = waiting.map((cell): Cell<Interval> => cellOf({ x: cell.lo.x }, { x: cell.hi.x }, cell.depth));
    waiting = [];
    subdivide<Cell<Interval>>({
      start,
      before: (a, b) => a.depth < b.depth,
      split: (cell) => {
        const verdict = examine(cell);
        if (verdict !== undefined) {
          settled += 0.5 ** cell.depth;
          if (verdict !== "rootless") keep(cell, verdict);
        } else if (cell.depth >= search.depth || splits >= search.budget) keep(cell);
        else if (!isAtResolution(K, search, cell, isLast)) {
          splits++;
          return childrenOf(cell);
        } else if (isLast) keep(cell);
        else waiting.push(cell);
        return [];
      },
      // Only bisections count against the search's budget, and they bound the number of cells.
      budget: Infinity,
      tick,
      fraction: () => settled,
    });
    evaluations += tree.evaluations;
    if (waiting.length > 0) return needsPrecision("rounding hides the sign of the function");
    return { leaves: leaves.sort((a, b) => Q.compare(a.lo, b.lo)), nodes: 2 * splits + 1, evaluations };
  });
};
