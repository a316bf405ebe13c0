/** The calls of Mathematica, Maple, SymPy and MATLAB whose arguments are not all formulas, or not in the plain order. */
import type { Cursor } from "./cursor.js";
import { isSquareCall } from "./survey.js";
import { LOG_TO_BASE, type Syntax, call, derivativeOf, isBare } from "./syntax.js";

const startsList = ({ next }: Cursor): boolean => next.text === "(" || next.text === "[";

/** `x, x`, `x, 2`, `x$2`, `(x, 2)` or `{x, 2}`, up to the closing bracket. With no variable, the order is one of primes. */
const differentiated = (p: Cursor, operand: Syntax, at: number, closing: string, isFirst: boolean): Syntax => {
  const by: string[] = [];
  let primes: number | undefined;
  for (let more = isFirst ? p.next.text !== closing : p.accept(","); more; more = p.accept(",")) {
    if (p.next.kind === "number" && by.length === 0 && primes === undefined) primes = p.order();
    else {
      const inner = startsList(p) ? p.open() : undefined;
      const name = p.variable();
      const hasOrder = p.accept("$") || (p.peek(1).kind === "number" && p.accept(","));
      by.push(...Array<string>(hasOrder ? p.order() : 1).fill(name));
      primes ??= 0;
      if (inner !== undefined) p.expect(inner);
    }
  }
  p.expect(closing);
  return derivativeOf(operand, at, by, primes ?? 1);
};

const derivative = (p: Cursor, at: number): Syntax => {
  const closing = p.open();
  return differentiated(p, p.sum(), at, closing, false);
};

const evaluation = (p: Cursor, operand: Syntax, between: string): Syntax => {
  const variable = p.variable();
  p.expect(between);
  return { kind: "evaluation", at: operand.at, parts: [operand, p.sum()], variable };
};

/** `subs(f, x, 0)`, `Subs(f, x, 0)` and Maple's `eval(f, x = 0)`. */
const substitution = (p: Cursor): Syntax => {
  const closing = p.open();
  const operand = p.sum();
  p.expect(",");
  const found = evaluation(p, operand, p.peek(1).text === "=" ? "=" : ",");
  p.expect(closing);
  return found;
};

const laplacian = (p: Cursor, at: number): Syntax => {
  const closing = p.open();
  const operand = p.sum();
  let by: string[] | undefined;
  if (p.accept(",")) {
    const inner = startsList(p) ? p.open() : undefined;
    for (by = [p.variable()]; p.accept(",");) by.push(p.variable());
    if (inner !== undefined) p.expect(inner);
  }
  p.expect(closing);
  return { kind: "laplacian", at, parts: [operand], times: 1, by };
};

/** `(u)(0, t)` after an operator that has these orders by position. */
const byPosition = (p: Cursor, at: number, orders: readonly number[]): Syntax => {
  const closing = p.open();
  const name = p.variable();
  p.expect(closing);
  const args = startsList(p) ? p.args() : undefined;
  return orders.length === 1 && (args?.length ?? 1) === 1
    ? { ...call(name, at, args), primes: orders[0] }
    : { ...call(name, at, args), by: [], orders };
};

const wholeNumbers = (p: Cursor): number[] => {
  const closing = p.open();
  const numbers = [p.order()];
  while (p.accept(",")) numbers.push(p.order());
  p.expect(closing);
  return numbers;
};

/** Maple's `D[1,1](u)` lists the positions, and Mathematica's `Derivative[2,0][u]` their orders. */
const positional = (p: Cursor, name: string, at: number): Syntax => {
  const numbers = wholeNumbers(p);
  if (name !== "D") return byPosition(p, at, numbers);
  const count = (_: unknown, k: number): number => numbers.filter((position) => position === k + 1).length;
  if (numbers.includes(0)) throw p.error(at, "the positions of D count from 1.");
  return byPosition(p, at, Array.from({ length: Math.max(...numbers) }, count));
};

