/** From the leaves of EVAL to the places that hold a root, or may. Each root is in exactly one of them. */
import { ifDefined } from "../common/error.js";
import { memoized } from "../common/once.js";
import { exactValueAt } from "../graph/exact/exact.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { type PrecisionOptions, needsPrecision, withRisingPrecision } from "../number/precision.js";
import type { Curve } from "../range/forms/curve.js";
import { type Leaf, SLOPES, type Search } from "./isolate.js";

export interface Candidate extends Leaf {
  /** Whether it holds exactly one root. That is then its only point, or lies strictly inside. */
  readonly isRoot: boolean;
  /** The root, if it is known exactly. */
  readonly point?: Fraction;
}

/** The sign of f(x), or undefined if no precision tells it. */
export const signAt = (curve: Curve, x: Fraction, precision: PrecisionOptions): number | undefined => {
  if (curve.exact !== undefined) return Math.sign(curve.exact.at(Interval, x, [0])[0].value.hi);
  return withRisingPrecision(precision, (K, isLast) => {
    const value = ifDefined(() => curve.in(K).at(x).value);
    if (value !== undefined) {
      if (K.isKnownZero(value)) return 0;
      if (!K.containsZero(value)) return K.isKnownLess(K.zero, value) ? 1 : -1;
      const exact = exactValueAt(curve.run, [x]);
      if (exact !== undefined) return Q.sign(exact);
    }
    return isLast ? undefined : needsPrecision("rounding hides the sign of the function");
  });
};

const touches = (a: Leaf | undefined, b: Leaf | undefined): boolean =>
  a !== undefined && b !== undefined && Q.compare(a.hi, b.lo) === 0;

export const candidatesOf = (leaves: readonly Leaf[], { curve, precision, tick }: Search): Candidate[] => {
  const sign = memoized((x: Fraction) => {
    tick();
    return signAt(curve, x, precision);
  });

  // Leaves that rise together are joined where the sign between them is unknown, which puts a root there inside.
  // A divided difference across the joint is a mean of one on each side.
  const runs: Leaf[] = [];
  for (const leaf of leaves) {
    const last = runs[runs.length - 1];
    const continues = touches(last, leaf) && last.direction === leaf.direction;
    if (continues && (leaf.direction === 0 || sign(leaf.lo) === undefined))
      runs[runs.length - 1] = { ...last, hi: leaf.hi, inverseSlope: SLOPES.hull(last.inverseSlope, leaf.inverseSlope) };
    else runs.push(leaf);
  }

  const found: Candidate[] = [];
  runs.forEach((run, k) => {
    if (run.direction === 0) return void found.push({ ...run, isRoot: false });
    const [first, last] = [sign(run.lo), sign(run.hi)];
    if (first === run.direction || last === -run.direction) return;
    if (first !== 0 && last !== 0)
      return void found.push({ ...run, isRoot: first !== undefined && last !== undefined });
    // The root is an end. The leaf on its other side lists it, if that is undecided or came first.
    const [before, after] = [runs[k - 1], runs[k + 1]];
    if (first === 0 ? touches(before, run) : touches(run, after) && after.direction === 0) return;
    const hi = first !== 0 && touches(run, after) ? after.hi : run.hi;
    found.push({ ...run, hi, isRoot: true, point: first === 0 ? run.lo : run.hi });
  });
  return found;
};
