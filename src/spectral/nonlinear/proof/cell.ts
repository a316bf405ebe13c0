/**
 * The linear equation ℓᵢ·eᵢ′ = (Ae)ᵢ + σᵢ on a short interval, where A is a matrix of polynomials. Every bounded
 * solution is e = Φs + w, where s is its state at one end, the anchor; Φ solves the equation for σ = 0; and w starts
 * from 0. With |·| for the largest size of each entry on the cell, this file encloses Φ and finds a matrix W with |w| ≤
 * W·|σ|.
 *
 * (1) Let C be diagonal, with Cᵢᵢ = length/min ℓᵢ, and N = C·|A|. Picard's iteration gives W = Σ Nᵏ/(k + 1)!·C.
 * (2) Let ℓᵢ vanish at the anchor, and let Aᵢᵢ keep the sign under which the solutions of ℓᵢ·u′ = Aᵢᵢ·u grow toward it.
 *     They grow without bound, since ∫1/ℓᵢ diverges. So ℓᵢ·u′ = Aᵢᵢ·u + b has exactly one bounded solution, and by
 *     variation of constants |u| ≤ |b|/min |Aᵢᵢ|. Such a state takes no value from s. Its row has Cᵢᵢ = 1/min |Aᵢᵢ|,
 *     and Nᵢᵢ = 0. If W = Σ Nᵏ·C converges, the iteration of these rows and Picard's in the others does too, to the
 *     only bounded w. For a continuous b, u tends to −b/Aᵢᵢ at the anchor, so ℓᵢ·u′ tends to 0.
 * (3) Write either series as Σ Tₖ, with Tₖ = Pₖ·C. Both have Tₙ₊ₖ ≤ Pₙ·Tₖ. So if V ≥ T₀ + … + Tₙ₋₁ + Pₙ·V, then by
 *     induction every partial sum is at most V.
 * (4) A polynomial Φ̃ with the right values at the anchor differs from Φ by the w of σ = A·Φ̃ − ℓ·Φ̃′.
 */
import { type Span, radiusOf } from "../../../box/span.js";
import { inverseOf } from "../../../linear/elimination.js";
import { type Matrix, product, applied, identity, timesTransposed, transposed } from "../../../linear/matrix.js";
import * as Q from "../../../number/fraction.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { valueAt } from "../../../polynomial/chebyshev/values.js";
import { type Uniform, exactly } from "../../../polynomial/remainder.js";
import { distancesFrom, leadOn } from "../mesh.js";
import type { EndIndex, FirstOrderField } from "../problem/problem.js";
import { LocalSystem } from "../search/collocation.js";
import type { NodeTable } from "../search/samples.js";

export interface LinearCell {
  readonly ends: Span;
  readonly anchor: EndIndex;
  /** The states whose ℓᵢ vanishes at the anchor. Their columns of Φ are 0. */
  readonly singular: readonly number[];
  /** Φ */
  readonly flow: Matrix<Uniform<Interval>>;
  /** At least |Φ|. */
  readonly size: Matrix<Interval>;
  /** W */
  readonly gain: Matrix<Interval>;
}

const UNIT = I.of(-1, 1);

export const rangeOn = (f: Uniform<Interval>): Interval => valueAt(I, f, UNIT);

/** The end of a cell at which some ℓᵢ vanishes, with those states. No cell reaches both ends of the domain. */
export const anchorOf = ({ poles, domain }: FirstOrderField, ends: Span): Pick<LinearCell, "anchor" | "singular"> => {
  const statesAt = (end: EndIndex): number[] =>
    Q.compare(ends[end], domain[end]) === 0 ? poles.flatMap((list, i) => (list.includes(end) ? [i] : [])) : [];
  const anchor = statesAt(1).length > 0 ? 1 : 0;
  return { anchor, singular: statesAt(anchor) };
};

const sumOf = (a: Matrix<Interval>, b: Matrix<Interval>): Interval[][] => a.map((row, i) => C.add(I, row, b[i]));

const MOST_TERMS = 48;
/** The sum of a series is tried with this factor to spare. */
const SPARE = I.of(1 + 1 / 64);

