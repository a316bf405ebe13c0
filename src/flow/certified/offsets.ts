/**
 * How far a set lies from its centre, kept in a frame that turns with the flow (Lohner's QR method).
 *
 * A box that is mapped and boxed again at each step grows exponentially, even under a rotation. Here the box has
 * orthogonal axes of its own, the first of which follows its longest edge. The matrix that maps it is then nearly
 * triangular, and little is lost.
 */
import type { Tick } from "../../common/budget.js";
import { type Matrix, applied, identity, orthonormal, timesTransposed, transposed } from "../../linear/matrix.js";
import { type Enclosing, meet } from "../../number/enclosing.js";

/** The vectors that lie in `box` and equal axes·r for some r in `extents`. The entries of `axes` are points. */
export interface Offsets<C> {
  readonly axes: Matrix<C>;
  readonly extents: readonly C[];
  readonly box: readonly C[];
}

/** Each change in the order of the axes wraps the box, so an edge overtakes another only when it is this many bits longer. */
const LOYALTY = 10;

export const offsetsIn = <C>(L: Enclosing<C>, box: readonly C[]): Offsets<C> => ({
  axes: identity(L, box.length),
  extents: box,
  box,
});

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
  tick?: Tick,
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
    tick,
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
