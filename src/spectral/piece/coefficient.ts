/**
 * Models of the coefficients of an equation, in the ℓ¹ norm ‖Σ cₖTₖ‖ = Σ |cₖ| where that is known.
 *
 * A model has two remainders, which never trade places except from ℓ¹ to uniform. Arithmetic, division and square roots
 * keep to ℓ¹. Other functions and the user's own models bring uniform ones. `local.ts` has a proof for each.
 */
import { CotensorError } from "../../common/error.js";
import { once } from "../../common/once.js";
import { arithmetic } from "../../model/arithmetic.js";
import { chebyshevBasis } from "../../model/chebyshev-basis.js";
import { modelAlgebra } from "../../model/functions.js";
import { type Algebra, powerBySquaring } from "../../number/algebra.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { algebraFrom } from "../../number/functions/index.js";
import * as C from "../../polynomial/chebyshev.js";
import {
  type Uniform,
  type WithRemainder,
  centred,
  exactly,
  negated,
  normOf,
  rounded,
  significant,
  sum,
} from "../../polynomial/remainder.js";

/** f = Σ cₖTₖ + e + s on [−1, 1], where `l1` holds the sum and a bound on ‖e‖₁, and |s| ≤ `sup`. All are points. */
export interface MixedModel<A> {
  readonly l1: WithRemainder<A, "l1">;
  readonly sup: A;
}

/** The radii of the coefficients, and those too small to matter or past `count`, go to the ℓ¹ remainder. */
const settle = <A>(K: Enclosing<A>, l1: WithRemainder<A, "l1">, sup: A, count: number = Infinity): MixedModel<A> => {
  const kept = significant(K, l1.coefficients, log2Largest(K, l1.coefficients) - K.bits - 2);
  return { l1: rounded(K, l1, Math.min(count, kept)), sup: K.magnitude(sup) };
};

/** At least |f − Σ cₖTₖ|, since the ℓ¹ norm bounds the uniform one. */
export const remainderOf = <A>(K: Enclosing<A>, f: MixedModel<A>): A => K.magnitude(K.add(f.l1.remainder, f.sup));

export const toUniform = <A>(K: Enclosing<A>, f: MixedModel<A>): Uniform<A> => ({
  coefficients: f.l1.coefficients,
  remainder: remainderOf(K, f),
});

export const ofUniform = <A>(K: Enclosing<A>, f: WithRemainder<A, "uniform" | "signed">): MixedModel<A> =>
  settle(K, exactly(K, f.coefficients), f.remainder);

export const ofPolynomial = <A>(K: Enclosing<A>, p: readonly A[]): MixedModel<A> => settle(K, exactly(K, p), K.zero);

/** Any function with values in this enclosure. */
export const ofValue = <A>(K: Enclosing<A>, value: A): MixedModel<A> =>
  settle(K, exactly(K, [K.midpoint(value)]), K.radius(value));

/** (P + e + s)(Q + e′ + s′): the terms without s or s′ stay in ℓ¹, where the norm is submultiplicative. */
export const product = <A>(K: Enclosing<A>, f: MixedModel<A>, g: MixedModel<A>, count?: number): MixedModel<A> => {
  const [{ coefficients: p, remainder: e }, { coefficients: q, remainder: d }] = [f.l1, g.l1];
  const [P, Q] = [C.norm(K, p), C.norm(K, q)];
  const sup = K.dot([K.add(P, e), K.add(Q, d), f.sup], [g.sup, f.sup, g.sup]);
  return settle(K, { coefficients: C.mul(K, p, q), remainder: K.dot([P, Q, e], [d, e, d]) }, sup, count);
};