const isPositional = (p: Cursor): boolean =>
  p.next.text === "[" && p.peek(1).kind === "number" && /^[([]$/.test(p.peek(p.after(0)).text);

/** What follows the name `D`, which is as often a coefficient of diffusion or an unknown. */
const letterD = (p: Cursor, at: number): Syntax | undefined => {
  if (p.next.text === "[") {
    let hasComma = false;
    p.after(0, ({ text }) => (hasComma ||= text === ","));
    if (isPositional(p) && p.peek(p.after(p.after(0))).text === "(") return positional(p, "D", at);
    return hasComma && isSquareCall(p.source, p.next) ? derivative(p, at) : undefined;
  }
  const { text, kind } = p.peek(1);
  if (!p.hasFunctions || kind !== "name" || p.peek(2).text !== ")" || p.survey().standing.has("D")) return undefined;
  // Maple's D(y)(0) has an unknown y, where D(x)(1 + x) has a variable.
  return p.peek(3).text === "(" && p.survey().called.has(text) ? byPosition(p, at, [1]) : undefined;
};

/**
 * The unknown and the order in MATLAB's `Dy` and `D2y`, or else the name itself and 0. `Du = 0.1` names a constant, and a
 * text with derivatives of another kind has no need of these.
 */
export const prefixed = (p: Cursor, name: string): readonly [string, number] => {
  const [, order, unknown] = (p.hasFunctions && /^D(\d?)(\p{L}\d*)$/u.exec(name)) || [];
  if (unknown === undefined || p.source.listed?.includes(name)) return [name, 0];
  const { called, primed, standing, valued } = p.survey();
  const hasOthers = primed.size > 0 || /[∂\\[]|\/ ?d|diff|Derivative|_\p{L}/u.test(p.source.text);
  const isConstant = valued.get(name)?.length === 0 && standing.has(unknown);
  return called.has(unknown) && !hasOthers && !isConstant ? [unknown, Number(order || 1)] : [name, 0];
};

/** Maple's `(D@@2)(y)`, after the first parenthesis. */
export const readIterated = (p: Cursor, at: number): Syntax => {
  for (const symbol of ["D", "@", "@"]) p.expect(symbol);
  const order = p.order();
  p.expect(")");
  return byPosition(p, at, [order]);
};

const READERS: ReadonlyMap<string, (p: Cursor, at: number) => Syntax> = new Map([
  ["diff", derivative],
  ["derivative", (p, at) => (isPositional(p) ? positional(p, "Derivative", at) : derivative(p, at))],
  ["laplacian", laplacian],
  ["subs", substitution],
  ["eval", substitution],
]);

const SOLVERS = /^(?:n?p?d?solve(?:value)?|series|taylor|ode45)$/;

/** The call of a name that was just passed and has a bracket after it, if it is one of these. */
export const readCall = (p: Cursor, name: string, at: number): Syntax | undefined => {
  if (name === "D") return letterD(p, at);
  if (name.length < 4) return undefined;
  const lower = name.toLowerCase();
  if (SOLVERS.test(lower) && !p.survey().standing.has(name) && !p.survey().given.has(name))
    throw p.error(at, `give only the mathematics, without ${name}(…) round it. Separate statements with semicolons.`);
  const read = READERS.get(lower);
  return read === undefined || p.survey().standing.has(name) ? undefined : read(p, at);
};

/** A method of SymPy, or an evaluation such as `|_{x=0}` or `/. x -> 0`, if one follows the operand. */
export const readMethod = (p: Cursor, operand: Syntax): Syntax | undefined => {
  if (p.accept("/.")) return evaluation(p, operand, "->");
  const { text } = p.next;
  if (text !== "|_" && text !== ".diff" && text !== ".subs" && text !== ".doit") return undefined;
  p.advance();
  const closing = p.open();
  if (text === ".diff") return differentiated(p, operand, operand.at, closing, true);
  const found = text === ".doit" ? operand : evaluation(p, operand, text === "|_" ? "=" : ",");
  p.expect(closing);
  return found;
};

/** A call with two arguments. Mathematica has the base and the abscissa first, and the others have them last. */
export const binaryCall = (
  p: Cursor,
  name: string,
  at: number,
  args: Syntax[],
  isSquare: boolean,
): Syntax | undefined => {
  const ordered = isSquare ? args.toReversed() : args;
  if (name === "pow") return { kind: "power", at, parts: [args[0], args[1]] };
  if (name !== "atan" && name !== "log") return undefined;
  const isDoubtful = name === "log" && args[0].kind === "number" && args[1].kind !== "number";
  if (!isSquare && (isDoubtful || /[A-Z]/.test(p.source.text[at])))
    throw p.error(
      at,
      `the order of these two arguments differs between programs. Write ${name === "log" ? "log(x)/log(base)" : "atan2(y, x)"}.`,
    );
  return call(name === "log" ? LOG_TO_BASE : "atan2", at, ordered);
};

/** The parameters of `@(x, y)`, `(x, y) ->` or `x ->`, if one of these comes next. */
export const readParameters = (p: Cursor): Syntax[] | undefined => {
  const { at } = p.next;
  if (p.next.kind === "name" && p.peek(1).text === "->") return [call(p.advance().text, p.advance().at)];
  const isArrow = p.next.text === "(" && p.peek(1).kind === "name" && p.peek(p.after(0)).text === "->";
  if (!isArrow && !p.accept("@")) return undefined;
  const parameters = p.args();
  if (!parameters.every(isBare)) throw p.error(at, "the parameters of a function must be plain names.");
  if (isArrow) p.expect("->");
  return parameters;
};
