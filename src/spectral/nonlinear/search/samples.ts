/**
 * What a piecewise polynomial leaves of the equations at the nodes of collocation, in binary64 or in the midpoints of
 * balls.
 */
import { type Span, centerOf, radiusOf, relativeTo } from "../../../box/span.js";
import { memoized } from "../../../common/once.js";
import { type Scheduled, evaluateConstant, perform, schedule } from "../../../graph/evaluate.js";
import { type Expression, number } from "../../../graph/expression.js";
import { type Matrix, applied } from "../../../linear/matrix.js";
import { Ball } from "../../../number/ball.js";
import type { Domain } from "../../../number/domain.js";
import type { Enclosing } from "../../../number/enclosing.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import { type Mesh, type MeshPiece, indexHolding, leadOn, variableOn } from "../mesh.js";
import type { ConditionPoint, FirstOrderProblem } from "../problem/problem.js";

/** A domain, and the way to keep its values points. */
export interface PointArithmetic<A> {
  readonly K: Domain<A>;
  readonly centre: (a: A) => A;
}

export const FLOATS: PointArithmetic<number> = { K: Real, centre: (a) => a };
export const midpointsOf = <A>(K: Enclosing<A>): PointArithmetic<A> => ({ K, centre: K.midpoint });

/**
 * The n zeros of Tₙ, with the values and the slopes of T₀…Tₙ at each. No node is an end, where an equation may be
 * singular.
 */
export interface NodeTable<A> {
  readonly nodes: readonly A[];
  readonly values: Matrix<A>;
  readonly slopes: Matrix<A>;
}

/** With τ = cos θ, Tₖ is cos kθ and its slope is k·sin kθ/sin θ. */
export const gridOf = <A>({ K, centre }: PointArithmetic<A>, n: number): NodeTable<A> => {
  const cos = C.cosines(K, n);
  const sin = (j: number): A => cos(j + 3 * n);
  const table = (entry: (angle: number, k: number) => A): A[][] =>
    Array.from({ length: n }, (_, j) => Array.from({ length: n + 1 }, (_, k) => centre(entry(2 * j + 1, k))));
  const values = table((angle, k) => cos(k * angle));
  const slopes = table((angle, k) => K.div(K.mul(K.constant(k), sin(k * angle)), sin(angle)));
  return { nodes: values.map((row) => row[1]), values, slopes };
};

/** Several expressions as one function of the named variables. An uncertain constant stands for its middle. */
export const compiled = <A>(
  K: Domain<A>,
  names: readonly string[],
  roots: readonly Expression[],
): ((inputs: readonly A[]) => A[]) => {
  const L = Ball((K.bits ?? 0) + 64);
  const middleOf = memoized((e: Expression) => number(L.bounds(L.midpoint(evaluateConstant(L, e)))[0]));
  const bindings = { uncertain: (e: Expression): A => evaluateConstant(K, middleOf(e)) };
  const [places, entries] = [new Map<Expression, number>(), new Array<Scheduled>()];
  for (const root of roots) for (const entry of schedule(root, names, places)) entries[entry.place] ??= entry;
  const results = roots.map((root) => places.get(root) ?? 0);
  const values: A[] = [];
  return (inputs) => {
    for (const { expression, place, a, b, position, isConstant } of entries)
      if (position >= 0) values[place] = inputs[position];
      else if (!isConstant || values[place] === undefined)
        values[place] = perform(K, expression, values[a], values[b], bindings);
    return results.map((place) => values[place]);
  };
};

/** What is left of the equations. All of it is 0 for a solution. */
export interface Residual<A> {
  /** (ℓᵢ/h)·dzᵢ/dτ − Fᵢ on each piece, for each state at each node. */
  readonly pieces: readonly (readonly A[])[];
  /** The state at the right end of each piece but the last, less that at the left end of the next. */
  readonly jumps: readonly (readonly A[])[];
  readonly conditions: readonly A[];
}

/** Conditions as a function of the variables at each of some points, one point after the other. */
export interface SampledConditions<A> {
  readonly points: readonly ConditionPoint[];
  readonly values: (inputs: readonly A[]) => A[];
}

