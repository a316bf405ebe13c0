/** The statements of a text, in lists, in chains, with labels, or as calls of `Eq`. */
import { CotensorError } from "../../common/error.js";
import { readParameters } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { type Clause, type Syntax, isBare } from "./syntax.js";

/** Items between separators, of which extra ones are ignored, up to the end or to a `closing` bracket. */
export const readList = <T>(
  p: Cursor,
  separators: readonly string[],
  what: string,
  item: () => T[],
  closing: string = "",
): T[] => {
  const separated = (): boolean =>
    (p.next.at !== p.tightComma || closing !== "") && separators.some((symbol) => p.accept(symbol));
  const items: T[] = [];
  while (p.next.text !== closing) {
    if (separated()) continue;
    for (const found of item()) items.push(found);
    if (!separated() && p.next.text !== closing) throw p.unexpected(p.next.kind === "end" ? closing : "an operator");
  }
  if (items.length === 0) throw new CotensorError("syntax", `the text is empty; expected ${what}.`);
  return items;
};

const isEq = (p: Cursor, k: number): boolean => p.peek(k).text === "Eq" && p.peek(k + 1).text === "(";

/** Brackets hold statements if they have an equation directly in them, and braces do if they have a comma. */
const startsStatements = (p: Cursor): boolean => {
  if (p.next.text !== "(" && p.next.text !== "[") return false;
  const marks = p.isSpelled(p.next, "{") ? ["=", ","] : ["="];
  let found = isEq(p, 1);
  p.after(0, ({ text }) => (found ||= marks.includes(text)));
  return found;
};

/** A name, a derivative or a value at a point. A chain of anything else is more likely two statements that ran together. */
const isSingle = ({ kind }: Syntax): boolean => kind !== "sum" && kind !== "product";

/** `a = b = c` says that a and b are both c. */
const readChain = (p: Cursor, first: Syntax): Clause[] => {
  const [members, signs] = [[first], [p.next]];
  while (p.accept("=")) {
    const head = members[members.length - 1];
    if (members.length === 1 && isBare(head) && (startsStatements(p) || isEq(p, 0)))
      return p.nested(() => readClauses(p));
    const parameters = isBare(head) ? readParameters(p) : undefined;
    if (parameters !== undefined && isBare(head)) members[members.length - 1] = { ...head, args: parameters };
    members.push(p.sum());
    signs.push(p.next);
  }
  // In Maple's `ode := a = b` and MATLAB's `ode = a == b` the first name is a label.
  const isLabelled =
    members.length === 3 &&
    isBare(first) &&
    (p.isSpelled(signs[0], ":=") || (p.isSpelled(signs[1], "==") && !p.isSpelled(signs[0], "==")));
  if (isLabelled) members.shift();
  const right = members[members.length - 1];
  const inner = members.slice(1, -1).findIndex((member) => !isSingle(member));
  if (inner >= 0 && p.hasFunctions)
    throw p.error(signs[inner + 1].at, "this statement has a second =. Separate statements with semicolons.");
  return members.slice(0, -1).map((left) => ({ left, right }));
};

/** The clauses up to the next separator. Only outside a system may one be a formula on its own. */
export const readClauses = (p: Cursor): Clause[] => {
  if (startsStatements(p)) {
    const closing = p.open();
    const clauses = p.nested(() => readList(p, [",", ";"], "equations", () => readClauses(p), closing));
    p.expect(closing);
    return clauses;
  }
  if (isEq(p, 0) && !p.survey().given.has("Eq")) {
    const { at } = p.advance();
    const sides = p.args();
    if (sides.length !== 2) throw p.error(at, "Eq takes the two sides of an equation.");
    return [{ left: sides[0], right: sides[1] }];
  }
  readParameters(p);
  const { text: sign } = p.next;
  const left = p.sum();
  if (p.next.text === "=") return readChain(p, left);
  if (!p.hasFunctions) return [{ left }];
  if ((sign === "+" || sign === "-") && (p.next.text === ";" || p.next.kind === "end"))
    throw p.error(left.at, "expected = in this statement. To go on from the line before, end that with an operator.");
  throw p.unexpected("=");
};
