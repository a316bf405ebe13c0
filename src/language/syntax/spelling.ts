/** Mathematics as people type and paste it, respelled in the plain form that the tokens are read from. */
import { FUNCTION_NAMES } from "../../number/functions/index.js";
import { LATEX, respellLatex } from "./latex.js";
import { type Source, errorAt } from "./source.js";

const SUPERSCRIPTS = "⁰¹²³⁴-⁹⁺⁻⁽⁾ⁱⁿʰ-ʸˡˢˣᵃ-ᵡᶜᶠᶻ";
const SUBSCRIPTS = "₀-₉ₐ-ₜᵢ-ᵪⱼ";

/** Each plain spelling, and the characters that stand for it. */
const LOOKALIKES: readonly (readonly [string, string])[] = [
  ["*", "×·⋅∙•∗✕⨯"],
  ["/", "÷∕⁄"],
  ["-", "−–—‐‑‒"],
  ["'", "′’‘`´ʹʼ"],
  ["''", '″”“"ʺ'],
  ["'''", "‴"],
  ["''''", "⁗"],
  ["^", "ˆ"],
  ["=", "≔"],
  ["..", "…‥"],
  ["->", "→↦"],
  ["Δ", "∆△"],
  ["(", "{"],
  [")", "}"],
  [" pi ", "πϖ"],
  ["\n", "\u0085\u2028\u2029\f\v"],
  // Invisible marks, and the end-of-file mark of DOS.
  ["", "\u00ad\u200b\u200c\u200e\u200f\u2060\u2061\ufeff\u001a\u200d"],
  [" ", "\u2062"],
];

const PLAIN = new Map(
  LOOKALIKES.flatMap(([plain, others]) => [...others].map((other): [string, string] => [other, plain])),
);

const UNUSUAL = new RegExp(
  [
    // In x//2 the slashes are a slip or a floor division, and a comment would drop the divisor unseen.
    String.raw`(?<comment>(?:#|(?<![\w)])//|//(?![\w(]))[^\r\n\u0085\u2028\u2029]*)`,
    // A percent sign after a value may be a remainder, and a comment would drop its divisor too.
    String.raw`(?<remark>%(?<=(?:^|[\r\n;])[ \t]{0,99}%).*|\(\*[^]{0,999}?\*\)|\.\.\.[ \t]*\r?\n)`,
    String.raw`(?<declaration>syms(?<=(?:^|[\r\n;])[ \t]{0,99}syms) [^=;\r\n]{1,999}(?=[;\r\n]))`,
    `(?<latex>${LATEX})`,
    // Any other member, such as Math.LN2, would be read as a variable.
    String.raw`(?<module>\b(?:Math|c?math|numpy|np|sympy|sp|mpmath|mp)\.(?:E\b|(?=(?:pi|PI|Pi|e)\b|[A-Za-z]\w*\s*\()))`,
    String.raw`_\{(?<braced>[\p{L}\d]{1,99})\}`,
    `(?<superscript>[${SUPERSCRIPTS}]+)`,
    `(?<subscript>[${SUBSCRIPTS}]+)`,
    String.raw`(?<fraction>[¼-¾⅐-⅞])`,
    String.raw`\*\*|[:=]=|&&|(?<!\.)\.(?=[*/^])|(?<=[\d.])\*\^(?=[+-]?\d)|:(?=[ \t]*(?:[\r\n]|$))|\p{L}\p{M}+|[^\t\n\r !#-_a-z|]`,
  ].join("|"),
  "gu",
);

/** Most text has nothing to respell, and this tells it from the rest more quickly. */
const MAY_BE_UNUSUAL = /[^\w \t\n\r+\-*/^()[\],;='|.]|\*[*^)]|==|\/\/|\.(?!\d)|syms/;

/** The point is that of MATLAB's `.*`, and `*^` is Mathematica's exponent of ten. */
const OPERATORS: Readonly<Record<string, string>> = {
  "**": "^",
  "==": "=",
  ":=": "=",
  "&&": ";",
  ":": ";",
  ".": "",
  "*^": "e",
};

const plainCharacters = (text: string): string =>
  [...text]
    .map((c): string => PLAIN.get(c) ?? [...c.normalize("NFKC")].map((d): string => PLAIN.get(d) ?? d).join(""))
    .join("");

const respellOne = (source: Source, { 0: found, index, groups = {} }: RegExpExecArray): string => {
  if ((groups.comment ?? groups.remark ?? groups.declaration) !== undefined) return " ";
  if (groups.latex !== undefined) return respellLatex(source, found, index);
  // A letter after a subscript begins another name.
  const gap = /\p{L}/u.test(source.text[index + found.length] ?? "") ? " " : "";
  if (groups.module !== undefined) return found.endsWith("E") ? " e" : " ";
  if (groups.braced !== undefined) return `_${groups.braced}${gap}`;
  if (groups.superscript !== undefined) return `^(${plainCharacters(found)})`;
  if (groups.subscript !== undefined) return plainCharacters(found).replace(/^\D.*/, `_$&${gap}`);
  if (groups.fraction !== undefined) {
    if (/\d ?$/.test(source.text.slice(Math.max(0, index - 2), index)))
      throw errorAt(source, index, "a number before a fraction may be a sum or a product. Write + or * between them.");
    return `(${plainCharacters(found)})`;
  }
  // Newton's dots are primes. Two dots on a vowel are an umlaut.
  const dotted = /^(\p{L})\u0307$|^([^aeiouAEIOU])\u0308$/u.exec(found.normalize("NFD"));
  if (dotted !== null) return dotted[1] === undefined ? `${dotted[2]}''` : `${dotted[1]}'`;
  return OPERATORS[found] ?? plainCharacters(found.normalize("NFC"));
};

export interface Respelled {
  readonly text: string;
  /** Where a character of `text` came from in the source. Offsets must be asked for in rising order. */
  readonly origin: (offset: number) => number;
}

export const respell = (source: Source): Respelled => {
  if (!MAY_BE_UNUSUAL.test(source.text)) return { text: source.text, origin: (offset) => offset };
  const changes: { readonly from: number; readonly to: number; readonly at: number; readonly after: number }[] = [];
  let [text, read, next] = ["", 0, 0];
  for (const match of source.text.matchAll(UNUSUAL)) {
    text += source.text.slice(read, match.index);
    const from = text.length;
    text += respellOne(source, match);
    read = match.index + match[0].length;
    changes.push({ from, to: text.length, at: match.index, after: read });
  }
  const origin = (offset: number): number => {
    while (next < changes.length && changes[next].from <= offset) next++;
    const change = changes[next - 1];
    return change === undefined ? offset : offset < change.to ? change.at : change.after + offset - change.to;
  };
  return { text: text + source.text.slice(read), origin };
};

const INVERSES = ["sin", "cos", "tan", "sinh", "cosh", "tanh"].flatMap((f): [string, string][] => [
  [`arc${f}`, `a${f}`],
  ...(f.endsWith("h") ? [[`ar${f}`, `a${f}`] as [string, string]] : []),
]);

/** Every known name in lower case, with the name that it stands for. */
export const KNOWN: ReadonlyMap<string, string> = new Map([
  ...[...FUNCTION_NAMES, "atan2", "pow", "pi"].map((name): [string, string] => [name, name]),
  ...INVERSES,
  ["ln", "log"],
  ["arctan2", "atan2"],
  ["fabs", "abs"],
]);

/** `Sin`, `LN` and `arctan` are `sin`, `log` and `atan`. Other names keep their case. */
export const plainName = (name: string): string => KNOWN.get(name.toLowerCase()) ?? name;
