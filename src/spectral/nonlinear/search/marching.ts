/** An approximation to the solution of an initial value problem, which needs no guess. */
import { type Span, centerOf, covers, halvesOf, pointSpan } from "../../../box/span.js";
import { number } from "../../../graph/expression.js";
import { identity } from "../../../linear/matrix.js";
import type { Fraction } from "../../../number/fraction.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { showPoint } from "../../written.js";
import { newtonFailed } from "../failure.js";
import { MOST_PIECES, type Mesh, depthOf } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { type AdaptiveNewton, EFFORT } from "./adaptive.js";
import type { DifferentiableConditions } from "./collocation.js";

/** The conditions that the state at a point has these values. */
const initialValues = (
  { offset }: FirstOrderProblem,
  at: Fraction,
  state: readonly number[],
): DifferentiableConditions => ({
  points: [{ value: number(at), span: pointSpan(at) }],
  values: (inputs) => C.sub(Real, inputs.slice(offset), state),
  slopes: () => identity(Real, state.length).flat(),
});

/** A solution that fails on a piece this deep is taken to end there. */
const MOST_DEPTH = 36;

/** One piece after the other, from the one point of the conditions. A piece that fails is halved. */
export const marched = (newton: AdaptiveNewton, start: Mesh<number>): Mesh<number> => {
  const { problem, collocation } = newton;
  let count = 0;
  const solveOn = (ends: Span, conditions: DifferentiableConditions, state: readonly number[]): Mesh<number> => {
    const flat = [{ ends, states: state.map((value) => newton.interpolant(() => value)) }];
    const found = newton.onMesh(flat, { conditions, effort: EFFORT.brief });
    if (found !== undefined && newton.isResolved(found)) return found;
    const near = `${problem.graph.names[0]} = ${showPoint(centerOf(ends))}`;
    if (depthOf(problem.domain, ends) >= MOST_DEPTH)
      throw newtonFailed(
        `the solution seems to end near ${near}, where it grows without bound or leaves the domain of the equations. Shorten \`on\`.`,
      );
    if (++count >= MOST_PIECES || newton.isSpent)
      throw newtonFailed(`the solution takes too many pieces to follow past ${near}. Shorten \`on\`, or use flow.`);
    const halves = halvesOf(ends);
    const first = covers(halves[0], conditions.points[0].span) ? 0 : 1;
    const done = solveOn(halves[first], conditions, state);
    const reached = (first === 0 ? done[done.length - 1] : done[0]).states.map((p) =>
      C.atEnd(Real, p, first === 0 ? 1 : -1),
    );
    const rest = solveOn(halves[1 - first], initialValues(problem, centerOf(ends), reached), reached);
    return first === 0 ? [...done, ...rest] : [...rest, ...done];
  };
  const { samples, conditions } = collocation;
  return solveOn(problem.domain, conditions, samples.atPoints(start, conditions.points).slice(problem.offset));
};
