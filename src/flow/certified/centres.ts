/**
 * The centre of a set of states: a point, or a polynomial in the uncertain constants, each scaled to u ∈ [−1, 1].
 * Either is kept as a list of coefficients in the graded order, which are points.
 */
import { ExtremumSearch } from "../../box/extremum.js";
import { type Enclosed, arithmetic } from "../../model/arithmetic.js";
import { modelAlgebra } from "../../model/functions.js";
import { taylorBasis } from "../../model/taylor-basis.js";
import { type MultiIndex, degreeOf } from "../../cotensor/monomial.js";
import type { Domain } from "../../number/domain.js";
import { type Enclosing, meet } from "../../number/enclosing.js";
import { termsOf } from "../../polynomial/coefficient.js";
import { horner } from "../../polynomial/horner.js";
import { duals, fixed, independent } from "./dual.js";

/** Enclosures M of functions of u. */
export interface Centres<A, M> {
  readonly domain: Domain<M>;
  readonly of: (coefficients: readonly A[]) => M;
  /** A polynomial near m. */
  readonly coefficientsOf: (m: M) => readonly A[];
  readonly flat: (a: A) => M;
  /** Contains every value of m. */
  readonly range: (m: M) => A;
  readonly variable: (k: number) => M;
  readonly index: (position: number) => MultiIndex;
}

export const points = <A>(K: Enclosing<A>): Centres<A, A> => ({
  domain: K,
  of: ([c]) => c,
  coefficientsOf: (a) => [K.midpoint(a)],
  flat: (a) => a,
  range: (a) => a,
  variable: () => K.widen(K.zero, K.one),
  index: () => [],
});

export const taylorModels = <A>(K: Enclosing<A>, dimension: number, degree: number): Centres<A, Enclosed<A>> => {
  type M = Enclosed<A>;
  const basis = taylorBasis(K, dimension, degree);
  const R = arithmetic(K, basis, degree, () => undefined);
  const zero = R.flat(K.zero);
  const isKnownZero = (m: M): boolean => K.isKnownZero(m.range);
  const add = (f: M, g: M): M => (isKnownZero(f) ? g : isKnownZero(g) ? f : R.add(f, g));
  const mul = (f: M, g: M): M => (isKnownZero(f) || isKnownZero(g) ? zero : R.mul(f, g));
  const domain: Domain<M> = {
    ...modelAlgebra(K, basis, R),
    name: `Model(${K.name})`,
    zero,
    one: R.flat(K.one),
    add,
    mul,
    dot: (a, b) => a.reduce((sum, f, i) => add(sum, mul(f, b[i])), zero),
    equals: (f, g) => f === g,
    isKnownZero,
    isFinite: (m) => K.isFinite(m.range) && K.isFinite(m.remainder),
    show: (m) => K.show(m.range),
    // The mean value form of each coefficient, whose derivative is k + 1 times the next one.
    liftTaylor: (rule, m) => {
      const c = m.coefficients[0];
      const [there, between] = [rule(K, c), rule(K, K.hull(c, m.range))];
      return (k) =>
        R.add(R.flat(there(k)), R.mul(R.flat(K.mul(K.constant(k + 1), between(k + 1))), R.sub(m, R.flat(c))));
    },
  };
  return {
    domain,
    of: (p) => R.make(p, K.zero),
    coefficientsOf: (m) => m.coefficients,
    flat: R.flat,
    range: (m) => m.range,
    variable: (k) => R.make(basis.variable(k), K.zero),
    index: basis.index,
  };
};

const MOST_SPLITS = 100;

interface Cell<A> {
  readonly box: readonly A[];
  /** A point at or above the greatest value on the box. */
  readonly bound: A;
  /** The side to cut. */
  readonly side: number;
}

/**
 * The range of a centre, to 2^−`bits` of its width if a short search gets there. The greatest value on a box is taken on
 * the face that a monotone variable points to, and the mean value form bounds it there.
 */
export const tightRange = <A, M>(K: Enclosing<A>, centres: Centres<A, M>, p: readonly A[], bits: number): A => {
  const plain = centres.range(centres.of(p));
  if (degreeOf(centres.index(p.length - 1)) < 2 || !K.isFinite(plain)) return plain;
  const [D, slack] = [duals(K), K.scale2(K.radius(plain), -bits)];
  const greatest = (q: readonly A[]): A => {
    const terms = termsOf(q, centres.index);
    const search = new ExtremumSearch(K, "max");
    search.attain(q[0]);
    const cellOf = (given: readonly A[]): Cell<A> => {
      const { slopes } = horner(D, terms, fixed, independent(K, given));
      const box = given.map((u, k) =>
        K.containsZero(slopes[k]) ? u : K.isKnownLess(K.zero, slopes[k]) ? K.upper(u) : K.lower(u),
      );
      const middle = box.map(K.midpoint);
      const value = horner(K, terms, (c) => c, middle);
      search.attain(value);
      const changes = box.map((u, k) => K.mul(slopes[k], K.sub(u, middle[k])));
      const sizes = changes.map(K.log2Size);
      return { box, bound: K.upper(changes.reduce(K.add, value)), side: sizes.indexOf(Math.max(...sizes)) };
    };
    return search.run({
      start: [cellOf(terms[0].index.map(() => K.widen(K.zero, K.one)))],
      isDone: (cell) => search.isWithin(cell, slack),
      split: ({ box, side }) =>
        [K.lower, K.upper].map((end) => cellOf(box.with(side, K.hull(K.midpoint(box[side]), end(box[side]))))),
      budget: MOST_SPLITS,
    }).open[0].bound;
  };
  return meet(K, plain, K.hull(K.neg(greatest(p.map(K.neg))), greatest(p)));
};
