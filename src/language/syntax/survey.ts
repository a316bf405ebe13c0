/**
 * How a text uses its names, from one look at all its tokens. A word such as `diff`, `dx` or `sec` is notation only where
 * the text has no other use for it, so the parser asks here before it reads one so.
 */
import type { Source } from "./source.js";
import { splitSubscript } from "./syntax.js";
import { type Token, tokenReader } from "./tokens.js";

export interface Survey {
  /** The names that are listed, have a prime, or are given a value: `a = 1`, `y(0) = 1`, `f(x) = x`. */
  readonly given: ReadonlySet<string>;
  /** The names that are listed, or are given a value on their own, as in `a = 1`, with the names in that value. */
  readonly valued: ReadonlyMap<string, readonly string[]>;
  /** The names that are listed, or stand somewhere with no operand after them. */
  readonly standing: ReadonlySet<string>;
  readonly primed: ReadonlySet<string>;
  /** The names that have arguments somewhere. */
  readonly called: ReadonlySet<string>;
  /** The names that occur more than once. */
  readonly repeated: ReadonlySet<string>;
  /** Whether some name has square brackets for its arguments, as in Mathematica. */
  readonly hasSquareCall: boolean;
}

/** The words that may stand between statements. */
export const JOINING_WORDS: ReadonlySet<string> = new Set(["and", "with", "where"]);

const BEFORE_STATEMENT = new Set(["", ";", ",", "(", "[", "=", ...JOINING_WORDS]);
const BEFORE_OPERAND = new Set(["(", "[", "^", "@", "\\frac", "√"]);

/** Whether the token is a square bracket with no space before it. */
export const isSquareCall = ({ text }: Source, { text: symbol, at }: Token): boolean =>
  symbol === "[" &&
  /^[\p{L}\d_'′″\]]$/u.test(text[at - 1] ?? "") &&
  !/\\[a-zA-Z]+$/.test(text.slice(Math.max(at - 9, 0), at));

export const surveyOf = (source: Source): Survey => {
  const [given, standing] = [new Set(source.listed), new Set(source.listed)];
  const [primed, called, seen, repeated] = [1, 2, 3, 4].map(() => new Set<string>());
  const valued = new Map<string, string[]>(source.listed?.map((name) => [name, []]));
  /** The names of the value that is being passed. */
  let value: string[] = [];
  const read = tokenReader(source);
  /** For each open bracket, the name before it, if that may start a statement. */
  const owners: (string | undefined)[] = [];
  let [before, head, hasSquareCall]: [string, string | undefined, boolean] = ["", undefined, false];
  for (let [token, next] = [read(), read()]; token.kind !== "end"; [token, next] = [next, read()]) {
    const { kind, text } = token;
    if (kind === "name") {
      if (next.text === "'") for (const names of [given, primed]) names.add(text);
      if (next.kind !== "name" && next.kind !== "number" && !BEFORE_OPERAND.has(next.text)) standing.add(text);
      if (next.text === "(" || next.text === "[") called.add(text);
      (seen.has(text) ? repeated : seen).add(text);
      value.push(text);
      if (next.text === "=" && BEFORE_STATEMENT.has(before)) valued.set(text, (value = []));
      hasSquareCall ||= isSquareCall(source, next);
      head = BEFORE_STATEMENT.has(before) ? text : undefined;
    } else if ((text === "=" || text === "|_") && head !== undefined) given.add(head).add(splitSubscript(head)[0]);
    if ((text === ";" || text === ",") && owners.length === 0) value = [];
    if (text === "(" || text === "[") owners.push(head);
    if (kind !== "name" && text !== "'") head = text === ")" || text === "]" ? owners.pop() : undefined;
    before = text;
  }
  return { given, valued, standing, primed, called, repeated, hasSquareCall };
};
