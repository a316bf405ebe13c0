/** The stored format as readable mathematics. */
import { showComplex } from "../number/complex/value.js";
import { type Notation, PLAIN, type Power, offsetOf, orderTerm, powersOf, printTerms } from "../series/text/print.js";
import type { Stored, StoredFunction, StoredNumber } from "./format.js";

const WIDTH = 100;

const showStored = (x: StoredNumber): string => {
  if (typeof x === "string") return x;
  if (!("re" in x)) return x[0] === x[1] ? x[0] : `[${x[0]}, ${x[1]}]`;
  return showComplex(x.re, x.im);
};

/** The terms of a function, and the order term of a series without a bound. `other` writes a basis but Taylor's. */
export const sumOf = (stored: Stored, { terms, bound }: StoredFunction, N: Notation, other: Power): string[] => {
  const { variables, basis, center, order } = stored;
  const bases = variables.map((variable, k) => offsetOf(N, variable, showStored(center?.[k] ?? "0")));
  const pieces = printTerms(terms, showStored, basis === "taylor" ? powersOf(bases, N) : other, N);
  return bound !== undefined || order === undefined ? pieces : [...pieces, `+ ${orderTerm(bases, order, N)}`];
};

/** Fills lines of a width with whole pieces. The first starts with `head`, and the others with `indent`. */
export const filled = (head: string, indent: string, width: number, pieces: readonly string[]): string[] => {
  const lines = [`${head} ${pieces[0]}`];
  for (const piece of pieces.slice(1)) {
    if (lines[lines.length - 1].length + piece.length >= width) lines.push(indent);
    lines[lines.length - 1] += ` ${piece}`;
  }
  return lines;
};

/** Later lines start under the first term. */
const wrap = (head: string, pieces: readonly string[]): string =>
  filled(head, " ".repeat(Math.min(head.length, 20) - 2), WIDTH, pieces).join("\n");

const describeFunction = (stored: Stored, name: string, f: StoredFunction): string => {
  const { variables, basis, box = [] } = stored;
  const letter = basis === "chebyshev" ? "T" : "N";
  const pieces = sumOf(stored, f, PLAIN, (k, n) => `${letter}${n}(${variables[k]})`);
  const sum = wrap(`${name}(${variables.join(", ")}) =`, pieces);
  if (f.bound === undefined) return sum;
  const sides = box.map(([lo, hi], k) => `${lo} ≤ ${variables[k]} ≤ ${hi}`);
  const relative = f.relativeBound === undefined ? "" : `, and the relative error at most ${f.relativeBound},`;
  return `${sum}\nThe error is proved to be at most ${f.bound}${relative} for ${sides.join(", ")}.`;
};

export const describeStored = (stored: Stored): string => {
  const functions = Object.entries(stored.functions).map(([name, f]) => describeFunction(stored, name, f));
  const legend = {
    taylor: [],
    chebyshev: ["Tk is the Chebyshev polynomial of degree k, with the range of its variable mapped to [-1, 1]."],
    newton: [
      wrap("Nk(x) is the product of x - c over the first k nodes c:", stored.nodes?.length ? stored.nodes : ["none"]),
    ],
  };
  return [...functions, ...legend[stored.basis]].join("\n");
};
