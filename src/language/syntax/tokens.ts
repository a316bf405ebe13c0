/** Text to tokens. */
import { type Source, errorAt } from "./source.js";
import { plainName, respell } from "./spelling.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  /** In its plain spelling. A line end is the symbol `;`, unless a bracket is open or an operator came last. */
  readonly text: string;
  /** The offset in the source. */
  readonly at: number;
  /** Set on a name that was cut from a longer one, and is not to be cut again. */
  readonly isCut?: boolean;
}

/** A line that starts so goes on from the last. */
const EQUALS = /[ \t]*=/y;

const TOKEN = new RegExp(
  [
    // A point followed by another is not a decimal point: 0..1 is a range.
    String.raw`(0x[\da-f]+(?:\.(?!\.)[\da-f]*)?(?:p[+-]?\d+)?|(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[+-]?\d+)?)`,
    String.raw`(\p{L}[\p{L}\d_]*)`,
    String.raw`(\.\.|->|\|_(?=\(\s*\p{L}[\p{L}\d_]*\s*=)|/\.(?=\s*\p{L})|!(?!=)|[-+*/^()[\],;='|√∛_∂∇@]|\$(?=\s*\d)|\\(?:frac|binom)|\.(?:diff|subs|doit)\b)`,
    String.raw`([\r\n]+)`,
    String.raw`[^\S\r\n]+`,
  ].join("|"),
  "iuy",
);

const HINTS: readonly (readonly [characters: string, hint: string])[] = [
  ["°", "Angles are in radians: multiply by pi/180."],
  ["±∓", "Write an uncertain number as [lo, hi]."],
  ["<>≤≥≠∈", "A text holds equations only. Give a range with `on`, as in x=0..1."],
  ["!", "Inequalities are not read. For a factorial, put a space before the =."],
  ["%", "It begins a comment only at the start of a line or after a semicolon. Use # elsewhere."],
  ["∫", "Integrals are not read. Differentiate the equation, or use the command integral."],
  ["∑∏", "Write out the terms."],
  ["∞", "Every number must be finite."],
  [":", "Write a range as x=0..1, and a condition as y(0) = 1."],
];

const strayCharacter = (source: Source, at: number): Error => {
  const code = source.text.codePointAt(at) ?? 0;
  const character = String.fromCodePoint(code);
  const shown = /\p{C}/u.test(character) ? `U+${code.toString(16).toUpperCase().padStart(4, "0")}` : character;
  const [, hint] = HINTS.find(([characters]) => characters.includes(character)) ?? [];
  return errorAt(source, at, `the character ${shown} has no meaning here.${hint === undefined ? "" : ` ${hint}`}`);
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
      if (match[4] !== undefined && open === 0 && !/^[-+*/^=]$/.test(last)) {
        EQUALS.lastIndex = offset;
        if (!EQUALS.test(text)) return { kind: "symbol", text: ";", at };
      }
      const kind = match[1] ? "number" : match[2] ? "name" : match[3] ? "symbol" : undefined;
      if (kind === undefined) continue;
      last = kind === "name" ? plainName(match[0]) : match[0];
      open += last === "(" || last === "[" ? 1 : last === ")" || last === "]" ? -1 : 0;
      return { kind, text: last, at };
    }
    return { kind: "end", text: "", at: source.text.trimEnd().length };
  };
};
