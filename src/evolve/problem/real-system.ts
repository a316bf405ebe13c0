/** From a system that is solved for its highest derivatives in time to real components of the first order. */
import { CotensorError } from "../../common/error.js";
import type { Side } from "../../formula/box.js";
import { linearForm } from "../../formula/equations/linear.js";
import type { Problem } from "../../formula/equations/solved-form.js";
import { type Expression, type Unknown, ZERO, expression, isZero } from "../../graph/expression.js";
import { Graph } from "../../graph/graph.js";
import { negated } from "../../graph/simplify.js";
import { withLeaves } from "../../graph/substitute.js";
import { unknownsIn, variablesIn } from "../../graph/walk.js";
import { type Parts, splitterIn } from "./parts.js";
import type { Axis, BoundaryCondition, Component, EvolutionProblem, Quantity } from "./problem.js";
import type { Vanishing } from "./sides.js";

/** A side of the box with what was said of it. */
export interface PosedSide extends Side {
  readonly isPeriodic: boolean;
  readonly vanishing: Vanishing;
}

const sharedTerms = (graph: Graph, terms: ReadonlyMap<Unknown, Expression>): Map<Unknown, Expression> =>
  new Map([...terms].flatMap(([leaf, c]) => (isZero(c) ? [] : [[leaf, graph.share(c)]])));

const readCondition = (graph: Graph, vanishing: Expression, name: string): BoundaryCondition => {
  const form = linearForm(vanishing, () => true);
  if (form === undefined)
    throw new CotensorError("conditions", `a boundary condition in ${name} is not linear in the unknowns.`);
  const terms = sharedTerms(graph, form.coefficients);
  if (terms.size === 0) throw new CotensorError("conditions", `a boundary condition in ${name} has no unknown in it.`);
  return { terms, value: graph.share(negated(form.rest)) };
};

const readRate = (graph: Graph, whole: Expression): Pick<Component, "rate" | "mixed"> => {
  const clock = graph.names.length - 1;
  const form = linearForm(whole, ({ orders }) => orders[clock] > 0);
  const factors = [...(form?.coefficients.values() ?? [])];
  if (form === undefined || unknownsIn(factors).length > 0 || variablesIn(factors).includes(graph.names[clock]))
    throw new CotensorError(
      "usage",
      "a mixed derivative of the highest order in time, such as u_xxt beside u_t, may only have a factor that depends on space.",
    );
  return { rate: graph.share(form.rest), mixed: sharedTerms(graph, form.coefficients) };
};

export const realSystem = (
  { system, center, unknowns, rates }: Problem,
  sides: readonly PosedSide[],
  time: string,
): Omit<EvolutionProblem, "warnings"> => {
  const graph = new Graph([...sides.map(({ name }) => name), time], system.source.limits);
  const positions = graph.names.map((name) => system.variables.indexOf(name));
  const clock = system.variables.indexOf(time);
  const start = graph.share(center[clock]);
  const ordersInTime = new Map(unknowns.map(({ name, orders }) => [name, orders[clock]]));
  const quantityName = (name: string, order: number): string => (order === 0 ? name : `${name}_${time.repeat(order)}`);
  const complex = new Set<string>();
  const partNames = (name: string, order: number): string[] =>
    (complex.has(name) ? ["re ", "im "] : [""]).map((part) => part + quantityName(name, order));

  const partsOf = ({ name, orders }: Pick<Unknown, "name" | "orders">): Parts => {
    const highest = ordersInTime.get(name) as number;
    if (orders[clock] > highest)
      throw new CotensorError(
        "conditions",
        `${quantityName(name, orders[clock])} has a higher order than the equation of ${name}.`,
      );
    const level = Math.min(orders[clock], highest - 1);
    const own = positions.map((k) => orders[k] - (k === clock ? level : 0));
    const [re, im = ZERO] = partNames(name, level).map((part) =>
      expression({ op: "unknown", name: part, orders: own }),
    );
    return [graph.share(re), graph.share(im)];
  };

  // Each unknown is taken for real until something that determines it is not.
  const determining = [
    ...unknowns.flatMap(({ name, data }, j) =>
      [rates[j], ...data.map(({ value }) => value)].map((e) => ({ e, names: [name] })),
    ),
    ...sides.flatMap(({ vanishing }) =>
      vanishing.flat().map((e) => ({ e, names: unknownsIn([e]).map((u) => u.name) })),
    ),
  ];
  let split = splitterIn(graph, partsOf);
  for (let before = -1; before < complex.size; split = splitterIn(graph, partsOf)) {
    before = complex.size;
    for (const { names } of determining.filter(({ e }) => !isZero(split(e)[1])))
      names.forEach((name) => complex.add(name));
  }

  const components: Component[] = [];
  const quantities: Quantity[] = [];
  unknowns.forEach(({ name, orders, data }, j) => {
    for (const { order, value } of data.toSorted((a, b) => a.order - b.order)) {
      const [names, re] = [partNames(name, order), components.length];
      const isLast = order + 1 === orders[clock];
      const rate = isLast ? split(rates[j]) : partsOf({ name, orders: orders.with(clock, order + 1) });
      names.forEach((part, k) => {
        const next = isLast ? undefined : re + names.length + k;
        components.push({ name: part, ...readRate(graph, rate[k]), initial: split(value)[k], next });
      });
      quantities.push({ name: quantityName(name, order), order, re, im: names.length > 1 ? re + 1 : undefined });
    }
  });
  const axes = sides.map(({ name, lo, hi, isPeriodic, vanishing }): Axis => {
    const [low, high] = [lo, hi].map((end, k) =>
      vanishing[k].flatMap((e) => {
        const [re, im] = split(withLeaves(e, (x) => (x.op === "variable" && x.name === name ? end : undefined)));
        return (isZero(im) ? [re] : [re, im]).map((part) => readCondition(graph, part, name));
      }),
    );
    return { name, lo, hi, isPeriodic, conditions: [low, high] };
  });
  return { graph, axes, time, start, components, quantities };
};
