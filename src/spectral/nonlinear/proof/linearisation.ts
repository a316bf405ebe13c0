/**
 * The problem about an approximation z̄, as L·e = residual + n(e) for the error e = z − z̄. The linear part L has the
 * matrix A of each cell, and matrices Bⱼ of numbers near the derivatives of the conditions. This file bounds the slopes
 * of the rest, n.
 *
 * A *tube* holds the functions within given radii of z̄, one for each state on each cell. It is convex, so in it |n(e)
 * − n(e′)| ≤ D·|e − e′| for any D that bounds the distance of the slopes of F from A, and those of g from B. The slopes
 * of `graph/partials.ts` give one such D, even across kinks. Where F is smooth, the mean value theorem gives another:
 * the error of A, plus the second derivatives times the radii. That one is as small as the tube is thin.
 */
import { centerOf, covers, radiusOf, type Span } from "../../../box/span.js";
import { Evaluator } from "../../../box/values.js";
import type { Tick } from "../../../common/budget.js";
import { ifDefined } from "../../../common/error.js";
import { evaluateConstant, evaluator, byPosition } from "../../../graph/evaluate.js";
import { variablesIn } from "../../../graph/walk.js";
import { type Matrix, applied } from "../../../linear/matrix.js";
import { Ball } from "../../../number/ball.js";
import type { Enclosing } from "../../../number/enclosing.js";
import { Interval as I, type Interval } from "../../../number/interval.js";
import { convert } from "../../../number/precision.js";
import { valueAt } from "../../../polynomial/chebyshev/values.js";
import { proofFailed } from "../failure.js";
import { indexHolding } from "../mesh.js";
import { type ConditionPoint, type FirstOrderProblem, mayJump } from "../problem/problem.js";
import { type ProofCell, cellsOf, valuesOn } from "./cells.js";
import { type LinearData, type InverseBound, inverseBound } from "./inverse.js";
import { type ModelledPiece } from "./pieces.js";

/** A number from 0 up for each state on each cell. */
export type Radii = Matrix<Interval>;

/** Contains the τ of a point that lies in the span. */
const tauOf = <A>(K: Enclosing<A>, ends: Span, { value }: ConditionPoint): A => {
  const L = Ball(K.bits + 128);
  const tau = L.div(L.sub(evaluateConstant(L, value), L.constant(centerOf(ends))), L.constant(radiusOf(ends)));
  const [found, unit] = [convert(L, K, tau), K.hull(K.neg(K.one), K.one)];
  return K.contains(unit, found) ? found : (K.intersect(found, unit) ?? found);
};

const distance = (a: Interval, b: Interval): number => I.size(I.sub(a, b));

export class LinearisedProblem<A> {
  readonly cells: readonly ProofCell[];
  readonly inverse: InverseBound;
  /** Contains the value of each condition at z̄. */
  readonly misses: readonly A[];
  /** The states on which some slope depends. The radii of the others do not change D. */
  readonly nonlinear: readonly number[];
  readonly #field: Evaluator<Interval>;
  readonly #conditions: Evaluator<Interval>;
  /** For each point, its cell and the values of the field's variables there. */
  readonly #points: readonly { readonly cell: number; readonly inputs: readonly Interval[] }[];
  /** For each condition, the entries of B₁, B₂, … in turn. */
  readonly #B: Matrix<Interval>;

