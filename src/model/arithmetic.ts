/** Sums and products of models, the same in every basis (Brisebarre and Joldeș, §5.2). */
import type { Tick } from "../common/budget.js";
import { add as addLists, scale } from "../linear/vector.js";
import type { Constant } from "../number/constant.js";
import { overflow } from "../number/domain.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import type { PolynomialBasis } from "../polynomial/basis.js";
import type { WithRemainder } from "../polynomial/remainder.js";

/** The coefficients of P are points, and there is at least one. Each value of f also lies in `range`. */
export interface Enclosed<A> extends WithRemainder<A, "signed"> {
  /** Contains the values of P. */
  readonly spread: A;
  /** Interval arithmetic runs alongside, since it often knows more: that x² ≥ 0, or that |sin x| ≤ 1. */
  readonly range: A;
}

export interface Arithmetic<A> {
  /**
   * From f − P ∈ `remainder` for some P within the enclosures p, and f ∈ `known`. The radii of p, and its terms past
   * `count`, go to the remainder.
   */
  readonly make: (p: readonly A[], remainder: A, known?: A, count?: number) => Enclosed<A>;
  readonly flat: (value: A) => Enclosed<A>;
  readonly constant: (c: Constant) => Enclosed<A>;
  readonly add: (f: Enclosed<A>, g: Enclosed<A>, count?: number) => Enclosed<A>;
  readonly sub: (f: Enclosed<A>, g: Enclosed<A>) => Enclosed<A>;
  readonly mul: (f: Enclosed<A>, g: Enclosed<A>, count?: number) => Enclosed<A>;
  readonly neg: (f: Enclosed<A>) => Enclosed<A>;
}

export const arithmetic = <A>(
  K: Enclosing<A>,
  basis: PolynomialBasis<A>,
  degree: number,
  tick: Tick,
): Arithmetic<A> => {
  const size = basis.count(degree);

  const make: Arithmetic<A>["make"] = (p, given, known, count = size) => {
    if (!p.every(K.isFinite)) throw overflow(K, "a coefficient of a model");
    const coefficients = p.length === 0 ? [K.zero] : p.slice(0, count).map(K.midpoint);
    const lost = p.map((c, k) => (k < count ? K.sub(c, coefficients[k]) : c));
    while (coefficients.length > 1 && K.isKnownZero(coefficients[coefficients.length - 1])) coefficients.pop();
    const spread = basis.range(coefficients);
    const remainder = K.add(given, basis.range(lost));
    const range = K.add(spread, remainder);
    if (known === undefined || K.contains(known, range)) return { coefficients, remainder, spread, range };
    return { coefficients, remainder: meet(K, remainder, K.sub(known, spread)), spread, range: meet(K, range, known) };
  };

  const flat = (value: A): Enclosed<A> => make([value], K.zero, value);

  const add = (f: Enclosed<A>, g: Enclosed<A>, count?: number): Enclosed<A> =>
    make(addLists(K, f.coefficients, g.coefficients), K.add(f.remainder, g.remainder), K.add(f.range, g.range), count);

  const neg = (f: Enclosed<A>): Enclosed<A> => ({
    coefficients: f.coefficients.map(K.neg),
    remainder: K.neg(f.remainder),
    spread: K.neg(f.spread),
    range: K.neg(f.range),
  });

  /** With f = P + δ and g = Q + ε, fg − PQ is both δg + Pε and fε + δQ. */
  const mul = (f: Enclosed<A>, g: Enclosed<A>, count?: number): Enclosed<A> => {
    tick();
    const [p, q] = [f.coefficients, g.coefficients];
    const [product, unlisted] =
      p.length === 1 ? [scale(K, q, p[0]), K.zero] : q.length === 1 ? [scale(K, p, q[0]), K.zero] : basis.mul(p, q);
    const cross = meet(
      K,
      K.add(K.mul(f.remainder, g.range), K.mul(f.spread, g.remainder)),
      K.add(K.mul(f.range, g.remainder), K.mul(f.remainder, g.spread)),
    );
    return make(product, K.add(cross, unlisted), K.mul(f.range, g.range), count);
  };

  return { make, flat, constant: (c) => flat(K.constant(c)), add, sub: (f, g) => add(f, neg(g)), mul, neg };
};
