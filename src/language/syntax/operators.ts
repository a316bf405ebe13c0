/** Derivatives in the notation of print: `dy/dx`, `\frac{\partial^2 u}{\partial x^2}`, `d/dx (…)`, `∂_t u`, `Δu` and `∇²u`. */
import { type Cursor, opensOperand } from "./cursor.js";
import { isGreek, isSymbol } from "./names.js";
import { plainName } from "./spelling.js";
import { isSquareCall } from "./survey.js";
import { type Syntax, derivativeOf, splitSubscript } from "./syntax.js";

/** The order and the operand that are written in one name with a d, as in `d2y`. */
const DIFFERENTIAL = /^d(\d{0,2})(\p{L}.*)?$/u;

/** Drops the first characters of the next name, and the whole name if it has no more. */
const cut = (p: Cursor, rest: string | undefined): void => {
  if (rest) p.next = { ...p.next, text: plainName(rest), isCut: true };
  else p.advance();
};

/** The place after `dx`, `d x` or `dx^2` at place k, unless the text has another use for that name. */
const afterDifferential = (p: Cursor, k: number): number | undefined => {
  const { kind, text } = p.peek(k);
  if (kind !== "name" || !text.startsWith("d")) return undefined;
  if (text === "d") return isSymbol(p.peek(k + 1).text) ? p.afterExponent(k + 2) : undefined;
  return isSymbol(text.slice(1)) && !p.survey().given.has(text) ? p.afterExponent(k + 1) : undefined;
};

/**
 * Whether Leibniz's notation with a d starts here. In a formula `dy/dx` is a quotient of two variables, unless the text
 * defines y. What cannot be such a quotient is a derivative there too.
 */
const isLeibniz = (p: Cursor, start: number): boolean => {
  const { kind, text, isCut } = p.peek(start);
  const [found, , glued] = (kind === "name" && !isCut && DIFFERENTIAL.exec(text)) || [];
  if (found === undefined || isGreek(text)) return false;
  const isOwn = (): boolean => glued !== undefined && p.survey().given.has(text);
  if (start > 0)
    return p.peek(p.after(1)).text === "(" && afterDifferential(p, p.after(1) + 1) !== undefined && !isOwn();
  let k = glued === undefined ? p.afterExponent(1) : 1;
  const operand = glued ?? (p.peek(k).kind === "name" ? p.peek(k++).text : undefined);
  while (p.peek(k).text === "'") k++;
  const hasGroup = p.peek(k).text === "(";
  if (hasGroup) k = p.after(k);
  const end = p.peek(k).text === "/" ? afterDifferential(p, k + (p.peek(k + 1).text === "(" ? 2 : 1)) : undefined;
  if (end === undefined || isOwn()) return false;
  if (p.hasFunctions) return true;
  if (operand !== undefined) return p.survey().given.has(operand) && !p.source.listed?.includes(operand);
  return hasGroup ? !p.survey().given.has("d") : opensOperand(p.peek(end));
};

const startsFraction = (p: Cursor): boolean =>
  p.next.text === "\\frac" && p.peek(1).text === "(" && (p.peek(2).text === "∂" || isLeibniz(p, 2));

/** The u of `Δu`, where that is no name of its own. With a prime, u has one variable and Δu is a difference. */
const underLaplacian = (p: Cursor): string | undefined => {
  const { text } = p.next;
  if (!p.hasFunctions || text.length === 1) return undefined;
  const [{ given, primed, called, repeated, valued }, [u]] = [p.survey(), splitSubscript(text.slice(1))];
  // Δu = 1 names a constant only if something uses it.
  if ((given.has(text) && repeated.has(text)) || p.source.listed?.some((name) => name === text || name === u))
    return undefined;
  return (called.has(u) || (given.has(u) && !valued.has(u))) && !primed.has(u) ? text.slice(1) : undefined;
};

const startsLaplacian = (p: Cursor): boolean => {
  if (p.next.text !== "Δ") return underLaplacian(p) !== undefined;
  const operand = p.peek(p.afterExponent(1));
  if (!opensOperand(operand) || p.survey().given.has("Δ") || p.survey().standing.has("Δ")) return false;
  return p.hasFunctions || p.peek(1).text === "(" || p.isSpelled(p.next, "\\");
};

/** Whether a derivative starts here. */
export const startsOperator = (p: Cursor): boolean => {
  const { text, isCut } = p.next;
  if (text === "∂" || text === "∇") return true;
  return text[0] === "d" ? isLeibniz(p, 0) : text[0] === "Δ" ? !isCut && startsLaplacian(p) : startsFraction(p);
};

/**
 * What an operator acts on is one power. A further factor may be meant to be under it or not, so it is refused, unless it
 * is a number, which may be either, or a derivative, or follows a single name with a sign of multiplication.
 */
