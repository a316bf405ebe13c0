/**
 * Floquet multipliers: the eigenvalues of the derivative M of the flow over one period.
 *
 * M keeps the field f at the point where it starts, which gives the multiplier 1. The others are those of M on the quotient by f, which is
 * the derivative of the return map to the section. Each conserved quantity gives another 1, since M keeps its gradient, and
 * the rest belong to the vectors along which all of them are constant.
 */
import { clustered } from "../box/clusters.js";
import type { Span } from "../box/span.js";
import { type Rectangle, gershgorinRectangles } from "../linear/eigenvalues.js";
import { eliminate, onEnclosures, solveLinear } from "../linear/elimination.js";
import { type Matrix, product } from "../linear/matrix.js";
import { Ball, type BallDomain } from "../number/ball.js";
import { Enclosure } from "../number/enclosure.js";
import { meet } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { convert } from "../number/precision.js";
import { composed } from "./arcs.js";
import { type Candidate, chartAt } from "./correction.js";
import type { Paths } from "./paths.js";
import type { Chart } from "./shooting.js";
import type { OrbitProblem } from "./problem.js";
import type { ProvedOrbit } from "./proof.js";

export interface Multiplier {
  readonly re: Enclosure;
  /** Exactly 0 for a multiplier that is proved to be real. */
  readonly im: Enclosure;
}

export type Stability = "stable" | "unstable" | "undecided";

const I = Interval;
/** Below 2 to this power, the digits of a multiplier are of no use. */
const SMALLEST = -10_000;

/** The derivative of the return map at a point, in the coordinates that are neither fixed nor replaced. */
const returnMap = (
  problem: OrbitProblem,
  point: readonly Interval[],
  { axis, replaced }: Chart,
  M: Matrix<Interval>,
): Matrix<Interval> | undefined => {
  const f = problem.velocity(I, point);
  if (I.containsZero(f[axis])) return undefined;
  const free = f.map((_, i) => i).filter((i) => i !== axis && !replaced.includes(i));
  if (free.length === 0) return [];
  const columns = (a: Matrix<Interval>, kept: readonly number[]): Interval[][] =>
    a.map((row) => kept.map((j) => row[j]));
  const rows = free.map((i) => M[i].map((entry, j) => I.sub(entry, I.mul(I.div(f[i], f[axis]), M[axis][j]))));
  if (replaced.length === 0) return columns(rows, free);
  const gradients = problem.gradients(point);
  const drift = gradients && solveLinear(I, columns(gradients, replaced), columns(gradients, free));
  return (
    drift && product(I, columns(rows, replaced), drift).map((row, i) => row.map((x, j) => I.sub(rows[i][free[j]], x)))
  );
};

/** The product of all multipliers. The derivative of a flow has a positive determinant, so signs do not matter. */
const determinantOf = (B: BallDomain, steps: readonly Matrix<Interval>[]): Ball | undefined => {
  let determinant = B.one;
  for (const step of steps) {
    const rows = step.map((row) => [...row]);
    if (eliminate(onEnclosures(I), "echelon", rows, rows.length) < rows.length) return undefined;
    const pivots = rows.map((row, i) => I.abs(row[i])).reduce(I.mul);
    determinant = B.mul(determinant, convert(I, B, pivots));
  }
  return B.log2Size(determinant) < SMALLEST ? B.hull(B.zero, B.scale2(B.one, SMALLEST + 1)) : determinant;
};

/** All points of the orbit have the same multipliers. They are taken at the node where M is known best. */
const rectanglesOf = (
  paths: Paths,
  { nodes, scales }: Candidate,
  { loop, variations: { jacobians } }: ProvedOrbit,
): Rectangle[] => {
  const monodromies = jacobians.map((_, k) => composed([...jacobians.slice(k), ...jacobians.slice(0, k)]));
  const errors = monodromies.map((M) =>
    Math.max(...M.flatMap((row, i) => row.map(({ lo, hi }, j) => ((hi - lo) * scales[j]) / scales[i]))),
  );
  for (const k of [errors.indexOf(Math.min(...errors)), 0]) {
    const map = returnMap(paths.problem, loop.nodes[k], chartAt(paths, nodes[k], scales), monodromies[k]);
    const found = map?.length === 0 ? [] : map?.flat().every(I.isFinite) ? gershgorinRectangles(map) : undefined;
    if (found?.every(({ re, im }) => I.isFinite(re) && I.isFinite(im))) return found;
  }
  throw paths.problem.proofFailed("its multipliers overflow");
};

/**
 * Rectangles that touch become one, which is listed once for each multiplier in it. One that reaches the real axis is first made
 * symmetric. If it then holds one multiplier, it holds its conjugate too, so that is real.
 */
const separated = (given: readonly Rectangle[]): Span[][] => {
  const rectangles = given.map(({ re, im }) => [re, I.containsZero(im) ? I.hull(im, I.neg(im)) : im]);
  return clustered(rectangles.map((sides) => sides.map(I.bounds))).flatMap(({ hull: [re, im], members }) => {
    const isReal = members.length === 1 && Q.sign(im[0]) <= 0 && Q.sign(im[1]) >= 0;
    return members.map((): Span[] => [re, isReal ? [Q.ZERO, Q.ZERO] : im]);
  });
};

/** All multipliers, the largest first, and what those other than the known 1s say of stability. */
export const multipliersOf = (
  paths: Paths,
  path: Candidate,
  orbit: ProvedOrbit,
): { multipliers: Multiplier[]; stability: Stability } => {
  const B = Ball(53);
  const modulus = (sides: readonly Span[]): Ball =>
    B.sqrt(B.abs(sides.map((side) => B.powInteger(B.fromBounds(...side), 2)).reduce(B.add)));
  const bySize = (a: readonly Span[], b: readonly Span[]): number =>
    B.log2Size(modulus(b)) - B.log2Size(modulus(a)) || 0;
  const found = separated(rectanglesOf(paths, path, orbit)).sort(bySize);

  // The smallest is lost in the errors of the largest. If it is real, it is the determinant over the product of the others.
  const [smallest, others] = [found.at(-1), found.slice(0, -1)];
  const determinant = smallest?.[1].every((end) => Q.sign(end) === 0)
    ? determinantOf(B, orbit.variations.steps)
    : undefined;
  const [rest] = others.reduce(
    ([a, b], sides) => {
      const [c, d] = sides.map((side) => B.fromBounds(...side));
      return [B.sub(B.mul(a, c), B.mul(b, d)), B.add(B.mul(a, d), B.mul(b, c))];
    },
    [B.one, B.zero],
  );
  if (smallest !== undefined && determinant !== undefined && !B.containsZero(rest))
    smallest[0] = B.bounds(meet(B, B.div(determinant, rest), B.fromBounds(...smallest[0])));

  const isInside = found.every((sides) => B.isKnownLess(modulus(sides), B.one));
  const isOutside = found.some((sides) => B.isKnownLess(B.one, modulus(sides)));
  const ones = Array.from({ length: paths.problem.n - found.length }, (): Span[] => [
    [Q.ONE, Q.ONE],
    [Q.ZERO, Q.ZERO],
  ]);
  return {
    multipliers: [...found, ...ones]
      .sort(bySize)
      .map(([re, im]) => ({ re: new Enclosure(...re), im: new Enclosure(...im) })),
    stability: isInside ? "stable" : isOutside ? "unstable" : "undecided",
  };
};
