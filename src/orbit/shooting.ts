/**
 * The equations of multiple shooting. The period T is cut into arcs, and arc k takes the node xₖ to the next one:
 * φ(shareₖ·T, xₖ) = xₖ₊₁, with the last leading back to x₀. One coordinate of x₀ is fixed, which picks a point of the orbit.
 * The unknowns are the nodes in a row, with T in the place of that coordinate.
 *
 * A conserved quantity makes one equation follow from the others. So for each, one equation of the last arc is replaced by
 * the value that the quantity is to have.
 */
import type { Matrix } from "../linear/matrix.js";
import type { Domain } from "../number/domain.js";

/** Coordinates at a point of the orbit. */
export interface Chart {
  /** The fixed one. */
  readonly axis: number;
  /** Those whose equations are replaced, one for each conserved quantity. */
  readonly replaced: readonly number[];
}

export interface Shooting extends Chart {
  /** Powers of 2 whose sum is 1. */
  readonly shares: readonly number[];
}

export interface Loop<A> {
  readonly period: A;
  readonly nodes: Matrix<A>;
}

/** The derivatives of the end of an arc, by its start and by its time. */
export interface ArcSlopes<A> {
  readonly jacobian: Matrix<A>;
  readonly velocity: readonly A[];
}

export const unknownsOf = <A>({ axis }: Shooting, { period, nodes }: Loop<A>): A[] => nodes.flat().with(axis, period);

export const loopOf = <A>({ axis, shares }: Shooting, unknowns: readonly A[], fixed: A): Loop<A> => {
  const [all, n] = [unknowns.with(axis, fixed), unknowns.length / shares.length];
  return { period: unknowns[axis], nodes: shares.map((_, k) => all.slice(k * n, (k + 1) * n)) };
};

const withReplaced = <T>({ replaced }: Shooting, arcs: T[][], others: readonly T[]): T[] => {
  replaced.forEach((i, k) => (arcs[arcs.length - 1][i] = others[k]));
  return arcs.flat();
};

/** The left sides less the right ones, from the ends of the arcs and the `levels` at x₀. */
export const residualOf = <A>(
  K: Domain<A>,
  shooting: Shooting,
  nodes: Matrix<A>,
  ends: Matrix<A>,
  levels: readonly A[],
): A[] =>
  withReplaced(
    shooting,
    ends.map((end, k) => end.map((x, i) => K.sub(x, nodes[(k + 1) % nodes.length][i]))),
    levels,
  );

/** Their derivatives by the unknowns, from those of the arcs and the `gradients` at x₀. */
export const slopesOf = <A>(
  K: Domain<A>,
  shooting: Shooting,
  arcs: readonly ArcSlopes<A>[],
  gradients: Matrix<A>,
): A[][] => {
  const { shares, axis } = shooting;
  const [m, n] = [shares.length, arcs[0].velocity.length];
  const placed = (k: number, part: readonly A[]): A[] => new Array<A>(m * n).fill(K.zero).toSpliced(k * n, n, ...part);
  const rows = arcs.map(({ jacobian, velocity }, k) =>
    jacobian.map((part, i) => {
      const [row, next] = [placed(k, part), ((k + 1) % m) * n + i];
      row[next] = K.sub(row[next], K.one);
      row[axis] = K.mul(K.constant(shares[k]), velocity[i]);
      return row;
    }),
  );
  return withReplaced(
    shooting,
    rows,
    gradients.map((gradient) => placed(0, gradient.with(axis, K.zero))),
  );
};
