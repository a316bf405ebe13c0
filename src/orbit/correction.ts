/** Newton's method on the equations of multiple shooting, in binary64. Nothing here is proved. */
import { ifDefined } from "../common/error.js";
import { inverseOf } from "../linear/elimination.js";
import { type Matrix, applied } from "../linear/matrix.js";
import { dampedNewton } from "../linear/newton.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import type { Paths } from "./paths.js";
import { type ArcSlopes, type Chart, type Loop, type Shooting, loopOf, residualOf, slopesOf } from "./shooting.js";

/** A closed path, or a guess at one. Each coordinate is measured against its scale, which is about its range. */
export interface Candidate extends Loop<number> {
  readonly shares: readonly number[];
  readonly scales: readonly number[];
}

export interface Linearised {
  readonly shooting: Shooting;
  /** Near the inverse of the slopes of the equations. */
  readonly inverse: Matrix<number>;
}

/** An arc is halved while it stretches errors by more than this, unless the equations would pass this number. */
const MOST_GROWTH = 200;
const MOST_UNKNOWNS = 400;
const SHORTEST_SHARE = 2 ** -12;
/** The period may change by this factor in all. Beyond it lie the trivial solutions, such as the period 0. */
const MOST_CHANGE = 4;

const largestAt = (values: readonly number[]): number => values.indexOf(Math.max(...values));

export const distance = (x: readonly number[], y: readonly number[], scales: readonly number[]): number =>
  Math.max(...x.map((c, i) => Math.abs(c - y[i]) / scales[i]));

/** The same path in arcs that are each well conditioned. */
export const withShortArcs = (paths: Paths, candidate: Candidate): Candidate => {
  const { period, scales } = candidate;
  const arcs = candidate.nodes.map((node, k) => ({ node, share: candidate.shares[k], isShort: false }));
  while ((arcs.length + 1) * scales.length <= MOST_UNKNOWNS) {
    const open = arcs.map(({ share, isShort }) => (isShort || share <= SHORTEST_SHARE ? 0 : share));
    const k = largestAt(open);
    if (open[k] === 0) break;
    const { node, share } = arcs[k];
    const jacobian = paths.jacobian(node, share * period, scales);
    const isStretched = jacobian?.some((row, i) =>
      row.some((entry, j) => Math.abs(entry) * scales[j] > MOST_GROWTH * scales[i]),
    );
    const middle = isStretched ? paths.end(node, (share * period) / 2) : undefined;
    if (middle === undefined) arcs[k].isShort = true;
    else arcs.splice(k, 1, ...[node, middle].map((start) => ({ node: start, share: share / 2, isShort: false })));
  }
  return { period, scales, nodes: arcs.map(({ node }) => node), shares: arcs.map(({ share }) => share) };
};

/** The coordinate that moves fastest at a point, for its scale. */
export const fastestAt = (paths: Paths, point: readonly number[], scales: readonly number[]): number =>
  Math.max(0, largestAt((paths.velocity(point) ?? []).map((v, i) => Math.abs(v) / scales[i])));

const gradientsAt = ({ problem }: Paths, point: readonly number[]): number[][] | undefined =>
  problem.gradients(point.map(Interval.constant))?.map((row) => row.map(Interval.toNumber));

/** Each conserved quantity takes a coordinate other than `axis`, by elimination with the largest pivots. */
export const chartAt = (
  paths: Paths,
  point: readonly number[],
  scales: readonly number[],
  axis: number = fastestAt(paths, point, scales),
): Chart => {
  const rows = (gradientsAt(paths, point) ?? []).map((row) => row.map((g, j) => g * scales[j]));
  const replaced: number[] = [];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const j = largestAt(row.map((g, k) => (k === axis || replaced.includes(k) ? -1 : Math.abs(g) || 0)));
    for (let l = i + 1; l < rows.length; l++) rows[l] = rows[l].map((g, k) => g - (rows[l][j] / row[j]) * row[k]);
    replaced.push(j);
  }
  return { axis, replaced };
};

export const linearised = (
  paths: Paths,
  { period, nodes, shares, scales }: Candidate,
  axis?: number,
): Linearised | undefined => {
  const arcs: ArcSlopes<number>[] = [];
  for (const [k, node] of nodes.entries()) {
    const [end, jacobian] = [paths.end(node, shares[k] * period), paths.jacobian(node, shares[k] * period, scales)];
    const velocity = end && paths.velocity(end);
    if (jacobian === undefined || velocity === undefined) return undefined;
    arcs.push({ jacobian, velocity });
  }
  const gradients = gradientsAt(paths, nodes[0]);
  const shooting = { shares, ...chartAt(paths, nodes[0], scales, axis) };
  const inverse = gradients && inverseOf(Real, slopesOf(Real, shooting, arcs, gradients));
  return inverse?.every((row) => row.every(Number.isFinite)) ? { shooting, inverse } : undefined;
};

/** Where Newton's method ends. Unless `axis` is given, each step holds the coordinate that is then the fastest. */
export const corrected = (
  paths: Paths,
  guess: Candidate,
  axis?: number,
): Candidate & { readonly hasConverged: boolean } => {
  const { shares, scales } = guess;
  const residual = (shooting: Shooting, { period, nodes }: Loop<number>): number[] | undefined => {
    if (!(Math.abs(Math.log(period / guess.period)) < Math.log(MOST_CHANGE))) return undefined;
    const ends = nodes.map((node, k) => paths.end(node, shares[k] * period));
    if (!ends.every((end) => end !== undefined)) return undefined;
    const levels = ifDefined(() => paths.problem.levels(Interval, nodes[0].map(Interval.constant)));
    return levels && residualOf(Real, shooting, nodes, ends, levels.map(Interval.toNumber));
  };
  const { point, outcome } = dampedNewton<Loop<number>>(
    {
      linearise: (x) => {
        const found = linearised(paths, { ...x, shares, scales }, axis);
        return (y) => {
          const values = found && residual(found.shooting, y);
          return values && loopOf(found.shooting, applied(Real, found.inverse, values), 0);
        };
      },
      move: (x, d, share) => ({
        period: x.period - share * d.period,
        nodes: x.nodes.map((node, k) => node.map((c, i) => c - share * d.nodes[k][i])),
      }),
      log2Size: (d, x) =>
        Math.log2(
          Math.max(
            Math.abs(d.period) / x.period,
            ...d.nodes.map((node) =>
              distance(
                node,
                node.map(() => 0),
                scales,
              ),
            ),
          ),
        ),
    },
    guess,
    { goal: -44, noise: -24, steps: 24, halvings: 7 },
  );
  return { period: point.period, nodes: point.nodes, shares, scales, hasConverged: outcome === "converged" };
};
