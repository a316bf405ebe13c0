/** The initial data of an evolution problem, of which one may be written in terms of another. */
import { CotensorError } from "../../common/error.js";
import { type InitialData, readInitialData } from "../../formula/equations/initial-data.js";
import type { Equation, System } from "../../formula/equations/system.js";
import { totalDerivative } from "../../graph/derivative.js";
import type { Expression, Unknown } from "../../graph/expression.js";
import { Graph } from "../../graph/graph.js";
import { withLeaves } from "../../graph/substitute.js";
import { unknownsIn } from "../../graph/walk.js";
import { errorAt } from "../../language/syntax/source.js";

const leavesOf = ({ left, right }: Equation): Unknown[] => unknownsIn([left, right]);

/** The conditions of `system` all hold the time. So u_t(x,0) = −u_x(x,0) takes the slope of the data of u. */
export const readData = (system: System, time: string): InitialData => {
  const { variables, unknowns, args, source } = system;
  const clock = variables.indexOf(time);
  const graph = new Graph(variables, source.limits);
  const direct = system.conditions.filter((condition) => leavesOf(condition).length === 1);
  const { dataOf, center } = readInitialData({ ...system, conditions: direct });
  const valueOf = ({ name, orders, point }: Unknown): Expression | undefined => {
    const datum = dataOf(name).find(({ order }) => order === orders[clock]);
    if (datum === undefined || point?.[clock] !== center[clock]) return undefined;
    const along = variables.flatMap((x, k) => (k === clock ? [] : new Array<string>(orders[k]).fill(x)));
    return along.reduce((e, x) => totalDerivative(graph, e, x), datum.value);
  };
  const known = (side: Expression): Expression =>
    withLeaves(side, (e) => (e.op === "unknown" ? valueOf(e) : undefined));
  const conditions = system.conditions.map((condition) => {
    if (direct.includes(condition)) return condition;
    const substituted = { ...condition, left: known(condition.left), right: known(condition.right) };
    if (leavesOf(substituted).length === 1) return substituted;
    const why = "initial data must give one function, from a formula or from data that are given by a formula.";
    throw errorAt(source, condition.at, why, "conditions");
  });
  const data = readInitialData({ ...system, conditions });
  const bare = unknowns.find((name) => data.dataOf(name).length === 0);
  if (bare === undefined) return data;
  if (!system.equations.flatMap(leavesOf).some(({ name, orders }) => name === bare && orders[clock] > 0))
    throw new CotensorError(
      "usage",
      `${bare} has no derivative in ${time}, and evolve takes no constraints. Substitute it first.`,
    );
  const example = `${bare}(${args.map((arg) => (arg === time ? "0" : arg)).join(",")}) = 1`;
  throw new CotensorError("conditions", `${bare} has no initial data. Give them, as in ${example}.`);
};
