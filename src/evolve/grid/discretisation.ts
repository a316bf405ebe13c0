/** The equations at one resolution, as a system M·y′ = f(t, y) for the coefficients. */
import { ZERO, isZero } from "../../graph/expression.js";
import { once } from "../../common/once.js";
import type { Linearisation } from "../../radau/system.js";
import { type FrozenSolver, type FrozenValues, frozenSolver } from "../shifted/frozen.js";
import { type Arrays, type Shape, type Vector, largestOf, toBinary64, volumeOf } from "./arrays.js";
import type { Equations, Row, RowTerm } from "./equations.js";
import { type GridOperator, operatorOf } from "./operator.js";
import { Program } from "./program.js";

export interface Operators<A> {
  readonly slope: GridOperator<A>;
  /** Absent where M is the identity. */
  readonly mass?: GridOperator<A>;
}

export const operatorsOf = <A>(arrays: Arrays<A>, equations: Equations, shape: Shape): Operators<A> => ({
  slope: operatorOf(arrays, equations, shape, ({ slope }) => slope),
  mass: equations.hasMass ? operatorOf(arrays, equations, shape, ({ mass }) => mass) : undefined,
});

const orderOf = ({ orders }: RowTerm): number => orders.reduce((a, b) => a + b);

/**
 * The number that stands for a coefficient. In a term of the highest order it is the middle of the range, with which the
 * iteration contracts at every frequency. Elsewhere it is the mean. Values that are not finite do not count.
 */
const frozenValue = (values: Vector<number>, isHighest: boolean): number => {
  let [sum, least, most] = [0, Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) continue;
    sum += values[k];
    least = Math.min(least, values[k]);
    most = Math.max(most, values[k]);
  }
  return (isHighest ? (least + most) / 2 : sum / values.length) || 0;
};

/** The most corrections that make a state meet the boundary conditions, for each 53 bits. */
const MOST_CORRECTIONS = 40;

export class Discretisation {
  readonly size: number;
  readonly operators: Operators<number>;
  private readonly program: Program<number>;
  private readonly coefficients: readonly (readonly Vector<number>[])[];
  private readonly solver: () => FrozenSolver;

  constructor(
    readonly arrays: Arrays<number>,
    readonly equations: Equations,
    readonly shape: Shape,
  ) {
    this.size = equations.components.length * volumeOf(shape);
    this.operators = operatorsOf(arrays, equations, shape);
    const program = (this.program = new Program(arrays, equations, shape));
    this.coefficients = equations.rows.map(({ terms, face }) => terms.map((t) => program.values(t.coefficient, face)));
    this.solver = once(() => frozenSolver(arrays, equations, shape));
  }

  linearise(time: number, state: Float64Array): Linearisation {
    return this.solver()(this.frozenAt(time, state));
  }

  /**
   * The state that meets the boundary conditions and has the same M·y. Only its highest Legendre coefficients change.
   * Undefined if the conditions do not determine those.
   */
  consistent<A>(arrays: Arrays<A>, time: A, state: Vector<A>): Vector<A> | undefined {
    const { equations, shape } = this;
    const isConstraint = ({ mass }: Row): boolean => isZero(mass);
    if (!equations.rows.some(isConstraint)) return state;
    const { K } = arrays;
    const values = this.frozenAt(arrays.toNumber(time), toBinary64(arrays, state)).map((row, i) =>
      row.map((value, j) => (isConstraint(equations.rows[i]) || equations.rows[i].terms[j].isMass ? value : 0)),
    );
    const solve = this.solver()(values)(1, 0, 0);
    const violation = operatorOf(arrays, equations, shape, (row) => (isConstraint(row) ? row.slope : ZERO));
    const [y, residual] = [arrays.vector(this.size), arrays.vector(this.size)];
    for (let k = 0; k < y.length; k++) y[k] = state[k];
    for (let pass = 0, previous = Infinity; pass < (MOST_CORRECTIONS * arrays.bits) / 53; pass++) {
      violation(time, y, residual);
      const change = toBinary64(arrays, residual);
      solve(change, new Float64Array(this.size));
      const size = largestOf(change);
      if (!Number.isFinite(size)) return undefined;
      if (size === 0 || (pass > 2 && size >= previous)) break;
      for (let k = 0; k < y.length; k++) y[k] = arrays.round(K.add(y[k], K.constant(change[k])));
      previous = size;
    }
    return y;
  }

  private frozenAt(time: number, state: Float64Array): FrozenValues {
    this.program.run(time, state);
    return this.equations.rows.map(({ terms }, i) => {
      const highest = Math.max(2, ...terms.map(orderOf));
      return terms.map((term, j) => frozenValue(this.coefficients[i][j], orderOf(term) === highest));
    });
  }
}
