/** The conditions of a problem as functions of its state at a few points. */
import { covers, pointSpan } from "../../../box/span.js";
import { CotensorError } from "../../../common/error.js";
import type { Equation, System } from "../../../formula/equations/system.js";
import { partialDerivative } from "../../../graph/derivative.js";
import { evaluateConstant } from "../../../graph/evaluate.js";
import { exactValueAt } from "../../../graph/exact/exact.js";
import { zeroTest } from "../../../graph/exact/proved.js";
import { type Expression, ZERO, exactValue, number } from "../../../graph/expression.js";
import { Graph } from "../../../graph/graph.js";
import { minus, negated, quotient } from "../../../graph/simplify.js";
import { withLeaves } from "../../../graph/substitute.js";
import { unknownsIn, variablesIn } from "../../../graph/walk.js";
import { errorAt } from "../../../language/syntax/source.js";
import { Ball } from "../../../number/ball.js";
import { showPoint } from "../../written.js";
import {} from "./poles.js";
import { type ConditionPoint, type EndIndex, type FirstOrderField, type PointConditions } from "./problem.js";
import { boundedStates } from "./singular.js";

const pointOf = (value: Expression): ConditionPoint => {
  const K = Ball(512);
  const enclosure = evaluateConstant(K, value);
  const exact = exactValue(value) ?? exactValueAt((L) => evaluateConstant(L, value), []);
  return exact === undefined ? { value, span: K.bounds(enclosure) } : { value: number(exact), span: pointSpan(exact) };
};

/** The points of the conditions, as they are written. */
export const pointsIn = ({ conditions }: System): Expression[] => [
  ...new Set(conditions.flatMap(({ left, right }) => unknownsIn([left, right]).map(({ point }) => point?.[0] ?? ZERO))),
];

/** A condition that is linear in one variable, solved for it. */
const solvedForOne = (graph: Graph, g: Expression): { position: number; value: Expression } | undefined => {
  const [position, ...others] = graph.positionsIn(g);
  if (g.degree !== 1 || others.length > 0) return undefined;
  const z = graph.variables[position];
  const slope = partialDerivative(graph, g, z);
  const K = Ball(128);
  if (slope.degree > 0 || K.containsZero(evaluateConstant(K, slope))) return undefined;
  const rest = withLeaves(g, (leaf) => (leaf === z ? ZERO : undefined));
  return { position, value: negated(quotient(rest, slope)) };
};

interface PlacedCondition {
  readonly g: Expression;
  readonly at: number;
}

/**
 * Leaves out what a singular end makes needless: a condition that holds whatever the state is, as y(0) = 0 does for
 * y = x·u, and a value zᵢ = c at which Fᵢ vanishes, given the values of the states that have no pole there.
 */
const withoutImplied = (
  system: System,
  problem: FirstOrderField,
  graph: Graph,
  written: readonly PlacedCondition[],
  singular: readonly {
    readonly state: number;
    readonly end: EndIndex;
    readonly point: number;
    readonly F: Expression;
  }[],
): Pick<PointConditions, "given" | "implied"> => {
  const { offset, poles, field } = problem;
  const { names } = problem.graph;
  const isZero = zeroTest();
  const kept = written.filter(({ g }) => !(g.degree <= 1 && isZero(g)));
  const isConstant = (g: Expression): boolean =>
    graph.positionsIn(g).every((k) => isZero(partialDerivative(graph, g, graph.variables[k])));
  const empty = kept.find(({ g }) => g.degree <= 1 && isConstant(g));
  if (empty !== undefined)
    throw errorAt(
      system.source,
      empty.at,
      `at a singular end spectral seeks a solution with bounded ${boundedStates(problem).join(", ")}, which cannot meet this condition.`,
      "conditions",
    );

  const values = kept.flatMap(({ g }) => [solvedForOne(graph, g) ?? []].flat().map((solved) => ({ g, ...solved })));
  const implied = singular.flatMap(({ state, end, point, F }) => {
    const stateOf = (position: number): number => position - point * names.length - offset;
    const here = values.filter(({ position }) => stateOf(position) >= 0 && stateOf(position) < field.length);
    const own = here.find(({ position }) => stateOf(position) === state);
    const used = here.filter((v) => v === own || !poles[stateOf(v.position)].includes(end));
    const vanishes = zeroTest(new Map(used.map(({ position, value }) => [graph.names[position], value])));
    return own !== undefined && vanishes(F) ? [{ state, end, value: own.value, g: own.g }] : [];
  });
  return {
    given: kept.map(({ g }) => g).filter((g) => !implied.some((value) => value.g === g)),
    implied,
  };
};

