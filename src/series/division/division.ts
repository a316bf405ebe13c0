/** The quotient of a series by a unit. `cancellation.ts` divides by the others. */
import { CotensorError, hasCode } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { type Support, generatedBy, times } from "../../cotensor/support.js";
import { type Knot, Term, difference, over, product, tail } from "../../cotensor/term.js";
import { constantTerm, isKnownConstant } from "../calculus/constant.js";

/** Makes the error for a singular point, in the name of the function whose rule ran into it. */
export type Report = () => CotensorError;

/** Replaces a `domain` error of `work` by that function's own. */
export const reporting = <T>(report: Report | undefined, work: () => T): T => {
  try {
    return work();
  } catch (error) {
    throw report !== undefined && hasCode(error, "domain") ? report() : error;
  }
};

/** What the knot of a quotient is made of. */
export type Division<A, N extends number> = Required<Pick<Knot<A, N>, "define" | "bound" | "check">>;

/**
 * q = a/b solves q = (a − (b − b₀)·q)/b₀. Degree n of q reads a and b up to n, and q below n. Costs one product.
 *
 * The divisor may still be being defined, as in f = x/(1 − f). So it is taken for a unit, and checked afterwards.
 */
export const byUnit = <A, N extends number>(
  engine: Engine<A, N>,
  a: Term<A, N>,
  b: Term<A, N>,
  q: () => Term<A, N>,
  report?: Report,
): Division<A, N> => {
  const K = engine.domain;
  const bound = (): Support => times(a.support, generatedBy(b.support));
  const define = (): Term<A, N> => over(isKnownConstant(b) ? a : difference(a, product(tail(b), q())), b);
  const check = (): void => {
    const b0 = constantTerm(engine, b);
    const pole = (): CotensorError =>
      new CotensorError(
        "domain",
        isKnownConstant(b)
          ? `division by ${K.isKnownZero(b0) ? "zero" : `${K.show(b0)}, which may be zero`}.`
          : b.cyclic && q().cyclic && K.isKnownZero(b0)
            ? "division by a series that vanishes at the centre and depends on the quotient, so nothing can be cancelled. Multiply it out."
            : `division by a series whose constant term is ${K.show(b0)}: a pole at the centre. Expand at another point.`,
      );
    reporting(report ?? pole, () => K.div(K.one, b0));
  };
  return { define, bound, check };
};

/** a/b for a unit b. Its definition reads no coefficient. */
export const divide = <A, N extends number>(
  engine: Engine<A, N>,
  a: Term<A, N>,
  b: Term<A, N>,
  report?: Report,
): Term<A, N> => {
  const { define, bound, check } = byUnit(engine, a, b, () => q, report);
  const q: Term<A, N> = new Term({ kind: "knot", define, bound, check }, [a, b], bound());
  return q;
};
