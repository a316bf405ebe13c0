/** The stored format as one LaTeX formula, for math mode with amsmath. */
import { LATEX } from "../series/text/latex.js";
import type { Stored, StoredFunction } from "./format.js";
import { filled, sumOf } from "./text.js";

/** About as much source as fills a line of print. */
const WIDTH = 140;

const linesOf = (stored: Stored, name: string, f: StoredFunction): string[] => {
  const { variables, basis, box = [] } = stored;
  const names = variables.map(LATEX.name);
  const pieces = sumOf(stored, f, LATEX, (k, n) => `${basis === "chebyshev" ? "T" : "N"}_{${n}}(${names[k]})`);
  if (f.bound !== undefined) pieces.push(`\\pm ${LATEX.number(f.bound)}`);
  const lines = filled(`${LATEX.name(name)}(${names.join(", ")}) &=`, "&\\quad", WIDTH, pieces);
  if (f.bound === undefined) return lines;
  const sides = box.map(([lo, hi], k) => `${LATEX.number(lo)} \\le ${names[k]} \\le ${LATEX.number(hi)}`);
  return [...lines, `&\\quad \\text{for } ${sides.join(",\\ ")}`];
};

/** What the basis functions are, where they are not powers. */
const legendOf = ({ basis, variables, box = [], nodes = [] }: Stored): string[] => {
  const x = LATEX.name(variables[0]);
  if (basis === "newton")
    return [`N_{k}(${x}) &= \\prod_{j<k} (${x} - c_{j}),\\quad c = (${nodes.map(LATEX.number).join(", ")})`];
  if (basis === "taylor") return [];
  return box.map(([lo, hi], k) => {
    const y = LATEX.name(variables[k]);
    const ends = `a = ${LATEX.number(lo)},\\ b = ${LATEX.number(hi)}`;
    return `T_{k}(${y}) &= \\cos\\left(k \\arccos \\frac{2 ${y} - a - b}{b - a}\\right),\\quad ${ends}`;
  });
};

export const storedLatex = (stored: Stored): string => {
  const functions = Object.entries(stored.functions).flatMap(([name, f]) => linesOf(stored, name, f));
  const lines = [...functions, ...legendOf(stored)];
  return lines.length === 1
    ? lines[0].replace(" &= ", " = ")
    : `\\begin{aligned}\n${lines.join(" \\\\\n")}\n\\end{aligned}`;
};