export const readConditions = (system: System, problem: FirstOrderField): PointConditions => {
  const { graph: ofField, field, poles, domain, functions } = problem;
  const [x] = ofField.names;
  const asWritten = pointsIn(system);
  if (asWritten.some(({ isUncertain }) => isUncertain))
    throw new CotensorError("usage", "the point of a condition may be uncertain only in one linear equation.");
  const points: ConditionPoint[] = [];
  const indexOf = (point: ConditionPoint): number => {
    const isSame = ({ value, span }: ConditionPoint): boolean =>
      value === point.value || (exactValue(value) !== undefined && covers(span, point.span));
    return points.some(isSame) ? points.findIndex(isSame) : points.push(point) - 1;
  };
  const endPoint = (end: EndIndex): number => indexOf(pointOf(number(domain[end])));
  const indices = new Map(asWritten.map((value) => [value, indexOf(pointOf(value))]));
  const ends = poles.flatMap((list, state) => list.map((end) => ({ state, end, point: endPoint(end) })));
  if (points.length === 0) endPoint(0);

  const graph = new Graph(points.flatMap((_, j) => ofField.names.map((name) => `${name}@${j}`)));
  const atPoint = (e: Expression, j: number): Expression =>
    withLeaves(e, (leaf) => {
      if (leaf.op !== "variable") return undefined;
      return leaf.name === x
        ? points[j].value
        : graph.variables[j * ofField.names.length + ofField.names.indexOf(leaf.name)];
    });
  const read = ({ left, right, at }: Equation): PlacedCondition => {
    const refuse = (message: string): CotensorError => errorAt(system.source, at, message, "conditions");
    const free = variablesIn([left, right]).find((name) => ofField.names.indexOf(name) < problem.offset);
    if (free !== undefined) throw refuse(`a condition is between constants, but this one has ${free} in it.`);
    const g = withLeaves(minus(left, right), (leaf) => {
      // A constant that is solved for has the same value at every point.
      if (leaf.op !== "unknown") return atPoint(leaf, 0);
      const { order, derivatives } = functions[system.unknowns.indexOf(leaf.name)];
      if (leaf.orders[0] > order)
        throw refuse(
          `a condition may use derivatives of ${leaf.name} up to its order in the equations, which is ${order}.`,
        );
      return atPoint(derivatives[leaf.orders[0]], indices.get(leaf.point?.[0] ?? ZERO) ?? 0);
    });
    return { g: graph.share(g), at };
  };
  const written = system.conditions.map(read);
  const singular = ends.map((end) => ({ ...end, F: graph.share(atPoint(field[end.state], end.point)) }));
  const isPlain = singular.length === 0 && functions.every(({ factor }) => factor.degree === 0);
  return {
    graph,
    points,
    regularity: singular.map(({ F }) => F),
    ...(isPlain
      ? { given: written.map(({ g }) => g), implied: [] }
      : withoutImplied(system, problem, graph, written, singular)),
  };
};

/**
 * Refuses too few conditions or too many. The message counts as the user wrote, with these orders and so many
 * constants.
 */
export const checkCount = (
  { field, poles, domain, graph, functions }: FirstOrderField,
  { given, regularity }: PointConditions,
  orders: readonly number[],
  constants: number,
): void => {
  const missing = field.length - regularity.length - given.length;
  if (missing === 0) return;
  const total = orders.reduce((a, b) => a + b);
  const needed = total + constants - regularity.length;
  const ends = [...new Set(poles.flat())].map((end) => `${graph.names[0]} = ${showPoint(domain[end])}`);
  const why = `the orders add up to ${total}${constants > 0 ? ", and each constant without a value takes one more" : ""}`;
  const besides =
    ends.length === 0 ? "" : ` besides those that only ask for a smooth solution at ${ends.join(" and ")}`;
  const advice =
    missing > 0
      ? `Give values such as ${functions[0].name}(${showPoint(domain[1])}) = 1.`
      : "To pick among solutions, give a `guess`.";
  throw new CotensorError(
    "conditions",
    `${why}, so the problem needs ${needed} ${needed === 1 ? "condition" : "conditions"}${besides}, but it has ${needed - missing}. ${advice}`,
  );
};