const operandOf = (p: Cursor, at: number, isTotal: boolean = false): Syntax => {
  if (!opensOperand(p.next)) throw p.unexpected("what the derivative is taken of");
  const operand = p.signed(true);
  const { text } = p.next;
  const isSingle = !isTotal && operand.kind === "name";
  const reaches =
    text === "*" || text === "/" ? p.peek(1).kind !== "number" && !(isSingle && text === "*") : p.startsFactor();
  if (reaches && !startsOperator(p))
    throw p.error(
      at,
      "it is unclear how far this derivative reaches. Put parentheses round it and what it is taken of.",
    );
  return operand;
};

const laplacian = (p: Cursor): Syntax => {
  const { text, at } = p.next;
  const glued = text.slice(1);
  cut(p, glued);
  const power = glued === "" && p.accept("^") ? p.order() : 1;
  if (text === "∇" && power % 2 === 1)
    throw p.error(at, "∇ is a vector, and only ∇² is read. Write the components, as in (a*u_x)_x + (a*u_y)_y.");
  return { kind: "laplacian", at, parts: [operandOf(p, at)], times: text === "∇" ? power / 2 : power };
};

/** `∂_x^2 u`, after the ∂ and an order that comes before the subscript. */
const subscripted = (p: Cursor, at: number, before: number): Syntax => {
  const isLast = !opensOperand(p.peek(1)) && p.peek(1).text !== "^";
  // In LaTeX \partial_tu has the subscript t.
  const written = isLast && p.next.text.length > 1 && p.next.kind === "name" ? p.next.text[0] : undefined;
  if (written !== undefined) cut(p, p.next.text.slice(1));
  const subscript = written ?? p.variable();
  const order = p.accept("^") ? p.order() : before;
  // In ∂²_{xy} the order only counts the letters.
  const times = isSymbol(subscript) ? order : 1;
  if (times !== order && order !== subscript.length)
    throw p.error(at, `the order ${order} does not fit the subscript ${subscript}.`);
  return { kind: "derivative", at, parts: [operandOf(p, at)], primes: 0, subscript: subscript.repeat(times), by: [] };
};

/** The variables of a denominator, each as often as its order says. With `hasDigits`, `dx2` is dx². */
const denominator = (p: Cursor, at: number, order: number, hasDigits: boolean): string[] => {
  const by: string[] = [];
  while (by.length < order && (p.next.text === "∂" || afterDifferential(p, 0) !== undefined)) {
    cut(p, p.next.text.slice(1));
    const written = p.variable();
    const [, name = written, digit] = (hasDigits && /^(.+)(\d)$/.exec(written)) || [];
    by.push(...Array<string>(p.accept("^") ? p.order() : Number(digit ?? 1)).fill(name));
  }
  if (by.length === 0) throw p.unexpected("the variable of the derivative, as in ∂u/∂x");
  if (by.length !== order)
    throw p.error(
      at,
      `this derivative has the order ${order} above the line and ${by.length} below it. Write d^2y/dx^2 for the second derivative, and (dy/dx)^2 for a square.`,
    );
  return by;
};

/** A derivative with the arguments that follow it, as in ∂u/∂x(0, t). */
export const withArguments = (p: Cursor, derivative: Syntax): Syntax => {
  if (p.next.text !== "(" && !isSquareCall(p.source, p.next)) return derivative;
  return derivative.kind === "name" && derivative.args === undefined
    ? { ...derivative, args: p.args() }
    : { kind: "evaluation", at: derivative.at, parts: [derivative, ...p.args()] };
};

/** Reads what `startsOperator` has found. */
export const readOperator = (p: Cursor): Syntax => {
  const { text, at } = p.next;
  if (text === "∇" || text[0] === "Δ") return laplacian(p);
  const isFraction = p.accept("\\frac") && p.accept("(");
  const isTotal = p.next.text !== "∂";
  const [, digits, glued] = DIFFERENTIAL.exec(p.next.text) ?? [];
  cut(p, glued);
  const hasDigits = Boolean(digits) || p.next.kind === "number";
  const order = digits ? Number(digits) : glued === undefined && (hasDigits || p.accept("^")) ? p.order() : 1;
  if (!isFraction && p.accept("_")) return subscripted(p, at, order);
  const line = isFraction ? ")" : "/";
  const operand = p.next.text === line ? undefined : isFraction ? p.nested(() => p.sum()) : p.signed();
  if (!p.accept(line)) throw p.error(at, "this derivative has no variable. Write ∂u/∂x or ∂_x u.");
  const isBracketed = p.accept("(");
  const by = denominator(p, at, order, hasDigits);
  if (isBracketed) p.expect(")");
  return operand ? withArguments(p, derivativeOf(operand, at, by)) : derivativeOf(operandOf(p, at, isTotal), at, by);
};
