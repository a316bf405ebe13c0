/** Random formulas in x, with their derivatives by rule and their values by MPFR. */
import fc from "fast-check";
import { Rational } from "cotensor";
import { mpfr } from "../support/mpfr.js";

export type Formula = "x" | number | readonly [string, Formula, Formula?];

const OPERATORS: Record<string, string> = { add: "+", sub: "-", mul: "*", div: "/" };
const add = (a: Formula, b: Formula): Formula => (a === 0 ? b : b === 0 ? a : ["add", a, b]);
const mul = (a: Formula, b: Formula): Formula => (a === 0 || b === 0 ? 0 : a === 1 ? b : b === 1 ? a : ["mul", a, b]);
const over = (a: Formula): Formula => ["div", 1, a];

const SLOPES: Record<string, (a: Formula) => Formula> = {
  exp: (a) => ["exp", a],
  expm1: (a) => ["exp", a],
  sin: (a) => ["cos", a],
  cos: (a) => mul(-1, ["sin", a]),
  tan: (a) => over(mul(["cos", a], ["cos", a])),
  sinh: (a) => ["cosh", a],
  cosh: (a) => ["sinh", a],
  tanh: (a) => over(mul(["cosh", a], ["cosh", a])),
  atan: (a) => over(add(1, mul(a, a))),
  asinh: (a) => over(["sqrt", add(1, mul(a, a))]),
  log: over,
  sqrt: (a) => over(mul(2, ["sqrt", a])),
};

export const derivative = (f: Formula): Formula => {
  if (!Array.isArray(f)) return f === "x" ? 1 : 0;
  const [op, a, b] = f;
  if (op in SLOPES) return mul(SLOPES[op](a), derivative(a));
  if (op === "div") return add(mul(derivative(a), over(b)), mul(mul(-1, derivative(b)), ["div", a, mul(b, b)]));
  if (op === "mul") return add(mul(derivative(a), b), mul(a, derivative(b)));
  return add(derivative(a), mul(op === "sub" ? -1 : 1, derivative(b)));
};

/** With `x` written as the given text. */
export const textOf = (f: Formula, x = "x"): string => {
  if (!Array.isArray(f)) return `(${f === "x" ? x : f})`;
  const [op, a, b] = f;
  return b === undefined ? `${op}(${textOf(a, x)})` : `(${textOf(a, x)} ${OPERATORS[op]} ${textOf(b, x)})`;
};

/** The value to some 400 bits, far beyond any bound that it is compared with. */
export const valueOf = (f: Formula, x: number | Rational): Rational => {
  if (!Array.isArray(f)) return Rational.constant(f === "x" ? x : (f as number));
  const [op, ...args] = f;
  return mpfr(
    op,
    args.map((a) => valueOf(a, x)),
    500,
  )[0];
};

const eighths = (min: number, max: number) => fc.integer({ min, max }).map((k) => k / 8);

/** Most are analytic on the box. Some have a pole or a branch point near it, or in it. */
export const formulas: fc.Arbitrary<Formula> = fc
  .letrec<{ f: Formula }>((tie) => ({
    f: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.tuple(eighths(-16, 16), eighths(-8, 8)).map(([a, b]) => add(mul(a || 1, "x"), b)),
      fc.tuple(fc.constantFrom("add", "sub", "mul"), tie("f"), tie("f")),
      fc.tuple(fc.constantFrom(...Object.keys(SLOPES).slice(0, -2)), tie("f")),
      fc.tuple(fc.constantFrom("log", "sqrt"), tie("f"), eighths(8, 40)).map(([op, a, c]): Formula => [op, add(a, c)]),
      fc.tuple(tie("f"), tie("f"), eighths(1, 16)).map(([a, b, c]): Formula => ["div", a, add(mul(b, b), c)]),
    ),
  }))
  .f.filter((f) => Array.isArray(f) && textOf(f).length > 25);

/** An interval round 0, and points in it, its ends first. */
export const boxes = fc
  .tuple(eighths(-8, 0), eighths(1, 8), fc.array(fc.nat(1024), { minLength: 6, maxLength: 6 }))
  .map(([a, b, steps]) => ({
    a,
    b,
    on: `x=${a}..${b}`,
    points: [a, b, ...steps.map((k) => a + ((b - a) * k) / 1024)],
  }));
