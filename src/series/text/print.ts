/** Polynomials as mathematics, in plain text or in another notation. */
import { CotensorError } from "../../common/error.js";
import type { MultiIndex } from "../../cotensor/monomial.js";
import type { Coefficient } from "../../polynomial/coefficient.js";

export const OUTPUTS = ["text", "latex", "csv"] as const;

/** How a polynomial is printed. */
export type Output = (typeof OUTPUTS)[number];

export const checkOutput = (output: Output): void => {
  if (!OUTPUTS.includes(output))
    throw new CotensorError("usage", `the output is one of ${OUTPUTS.join(", ")}, not ${String(output)}.`);
};

/** How the pieces of a formula are written. */
export interface Notation {
  /** A number, from its plain text. A leading minus sign stays in front. */
  readonly number: (text: string) => string;
  readonly name: (name: string) => string;
  readonly power: (base: string, n: number) => string;
  readonly parenthesized: (text: string) => string;
  readonly norm: (text: string) => string;
  /** What stands between factors. */
  readonly times: string;
}

export const PLAIN: Notation = {
  number: (text) => text,
  name: (name) => name,
  power: (base, n) => `${base}^${n}`,
  parenthesized: (text) => `(${text})`,
  norm: (text) => `|${text}|`,
  times: "*",
};

/** The text of the n-th basis function of variable k, for n from 1 up. */
export type Power = (k: number, n: number) => string;

/** `x`, `x^2`, … for each of the bases. */
export const powersOf =
  (bases: readonly string[], N: Notation = PLAIN): Power =>
  (k, n) =>
    n === 1 ? bases[k] : N.power(bases[k], n);

/** `x^2*y`, or `1`. */
export const printMonomial = (names: readonly string[], index: MultiIndex): string =>
  printTerm("1", index, powersOf(names), PLAIN);

/** Whether a printed number is a sum, such as `1 + 2i`, and so needs parentheses as a factor. */
export const isSum = (text: string): boolean => !text.startsWith("[") && /[^eEpP][+\-±]/.test(text);

/** `x`, `(x - 2)` or `(x + 2)`, for the printed centre c. */
export const offsetOf = (N: Notation, variable: string, c: string): string => {
  const x = N.name(variable);
  if (c === "0") return x;
  if (isSum(c)) return N.parenthesized(`${x} - ${N.parenthesized(N.number(c))}`);
  return N.parenthesized(c.startsWith("-") ? `${x} + ${N.number(c.slice(1))}` : `${x} - ${N.number(c)}`);
};

const printTerm = (coefficient: string, index: MultiIndex, power: Power, N: Notation): string => {
  const powers: string[] = [];
  for (let k = 0; k < index.length; k++) if (index[k] !== 0) powers.push(power(k, index[k]));
  const monomial = powers.join(N.times);
  const factor = isSum(coefficient) ? N.parenthesized(N.number(coefficient)) : N.number(coefficient);
  if (monomial === "") return factor;
  return factor === "1" ? monomial : factor === "-1" ? `-${monomial}` : `${factor}${N.times}${monomial}`;
};

/** The terms of a sum, each but the first with its `+ ` or `- `. */
export const printTerms = <A>(
  terms: readonly Coefficient<A>[],
  show: (value: A) => string,
  power: Power,
  N: Notation = PLAIN,
): string[] =>
  terms.length === 0
    ? ["0"]
    : terms.map(({ index, value }, k) => {
        const text = printTerm(show(value), index, power, N);
        return k === 0 ? text : text.startsWith("-") ? `- ${text.slice(1)}` : `+ ${text}`;
      });

/** What a series cut after `order` leaves out: `O(x^4)`, or `O(|x, y|^4)` in several variables. */
export const orderTerm = (bases: readonly string[], order: number, N: Notation = PLAIN): string => {
  const small = bases.length === 1 ? bases[0] : N.norm(bases.join(", "));
  return `O${N.parenthesized(order === 0 ? small : N.power(small, order + 1))}`;
};
