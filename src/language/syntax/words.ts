/** Names that stand for something else in some texts: a product in LaTeX, a separator, or a constant of Mathematica. */
import { isLatex } from "./latex.js";
import { isGreek, isReciprocalFunction } from "./names.js";
import type { Source } from "./source.js";
import { KNOWN } from "./spelling.js";
import { JOINING_WORDS, type Survey } from "./survey.js";
import type { Token } from "./tokens.js";

/** A longer run of letters is more likely a word than a product. */
const SHORT_RUN = /^[a-zA-Z]{2,3}(?=$|_)/;

/** A word that joins statements is text in LaTeX, or has a statement after it. */
const JOINS = /^(?:\\|[a-z]+\s+[\p{L}\\∂])/u;

/** The factors of `xy`, `uu_x`, `a_1x` and `u_xu_y`. */
const factorsIn = (name: string): string[] => {
  const run = SHORT_RUN.exec(name)?.[0];
  if (run !== undefined && (KNOWN.has(run.toLowerCase()) || isGreek(run) || isReciprocalFunction(run))) return [name];
  if (run !== undefined) return [...run.slice(0, -1), ...factorsIn(name.slice(run.length - 1))];
  const [, first, rest] = /^([a-zA-Z]+_(?:\d+(?=[a-zA-Z])|[a-zA-Z](?=[a-zA-Z]_)))(.{1,30})$/.exec(name) ?? [];
  return first === undefined ? [name] : [first, ...factorsIn(rest)];
};

/** The tokens that a name stands for, or undefined if it stands for itself. `before` is the text of the last token. */
export const wordReader = (
  source: Source,
  survey: () => Survey,
): ((name: Token, before: string) => Token[] | undefined) => {
  const [inLatex, hasBracket] = [isLatex(source), source.text.includes("[")];
  const isFree = (name: string): boolean => !survey().given.has(name);
  return (token, before) => {
    const { text, at } = token;
    if (
      hasBracket &&
      (text === "E" || text === "I") &&
      survey().hasSquareCall &&
      isFree(text) &&
      isFree(text.toLowerCase())
    )
      return [{ ...token, text: text.toLowerCase() }];
    if (
      JOINING_WORDS.has(text) &&
      isFree(text) &&
      source.text.includes("=") &&
      JOINS.test(source.text.slice(at, at + 20))
    )
      return [{ kind: "symbol", text: ";", at }];
    // A name that does not start where its token does came from a command, such as \mathrm{Re} or \mu.
    if (!inLatex || before === "_" || source.text[at] !== text[0]) return undefined;
    if (survey().valued.has(text) || (!isFree(text) && survey().called.has(text))) return undefined;
    if (text.startsWith("d") && isFree("d")) return undefined;
    const factors = factorsIn(text);
    return factors.length > 1 ? factors.map((factor) => ({ kind: "name", text: factor, at })) : undefined;
  };
};
