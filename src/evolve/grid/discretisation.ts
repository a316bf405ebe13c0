/** The equations at one resolution, as a system M·y′ = f(t, y) for the coefficients. */
import { ZERO, isZero } from "../../graph/expression.js";
import { once } from "../../common/once.js";
import type { Linearisation } from "../../radau/system.js";
import { type FrozenSolver, frozenSolver } from "../shifted/frozen.js";
import { krylovSolver } from "../shifted/krylov.js";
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

/** A coefficient of the highest order is not frozen if its values stray from their middle by this share of it. */
const MOST_SPREAD = 0.4;

/**
 * The number that stands for a coefficient, and whether it is too rough. In a term of the highest order it is the middle of
 * the range, with which the iteration contracts at every frequency. Elsewhere it is the mean. A value that is not finite,
 * as at a kink, is set to 0.
 */
const frozen = (values: Vector<number>, isHighest: boolean): { readonly value: number; readonly isRough: boolean } => {
  let [sum, least, most] = [0, Infinity, -Infinity];
  for (let k = 0; k < values.length; k++) {
    if (!Number.isFinite(values[k])) values[k] = 0;
    sum += values[k];
    least = Math.min(least, values[k]);
    most = Math.max(most, values[k]);
  }
  const value = isHighest ? (least + most) / 2 : sum / values.length;
  return { value, isRough: isHighest && most - value > MOST_SPREAD * Math.abs(value) };
};

/** The most corrections that make a state meet the boundary conditions, for each 53 bits. */
const MOST_CORRECTIONS = 40;

export class Discretisation {
  readonly size: number;
  readonly operators: Operators<number>;
  /** The iterations that all exact solves have taken. */
  readonly products = { count: 0 };
  private readonly program: Program<number>;
  private readonly coefficients: readonly (readonly Vector<number>[])[];
  private readonly solver: () => FrozenSolver;
  private readonly krylov: () => (frozen: Linearisation) => Linearisation;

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
    this.krylov = once(() =>
      krylovSolver(arrays, equations, shape, this.coefficients, this.operators.mass, this.products),
    );
  }

  /** Frozen coefficients are far cheaper than exact ones, and serve while they vary little. */
  linearise(time: number, state: Float64Array, isExact: boolean): Linearisation {
    const rows = this.frozenAt(time, state);
    const linearisation = this.solver()(rows.map((row) => row.map(({ value }) => value)));
    return isExact || rows.flat().some(({ isRough }) => isRough) ? this.krylov()(linearisation) : linearisation;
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
      row.map(({ value }, j) => (isConstraint(equations.rows[i]) || equations.rows[i].terms[j].isMass ? value : 0)),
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

  private frozenAt(time: number, state: Float64Array): ReturnType<typeof frozen>[][] {
    this.program.run(time, state);
    return this.equations.rows.map(({ terms }, i) => {
      const highest = Math.max(2, ...terms.map(orderOf));
      return terms.map((term, j) => frozen(this.coefficients[i][j], orderOf(term) === highest));
    });
  }
}