  constructor(
    K: Enclosing<A>,
    private readonly problem: FirstOrderProblem,
    pieces: readonly ModelledPiece<A>[],
    private readonly tick: Tick,
    isThorough: boolean,
  ) {
    const { graph, field, offset, conditions } = problem;
    const { points, given } = conditions;
    [this.#field, this.#conditions] = [graph, conditions.graph].map((g) => new Evaluator(I, g));
    const cells = (this.cells = cellsOf(problem, pieces, this.#field, tick));
    const located = points.map((point) => {
      const cell = indexHolding(cells, point);
      if (!covers(cells[cell].ends, point.span))
        throw proofFailed(
          "the point of a condition cannot be told from the end of a piece. Write it as a decimal or a fraction.",
        );
      const { ends, known } = pieces[cells[cell].piece].inputs;
      const values = graph.names.map((name) => {
        const f = known.get(name);
        return f === undefined ? evaluateConstant(K, point.value) : valueAt(K, f, tauOf(K, ends, point));
      });
      return {
        cell,
        values,
        inputs: values.map((value) => convert(K, I, value)),
        tau: tauOf(I, cells[cell].ends, point),
      };
    });
    this.#points = located;
    this.misses = given.map(
      evaluator(
        K,
        byPosition(
          conditions.graph.names,
          located.flatMap(({ values }) => values),
        ),
      ),
    );
    const slopes = this.#conditionSlopes(cells.map(() => field.map(() => I.zero)));
    if (slopes === undefined) throw proofFailed("a condition has no bounded derivative at the approximation.");
    this.#B = slopes.map((row) => row.map(I.midpoint));
    const d = field.length;
    const terms = located.map(({ cell, tau }, j) => ({
      cell,
      tau,
      B: this.#B.map((row) => row.slice(j * d, (j + 1) * d)),
    }));
    this.inverse = inverseBound(cells, terms, isThorough);

    const width = graph.names.length;
    const inSlopes = ({ graph: { names }, partial }: Evaluator<Interval>, roots: typeof field): number[] => {
      const all = roots.flatMap((f) => names.flatMap((_, k) => (k % width < offset ? [] : (partial(f, k) ?? []))));
      return variablesIn(all).map((name) => (names.indexOf(name) % width) - offset);
    };
    const used = new Set([...inSlopes(this.#field, field), ...inSlopes(this.#conditions, given)]);
    this.nonlinear = field.flatMap((_, i) => (used.has(i) ? [i] : []));
  }

  /** The map u ↦ D·u for a tube, or undefined if F or g may be undefined in it or have no bounded slopes. */
  slopesIn(radii: Radii): ((u: Radii) => LinearData) | undefined {
    const ofCells: Matrix<Interval>[] = [];
    for (const [k, cell] of this.cells.entries()) {
      this.tick();
      const D = ifDefined(() => this.#onCell(cell, radii[k]));
      if (D === undefined) return undefined;
      ofCells.push(D);
    }
    const ofConditions = this.#conditionSlopes(radii)?.map((row, c) =>
      row.map((slope, k) => I.of(distance(slope, this.#B[c][k]))),
    );
    return (
      ofConditions &&
      ((u) => ({
        cells: ofCells.map((D, k) => applied(I, D, u[k])),
        conditions: applied(
          I,
          ofConditions,
          this.#points.flatMap(({ cell }) => u[cell]),
        ),
      }))
    );
  }

  /**
   * Whether each condition that was left out holds for a solution in the tube. If Fᵢ is continuous, it is 0 at that end
   * for the solution, and also with the value of the condition in place of zᵢ. If no slope of Fᵢ between the two is 0,
   * they are the same.
   */
  meetsImplied(radii: Radii): boolean {
    const { field, offset, conditions } = this.problem;
    return conditions.implied.every(({ state, end, value }) => {
      const k = end === 0 ? 0 : this.cells.length - 1;
      const tube = this.#widened(this.cells[k].inputs, radii[k]);
      if (mayJump(field[state]) && !I.isFinite(valuesOn(this.#field, tube).slope(field[state], 0))) return false;
      const box = tube.with(0, I.constant(this.problem.domain[end]));
      const values = valuesOn(
        this.#field,
        box.with(offset + state, I.hull(box[offset + state], evaluateConstant(I, value))),
      );
      return (
        ifDefined(() => values.value(field[state])) !== undefined &&
        !I.containsZero(values.slope(field[state], offset + state))
      );
    });
  }

  #widened(inputs: readonly Interval[], radii: readonly Interval[]): Interval[] {
    const { offset } = this.problem;
    return inputs.map((x, k) => (k < offset ? x : I.widen(x, radii[k - offset])));
  }

  #onCell({ inputs, ranges, errors }: ProofCell, radii: readonly Interval[]): Matrix<Interval> | undefined {
    const { field, offset } = this.problem;
    const box = this.#widened(inputs, radii);
    if (!box.every(I.isFinite)) return undefined;
    const values = valuesOn(this.#field, box);
    const D = field.map((F, i) => {
      // This throws unless F is defined in the tube.
      const isSmooth = values.isSmooth(F);
      return field.map((_, j) => {
        const plain = distance(values.slope(F, offset + j), ranges[i][j]);
        if (!isSmooth || errors === undefined || plain === 0) return plain;
        const changes = this.nonlinear.map((l) => I.mul(values.curvature(F, offset + j, offset + l), radii[l]));
        return Math.min(plain, I.size(changes.reduce(I.widen, errors[i][j])));
      });
    });
    return D.flat().every(Number.isFinite) ? D.map((row) => row.map((entry) => I.of(entry))) : undefined;
  }

  #conditionSlopes(radii: Radii): Matrix<Interval> | undefined {
    const { field, offset, graph, conditions } = this.problem;
    const box = this.#points.flatMap(({ cell, inputs }) => this.#widened(inputs, radii[cell]));
    if (!box.every(I.isFinite)) return undefined;
    const values = valuesOn(this.#conditions, box);
    if (ifDefined(() => conditions.given.map((g) => values.value(g))) === undefined) return undefined;
    const slopes = conditions.given.map((g) =>
      this.#points.flatMap((_, j) => field.map((_, i) => values.slope(g, j * graph.names.length + offset + i))),
    );
    return slopes.flat().every(I.isFinite) ? slopes : undefined;
  }
}
