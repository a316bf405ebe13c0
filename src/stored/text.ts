/** The stored format as readable mathematics. */
import { powersOf, printTerms } from "../series/print.js";
import type { Stored, StoredFunction, StoredNumber } from "./format.js";

const WIDTH = 100;

export const showStored = (x: StoredNumber): string => {
  if (typeof x === "string") return x;
  if (!("re" in x)) return x[0] === x[1] ? x[0] : `[${x[0]}, ${x[1]}]`;
  const im = `${x.im.replace(/^(-?)1$/, "$1")}i`;
  return x.im === "0" ? x.re : x.re === "0" ? im : `${x.re} ${im.startsWith("-") ? `- ${im.slice(1)}` : `+ ${im}`}`;
};

/** `x`, `(x - 2)` or `(x + 2)`. */
const offset = (name: string, center: StoredNumber = "0"): string => {
  const c = showStored(center);
  if (c === "0") return name;
  return / [+-] /.test(c) ? `(${name} - (${c}))` : c.startsWith("-") ? `(${name} + ${c.slice(1)})` : `(${name} - ${c})`;
};

/** Fills lines with whole pieces. Later lines start under the first term. */
const wrap = (head: string, pieces: readonly string[]): string => {
  const lines = [`${head} ${pieces[0]}`];
  for (const piece of pieces.slice(1)) {
    if (lines[lines.length - 1].length + piece.length >= WIDTH) lines.push(" ".repeat(Math.min(head.length, 20) - 2));
    lines[lines.length - 1] += ` ${piece}`;
  }
  return lines.join("\n");
};

const describeFunction = (stored: Stored, name: string, { terms, bound }: StoredFunction): string => {
  const { variables, basis, center, order, box } = stored;
  const head = `${name}(${variables.join(", ")}) =`;
  const bases = variables.map((variable, k): string => offset(variable, center?.[k]));
  const letter = basis === "chebyshev" ? "T" : "N";
  const pieces = printTerms(
    terms,
    showStored,
    basis === "taylor" ? powersOf(bases) : (k, n): string => `${letter}${n}(${variables[k]})`,
  );
  if (bound !== undefined) {
    const sides = (box ?? []).map(([lo, hi], k): string => `${lo} ≤ ${variables[k]} ≤ ${hi}`);
    return `${wrap(head, pieces)}\nThe error is proved to be at most ${bound} for ${sides.join(", ")}.`;
  }
  if (order === undefined) return wrap(head, pieces);
  const small = bases.length === 1 ? bases[0] : `|${bases.join(", ")}|`;
  return wrap(head, [...pieces, `+ O(${small}${order === 0 ? "" : `^${order + 1}`})`]);
};

export const describeStored = (stored: Stored): string => {
  const functions = Object.entries(stored.functions).map(([name, f]): string => describeFunction(stored, name, f));
  const legend = {
    taylor: [],
    chebyshev: ["Tk is the Chebyshev polynomial of degree k, with the range of its variable mapped to [-1, 1]."],
    newton: [
      wrap("Nk(x) is the product of x - c over the first k nodes c:", stored.nodes?.length ? stored.nodes : ["none"]),
    ],
  };
  return [...functions, ...legend[stored.basis]].join("\n");
};
