/** Polynomials Σ pₖTₖ(t) on [−1, 1], as lists of coefficients. The empty list is 0, and p₀ is not halved. */
import { add, norm, scale, sub } from "../linear/vector.js";
import type { Domain } from "../number/domain.js";
import type { Enclosing } from "../number/enclosing.js";
import { type PolynomialBasis, UNIVARIATE } from "./basis.js";

// The ℓ¹ norm bounds a polynomial on [−1, 1], since |Tₖ| ≤ 1, and it is submultiplicative.
export { add, norm, scale, sub };

type List<A> = readonly A[];

/** 2TᵢTⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ|. Costs the product of the lengths, twice. */
export const mul = <A>(K: Domain<A>, p: List<A>, q: List<A>): A[] => {
  if (p.length > q.length) return mul(K, q, p);
  if (p.length < 2) return p.length === 0 ? [] : scale(K, q, p[0]);
  const halves = scale(K, p, K.constant(0.5));
  return Array.from({ length: p.length + q.length - 1 }, (_, k) => {
    const [left, right]: A[][] = [[], []];
    const take = (i: number, j: number): void => {
      if (j < 0 || j >= q.length) return;
      left.push(halves[i]);
      right.push(q[j]);
    };
    for (let i = 0; i < p.length; i++) {
      take(i, k - i);
      take(i, i + k);
      if (k > 0) take(i, i - k);
    }
    return K.dot(left, right);
  });
};

/** The value at 1 or at −1, where Tₖ is 1 or (−1)ᵏ. */
export const atEnd = <A>(K: Domain<A>, p: List<A>, end: 1 | -1): A => {
  const odd = K.constant(end);
  const signs = p.map((_, k) => (k % 2 === 0 ? K.one : odd));
  return K.dot(p, signs);
};

/** The value at 0, where T₂ₖ is (−1)ᵏ and the others vanish. */
export const atZero = <A>(K: Domain<A>, p: List<A>): A => {
  const evens = p.filter((_, k) => k % 2 === 0);
  return atEnd(K, evens, -1);
};

/** The integral from −1, 0 or 1. Its coefficient k ≥ 1 is (pₖ₋₁ − pₖ₊₁)/2k, where p₀ counts twice. */
export const integral = <A>(K: Domain<A>, p: List<A>, from: -1 | 0 | 1 = -1): A[] => {
  const differences = p.map((c, j) => K.sub(j === 0 ? K.add(c, c) : c, p[j + 2] ?? K.zero));
  const q = [K.zero, ...differences.map((c, j) => K.div(c, K.constant(2 * j + 2)))];
  return q.with(0, K.neg(from === 0 ? atZero(K, q) : atEnd(K, q, from)));
};

/** dₖ₋₁ = dₖ₊₁ + 2k·pₖ, and d₀ is half of that. */
export const derivative = <A>(K: Domain<A>, p: List<A>): A[] => {
  const d = new Array<A>(Math.max(p.length - 1, 0));
  for (let k = p.length - 1; k > 0; k--) d[k - 1] = K.add(d[k + 1] ?? K.zero, K.mul(K.constant(2 * k), p[k]));
  return d.length === 0 ? d : d.with(0, K.div(d[0], K.constant(2)));
};

export type Ring<A> = Pick<Domain<A>, "zero" | "add" | "sub" | "mul">;

/**
 * Clenshaw's recurrence bₖ = pₖ + 2t·bₖ₊₁ − bₖ₊₂, in any ring. t is always the first factor of a product.
 *
 * `settle` may replace each bₖ by bₖ − eₖ. That is the same as replacing pₖ by pₖ − eₖ, so the result is then short by
 * Σ eₖTₖ(t). For |t| ≤ 1 the errors thus add up, where plain enclosures would grow like (1 + √2)ᵏ.
 */
export const clenshaw = <B>(R: Ring<B>, p: List<B>, t: B, settle: (b: B) => B = (b) => b): B => {
  const twice = R.add(t, t);
  let next = R.zero;
  let after = next;
  for (let k = p.length - 1; k >= 0; k--) {
    const b = settle(R.add(R.mul(k === 0 ? t : twice, next), R.sub(p[k], after)));
    after = next;
    next = b;
  }
  return next;
};

/** p∘u as a list in any basis whose first function is 1. `mul` multiplies by u or 2u in it. */
export const substitute = <A>(
  K: Domain<A>,
  p: List<A>,
  u: List<A>,
  mul: (factor: List<A>, b: List<A>) => A[],
  settle?: (b: List<A>) => A[],
): List<A> => {
  const lists: Ring<List<A>> = { zero: [], add: (a, b) => add(K, a, b), sub: (a, b) => sub(K, a, b), mul };
  const constants = p.map((c) => [c]);
  return clenshaw(lists, constants, u, settle);
};

/** Contains the value at every member of t that lies in [−1, 1]. */
export const evaluate = <A>(K: Enclosing<A>, p: List<A>, t: A): A => {
  const errors: A[] = [];
  const value = clenshaw(K, p, t, (b) => {
    errors.push(K.radius(b));
    return K.midpoint(b);
  });
  return K.widen(value, norm(K, errors));
};

/** Contains every value on [−1, 1]. */
export const range = <A>(K: Enclosing<A>, p: List<A>): A => K.widen(p[0] ?? K.zero, norm(K, p.slice(1)));

/** j ↦ cos(jπ/2n) for whole j ≥ 0, from a table of one quarter turn. */
export const cosines = <A>(K: Domain<A>, n: number): ((j: number) => A) => {
  const step = K.div(K.pi(), K.constant(2 * n));
  const quarter = Array.from({ length: n + 1 }, (_, j) => (j === n ? K.zero : K.cos(K.mul(K.constant(j), step))));
  const half = [...quarter, ...quarter.slice(0, n).reverse().map(K.neg)];
  return (j) => half[Math.min(j % (4 * n), 4 * n - (j % (4 * n)))];
};

/** Interpolation at the zeros of Tₙ₊₁, which are listed from the largest down. */
export interface Interpolation<A> {
  readonly nodes: List<A>;
  /** The polynomial of degree n with these values at the nodes. */
  readonly interpolate: (values: List<A>) => A[];
}

/** The Tₖ are orthogonal on the nodes: pₖ = 2/(n + 1)·Σⱼ vⱼTₖ(tⱼ), and p₀ is half of that. Costs n². */
export const interpolation = <A>(K: Domain<A>, degree: number): Interpolation<A> => {
  const cos = cosines(K, degree + 1);
  const row = (k: number): A[] => Array.from({ length: degree + 1 }, (_, j) => cos(k * (2 * j + 1)));
  return {
    nodes: row(1),
    interpolate: (values) =>
      values.map((_, k) => K.div(K.dot(values, row(k)), K.constant((degree + 1) / (k === 0 ? 1 : 2)))),
  };
};

export const nodes = <A>(K: Domain<A>, degree: number): List<A> => interpolation(K, degree).nodes;

export const basis = <A>(K: Enclosing<A>): PolynomialBasis<A> => ({
  ...UNIVARIATE,
  variable: () => [K.zero, K.one],
  mul: (p, q) => [mul(K, p, q), K.zero],
  integral: (p) => integral(K, p, 0),
  range: (p) => range(K, p),
  evaluate: (p, [t]) => evaluate(K, p, t),
});
