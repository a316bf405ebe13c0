/**
 * What must hold all along an orbit, checked on the boxes of each step while its arcs are integrated.
 *
 * The least period divides T. If it is shorter, the orbit is back at its first point at some time in (0, T/2]. That is
 * ruled out in two parts: at first the fixed coordinate is strictly monotone, and from then on the boxes miss the point.
 */
import { ifDefined } from "../common/error.js";
import type { Step } from "../flow/certified/steps.js";
import { Interval } from "../number/interval.js";
import type { OrbitProblem } from "./problem.js";

const I = Interval;
/** The most parts of one step that are tested. */
const MOST_PARTS = 200;

/** Whether boxes that cover the distances from 0 to `length` pass a test. They are given in the order of time. */
const holdsAlong = (step: Step<Interval, Interval>, length: number, test: (box: Interval[]) => boolean): boolean => {
  const ends = [length];
  for (let from = 0, parts = 0; parts < MOST_PARTS; parts++) {
    const to = ends[ends.length - 1];
    if (!test(step.boxAt(I.of(from, to)))) ends.push(from / 2 + to / 2);
    else if ((from = ends.pop() as number) === length) return true;
  }
  return false;
};

export class Passage {
  /** Whether the solutions are proved not to come back to the first node in half the period. */
  isLeast = true;
  /** Whether every conserved quantity is proved to be smooth along them, and so constant. */
  isConserved = true;
  #isLeaving = true;

  constructor(
    private readonly problem: OrbitProblem,
    private readonly axis: number,
    private readonly first: readonly Interval[],
    private readonly period: Interval,
  ) {}

  /** A step that starts at a time in `time`, and goes at most as far as `length`. */
  follow(step: Step<Interval, Interval>, time: Interval, length: number): void {
    const { problem } = this;
    const beforeHalf = Math.min(length, I.sub(I.scale2(this.period, -1), time).hi);
    if (beforeHalf >= 0) this.isLeast &&= holdsAlong(step, beforeHalf, (box) => this.#isAway(box.slice(0, problem.n)));
    if (problem.conserved.length > 0)
      this.isConserved &&= holdsAlong(step, length, (box) => problem.gradients(box.slice(0, problem.n)) !== undefined);
  }

  #isAway(box: readonly Interval[]): boolean {
    const speed = this.#isLeaving ? ifDefined(() => this.problem.velocity(I, box)[this.axis]) : undefined;
    if (speed !== undefined && !I.containsZero(speed)) return true;
    const misses = box.some((x, i) => I.intersect(x, this.first[i]) === undefined);
    this.#isLeaving &&= !misses;
    return misses;
  }
}
