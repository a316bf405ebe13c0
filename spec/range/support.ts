import { type Enclosure, Rational } from "cotensor";
import { type Bounds, atMost } from "../support/mpfr.js";

export const q = (x: number | string) => Rational.constant(x);

/** Whether an enclosure, or its printed form, holds a number or all that lies between two. */
export const holds = (e: Enclosure | readonly string[], x: Rational | Bounds | number | string) => {
  const [lo, hi] = "lo" in e ? [e.lo, e.hi] : e.map(q);
  const [a, b] = Array.isArray(x) ? x : [Rational.constant(x as any), Rational.constant(x as any)];
  return atMost(lo, a) && atMost(b, hi);
};

export const isNoWider = (e: Enclosure | readonly string[], width: string) => {
  const [lo, hi] = "lo" in e ? [e.lo, e.hi] : e.map(q);
  return atMost(Rational.sub(hi, lo), q(width));
};

/** An enclosure as JSON and as text. */
export const printings = (e: Enclosure): string[][] => {
  const [lo, hi = lo] = String(e).replace(/[[\]]/g, "").split(", ");
  return [e.toJSON(), [lo, hi]];
};

export const FORMS = ["taylor2", "lagrange3", "lagrange4", "hermite4", "hermite4-cheap"] as const;
