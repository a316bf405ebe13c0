/**
 * Horner's rule without end: Σ c_α·g^α as a tree of limits that unfolds on demand.
 *
 *     H(α) = c_α + Σⱼ gⱼ·H(α + eⱼ),   over the j from the last variable of α on.
 *
 * A node at depth k is only ever asked for degrees up to n − k, so the many deep nodes are cheap. A higher order
 * continues from a lower one, and degree n reads the g up to n, which lets them be defined through the sum.
 */
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, moved, origin } from "../../cotensor/monomial.js";
import { type Support, degrees, isEmpty, meet } from "../../cotensor/support.js";
import { Term, product, sum } from "../../cotensor/term.js";
import { constant, isKnownConstant } from "../calculus/constant.js";

export interface PowerSum<A, N extends number> {
  /** The gⱼ. One that may have a constant term must occur to finitely many powers. */
  readonly steps: readonly Term<A, N>[];
  /** The α for which c_α may not be zero. */
  readonly shape: Support;
  /** c₀ is asked for at once, and any other c_α when a degree that g^α reaches is first forced. */
  readonly coefficient: (alpha: MultiIndex) => Term<A, N>;
  /** Holds every product of steps and coefficients. */
  readonly reach: Support;
}

const needsItself = (alpha: MultiIndex): CotensorError =>
  new CotensorError(
    "not-causal",
    `the definition is not causal: a composition needs coefficient [${alpha.join(", ")}] of its outer series, which needs the composition.`,
  );

export const lazyHorner = <A, N extends number>(engine: Engine<A, N>, given: PowerSum<A, N>): Term<A, N> => {
  const { steps, shape, coefficient, reach } = given;
  const zero = constant(engine, engine.domain.zero);
  const least = steps.reduce((v, g) => Math.min(v, g.support.valuation), Infinity);
  const supports: Support[] = [];

  /** The j for which H(α + eⱼ) may not be zero. Past j, the earlier exponents are final. */
  const branches = (alpha: MultiIndex, from: number, depth: number): number[] => {
    const found: number[] = [];
    for (let j = from; j < steps.length && depth < shape.degree; j++) {
      if (alpha[j] < shape.high[j] && !isEmpty(steps[j].support)) found.push(j);
      if (alpha[j] < shape.low[j]) break;
    }
    return found;
  };

  const node = (alpha: MultiIndex, from: number, depth: number): Term<A, N> => {
    const c = coefficient(alpha);
    const closed = branches(alpha, from, depth);
    if (closed.length === 0) return c;
    // A constant takes no part above degree 0, unless it has to share that degree.
    const apart = least > 0 && isKnownConstant(c);
    let total = apart ? zero : c;
    let opening = -1;
    /** Adds the branches that reach the degree. The others vanish there, so a later total would do as well. */
    const stage = (degree: number): Term<A, N> => {
      if (degree === 0 && apart) return c;
      for (let k = 0; k < closed.length; k++) {
        const j = closed[k];
        if (j < 0 || steps[j].support.valuation > degree) continue;
        const [beta, outer] = [moved(alpha, j, 1), opening];
        if (outer === j) throw needsItself(beta);
        opening = j;
        try {
          const child = node(beta, j, depth + 1);
          if (!isEmpty(child.support))
            total = total === zero ? product(steps[j], child) : sum(total, product(steps[j], child));
          closed[k] = -1;
        } finally {
          opening = outer;
        }
      }
      return total;
    };
    const valuation = Math.min(c.support.valuation, least * Math.max(1, shape.valuation - depth));
    const support = (supports[valuation] ??= meet(reach, degrees(engine.dimension, valuation)));
    return new Term({ kind: "limit", stage }, steps, support);
  };

  return isEmpty(shape) ? zero : node(origin(steps.length), 0, 0);
};
