/** A function without parentheses: `sin x`, `\cos 2\pi t`, `ln x/x`. Where its argument may end in two places, it is refused. */
import { isFunctionName } from "../../number/functions/index.js";
import { type Cursor, opensOperand } from "./cursor.js";
import { isCoordinate, isReciprocalFunction } from "./names.js";
import { startsOperator } from "./operators.js";
import { type Syntax, namesIn } from "./syntax.js";

/** The base in `log_2` or `log_b`. */
export const baseOfLogarithm = (name: string): string | undefined => /^log_(\d+|\p{L})$/u.exec(name)?.[1];

/** Whether the name at place k is a function. Some are so only before an operand, and otherwise free names. */
export const isFunctionAt = (p: Cursor, k: number): boolean => {
  const { kind, text } = p.peek(k);
  if (kind !== "name" || text.length < 2) return false;
  if (isFunctionName(text)) return true;
  const mayBe = isReciprocalFunction(text) || baseOfLogarithm(text) !== undefined;
  if (!mayBe && !(/^(?:conj|re|im)$/.test(text) && p.isSpelled(p.peek(k), "\\"))) return false;
  return opensOperand(p.peek(p.afterExponent(k + 1))) && !p.survey().standing.has(text) && !p.survey().given.has(text);
};

/** No one writes a function or an exponential in an argument without parentheses, unless it comes first. */
const endsArgument = (p: Cursor, k: number): boolean =>
  isFunctionAt(p, k) || (p.peek(k).text === "e" && p.peek(k + 1).text === "^") || (k === 0 && startsOperator(p));

const followsSpaceCommand = ({ source, next }: Cursor): boolean =>
  /(?:\\[,;: ]|~)\s*$/.test(source.text.slice(Math.max(next.at - 6, 0), next.at));

/** Whether the `*` or `/` that comes next is outside an argument with these names. */
const isOutside = (p: Cursor, names: readonly string[]): boolean => {
  let isRepeated = names.includes(p.peek(1).text);
  p.after(1, ({ text }) => (isRepeated ||= names.includes(text)));
  // In sin x/x an argument that went on would cancel.
  if (isRepeated || endsArgument(p, 1)) return true;
  if (p.next.text === "/") return false;
  return !p.isSpelled(p.next, "*") || (p.isSpelled(p.next, "* ") && names.some((name) => name !== "pi"));
};

/** The argument is one factor, or coefficients and then a coordinate, as in 2πkx. */
export const readBareArgument = (p: Cursor, name: string, at: number): Syntax => {
  const unclear = (): Error => p.error(at, `it is unclear how far ${name} reaches. Write ${name}(…).`);
  if (!opensOperand(p.next)) throw p.error(at, `${name} takes one argument: ${name}(x).`);
  const parts = [p.signed(true)];
  const names = namesIn(parts).map((use) => use.name);
  while (p.startsFactor() && !endsArgument(p, 0)) {
    const isWhole = names.some(isCoordinate);
    if (isWhole && followsSpaceCommand(p)) break;
    if (isWhole || followsSpaceCommand(p) || p.next.text === "(" || parts.length > 8) throw unclear();
    parts.push(p.signed(true));
    names.push(...namesIn(parts.slice(-1)).map((use) => use.name));
  }
  const named = parts.filter((part) => namesIn([part]).some((use) => use.name !== "pi"));
  if (named.length > 1 && !names.some(isCoordinate)) throw unclear();
  if ((p.next.text === "*" || p.next.text === "/") && !isOutside(p, names)) throw unclear();
  return parts.length === 1 ? parts[0] : { kind: "product", at: parts[0].at, parts, inverted: parts.map(() => false) };
};
