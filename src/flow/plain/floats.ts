/** The numbers that a plain flow computes with. */
import { centerOf } from "../../box/span.js";
import type { Ball } from "../../number/ball.js";
import type { Domain } from "../../number/domain.js";
import type { Enclosing } from "../../number/enclosing.js";
import type { Fraction } from "../../number/fraction.js";
import { fromNumber } from "../../number/fraction/binary64.js";
import { digitsOf, printRounded } from "../../number/fraction/decimal.js";
import { Interval } from "../../number/interval.js";
import { Real } from "../../number/real.js";
import { roughLog2 } from "../step-size.js";

/** The way to balls of any precision, and back from their midpoints. */
export interface Widening<A> {
  readonly up: (B: Enclosing<Ball>, a: A) => Ball;
  readonly down: (B: Enclosing<Ball>, b: Ball) => A;
}

/** A domain used as floating point. */
export interface Floats<A> {
  readonly K: Domain<A>;
  readonly bits: number;
  /** The value without what the domain tracks beyond it. */
  readonly round: (a: A) => A;
  readonly log2Size: (a: A) => number;
  readonly toNumber: (a: A) => number;
  /** Absent if the values are series in the initial state, of which `toNumber` gives the constant term. */
  readonly widening?: Widening<A>;
}

/** Floats A with the enclosures E in which their polynomials are searched for zeros. */
export interface Numbers<A, E> extends Floats<A> {
  readonly E: Enclosing<E>;
  readonly enclose: (a: A) => E;
  readonly middle: (e: E) => A;
  readonly exact: (a: A) => Fraction;
  readonly print: (a: A) => string;
}

export const DOUBLES: Numbers<number, Interval> = {
  K: Real,
  bits: 53,
  round: (a) => a,
  log2Size: roughLog2,
  toNumber: (a) => a,
  widening: { up: (B, a) => B.constant(a), down: (B, b) => (B.isFinite(b) ? B.toNumber(b) : NaN) },
  E: Interval,
  enclose: Interval.constant,
  middle: Interval.toNumber,
  exact: fromNumber,
  print: String,
};

export const midpoints = (K: Enclosing<Ball>): Numbers<Ball, Ball> => {
  const round = (a: Ball): Ball => (K.isFinite(a) ? K.midpoint(a) : a);
  const exact = (a: Ball): Fraction => centerOf(K.bounds(a));
  const print = (a: Ball): string => printRounded(exact(a), digitsOf(K.bits) - 1, "nearest");
  const widening: Widening<Ball> = { up: (_, a) => round(a), down: (_, b) => round(b) };
  const { bits, log2Size, toNumber } = K;
  return { K, bits, round, log2Size, toNumber, widening, E: K, enclose: (a) => a, middle: round, exact, print };
};
