/** An approximate solution: Chebyshev polynomials on pieces that tile the domain by repeated halving. */
import { type Span, centerOf, halvesOf, radiusOf } from "../../box/span.js";
import type { Domain } from "../../number/domain.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import * as C from "../../polynomial/chebyshev.js";
import { restrict } from "../../polynomial/chebyshev/restriction.js";
import { exactly } from "../../polynomial/remainder.js";
import type { ConditionPoint, FirstOrderField } from "./problem/problem.js";

export interface MeshPiece<A> {
  readonly ends: Span;
  /** The coefficients of each state, in the variable τ that runs from −1 to 1 on the piece. They are points. */
  readonly states: readonly (readonly A[])[];
}

/** The pieces from left to right. Neighbours need not agree where they meet. */
export type Mesh<A> = readonly MeshPiece<A>[];

export const MOST_PIECES = 2048;

/** How often the domain was halved for this piece. */
export const depthOf = (domain: Span, ends: Span): number =>
  Math.round(log2Of(Q.div(radiusOf(domain), radiusOf(ends))) - log2Of(Q.ONE));

/** The first of the parts that reaches the point. */
export const indexHolding = (parts: readonly { readonly ends: Span }[], { span }: ConditionPoint): number => {
  const k = parts.findIndex(({ ends }) => Q.compare(span[1], ends[1]) <= 0);
  return k < 0 ? parts.length - 1 : k;
};

/** x as a polynomial in τ. */
export const variableOn = <A>(K: Domain<A>, ends: Span): A[] => [
  K.constant(centerOf(ends)),
  K.constant(radiusOf(ends)),
];

/** The distances of a point from the ends at which the equation of a state has a pole. Their product is ℓᵢ. */
export const distancesFrom = ({ poles, domain }: FirstOrderField, state: number, x: Fraction): Fraction[] =>
  poles[state].map((end) => (end === 0 ? Q.sub(x, domain[0]) : Q.sub(domain[1], x)));

/** ℓᵢ/h as a polynomial in τ, where x = middle + hτ. The equation of the state is then (ℓᵢ/h)·dzᵢ/dτ = Fᵢ. */
export const leadOn = <A>(K: Domain<A>, problem: FirstOrderField, state: number, ends: Span): A[] => {
  const h = radiusOf(ends);
  return distancesFrom(problem, state, centerOf(ends)).reduce(
    (p, distance, k) => C.mul(K, p, [distance, problem.poles[state][k] === 0 ? h : Q.neg(h)].map(K.constant)),
    [K.constant(Q.inverse(h))],
  );
};

/** Nearly the same polynomials on the two halves of a piece, with as many coefficients. */
export const halved = <A>(K: Enclosing<A>, { ends, states }: MeshPiece<A>): MeshPiece<A>[] =>
  halvesOf([Q.neg(Q.ONE), Q.ONE]).map((half, k) => ({
    ends: halvesOf(ends)[k],
    states: states.map((p) => {
      const { coefficients } = restrict(K, exactly(K, p), half);
      return p.map((_, j) => K.midpoint(coefficients[j] ?? K.zero));
    }),
  }));

export const mapMesh = <A, B>(
  mesh: Mesh<A>,
  f: (p: readonly A[], state: number, piece: number) => readonly B[],
): Mesh<B> => mesh.map(({ ends, states }, k) => ({ ends, states: states.map((p, i) => f(p, i, k)) }));

/** A state that is this much smaller than the largest is measured against that share of it. */
const LEAST_SHARE = 1e-6;

/** The size of each state over all the meshes, against which its errors are measured. It only steers. */
export const scalesOf = (...meshes: Mesh<number>[]): number[] => {
  const sizes = meshes[0][0].states.map(() => 0);
  for (const { states } of meshes.flat())
    states.forEach((p, i) => (sizes[i] = p.reduce((most, c) => Math.max(most, Math.abs(c)), sizes[i])));
  const floor = LEAST_SHARE * Math.max(...sizes);
  return sizes.map((size) => Math.max(size, floor, 1e-100));
};
