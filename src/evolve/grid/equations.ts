/**
 * A problem between two times, on the box [−1, 1]ᵈ and the times from 0 to 1, as rows `mass` = `slope`.
 *
 * A boundary condition takes the place of one of the highest Legendre coefficients in the equation of a component (the
 * tau method). The residual is then orthogonal to all polynomials of lower degree, which has two uses. The highest
 * derivative is such a polynomial, so its eigenvalues keep the sign that the boundary conditions give them. And the error
 * at a later time is the residual tested against a smooth solution of the adjoint equation. So it is spectrally small even
 * if the start is not resolved, as when the data do not fit the boundary conditions.
 */
import { CotensorError } from "../../common/error.js";
import { partialDerivative, totalDerivative } from "../../graph/derivative.js";
import {
  type Expression,
  ONE,
  type Unknown,
  ZERO,
  expression,
  isZero,
  number,
  withOperands,
} from "../../graph/expression.js";
import { Graph } from "../../graph/graph.js";
import { combined, minus, power, times } from "../../graph/simplify.js";
import { fold, unknownsIn, variablesIn } from "../../graph/walk.js";
import { linearForm } from "../../formula/equations/linear.js";
import { type EvolutionProblem, componentOf } from "../problem/problem.js";
import type { Face, Layout } from "./program.js";

/** A term of the linearisation of a row. */
export interface RowTerm {
  readonly column: number;
  /** In space. */
  readonly orders: readonly number[];
  readonly isMass: boolean;
  readonly coefficient: Expression;
}

export interface Row {
  readonly component: number;
  /** Where a boundary condition holds. The equations inside have none. */
  readonly face?: Face;
  /** A boundary condition replaces the coefficient that lies this far below the highest. */
  readonly depth: number;
  /** Linear in the rates of the components. It is zero in an ordinary boundary condition. */
  readonly mass: Expression;
  readonly slope: Expression;
  readonly terms: readonly RowTerm[];
}

export interface Equations extends Layout {
  /** One for each component, and then the boundary conditions, axis by axis. */
  readonly rows: readonly Row[];
  /** For each component and axis, the number of boundary conditions that its equation gives way to. */
  readonly counts: readonly (readonly number[])[];
  readonly initial: readonly Expression[];
  /** Whether the mass is other than the identity. */
  readonly hasMass: boolean;
}

const sumOf = (terms: ReadonlyMap<Unknown, Expression>): Expression =>
  [...terms].reduce((sum, [leaf, c]) => combined("add", sum, times(c, leaf)), ZERO);

/** An expression that vanishes on a face, and the component whose equation gives way to it. */
interface Assigned {
  readonly vanishing: Expression;
  readonly face: Face;
  readonly component: number;
}

/**
 * Each condition goes to a component that it has, so that it determines one of that component's highest coefficients.
 * Of u and u_t it goes to the later. Conditions with less choice go first, and each to the component that has fewest.
 */
const assign = (problem: EvolutionProblem, axis: number): Assigned[] => {
  const { components } = problem;
  const pending = problem.axes[axis].conditions.flatMap((conditions, end) =>
    conditions.map(({ terms, value }) => {
      const leaves = [...terms.keys()].sort((a, b) => b.orders[axis] - a.orders[axis]);
      const all = [...new Set(leaves.map((leaf) => componentOf(problem, leaf)))];
      const choices = all.filter((c) => !all.includes(components[c].next ?? -1));
      return { vanishing: minus(sumOf(terms), value), face: { axis, end }, choices };
    }),
  );
  const assigned: Assigned[] = [];
  for (const { vanishing, face, choices } of pending.sort((a, b) => a.choices.length - b.choices.length)) {
    const load = (c: number): number =>
      assigned.reduce((sum, a) => sum + (a.component !== c ? 0 : a.face.end === face.end ? assigned.length : 1), 0);
    assigned.push({ vanishing, face, component: choices.reduce((a, b) => (load(b) < load(a) ? b : a)) });
  }
  return assigned;
};