/** A problem at the nodes of one degree. */
export class SampledProblem<A> {
  readonly grid: NodeTable<A>;
  readonly conditions: SampledConditions<A>;
  /** At each node of a piece, x and the known models; and for each state, ℓᵢ/h at each node. */
  readonly on: (ends: Span) => { readonly inputs: Matrix<A>; readonly leads: Matrix<A> };
  readonly #field: (inputs: readonly A[]) => A[];
  readonly #known: readonly { readonly box: Span; readonly p: readonly A[] }[];

  constructor(
    private readonly R: PointArithmetic<A>,
    readonly problem: FirstOrderProblem,
    readonly degree: number,
  ) {
    const { K } = R;
    const { graph, points, given, regularity } = problem.conditions;
    this.grid = gridOf(R, degree);
    this.conditions = { points, values: compiled(K, graph.names, [...given, ...regularity]) };
    this.#field = compiled(K, problem.graph.names, problem.field);
    this.#known = [...problem.known.values()].map(({ space: { domain, box }, coefficients }) => ({
      box: box[0],
      p: coefficients.map((c) => K.constant(domain.bounds(c)[0])),
    }));
    this.on = memoized((ends: Span) => ({
      inputs: this.#givenAt(ends, this.grid.nodes),
      leads: problem.field.map((_, i) => this.#valuesAt(leadOn(K, problem, i, ends), this.grid.nodes)),
    }));
  }

  /** The variables of the field at each node of a piece. */
  atNodes({ ends, states }: MeshPiece<A>): A[][] {
    const { K } = this.R;
    return this.on(ends).inputs.map((given, j) => [...given, ...applied(K, states, this.grid.values[j])]);
  }

  /** The piece that holds a point, and the τ of the point there. */
  locate(mesh: Mesh<A>, point: ConditionPoint): readonly [number, A] {
    const { K, centre } = this.R;
    const k = indexHolding(mesh, point);
    const L = Ball((K.bits ?? 0) + 128);
    const [middle, h] = [centerOf(mesh[k].ends), radiusOf(mesh[k].ends)].map(L.constant);
    return [k, centre(K.constant(L.bounds(L.div(L.sub(evaluateConstant(L, point.value), middle), h))[0]))];
  }

  /** The variables of the field at each point, one point after the other. */
  atPoints(mesh: Mesh<A>, points: readonly ConditionPoint[]): A[] {
    return points.flatMap((point) => {
      const [k, tau] = this.locate(mesh, point);
      return [...this.#givenAt(mesh[k].ends, [tau])[0], ...mesh[k].states.map((p) => this.#valuesAt(p, [tau])[0])];
    });
  }

  /** Each Fᵢ is multiplied by its weight, if there are weights. It throws where a formula has no value. */
  residual(mesh: Mesh<A>, conditions: SampledConditions<A>, weights?: readonly A[]): Residual<A> {
    const { K } = this.R;
    const pieces = mesh.map((piece) => {
      const [{ leads }, F] = [this.on(piece.ends), this.atNodes(piece).map(this.#field)];
      return piece.states.flatMap((p, i) =>
        this.grid.slopes.map((row, j) =>
          K.sub(K.mul(leads[i][j], K.dot(row, p)), weights ? K.mul(weights[i], F[j][i]) : F[j][i]),
        ),
      );
    });
    return { pieces, jumps: jumpsOf(K, mesh), conditions: conditions.values(this.atPoints(mesh, conditions.points)) };
  }

  #valuesAt(p: readonly A[], taus: readonly A[]): A[] {
    return taus.map((tau) => C.clenshaw(this.R.K, p, tau, this.R.centre));
  }

  #givenAt(ends: Span, taus: readonly A[]): A[][] {
    const along = (span: Span): A[] => this.#valuesAt(variableOn(this.R.K, span), taus);
    const columns = [along(ends), ...this.#known.map(({ box, p }) => this.#valuesAt(p, along(relativeTo(box, ends))))];
    return taus.map((_, j) => columns.map((column) => column[j]));
  }
}

export const jumpsOf = <A>(K: Domain<A>, mesh: Mesh<A>): A[][] =>
  mesh
    .slice(1)
    .map(({ states }, k) => states.map((p, i) => K.sub(C.atEnd(K, mesh[k].states[i], 1), C.atEnd(K, p, -1))));
