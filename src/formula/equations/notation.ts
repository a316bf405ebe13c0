/**
 * Whether y^(n) is a power or the n-th derivative. It is a derivative, throughout a text, where a condition is written
 * y^(n)(a), or where that raises the order of the equations and there are conditions enough for the higher order.
 */
import { attempt } from "../../common/error.js";
import { unknownsIn } from "../../graph/walk.js";
import { parseStatements } from "../../language/syntax/parser.js";
import { type Source, sourceOf } from "../../language/syntax/source.js";
import { type NameSyntax, namesIn, sidesOf } from "../../language/syntax/syntax.js";
import { declaredIn } from "./declared.js";
import type { SystemOptions } from "./named.js";
import { type System, systemOf } from "./system.js";

/** The order of each unknown in the equations, by the one variable of an ODE. */
const ordersIn = ({ equations }: System): Map<string, number> => {
  const orders = new Map<string, number>();
  for (const u of unknownsIn(sidesOf(equations))) orders.set(u.name, Math.max(orders.get(u.name) ?? 0, ...u.orders));
  return orders;
};

const totalOf = (orders: ReadonlyMap<string, number>): number => [...orders.values()].reduce((a, b) => a + b, 0);

const warned = (system: System, { name, raised = 0 }: NameSyntax): System => {
  const warning = `${name}^(${raised}) is read as a power. For the derivative write ${name}${"'".repeat(raised)}, and for the power ${name}^${raised}.`;
  return { ...system, misreadings: [...system.misreadings, { warning }] };
};

/**
 * Equations and their conditions. An implicit equation may take more conditions than its order. So `isSolved` may say
 * that the reading with powers, which has fewer derivatives than conditions, makes sense too. That one is then kept.
 */
export const readSystem = (
  text: string,
  options: SystemOptions = {},
  isSolved: (powers: System) => boolean = () => false,
): System => {
  const source: Source = sourceOf(text, options.limits, options.variables ?? options.centred);
  const statements = parseStatements(source);
  const raised = namesIn(sidesOf(statements)).filter((use) => use.raised !== undefined);
  const declared = raised.length > 0 ? declaredIn(statements) : new Set<string>();
  const marked = raised.filter(({ name }) => declared.has(name));
  if (marked.length === 0) return systemOf(source, statements, options);

  const withDerivatives: Source = { ...source, derivatives: declared };
  const asDerivatives = attempt(() => systemOf(withDerivatives, parseStatements(withDerivatives), options));
  if (asDerivatives._tag === "Left") return systemOf(source, statements, options);
  const derivatives = asDerivatives.right;
  const asPowers = attempt(() => systemOf(source, statements, options));
  if (asPowers._tag === "Left" || asPowers.right.conditions.length < derivatives.conditions.length) return derivatives;

  const powers = asPowers.right;
  const [low, high, given] = [ordersIn(powers), ordersIn(derivatives), powers.conditions.length];
  if (totalOf(high) > totalOf(low) && given >= totalOf(high))
    return isSolved(powers) ? warned(powers, marked[0]) : derivatives;
  // A lower derivative fits any conditions. Conditions to spare hint at a higher one, for which some are missing.
  const needed = [...low.values()].reduce((sum, order) => sum + Math.max(order, 1), 0);
  const doubtful = marked.find(({ name, raised = 0 }) => raised < (low.get(name) ?? 0) || given > needed);
  return doubtful === undefined ? powers : warned(powers, doubtful);
};
