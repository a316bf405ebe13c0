/** Text to tokens. */
import { type Source, errorAt } from "./source.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** A line end outside brackets is the symbol `;`. */
  readonly text: string;
  readonly at: number;
}

// A point followed by another is not a decimal point: 0..1 is a range.
const NUMBER = /0x[\da-f]+(?:\.(?!\.)[\da-f]*)?(?:p[+-]?\d+)?|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const NAME = /\p{L}[\p{L}\d_]*/uy;
const SYMBOL = /\.\.|[-+*/^()[\],;=']/y;
const BLANK = /[^\S\r\n]+|#[^\r\n]*/y;
const LINE_END = /[\r\n]+/y;

export const tokenize = (source: Source): Token[] => {
  const { text } = source;
  const tokens: Token[] = [];
  let [at, open] = [0, 0];
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };
  const take = (kind: Token["kind"], found: string | undefined): string | undefined => {
    if (found !== undefined) tokens.push({ kind, text: found, at });
    return found;
  };
  while (at < text.length) {
    const lineEnd = match(LINE_END);
    if (lineEnd !== undefined && open === 0) take("symbol", ";");
    const found =
      lineEnd ??
      match(BLANK) ??
      take("number", match(NUMBER)) ??
      take("name", match(NAME)) ??
      take("symbol", match(SYMBOL));
    if (found === undefined)
      throw errorAt(source, at, `the character ${JSON.stringify([...text.slice(at, at + 2)][0])} has no meaning here.`);
    open += found === "(" || found === "[" ? 1 : found === ")" || found === "]" ? -1 : 0;
    at += found.length;
  }
  take("end", "");
  return tokens;
};