/** The algebra of models. What is not a polynomial is approximated at `degree`. */
export const coefficientAlgebra = <A>(K: Enclosing<A>, degree: number): Algebra<MixedModel<A>> => {
  type Model = MixedModel<A>;
  const number = (c: A): Model => ofPolynomial(K, [c]);
  const one = number(K.one);
  const add = (f: Model, g: Model): Model => settle(K, sum(K, f.l1, g.l1), K.add(f.sup, g.sup));
  const neg = (f: Model): Model => ({ l1: negated(K, f.l1), sup: f.sup });
  const sub = (f: Model, g: Model): Model => add(f, neg(g));
  const mul = (f: Model, g: Model): Model => {
    const lengths = [f.l1.coefficients.length, g.l1.coefficients.length];
    return product(K, f, g, Math.max(...lengths) + (Math.min(...lengths) > degree / 2 ? degree >> 1 : degree));
  };
  /** At least ‖f‖ in ℓ¹ if f has no uniform remainder, and in the uniform norm always. */
  const norm = (f: Model): A => normOf(K, toUniform(K, f));
  /** Within `remainder` of a polynomial, in the norm in which `norm` bounds what is made of f and polynomials. */
  const near = ({ l1: { coefficients } }: Model, remainder: A, f: Model): Model =>
    K.isKnownZero(f.sup) ? settle(K, { coefficients, remainder }, K.zero) : ofUniform(K, { coefficients, remainder });
  const interpolation = once(() => C.interpolation(K, degree));
  /** Some polynomial near g∘f. The fixed point arguments hold for any. */
  const candidate = (f: Model, g: (x: A) => A): Model => {
    const values = interpolation().nodes.map((t) => K.midpoint(g(K.midpoint(C.evaluate(K, f.l1.coefficients, t)))));
    const p = interpolation().interpolate(values);
    return { l1: exactly(K, centred(K, p, significant(K, p, log2Largest(K, p) - K.bits))[0]), sup: K.zero };
  };
  const unproved = (what: string): CotensorError => new CotensorError("domain", `${what} may reach 0.`);

  /** x ↦ x + w(1 − fx) has the Lipschitz constant μ = ‖1 − wf‖. If μ < 1 its fixed point 1/f is within ‖w‖μ/(1 − μ) of w. */
  const reciprocal = (f: Model): Model => {
    const w = candidate(f, (x) => K.div(K.one, x));
    const mu = norm(sub(one, product(K, w, f)));
    if (!K.isKnownLess(mu, K.one)) throw unproved("a divisor");
    return near(w, K.div(K.mul(norm(w), mu), K.sub(K.one, mu)), f);
  };

  /**
   * Let a = ‖w(q² − f)‖, b = ‖1 − 2wq‖ and R = 2a/(1 − b). Within R of q, x ↦ x − w(x² − f) has the Lipschitz constant
   * b + 2‖w‖R. If that is below 1, then a + bR + ‖w‖R² ≤ R, so the ball maps into itself and holds a fixed point x.
   * There |1 − 2wx| < 1, so w and x never vanish and have one sign, which is that of w's mean w₀ > 0. So x = √f.
   */
  const sqrt = (f: Model): Model => {
    const [q, w] = [candidate(f, K.sqrt), candidate(f, (x) => K.div(K.constant(0.5), K.sqrt(x)))];
    const a = K.mul(norm(w), norm(sub(product(K, q, q), f)));
    const b = norm(sub(one, product(K, add(w, w), q)));
    if (!K.isKnownLess(b, K.one) || !K.isKnownLess(K.zero, w.l1.coefficients[0]))
      throw unproved("the argument of sqrt");
    const R = K.magnitude(K.div(K.scale2(a, 1), K.sub(K.one, b)));
    if (!K.isKnownLess(K.add(b, K.scale2(K.mul(norm(w), R), 1)), K.one)) throw unproved("the argument of sqrt");
    return near(q, R, f);
  };

  const isFlat = (f: Model): boolean => f.l1.coefficients.length === 1;
  const uniformModels = once(() => {
    const basis = chebyshevBasis(K, degree);
    const M = arithmetic(K, basis, degree, () => undefined);
    return { M, R: modelAlgebra(K, basis, M) };
  });
  /** These operations know their arguments only point by point, so their whole remainder is uniform. */
  const pointwise = algebraFrom<Model>((operation, args) => {
    if (args.every(isFlat))
      return ofValue(K, operation(K, ...args.map((f) => K.widen(f.l1.coefficients[0], remainderOf(K, f)))));
    const { M, R } = uniformModels();
    const models = args.map((f) => M.make(f.l1.coefficients, K.widen(K.zero, remainderOf(K, f))));
    return ofUniform(K, operation(R, ...models));
  });

  const algebra: Algebra<Model> = {
    ...pointwise,
    sqrt: (f) => (isFlat(f) ? pointwise.sqrt(f) : sqrt(f)),
    constant: (c) => number(K.constant(c)),
    pi: () => number(K.pi()),
    add,
    sub,
    mul,
    neg,
    div: (f, g) => mul(f, isFlat(g) ? pointwise.powInteger(g, -1) : reciprocal(g)),
    powInteger: (f, n) => powerBySquaring(algebra, f, n),
  };
  return algebra;
};
