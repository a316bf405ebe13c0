import { type Enclosure, Rational } from "cotensor";
import fc from "fast-check";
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

/** Formulas in x and y that are defined for x and y from −1 to 1. */
export const formulas = fc.letrec<{ f: string }>((tie) => ({
  f: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom("x", "y", "(x - 0.3)", "(2*y + x)", "0.7"),
    fc.tuple(tie("f"), fc.constantFrom("+", "-", "*"), tie("f")).map(([a, op, b]) => `(${a} ${op} ${b})`),
    fc
      .tuple(
        fc.constantFrom(
          ..."sin(#) cos(#) atan(#) abs(#) tanh(#) sinc(#) erf(#) (#)^3 exp(sin(#)) sqrt(abs(#)) cbrt(#)".split(" "),
          ..."1/(2+cos(#)) log(1+(#)^2) asin(sin(#)/2) atan2(#,2+x) (2+y)^sin(#)".split(" "),
        ),
        tie("f"),
      )
      .map(([outer, a]) => `(${outer.replace("#", a)})`),
  ),
})).f;
