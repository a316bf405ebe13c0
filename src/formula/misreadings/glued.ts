/** Names that look like a product or a call whose sign or parentheses were left out: `xy`, `pix`, `sint`. */
import { isFunctionName } from "../../number/functions/index.js";
import { GREEK } from "../../language/syntax/names.js";
import { plainName } from "../../language/syntax/spelling.js";

const FACTOR = new RegExp(String.raw`(?:${GREEK}|\p{L})\d*`, "giu");
/** A Greek letter is seldom part of a word, and these Latin ones are seldom anything but variables. */
const TELLING = new RegExp(String.raw`^(?:${GREEK}|[xyzt]\d*|\p{Script=Greek}\d*)$`, "u");
/** A differential, an abbreviation, or anything long, subscripted or in another script. */
const WHOLE = /^(?:[dΔδ]\D+|inf|max|min|lam|.{13,})$|[^\p{Script=Latin}\p{Script=Greek}\d]/u;

export const factorsOf = (name: string): string[] => name.match(FACTOR) ?? [];

/**
 * What was probably meant by a name, such as `x*y` or `sin(t)`. `others` are the names of the text. Any word is a
 * product of letters, so a split of three or more counts only if all but a leading coefficient are telling.
 */
export const unglued = (name: string, others: ReadonlySet<string>): string | undefined => {
  const isTelling = (factor: string): boolean => TELLING.test(factor) || others.has(factor);
  const product = (word: string): string | undefined => {
    const factors = factorsOf(word);
    const fits =
      factors.length === 2
        ? factors.some(isTelling) || /^[a-z]{2}$/.test(word)
        : factors.slice(1).every(isTelling) || (word.endsWith("e") && factors.slice(0, -1).every(isTelling));
    return factors.length > 1 && fits ? factors.join("*") : undefined;
  };
  const call = (start: number, end: number): string | undefined => {
    const [f, rest] = [plainName(name.slice(start, end)), name.slice(end)];
    const [multiple, word] = [/^\d*/.exec(rest)?.[0], rest.replace(/^\d*/, "")];
    const argument = word === "" || isTelling(word) ? word : isTelling(word.slice(-1)) ? product(word) : undefined;
    if (!isFunctionName(f) || argument === undefined) return undefined;
    return `${start > 0 ? `${name[0]}*` : ""}${f}(${[multiple, argument].filter(Boolean).join("*")})`;
  };
  if (name.length === 1 || WHOLE.test(name) || factorsOf(name).length === 1) return undefined;
  for (const start of [0, 1])
    for (let end = name.length - 1; end > start + 1; end--) {
      const found = call(start, end);
      if (found !== undefined) return found;
    }
  return product(name);
};

/** The end of a refusal that a glued name among `names` may have caused. */
export const gluedHint = (names: readonly string[], others: readonly string[]): string => {
  const known = new Set(others);
  const name = names.find((candidate) => unglued(candidate, known) !== undefined);
  return name === undefined ? "" : ` If ${name} means ${unglued(name, known)}, write it so.`;
};
