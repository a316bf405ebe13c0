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
const formulas: fc.Arbitrary<Formula> = fc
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
const boxes = fc
  .tuple(eighths(-8, 0), eighths(1, 8), fc.array(fc.nat(1024), { minLength: 6, maxLength: 6 }))
  .map(([a, b, steps]) => ({
    a,
    b,
    on: `x=${a}..${b}`,
    points: [a, b, ...steps.map((k) => a + ((b - a) * k) / 1024)],
  }));

export type Box = typeof boxes extends fc.Arbitrary<infer T> ? T : never;

/** The least distance that a regular formula keeps from a singular point of its parts, and their greatest size. */
const [MARGIN, LARGEST] = [1 / 8, 100];

/**
 * Whether the formula is defined at 129 points of the box, with every part of modest size and well away from its
 * singular points. This only chooses the cases in which an answer is due, so samples in binary64 are enough.
 */
const isRegular = (f: Formula, { a, b }: Box): boolean => {
  const at = (f: Formula, x: number): number => {
    if (!Array.isArray(f)) return f === "x" ? x : (f as number);
    const [op, u, v] = [f[0], at(f[1], x), at(f[2] ?? 0, x)];
    const distance = { log: u, sqrt: u, tan: Math.abs(Math.cos(u)), div: Math.abs(v) }[op as string] ?? Infinity;
    const value = { add: u + v, sub: u - v, mul: u * v, div: u / v }[op as string] ?? (Math as any)[op](u);
    return distance >= MARGIN && Math.abs(value) <= LARGEST ? value : NaN;
  };
  return Array.from({ length: 129 }, (_, k) => at(f, a + ((b - a) * k) / 128)).every(Number.isFinite);
};

/** A formula with a box on which it is regular. */
export const regularCases = fc.tuple(formulas, boxes).filter(([f, box]) => isRegular(f, box));

const isDefined = (f: Formula, x: number): boolean => {
  try {
    valueOf(f, x);
    return true;
  } catch {
    return false;
  }
};

/** A formula with a box, at an end of which MPFR finds it undefined, though it is defined at 0. */
export const singularCases = fc
  .tuple(formulas, fc.constantFrom("log", "sqrt"), formulas, boxes)
  .map(([f, op, g, box]): [Formula, Box] => [add(f, [op, add(mul(mul(4, "x"), g), 1 / 4)]), box])
  .filter(([f, { a, b }]) => isDefined(f, 0) && !(isDefined(f, a) && isDefined(f, b)));
