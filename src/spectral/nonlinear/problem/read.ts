/** From equations as they are written to a system of the first order. */
import { CotensorError, ifSucceeds } from "../../../common/error.js";
import { solveForHighest } from "../../../formula/equations/solved-form.js";
import type { System } from "../../../formula/equations/system.js";
import { type Expression, ONE, ZERO, exactValue } from "../../../graph/expression.js";
import { Graph } from "../../../graph/graph.js";
import { withLeaves } from "../../../graph/substitute.js";
import { degreesIn, nodesOf, unknownsIn } from "../../../graph/walk.js";
import { errorAt } from "../../../language/syntax/source.js";
import { sidesOf } from "../../../language/syntax/syntax.js";
import { checkDefined } from "../../setting.js";
import { type WrittenProblem, domainOf } from "../../written.js";
import { checkCount, pointsIn, readConditions } from "./conditions.js";
import { explicitForm } from "./implicit.js";
import { type FirstOrderField, type FirstOrderProblem } from "./problem.js";
import { hasPole, regularised } from "./singular.js";

/** The work on one piece grows with the cube of the number of states. */
const MOST_STATES = 32;

/** The order of each unknown. */
const ordersOf = (system: System): number[] => {
  const { unknowns, equations, variables } = system;
  if (equations.length !== unknowns.length)
    throw new CotensorError(
      "conditions",
      `the unknowns ${unknowns.join(", ")} need one equation each, but there are ${equations.length} in all.`,
    );
  const uses = unknownsIn(sidesOf(equations));
  if (
    unknownsIn(sidesOf([...equations, ...system.conditions])).some(({ orders }) => orders.slice(1).some((k) => k > 0))
  )
    throw new CotensorError("usage", `spectral differentiates by ${variables[0]} only. For a PDE use evolve.`);
  return unknowns.map((name) => {
    const order = Math.max(0, ...uses.map((use) => (use.name === name ? use.orders[0] : 0)));
    if (order > 0) return order;
    const message = `no equation has a derivative of ${name}. Write its formula into the others, or use approx for a formula alone.`;
    throw errorAt(system.source, equations[0].at, message, "usage");
  });
};

const fieldOf = (written: WrittenProblem): FirstOrderField => {
  const { system, side, known, sought } = written;
  const orders = ordersOf(system);
  const labels = [
    ...system.unknowns.flatMap((name, k) => Array.from({ length: orders[k] }, (_, j) => name + "'".repeat(j))),
    ...sought,
  ];
  if (labels.length > MOST_STATES)
    throw new CotensorError(
      "limit",
      `the orders and the constants add up to ${labels.length}, and spectral goes up to ${MOST_STATES} for a system or a nonlinear problem.`,
    );
  const offset = 1 + known.size;
  const graph = new Graph([side.name, ...known.keys(), ...labels]);
  const stateOf = (label: string): Expression => graph.variables[offset + labels.indexOf(label)];
  const inStates = (e: Expression): Expression =>
    graph.share(withLeaves(e, (u) => (u.op === "unknown" ? stateOf(u.name + "'".repeat(u.orders[0])) : undefined)));

  const posed = system.unknowns.map((name, k) => ({
    name,
    orders: system.variables.map((_, i) => (i === 0 ? orders[k] : 0)),
    data: [],
  }));
  // A number cannot vanish anywhere, so it is the best pivot.
  const rates = solveForHighest(system, posed, (pivot) => (exactValue(pivot) ? 1 : 0)).map(inStates);
  const functions = system.unknowns.map((name, k) => {
    const firstState = labels.indexOf(name);
    const lower = labels.slice(firstState, firstState + orders[k]).map(stateOf);
    return { name, order: orders[k], firstState, factor: ONE, derivatives: [...lower, rates[k]] };
  });
  const field = [
    ...functions.flatMap(({ derivatives }) => derivatives.slice(1)),
    ...sought.map(() => graph.share(ZERO)),
  ];
  const domain = domainOf(written, pointsIn(system));
  return { graph, offset, domain, field, poles: field.map(() => []), functions, labels };
};

export const hasPoleAtEnd = (written: WrittenProblem): boolean => ifSucceeds(() => hasPole(fieldOf(written))) ?? false;

/** The parts of the equations that hold no state, and the reciprocal of each that divides. */
const coefficientsOf = ({ graph, offset, field }: FirstOrderField): Expression[] => {
  const nodes = nodesOf(field);
  const degrees = degreesIn(nodes, (leaf) => graph.variables.indexOf(leaf) >= offset);
  const given = new Set(nodes.filter((_, k) => degrees[k] === 0));
  const divisors = nodes.flatMap(({ op, operands }) => (op === "div" && given.has(operands[1]) ? [operands[1]] : []));
  return [...given, ...divisors.map((divisor) => graph.algebra.div(ONE, divisor))];
};

export const firstOrderProblem = (written: WrittenProblem): FirstOrderProblem => {
  const { known, sought, derived, withoutValue } = written;
  const orders = ordersOf(written.system);
  const system = explicitForm(written, orders);
  const plain = fieldOf({ ...written, system });
  const problem = regularised(plain);
  const { graph, functions } = problem;
  const conditions = readConditions(system, problem);
  if (withoutValue !== undefined && conditions.given.length + conditions.regularity.length < plain.field.length) {
    const besides = problem === plain ? "" : ", besides those that only ask for a smooth solution at a singular end";
    const hint = `To solve for a constant, add one condition${besides}.`;
    throw new CotensorError("usage", `${withoutValue.message} ${hint}`);
  }
  checkCount(problem, conditions, orders, sought.length);
  checkDefined(written, problem.domain, coefficientsOf(problem));
  const inStates = (e: Expression): Expression =>
    withLeaves(e, (u) =>
      u.op === "unknown" ? functions[system.unknowns.indexOf(u.name)].derivatives[u.orders[0]] : undefined,
    );
  const formulas = [...derived].map(([name, e]) => ({ name, derivatives: [graph.share(inStates(e))] }));
  const asWritten = functions.map(({ name, derivatives }, k) => ({
    name,
    derivatives: derivatives.slice(0, orders[k] + 1),
  }));
  const constants = new Map(sought.map((name) => [name, plain.labels.indexOf(name)]));
  return { ...problem, conditions, known, constants, outputs: [...asWritten, ...formulas] };
};