/** W, if its diagonal is at most `growth` times that of C. A larger one calls for a shorter cell. */
export const gainOf = (
  problem: FirstOrderField,
  ends: Span,
  A: Matrix<readonly Interval[]>,
  growth: number,
): Matrix<Interval> | undefined => {
  const { anchor, singular } = anchorOf(problem, ends);
  const length = I.scale2(I.constant(radiusOf(ends)), 1);
  const diagonal: Interval[] = [];
  for (const [i, row] of A.entries()) {
    const own = C.range(I, row[i]);
    if (singular.includes(i) && !(anchor === 0 ? own.hi < 0 : own.lo > 0)) return undefined;
    // Each distance is least at one end of the cell.
    const [left, right] = ends.map((x) => distancesFrom(problem, i, x));
    const least = left.reduce((lead, distance, k) => Q.mul(lead, Q.min(distance, right[k])), Q.ONE);
    diagonal.push(I.magnitude(singular.includes(i) ? I.div(I.one, own) : I.div(length, I.constant(least))));
  }
  const N = A.map((row, i) =>
    row.map((p, j) => (i === j && singular.includes(i) ? I.zero : I.mul(diagonal[i], C.norm(I, p)))),
  );
  let [power, sum] = [identity(I, A.length), identity(I, A.length)];
  for (let n = 1; n <= MOST_TERMS && sum.every((row, i) => row[i].hi <= growth); n++) {
    const divisor = I.of(singular.length > 0 ? 1 : n + 1);
    power = product(I, N, power).map((row) => row.map((entry) => I.div(entry, divisor)));
    if (!power.every((row) => row.every(I.isFinite))) return undefined;
    if (power.every((row, i) => row.every((entry, j) => entry.hi <= sum[i][j].hi / 64))) {
      // (3), without the common factor C on the right.
      const V = sum.map((row) => row.map((entry) => I.upper(I.mul(entry, SPARE))));
      const holds = sumOf(sum, product(I, power, V)).every((row, i) => row.every((entry, j) => entry.hi <= V[i][j].lo));
      if (holds) return V.map((row) => row.map((entry, j) => I.upper(I.mul(entry, diagonal[j]))));
    }
    sum = sumOf(sum, power);
  }
  return undefined;
};

/** Some polynomials near the columns of Φ, by collocation. Each column has a polynomial for each state. */
const candidate = (
  problem: FirstOrderField,
  ends: Span,
  A: Matrix<readonly Interval[]>,
  grid: NodeTable<number>,
  scales: readonly number[],
): number[][][] | undefined => {
  const { anchor, singular } = anchorOf(problem, ends);
  const floats = A.map((row) => row.map((p) => p.map(I.toNumber)));
  const atNodes = (p: readonly number[]): number[] => grid.nodes.map((tau) => C.clenshaw(Real, p, tau));
  const leads = A.map((_, i) => atNodes(leadOn(Real, problem, i, ends)));
  const basis = new LocalSystem(grid, leads, transposed(floats.flat().map(atNodes)), scales).basis();
  const atAnchor = (row: Matrix<number>): number[] => row.map((p) => C.atEnd(Real, p, anchor === 0 ? -1 : 1));
  // A singular state has (Ae)ᵢ = 0 at the anchor.
  const rows = identity(Real, A.length).map((row, i) => (singular.includes(i) ? atAnchor(floats[i]) : row));
  const inverse = inverseOf(Real, timesTransposed(Real, rows, basis.map(atAnchor)));
  const columns =
    inverse &&
    transposed(inverse).map((weights, j) =>
      A.map((_, i) => (singular.includes(j) ? [0] : applied(Real, transposed(basis.map((e) => e[i])), weights))),
    );
  return columns?.flat(2).every(Number.isFinite) ? columns : undefined;
};

export const linearCell = (
  problem: FirstOrderField,
  ends: Span,
  A: Matrix<readonly Interval[]>,
  gain: Matrix<Interval>,
  grid: NodeTable<number>,
): LinearCell | undefined => {
  const { anchor, singular } = anchorOf(problem, ends);
  const scales = gain.map((row) => Math.max(...row.map(({ hi }) => hi)));
  const leads = A.map((_, i) => leadOn(I, problem, i, ends));
  const columns = candidate(problem, ends, A, grid, scales)?.map((column, j) => {
    const e = column.map((floats, i) => {
      const largest = Math.max(...floats.map(Math.abs));
      const p = floats
        .slice(0, floats.findLastIndex((c, k) => k === 0 || Math.abs(c) > largest * 2 ** -54) + 1)
        .map((c) => I.of(c));
      if (singular.includes(i) || singular.includes(j)) return p;
      return C.add(I, p, [I.sub(i === j ? I.one : I.zero, C.atEnd(I, p, anchor === 0 ? -1 : 1))]);
    });
    const defects = A.map((row, i) => {
      const terms = row.flatMap((a, l) => (a.every(I.isKnownZero) ? [] : [C.mul(I, a, e[l])]));
      return terms.reduce((rest, term) => C.sub(I, rest, term), C.mul(I, leads[i], C.derivative(I, e[i])));
    });
    if (!defects.flat().every(I.isFinite)) return undefined;
    const errors = applied(
      I,
      gain,
      defects.map((p) => C.norm(I, p)),
    ); // (4)
    return e.map((p, i): Uniform<Interval> => ({ ...exactly(I, p), remainder: I.upper(errors[i]) }));
  });
  if (columns === undefined || !columns.every((column) => column !== undefined)) return undefined;
  const flow = transposed(columns);
  const size = flow.map((row) => row.map((f) => I.magnitude(I.widen(C.range(I, f.coefficients), f.remainder))));
  return { ends, anchor, singular, flow, size, gain };
};
