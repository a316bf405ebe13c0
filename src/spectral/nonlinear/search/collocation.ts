/**
 * The linearised equations of collocation, solved in binary64 in time linear in the number of pieces. On a piece, the d
 * states have n + 1 coefficients each and n equations each, which leaves d unknowns free. Those of all the pieces are
 * fixed by continuity and the conditions, which form an almost-banded system. No bound rests on any of it.
 */
import { ifDefined } from "../../../common/error.js";
import { partialDerivative } from "../../../graph/derivative.js";
import type { Expression } from "../../../graph/expression.js";
import type { Graph } from "../../../graph/graph.js";
import { AlmostBandedQR, type Column } from "../../../linear/almost-banded.js";
import { type Matrix, identity } from "../../../linear/matrix.js";
import { Underdetermined } from "../../../linear/underdetermined.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import type { Mesh } from "../mesh.js";
import type { FirstOrderProblem } from "../problem/problem.js";
import { FLOATS, type NodeTable, type Residual, type SampledConditions, SampledProblem, compiled } from "./samples.js";

/** The polynomials e with leadᵢ·eᵢ′ − Σ Aᵢₗ·eₗ = yᵢ at the nodes of one piece. */
export class LocalSystem {
  readonly #factors: Underdetermined;
  readonly #length: number;

  /**
   * `jacobians` has A at each node, row by row. `scales` has the expected size of each state, which steers the pivots.
   */
  constructor(
    { values, slopes }: NodeTable<number>,
    leads: Matrix<number>,
    jacobians: Matrix<number>,
    private readonly scales: readonly number[],
  ) {
    const [d, n] = [scales.length, values.length];
    const width = d * (n + 1);
    const a = new Float64Array(d * n * width);
    for (let i = 0; i < d; i++)
      for (let j = 0; j < n; j++)
        for (let l = 0; l < d; l++) {
          const lead = l === i ? leads[i][j] * scales[l] : 0;
          const entry = jacobians[j][i * d + l] * scales[l];
          if (lead === 0 && entry === 0) continue;
          for (let k = 0, at = (i * n + j) * width + l * (n + 1); k <= n; k++)
            a[at + k] = lead * slopes[j][k] - entry * values[j][k];
        }
    this.#factors = new Underdetermined(a, d * n, width);
    this.#length = n + 1;
  }

  /** The coefficients of each state, for these values of the d free unknowns. */
  solve(y: readonly number[], free: readonly number[]): number[][] {
    const [x, length] = [this.#factors.solve(y, free), this.#length];
    return this.scales.map((scale, l) => {
      const p = new Array<number>(length);
      for (let k = 0; k < length; k++) p[k] = scale * x[l * length + k];
      return p;
    });
  }

  /** d independent solutions for y = 0. */
  basis(): number[][][] {
    return identity(Real, this.scales.length).map((free) => this.solve([], free));
  }
}

/**
 * The derivatives of each root by each of some variables, row by row. One that has no value, as at a kink, is taken for
 * 0.
 */
const jacobianOf = (
  graph: Graph,
  roots: readonly Expression[],
  by: readonly Expression[],
): ((inputs: readonly number[]) => number[]) => {
  const entries = roots.flatMap((root) => by.map((z) => partialDerivative(graph, root, z)));
  const all = compiled(Real, graph.names, entries);
  let each: ((inputs: readonly number[]) => number[])[] | undefined;
  return (inputs) =>
    ifDefined(() => all(inputs)) ??
    (each ??= entries.map((e) => compiled(Real, graph.names, [e]))).map((f) => ifDefined(() => f(inputs)[0]) ?? 0);
};

export interface DifferentiableConditions extends SampledConditions<number> {
  /** The derivatives of each condition by each state at each point, row by row. */
  readonly slopes: (inputs: readonly number[]) => number[];
}

/** A problem in binary64, at the nodes of one degree. */
export class CollocatedProblem {
  readonly samples: SampledProblem<number>;
  readonly conditions: DifferentiableConditions;
  readonly #jacobian: (inputs: readonly number[]) => number[];

  constructor(problem: FirstOrderProblem, degree: number) {
    const { graph, offset, field, conditions } = problem;
    const states = conditions.graph.variables.filter((_, k) => k % graph.names.length >= offset);
    this.samples = new SampledProblem(FLOATS, problem, degree);
    this.#jacobian = jacobianOf(graph, field, graph.variables.slice(offset));
    this.conditions = {
      ...this.samples.conditions,
      slopes: jacobianOf(conditions.graph, [...conditions.given, ...conditions.regularity], states),
    };
  }

  /** The map from a residual to the correction that would cause it, if the equations were linear about `mesh`. */
  linearise(
    mesh: Mesh<number>,
    scales: readonly number[],
    conditions: DifferentiableConditions = this.conditions,
    weights: readonly number[] = scales.map(() => 1),
  ): (residual: Residual<number>) => Mesh<number> {
    const { samples } = this;
    const [d, last] = [scales.length, mesh.length - 1];
    const locals = mesh.map((piece) => {
      const weighed = (row: number[]): number[] => row.map((entry, k) => entry * weights[Math.floor(k / d)]);
      const jacobians = samples.atNodes(piece).map((inputs) => weighed(this.#jacobian(inputs)));
      return new LocalSystem(samples.grid, samples.on(piece.ends).leads, jacobians, scales);
    });
    const located = conditions.points.map((point) => samples.locate(mesh, point));
    const slopes = conditions.slopes(samples.atPoints(mesh, conditions.points));
    const rows = scales.map((_, c) => slopes.slice(c * d * located.length, (c + 1) * d * located.length));
    const sizes = rows.map((row) => Math.max(...row.map((slope, k) => Math.abs(slope) * scales[k % d])));
    /** What polynomials on piece k add to each condition, and their values at an end, all scaled to about 1. */
    const inConditions = (e: Matrix<number>, k: number): number[] => {
      const values = located.flatMap(([piece, tau]) => e.map((p) => (piece === k ? C.clenshaw(Real, p, tau) : 0)));
      return rows.map((row, c) => Real.dot(row, values) / sizes[c]);
    };
    const atEnd = (e: Matrix<number>, end: 1 | -1): number[] =>
      e.map((p, i) => (end * p.reduce((sum, c, k) => (k % 2 === 0 ? sum + c : sum + end * c), 0)) / scales[i]);
    const columns = locals.flatMap((local, k) =>
      local.basis().map((e): Column => ({
        head: Float64Array.from(inConditions(e, k)),
        start: Math.max(k, 1) * d,
        band: Float64Array.from([...(k > 0 ? atEnd(e, -1) : []), ...(k < last ? atEnd(e, 1) : [])]),
      })),
    );
    const joined = new AlmostBandedQR(columns.length, d - 1, 2 * d, (k) => columns[k]);

    return ({ pieces, jumps, conditions: values }) => {
      const y = Float64Array.from([
        ...values.map((g, c) => g / sizes[c]),
        ...jumps.flatMap((jump) => jump.map((x, i) => x / scales[i])),
      ]);
      const take = (start: number, parts: readonly number[]): void => parts.forEach((x, i) => (y[start + i] -= x));
      locals.forEach((local, k) => {
        const e = local.solve(pieces[k], []);
        take(0, inConditions(e, k));
        if (k > 0) take(k * d, atEnd(e, -1));
        if (k < last) take((k + 1) * d, atEnd(e, 1));
      });
      const free = Array.from(joined.solve(y));
      return mesh.map(({ ends }, k) => ({ ends, states: locals[k].solve(pieces[k], free.slice(k * d, (k + 1) * d)) }));
    };
  }
}
