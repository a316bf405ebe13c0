/** An approximation as source code with binary64 coefficients, and a bound on the error of running that code. */
import { centerOf, isPoint, radiusOf } from "../../box/span.js";
import { CotensorError } from "../../common/error.js";
import type { Frame } from "../../box/frame.js";
import { substituted } from "../../polynomial/monomial.js";
import { toChebyshev } from "../../polynomial/newton.js";
import { bitsToConvert, monomialsOf, storedDegree } from "../../model/store.js";
import { Ball, type BallDomain } from "../../number/ball.js";
import { type Rounding, fromNumber, toNumber } from "../../number/fraction/binary64.js";
import { printBound, printExact } from "../../number/fraction/decimal.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { horner } from "../../polynomial/horner.js";
import type { Stored } from "../../stored/format.js";
import { type Coefficient, termsOf } from "../../polynomial/coefficient.js";
import { type Computed, clenshawRoundoff, computedOffset, computedProduct, computedSum } from "./roundoff.js";

export const LANGUAGES = ["ts", "c"] as const;

export type EmitLanguage = (typeof LANGUAGES)[number];

const rounded = (q: Fraction, rounding?: Rounding): number => {
  const x = toNumber(q, rounding);
  if (Number.isFinite(x)) return x;
  throw new CotensorError("inexact", "the box or a coefficient overflows binary64, so no code is written. Rescale it.");
};

/** The shortest decimal that reads back as x. C needs it to look like no integer. */
const literal = (x: number): string => (/^-?\d+$/.test(String(x)) ? `${x}.0` : String(x));

interface Rounded {
  readonly centers: readonly number[];
  readonly radii: readonly number[];
  readonly terms: readonly Coefficient<number>[];
  /** On the distance from the stored polynomial to the one with these coefficients, in exact arithmetic. */
  readonly moved: Ball;
}

/** Lines of code and an expression, and a bound on the distance from its value to the exact value of their polynomial. */
interface Body {
  readonly lines: readonly string[];
  readonly value: string;
  readonly roundoff: Ball;
}

/** A polynomial Π (x − zⱼ)·q for a function Π (x − zⱼ)·g. */
export interface Factored {
  readonly zeros: readonly Fraction[];
  readonly quotient: Stored;
  /** On |q/g − 1| and on |1/g|. */
  readonly bound: string;
  readonly inverse: Ball;
}

export interface Code {
  readonly text: string;
  /** On the error of the code as it runs, or on its relative error. It is a decimal, rounded up. */
  readonly bound: string;
}

/**
 * The code's centres m and radii r are binary64 numbers, and m ± r covers the box. The polynomial is expanded again in
 * Tₖ((x − m)/r) or in (x − m)ᵏ, which are at most 1 and rᵏ there. Rounding its coefficients adds that weighted sum.
 */
const inBinary64 = (K: BallDomain, frame: Frame, stored: Stored): Rounded => {
  const isTaylor = stored.basis === "taylor";
  const centers = frame.box.map((side) => rounded(centerOf(side)));
  const radii = frame.box.map(([lo, hi], k) => {
    const m = fromNumber(centers[k]);
    return Math.max(rounded(Q.sub(hi, m), "up"), rounded(Q.sub(m, lo), "up"));
  });
  let terms = monomialsOf(K, frame, stored);
  frame.box.forEach((side, k) => {
    const inT = (q: Fraction): Ball => (isPoint(side) ? K.zero : K.constant(Q.div(q, radiusOf(side))));
    const shift = inT(Q.sub(fromNumber(centers[k]), centerOf(side)));
    terms = substituted(K, terms, k, inT(isTaylor ? Q.ONE : fromNumber(radii[k])), shift);
  });
  if (!isTaylor) {
    const monomials = terms.map(({ value }) => value);
    terms = termsOf(toChebyshev(K, [K.zero], monomials));
  }
  const values = terms.map(({ value }) => (K.containsZero(value) ? 0 : rounded(K.bounds(K.midpoint(value))[0])));
  const lost = terms.map(({ value }, i) => K.magnitude(K.sub(value, K.constant(values[i]))));
  const weights = terms.map(({ index }) =>
    index.reduce((w, n, k) => (isTaylor ? K.mul(w, K.powInteger(K.constant(radii[k]), n)) : w), K.one),
  );
  const moved = K.dot(lost, weights);
  return { centers, radii, terms: terms.map(({ index }, i) => ({ index, value: values[i] })), moved };
};

const SYNTAX = {
  ts: {
    open: (name: string, xs: string[]) =>
      `export function ${name}(${xs.map((x) => `${x}: number`).join(", ")}): number {`,
    constant: "const",
    variable: "let",
    counter: "let",
    list: ["const c = [", "];"],
  },
  c: {
    open: (name: string, xs: string[]) => `double ${name}(${xs.map((x) => `double ${x}`).join(", ")}) {`,
    constant: "const double",
    variable: "double",
    counter: "int",
    list: ["static const double c[] = {", "};"],
  },
};

const offset = (x: string, m: number): string => (m === 0 ? x : `${x} ${m < 0 ? "+" : "-"} ${literal(Math.abs(m))}`);

/** `clenshawRoundoff` follows these very operations. */
const clenshawBody = (K: BallDomain, language: EmitLanguage, [x]: readonly string[], code: Rounded): Body => {
  const { centers, radii, terms } = code;
  const { constant, variable, counter, list } = SYNTAX[language];
  const lines = [
    list[0],
    ...terms.map(({ value }) => `  ${literal(value)},`),
    list[1],
    `${constant} t = (${offset(x, centers[0])}) / ${literal(radii[0])};`,
    `${variable} b1 = 0.0, b2 = 0.0;`,
    `for (${counter} k = ${terms.length - 1}; k > 0; k--) {`,
    `  ${constant} b0 = c[k] + 2.0 * t * b1 - b2;`,
    "  b2 = b1;",
    "  b1 = b0;",
    "}",
  ];
  const c = terms.map(({ value }) => K.constant(value));
  return { lines, value: "c[0] + t * b1 - b2", roundoff: clenshawRoundoff(K, c, centers[0]) };
};

