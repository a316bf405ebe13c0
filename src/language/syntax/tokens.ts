/** Text to tokens. */
import { type Source, errorAt } from "./source.js";
import { plainName, respell } from "./spelling.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** In its plain spelling. A line end is the symbol `;`, unless a bracket is open or an operator came last. */
  readonly text: string;
  /** The offset in the source. */
  readonly at: number;
}

const KINDS = ["number", "name", "symbol"] as const;

const TOKEN = new RegExp(
  [
    // A point followed by another is not a decimal point: 0..1 is a range.
    String.raw`(0x[\da-f]+(?:\.(?!\.)[\da-f]*)?(?:p[+-]?\d+)?|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?)`,
    String.raw`(\p{L}[\p{L}\d_]*)`,
    String.raw`(\.\.|[-+*/^()[\],;='|√∛_])`,
    String.raw`([\r\n]+)`,
    String.raw`[^\S\r\n]+`,
  ].join("|"),
  "iuy",
);

const strayCharacter = (source: Source, at: number): Error => {
  const code = source.text.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(code);
  const shown = /\p{C}/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}` : character;
  const hints: Readonly<Record<string, string>> = {
    "∂": " Write a derivative as u_x or y'.",
    "\\": " Write functions without a backslash, and fractions with /.",
    "°": " Angles are in radians: multiply by pi/180.",
    "±": " Write an uncertain number as [lo, hi].",
  };
  return errorAt(source, at, `the character ${shown} has no meaning here.${hints[character] ?? ""}`);
};

/** The tokens one at a time, so that bad text is refused as soon as it goes wrong. */
export const tokenReader = (source: Source): (() => Token) => {
  const { text, origin } = respell(source);
  let [offset, open, last] = [0, 0, ""];
  return () => {
    while (offset < text.length) {
      TOKEN.lastIndex = offset;
      const [match, at] = [TOKEN.exec(text), origin(offset)];
      if (match === null) throw strayCharacter(source, at);
      offset += match[0].length;
      if (match[4] !== undefined && open === 0 && !/^[-+*/^=]$/.test(last)) return { kind: "symbol", text: ";", at };
      const kind = KINDS.find((_, k) => match[k + 1] !== undefined);
      if (kind === undefined) continue;
      last = kind === "name" ? plainName(match[0]) : match[0];
      open += last === "(" || last === "[" ? 1 : last === ")" || last === "]" ? -1 : 0;
      return { kind, text: last, at };
    }
    return { kind: "end", text: "", at: source.text.trimEnd().length };
  };
};
