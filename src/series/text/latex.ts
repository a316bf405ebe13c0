/** Mathematics in LaTeX, for use inside math mode. Nothing that a user named or a domain printed can act as a command. */
import type { Notation } from "./print.js";

// prettier-ignore
const GREEK: ReadonlyMap<string, string> = new Map([
  ["α", "alpha"], ["β", "beta"], ["γ", "gamma"], ["δ", "delta"], ["ε", "epsilon"], ["ζ", "zeta"], ["η", "eta"],
  ["θ", "theta"], ["ι", "iota"], ["κ", "kappa"], ["λ", "lambda"], ["μ", "mu"], ["ν", "nu"], ["ξ", "xi"], ["π", "pi"],
  ["ρ", "rho"], ["σ", "sigma"], ["τ", "tau"], ["υ", "upsilon"], ["φ", "phi"], ["χ", "chi"], ["ψ", "psi"],
  ["ω", "omega"], ["Γ", "Gamma"], ["Δ", "Delta"], ["Θ", "Theta"], ["Λ", "Lambda"], ["Ξ", "Xi"], ["Π", "Pi"],
  ["Σ", "Sigma"], ["Φ", "Phi"], ["Ψ", "Psi"], ["Ω", "Omega"],
]);

const SPELLED: Readonly<Record<string, string>> = { "\\": "\\backslash ", "^": "\\wedge ", "~": "\\sim " };

const escaped = (text: string): string => text.replace(/[\\^~{}$&#%_]/g, (c) => SPELLED[c] ?? `\\${c}`);

const word = (text: string): string => {
  const greek = GREEK.get(text) ?? [...GREEK.values()].find((name) => name === text);
  return greek !== undefined ? `\\${greek}` : /^(\p{L}|\d+)$/u.test(text) ? text : `\\mathit{${escaped(text)}}`;
};

/** `x1` and `x_1` have a subscript, and `theta` is a Greek letter. */
const name = (text: string): string => {
  const parts = /^(\p{L}+)(?:_([\p{L}\d]+)|(\d+))$/u.exec(text);
  return parts === null ? word(text) : `${word(parts[1])}_{${word(parts[2] ?? parts[3])}}`;
};

const number = (text: string): string =>
  escaped(text)
    .replace(/(?<![\d.])(\d+)\/(\d+)/g, "\\frac{$1}{$2}")
    .replace(/(\d)e\+?(-?\d+)/gi, "$1 \\times 10^{$2}")
    .replace(/±/g, "\\pm ");

export const LATEX: Notation = {
  number,
  name,
  power: (base, n) => `${base}^{${n}}`,
  parenthesized: (text) => `\\left(${text}\\right)`,
  norm: (text) => `\\lVert ${text} \\rVert`,
  times: " ",
};
