/**
 * How far a set lies from its centre, kept in a frame that turns with the flow (Lohner's QR method).
 *
 * A box that is mapped and boxed again at each step grows exponentially, even under a rotation. Here the box has
 * orthogonal axes of its own, the first of which follows its longest edge. The matrix that maps it is then nearly
 * triangular, and little is lost.
 */
import { meet } from "../../model/arithmetic.js";
import type { Enclosing } from "../../number/enclosing.js";

export type Matrix<C> = readonly (readonly C[])[];

/** The vectors that lie in `box` and equal axes·r for some r in `extents`. The entries of `axes` are points. */
export interface Offsets<C> {
  readonly axes: Matrix<C>;
  readonly extents: readonly C[];
  readonly box: readonly C[];
}

/** Each change in the order of the axes wraps the box, so an edge overtakes another only when it is this many bits longer. */
const LOYALTY = 10;

const transposed = <T>(a: Matrix<T>): T[][] => a[0].map((_, j) => a.map((row) => row[j]));

const applied = <C>(L: Enclosing<C>, a: Matrix<C>, x: readonly C[]): C[] => a.map((row) => L.dot(row, x));

/** a·bᵀ */
const timesTransposed = <C>(L: Enclosing<C>, a: Matrix<C>, b: Matrix<C>): C[][] => a.map((row) => applied(L, b, row));

export const identity = <C>(L: Enclosing<C>, n: number): C[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? L.one : L.zero)));

export const offsetsIn = <C>(L: Enclosing<C>, box: readonly C[]): Offsets<C> => ({
  axes: identity(L, box.length),
  extents: box,
  box,
});

/** Gram–Schmidt on the vectors in turn, completed by unit vectors. It only chooses axes: no bound rests on it. */
const orthonormal = (vectors: readonly number[][], n: number): number[][] => {
  const found: number[][] = [];
  const take = (vector: readonly number[], least: number): void => {
    const size = Math.hypot(...vector);
    const v = vector.map((x) => x / size);
    for (let pass = 0; pass < 2; pass++)
      for (const q of found) {
        let share = 0;
        for (let i = 0; i < n; i++) share += q[i] * v[i];
        for (let i = 0; i < n; i++) v[i] -= share * q[i];
      }
    const rest = Math.hypot(...v);
    if (rest > least) found.push(v.map((x) => x / rest));
  };
  for (const vector of vectors) take(vector, 1e-10);
  for (let k = 0; k < n && found.length < n; k++)
    take(
      Array.from({ length: n }, (_, i) => Number(i === k)),
      0.5 / n,
    );
  return found;
};

/** Contains Je for each offset e and each matrix J in `jacobian`. `mapped` is jacobian·axes. */
export const imageOf = <C>(
  L: Enclosing<C>,
  jacobian: Matrix<C>,
  { axes, extents, box }: Offsets<C>,
  mapped: Matrix<C> = timesTransposed(L, jacobian, transposed(axes)),
): C[] => jacobian.map((row, i) => meet(L, L.dot(row, box), L.dot(mapped[i], extents)));

/**
 * Contains w = Je + ρ for each offset e, J in `jacobian` and ρ in `residual`.
 *
 * The new axes Q are only nearly orthogonal. With E = I − QᵀQ, the r with Qr = w solves r = v + Er for v = Qᵀw. If
 * ‖E‖ ≤ 1/2 in the norm of row sums, then Q is invertible, ‖r‖ ≤ 2‖v‖, and rᵢ is within 2‖v‖·Σⱼ|Eᵢⱼ| of vᵢ.
 */
export const moved = <C>(
  L: Enclosing<C>,
  jacobian: Matrix<C>,
  offsets: Offsets<C>,
  residual: readonly C[],
): Offsets<C> => {
  const { extents } = offsets;
  const n = extents.length;
  const mapped = timesTransposed(L, jacobian, transposed(offsets.axes));
  const box = imageOf(L, jacobian, offsets, mapped).map((e, i) => L.add(e, residual[i]));
  if (!box.every(L.isFinite) || !mapped.every((row) => row.every(L.isFinite))) return offsetsIn(L, box);
  const columns = transposed(mapped);
  const edges = columns
    .map((column, j) => {
      const vector = column.map(L.toNumber);
      return { vector, length: Math.log2(Math.hypot(...vector)) + L.log2Size(extents[j]) - j * LOYALTY };
    })
    .sort((a, b) => b.length - a.length || 0);
  const rows = orthonormal(
    edges.map(({ vector }) => vector),
    n,
  ).map((q) => q.map((x) => L.constant(x)));
  const defects = timesTransposed(L, rows, rows).map((row, i) =>
    row.reduce((sum, c, j) => L.add(sum, L.abs(i === j ? L.sub(L.one, c) : c)), L.zero),
  );
  if (rows.length < n || !defects.every((d) => L.isKnownAtMost(d, L.constant(0.5)))) return offsetsIn(L, box);
  const v = timesTransposed(L, rows, columns).map((row, i) =>
    meet(L, L.add(L.dot(row, extents), L.dot(rows[i], residual)), L.dot(rows[i], box)),
  );
  const bound = L.scale2(v.reduce(L.hull), 1);
  const next = v.map((c, i) => L.widen(c, L.mul(bound, defects[i])));
  if (!next.every(L.isFinite)) return offsetsIn(L, box);
  const axes = transposed(rows);
  return { axes, extents: next, box: applied(L, axes, next).map((e, i) => meet(L, e, box[i])) };
};