/** A condition on u is differentiated to give one on u_t, which terms such as u_xxt in an equation for u_tt need. */
const withDerivatives = (problem: EvolutionProblem, condition: Assigned): Assigned[] => {
  const { graph, components, time } = problem;
  const nextOf = (leaf: Unknown): number | undefined => components[componentOf(problem, leaf)].next;
  const component = components[condition.component].next;
  if (component === undefined || unknownsIn([condition.vanishing]).some((leaf) => nextOf(leaf) === undefined))
    return [condition];
  const vanishing = fold<Expression>(totalDerivative(graph, condition.vanishing, time), new Map(), (e, operands) =>
    e.op === "unknown" && e.orders.at(-1) === 1
      ? expression({ op: "unknown", name: components[nextOf(e) as number].name, orders: e.orders.with(-1, 0) })
      : withOperands(e, operands),
  );
  return [condition, ...withDerivatives(problem, { ...condition, vanishing, component })];
};

/** The same formula in the unit box and the unit of time. An uncertain constant becomes its midpoint. */
const scalerOf = (
  { axes, time }: EvolutionProblem,
  graph: Graph,
  from: Expression,
  span: Expression,
): ((e: Expression) => Expression) => {
  const halves = axes.map(({ lo, hi }) => combined("div", minus(hi, lo), number(2)));
  const done = new Map<Expression, Expression>();
  const rule = (e: Expression, operands: Expression[]): Expression => {
    if (e.op === "uncertain") return combined("div", combined("add", scaled(e.ends[0]), scaled(e.ends[1])), number(2));
    if (e.op === "variable") {
      if (e.name === time) return combined("add", from, times(span, e));
      const axis = axes.findIndex(({ name }) => name === e.name);
      return combined("add", combined("add", axes[axis].lo, halves[axis]), times(halves[axis], e));
    }
    if (e.op !== "unknown") return withOperands(e, operands);
    const factor = halves.reduce((p, h, k) => (e.orders[k] > 0 ? times(p, power(h, number(-e.orders[k]))) : p), ONE);
    return times(factor, e);
  };
  const scaled = (e: Expression): Expression => graph.share(fold(e, done, rule));
  return scaled;
};

export const equationsOf = (problem: EvolutionProblem, from: Expression, to: Expression): Equations => {
  const { axes, time, components } = problem;
  const graph = new Graph(problem.graph.names, problem.graph.limits);
  const span = minus(to, from);
  const scaled = scalerOf(problem, graph, from, span);
  const rowOf = (place: Pick<Row, "component" | "face" | "depth">, left: Expression, right: Expression): Row => {
    const [mass, slope] = [scaled(left), scaled(isZero(left) ? right : times(span, right))];
    const terms = [mass, slope].flatMap((e) =>
      unknownsIn([e]).map((leaf) => ({
        column: componentOf(problem, leaf),
        orders: leaf.orders.slice(0, -1),
        isMass: e === mass,
        coefficient: partialDerivative(graph, e, leaf),
      })),
    );
    return { ...place, mass, slope, terms: terms.filter(({ coefficient }) => !isZero(coefficient)) };
  };
  const rows = components.map(({ name, rate, mixed }, component) => {
    const own = expression({ op: "unknown", name, orders: [...axes.map(() => 0), 1] });
    return rowOf({ component, depth: 0 }, minus(own, sumOf(mixed)), rate);
  });
  const counts = components.map(() => axes.map(() => 0));
  for (const condition of axes.flatMap((_, axis) => assign(problem, axis)))
    for (const { vanishing, face, component } of withDerivatives(problem, condition)) {
      const form = linearForm(vanishing, ({ orders }) => orders.at(-1) === 1);
      if (form === undefined || variablesIn([...form.coefficients.values()]).includes(time))
        throw new CotensorError(
          "conditions",
          `the factor of a derivative in ${time} on the boundary may not depend on ${time}. Divide by it.`,
        );
      const place = { component, face, depth: counts[component][face.axis]++ };
      rows.push(rowOf(place, sumOf(form.coefficients), minus(ZERO, form.rest)));
    }
  return {
    axes,
    time,
    components: components.map(({ name }) => name),
    rows,
    counts,
    initial: components.map(({ initial }) => scaled(initial)),
    hasMass: rows.length > components.length || components.some(({ mixed }) => mixed.size > 0),
  };
};
