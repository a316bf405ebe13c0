/** Choosing the point of a closed path that the proof starts from, and that the result reports. */
import { ifDefined } from "../common/error.js";
import { duals, independent } from "../flow/certified/dual.js";
import { type Expression, number } from "../graph/expression.js";
import { Interval } from "../number/interval.js";
import { type Candidate, corrected, fastestAt } from "./correction.js";
import type { Paths } from "./paths.js";
import type { OrbitProblem } from "./problem.js";

/** A closed path whose first node has the coordinate `axis` at `section`. */
export interface ClosedPath extends Candidate {
  readonly axis: number;
  readonly section: Expression;
}

const NEAR = 1e-6;

/** An arc cannot end on a kink, since one step must span all the times at which it may end. */
const isSmoothAt = (problem: OrbitProblem, point: readonly number[], scales: readonly number[]): boolean => {
  const box = point.map((x, i) => Interval.widen(Interval.constant(x), Interval.constant(NEAR * scales[i])));
  const D = duals(Interval);
  return (
    ifDefined(() => problem.dynamics.field(D, D.zero, independent(Interval, problem.stateOf(Interval, box)))) !==
    undefined
  );
};

/** The same orbit from where its fastest coordinate has the value of the start if that is near, or else a short decimal. */
export const onSection = (paths: Paths, found: Candidate): ClosedPath | undefined => {
  const { dynamics, start } = paths.problem;
  const { nodes, period, scales } = found;
  const axis = fastestAt(paths, nodes[0], scales);
  const [x, speed] = [nodes[0][axis], paths.velocity(nodes[0])?.[axis] ?? NaN];
  const place = Math.floor(Math.log10(scales[axis])) - 3;
  const short = `${Math.round(x / 10 ** place)}e${place}`;
  const sections: [number, Expression][] = [
    [start[axis], dynamics.initial[axis]],
    [Number(short), number(short)],
    [x, number(x)],
  ];
  for (const [value, section] of sections) {
    const delay = (value - x) / speed;
    if (section.isUncertain || !(Math.abs(delay) < period / 16 && Math.abs(value - x) < scales[axis] / 8)) continue;
    const moved = nodes.map((node) => paths.end(node, delay) ?? node);
    const again = corrected(paths, { ...found, nodes: moved.with(0, moved[0].with(axis, value)) }, axis);
    const isAcross = (paths.velocity(again.nodes[0])?.[axis] ?? 0) / speed > 0.25;
    const isSame = Math.abs(again.period / period - 1) < NEAR;
    if (
      again.hasConverged &&
      isAcross &&
      isSame &&
      again.nodes.every((node) => isSmoothAt(paths.problem, node, scales))
    )
      return { ...again, axis, section };
  }
  return undefined;
};