/** An expression of the code. A power is its base, as a factor that stands `times` times. */
interface Written extends Computed {
  readonly text: string;
  readonly times?: number;
}

/** Horner's rule, run on an algebra that writes each operation down and bounds its error. Products go left to right. */
const hornerBody = (K: BallDomain, language: EmitLanguage, xs: readonly string[], code: Rounded): Body => {
  const { centers, radii, terms } = code;
  const { constant } = SYNTAX[language];
  const steps: string[] = [];
  const coefficient = (c: number): Written => ({ text: literal(c), size: K.constant(Math.abs(c)), error: K.zero });
  const writer = {
    constant: (): Written => coefficient(0),
    add: (a: Written, b: Written): Written => {
      const text = `s${steps.length}`;
      steps.push(`${constant} ${text} = ${a.text} + ${b.text};`);
      return { text, ...computedSum(K, a, b) };
    },
    mul: (a: Written, b: Written): Written =>
      Array.from({ length: b.times ?? 1 }).reduce<Written>(
        (product) => ({ text: `${product.text} * ${b.text}`, ...computedProduct(K, product, b) }),
        a,
      ),
    powInteger: (a: Written, times: number): Written => ({ ...a, times }),
  };
  const kept = terms.filter(({ value }) => value !== 0);
  const offsets = xs.map((_, k) => ({ text: `h${k}`, ...computedOffset(K, centers[k], radii[k]) }));
  const result = horner(writer, kept, coefficient, offsets);
  const isUsed = (k: number): boolean => kept.some(({ index }) => index[k] > 0);
  const starts = xs.map((x, k) => (isUsed(k) ? `${constant} h${k} = ${offset(x, centers[k])};` : `(void) ${x};`));
  const lines = [...starts.filter((_, k) => language === "c" || isUsed(k)), ...steps];
  return { lines, value: result.text, roundoff: result.error };
};

/**
 * The product of a computed q, which is within `error` of the stored one, with each x − zⱼ. It is g·(1 + δ) at first, with
 * |δ| ≤ bound + error·|1/g|. Each factor then brings two roundings of at most 2⁻⁵³, as a difference never underflows.
 */
const timesFactors = (K: BallDomain, x: string, value: string, error: Ball, factored: Factored): [string, Ball] => {
  const { zeros, bound, inverse } = factored;
  const odd = zeros.find((z) => Q.compare(fromNumber(rounded(z)), z) !== 0);
  if (odd !== undefined)
    throw new CotensorError(
      "inexact",
      `the zero at ${printExact(odd)} is no binary64 number, so no code keeps its relative error there. Shift the variable.`,
    );
  const first = K.add(K.one, K.add(K.constant(bound), K.mul(error, inverse)));
  const last = K.mul(first, K.powInteger(K.add(K.one, K.scale2(K.one, -53)), 2 * zeros.length));
  const bracketed = (text: string): string => (text.includes(" ") && zeros.length > 0 ? `(${text})` : text);
  return [[value, ...zeros.map((z) => offset(x, rounded(z)))].map(bracketed).join(" * "), K.sub(last, K.one)];
};

/** A factored polynomial gets a bound on its relative error. */
export const emit = (
  frame: Frame,
  given: Stored | Factored,
  formula: string,
  language: EmitLanguage,
  name: string,
): Code => {
  const [stored, factored] = "zeros" in given ? [given.quotient, given] : [given];
  if (!LANGUAGES.includes(language))
    throw new CotensorError("usage", `the language is one of ${LANGUAGES.join(", ")}, not ${String(language)}.`);
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw new CotensorError("usage", `${JSON.stringify(name)} is no name for a function. Use letters, digits and _.`);
  // A variable keeps its name unless that could be a keyword, or one of the code's own.
  const isPlain = frame.names.every((x) => /^[ad-jl-su-zA-HJ-Z]$/.test(x));
  const xs = frame.names.map((x, k) => (isPlain ? x : `x${k}`));
  const K = Ball(bitsToConvert(128, 2 * storedDegree(stored)));
  const code = inBinary64(K, frame, stored);
  const body = (stored.basis === "taylor" ? hornerBody : clenshawBody)(K, language, xs, code);
  const [value, error] = factored
    ? timesFactors(K, xs[0], body.value, K.add(code.moved, body.roundoff), factored)
    : [body.value, K.add(K.add(K.constant(stored.functions.f.bound as string), code.moved), body.roundoff)];
  const bound = printBound(K, error);
  const sides = frame.box.map(([lo, hi], k) => `${printExact(lo)} <= ${frame.names[k]} <= ${printExact(hi)}`);
  const comment = [
    `Approximates ${formula.replace(/\s+/g, " ").trim()} for ${sides.join(", ")}.`,
    ...(isPlain ? [] : [`The arguments are ${frame.names.join(", ")}.`]),
    `The ${factored ? "relative " : ""}error is proved to be at most ${bound}. That includes the rounding of this code,`,
    "in binary64 and to nearest, with or without fused multiply-add.",
    ...(factored?.zeros.length ? ["It holds unless a product in the last line overflows or underflows."] : []),
  ];
  const head = [...comment.map((line) => `// ${line}`), SYNTAX[language].open(name, xs)];
  return { text: [...head, ...[...body.lines, `return ${value};`].map((line) => `  ${line}`), "}"].join("\n"), bound };
};
