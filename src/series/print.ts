/** Polynomials as plain text. */
import type { MultiIndex } from "../cotensor/monomial.js";

/** The text of the n-th basis function of variable k, for n from 1 up. */
export type Power = (k: number, n: number) => string;

/** `x`, `x^2`, … for each of the bases. */
export const powersOf =
  (bases: readonly string[]): Power =>
  (k, n): string =>
    n === 1 ? bases[k] : `${bases[k]}^${n}`;

/** Whether a printed number is a sum, such as `1 + 2i`, and so needs parentheses as a factor. */
const isSum = (text: string): boolean => !text.startsWith("[") && /[^eEpP][+\-±]/.test(text);

const printTerm = (coefficient: string, index: MultiIndex, power: Power): string => {
  const powers = index.flatMap((n, k): string[] => (n === 0 ? [] : [power(k, n)]));
  const monomial = powers.join("*");
  const factor = isSum(coefficient) ? `(${coefficient})` : coefficient;
  if (monomial === "") return factor;
  return factor === "1" ? monomial : factor === "-1" ? `-${monomial}` : `${factor}*${monomial}`;
};

/** The terms of a sum, each but the first with its `+ ` or `- `. */
export const printTerms = <A>(
  terms: readonly { readonly index: MultiIndex; readonly value: A }[],
  show: (value: A) => string,
  power: Power,
): string[] =>
  terms.length === 0
    ? ["0"]
    : terms.map(({ index, value }, k): string => {
        const text = printTerm(show(value), index, power);
        return k === 0 ? text : text.startsWith("-") ? `- ${text.slice(1)}` : `+ ${text}`;
      });
