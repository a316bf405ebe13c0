/**
 * Models of the coefficients of an equation, in the ℓ¹ norm ‖Σ cₖTₖ‖ = Σ |cₖ| where that is known.
 *
 * A uniform error says nothing about the ℓ¹ one: a function can be small and have a divergent Chebyshev series. So a
 * model has two remainders, which never trade places except from ℓ¹ to uniform. Arithmetic, division and square roots
 * keep to ℓ¹. Other functions and the user's own models bring uniform ones. `local.ts` has a proof for each.
 */
import { CotensorError } from "../../common/error.js";
import { once } from "../../common/once.js";
import { arithmetic } from "../../model/arithmetic.js";
import { chebyshevBasis } from "../../model/chebyshev-basis.js";
import * as C from "../../polynomial/chebyshev.js";
import { modelAlgebra } from "../../model/functions.js";
import { type Algebra, powerBySquaring } from "../../number/algebra.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { functionsFrom } from "../../number/functions/index.js";
import { type Uniform, centred, significant, uniform } from "../uniform.js";

/** f = Σ cₖTₖ + e + s on [−1, 1], where ‖e‖₁ ≤ `l1` and |s| ≤ `sup`. All are points. */
export interface Coefficient<A> {
  readonly polynomial: readonly A[];
  readonly l1: A;
  readonly sup: A;
}

/** From enclosed coefficients. Their radii, and those too small to matter or past `count`, go to the ℓ¹ remainder. */
const settle = <A>(K: Enclosing<A>, p: readonly A[], l1: A, sup: A, count: number = Infinity): Coefficient<A> => {
  const [polynomial, lost] = centred(K, p, Math.min(count, significant(K, p, log2Largest(K, p) - K.bits - 2)));
  return { polynomial, l1: K.magnitude(K.add(l1, lost)), sup: K.magnitude(sup) };
};

/** At least |f − Σ cₖTₖ|, since the ℓ¹ norm bounds the uniform one. */
export const remainderOf = <A>(K: Enclosing<A>, f: Coefficient<A>): A => K.magnitude(K.add(f.l1, f.sup));

export const toUniform = <A>(K: Enclosing<A>, f: Coefficient<A>): Uniform<A> =>
  uniform(K, f.polynomial, remainderOf(K, f));

export const ofUniform = <A>(K: Enclosing<A>, f: Uniform<A>): Coefficient<A> =>
  settle(K, f.coefficients, K.zero, f.error);

export const ofPolynomial = <A>(K: Enclosing<A>, p: readonly A[]): Coefficient<A> => settle(K, p, K.zero, K.zero);

/** (P + e + s)(Q + e′ + s′): the terms without s or s′ stay in ℓ¹, where the norm is submultiplicative. */
export const product = <A>(K: Enclosing<A>, f: Coefficient<A>, g: Coefficient<A>, count?: number): Coefficient<A> => {
  const [P, Q] = [C.norm(K, f.polynomial), C.norm(K, g.polynomial)];
  return settle(
    K,
    C.mul(K, f.polynomial, g.polynomial),
    K.dot([P, Q, f.l1], [g.l1, f.l1, g.l1]),
    K.dot([K.add(P, f.l1), K.add(Q, g.l1), f.sup], [g.sup, f.sup, g.sup]),
    count,
  );
};

/** The algebra of models. What is not a polynomial is approximated at `degree`. */
export const coefficientAlgebra = <A>(K: Enclosing<A>, degree: number): Algebra<Coefficient<A>> => {
  type Model = Coefficient<A>;
  const number = (c: A): Model => ofPolynomial(K, [c]);
  const one = number(K.one);
  const neg = (f: Model): Model => ({ ...f, polynomial: f.polynomial.map(K.neg) });
  const add = (f: Model, g: Model): Model =>
    settle(K, C.add(K, f.polynomial, g.polynomial), K.add(f.l1, g.l1), K.add(f.sup, g.sup));
  const sub = (f: Model, g: Model): Model => add(f, neg(g));
  const mul = (f: Model, g: Model): Model => {
    const lengths = [f.polynomial.length, g.polynomial.length];
    return product(K, f, g, Math.max(...lengths) + (Math.min(...lengths) > degree / 2 ? degree >> 1 : degree));
  };
  /** At least ‖f‖ in ℓ¹ if f has no uniform remainder, and in the uniform norm always. */
  const norm = (f: Model): A => K.add(C.norm(K, f.polynomial), remainderOf(K, f));
  /** Within `radius` of p, in the norm in which `norm` bounds what is made of f and polynomials. */
  const near = (p: Model, radius: A, f: Model): Model =>
    K.isKnownZero(f.sup) ? settle(K, p.polynomial, radius, K.zero) : settle(K, p.polynomial, K.zero, radius);
  const interpolation = once(() => C.interpolation(K, degree));
  /** Some polynomial near g∘f. The fixed point arguments hold for any. */
  const candidate = (f: Model, g: (x: A) => A): Model => {
    const values = interpolation().nodes.map((t) => K.midpoint(g(K.midpoint(C.evaluate(K, f.polynomial, t)))));
    const p = interpolation().interpolate(values);
    return { polynomial: centred(K, p, significant(K, p, log2Largest(K, p) - K.bits))[0], l1: K.zero, sup: K.zero };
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
    if (!K.isKnownLess(b, K.one) || !K.isKnownLess(K.zero, w.polynomial[0])) throw unproved("the argument of sqrt");
    const R = K.magnitude(K.div(K.scale2(a, 1), K.sub(K.one, b)));
    if (!K.isKnownLess(K.add(b, K.scale2(K.mul(norm(w), R), 1)), K.one)) throw unproved("the argument of sqrt");
    return near(q, R, f);
  };

  const isFlat = (f: Model): boolean => f.polynomial.length === 1;
  const uniformModels = once(() => {
    const basis = chebyshevBasis(K, degree);
    const M = arithmetic(K, basis, degree, () => undefined);
    return { M, R: modelAlgebra(K, basis, M) };
  });
  /** An operation on values. It knows its arguments only point by point, so its whole remainder is uniform. */
  const lifted =
    (apply: <B>(M: Algebra<B>, ...args: B[]) => B) =>
    (...args: Model[]): Model => {
      if (args.every(isFlat)) {
        const value = apply(K, ...args.map((f) => K.widen(f.polynomial[0], remainderOf(K, f))));
        return settle(K, [K.midpoint(value)], K.zero, K.radius(value));
      }
      const { M, R } = uniformModels();
      const result = apply(R, ...args.map((f) => M.make(f.polynomial, K.widen(K.zero, remainderOf(K, f)))));
      return settle(K, result.coefficients, K.zero, result.remainder);
    };

  const algebra: Algebra<Model> = {
    ...functionsFrom((name, f) => (name === "sqrt" && !isFlat(f) ? sqrt(f) : lifted((M, x) => M[name](x))(f))),
    constant: (c) => number(K.constant(c)),
    pi: () => number(K.pi()),
    add,
    sub,
    mul,
    neg,
    div: (f, g) => mul(f, isFlat(g) ? lifted((M, x) => M.powInteger(x, -1))(g) : reciprocal(g)),
    powInteger: (f, n) => powerBySquaring(algebra, f, n),
    pow: lifted((M, x, y) => M.pow(x, y)),
    atan2: lifted((M, y, x) => M.atan2(y, x)),
  };
  return algebra;
};
