/** Mathematics as people type and paste it, respelled in the plain form that the tokens are read from. */
import { FUNCTION_NAMES } from "../../number/functions/index.js";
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
    // Any other member, such as Math.LN2, would be read as a variable.
    String.raw`(?<module>\b(?:Math|math|numpy|np)\.(?:E\b|(?=(?:pi|PI|Pi|e)\b|[A-Za-z]\w*\s*\()))`,
    String.raw`_\{(?<braced>[\p{L}\d]{1,99})\}`,
    `(?<superscript>[${SUPERSCRIPTS}]+)`,
    `(?<subscript>[${SUBSCRIPTS}]+)`,
    String.raw`(?<fraction>[¼-¾⅐-⅞])`,
    String.raw`\*\*|[:=]=|\p{L}\p{M}+|[^\t\n\r !#-_a-z|]`,
  ].join("|"),
  "gu",
);

const OPERATORS: Readonly<Record<string, string>> = { "**": "^", "==": "=", ":=": "=" };

const plainCharacters = (text: string): string =>
  [...text]
    .map((c): string => PLAIN.get(c) ?? [...c.normalize("NFKC")].map((d): string => PLAIN.get(d) ?? d).join(""))
    .join("");

const respellOne = (source: Source, { 0: found, index, groups = {} }: RegExpExecArray): string => {
  if (groups.comment !== undefined) return " ";
  if (groups.module !== undefined) return found.endsWith("E") ? " e" : " ";
  if (groups.braced !== undefined) return `_${groups.braced}`;
  if (groups.superscript !== undefined) return `^(${plainCharacters(found)})`;
  if (groups.subscript !== undefined) return plainCharacters(found).replace(/^\D/, "_$&");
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
const KNOWN: ReadonlyMap<string, string> = new Map([
  ...[...FUNCTION_NAMES, "atan2", "pow", "pi"].map((name): [string, string] => [name, name]),
  ...INVERSES,
  ["ln", "log"],
  ["arctan2", "atan2"],
  ["fabs", "abs"],
]);

/** `Sin`, `LN` and `arctan` are `sin`, `log` and `atan`. Other names keep their case. */
export const plainName = (name: string): string => KNOWN.get(name.toLowerCase()) ?? name;

const editDistance = (a: string, b: string): number => {
  let row = Array.from({ length: b.length + 1 }, (_, j): number => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
};

/** What a name that is no function may have been meant as: `sin` for `sine`, and `x*sin` for `xsin`. */
export const nearestFunction = (name: string): string | undefined => {
  if (name.length < 3 || name.length > 20) return undefined;
  const lower = name.toLowerCase();
  if (KNOWN.has(lower.slice(1)) && /^[t-z]/.test(lower)) return `${name[0]}*${plainName(name.slice(1))}`;
  const distance = (known: string): number => editDistance(lower, known) - (lower.startsWith(known) ? 0.5 : 0);
  const nearest = [...KNOWN.keys()].reduce((best, known): string => (distance(known) < distance(best) ? known : best));
  return distance(nearest) <= (name.length > 3 ? 2 : 1) ? KNOWN.get(nearest) : undefined;
};
