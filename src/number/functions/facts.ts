/** What follows from a function's record, for the evaluators that ask. */
import { CotensorError } from "../../common/error.js";
import type { Algebra } from "../algebra.js";
import type { Domain, TaylorRule } from "../domain.js";
import type { Enclosing } from "../enclosing.js";
import { FUNCTIONS, type FunctionName, applyFunction } from "./index.js";
import type { ClosedForm, Edges, Kink, Slope } from "./record.js";

/** The error for an argument, printed as `shown`, that is not known to lie between the edges. */
export const outsideEdges = (name: FunctionName, { lo, hi, open }: Edges, shown: string): CotensorError => {
  const allowed =
    hi === Infinity ? `${open ? "above" : "at least"} ${lo}` : `${open ? "strictly " : ""}between ${lo} and ${hi}`;
  return new CotensorError("domain", `${name}: the argument is ${shown}, and must be ${allowed}.`);
};

/** Throws unless a real number x lies between the function's edges. `compareTo(end)` has the sign of x − end. */
export const checkEdges = (name: FunctionName, x: number | object, compareTo: (end: number) => number): void => {
  const { edges } = FUNCTIONS[name].domain;
  if (edges === null) return;
  const margin = Math.min(compareTo(edges.lo), edges.hi === Infinity ? 1 : -compareTo(edges.hi));
  if (!(edges.open ? margin > 0 : margin >= 0)) throw outsideEdges(name, edges, String(x));
};

/** True only if the function is analytic at every member of x. */
export const isAnalyticOn = <A>(K: Enclosing<A>, name: FunctionName, x: A): boolean => {
  const { edges, singular } = FUNCTIONS[name].domain;
  if (edges !== null && !K.isKnownLess(K.constant(edges.lo), x)) return false;
  if (edges !== null && edges.hi < Infinity && !K.isKnownLess(x, K.constant(edges.hi))) return false;
  if (singular === null) return true;
  return !K.containsZero(singular.kind === "poles" ? singular.denominator(K, x) : K.sub(x, K.constant(singular.at)));
};

/** Whether the function has a value at an end of its domain, so that an argument may rightly reach that end. */
export const hasClosedEdge = (name: FunctionName): boolean => FUNCTIONS[name].domain.edges?.open === false;

export const isSquareRoot = (form: ClosedForm | null): boolean => form?.kind === "root" && form.degree === 2;

/** A set that holds every value of the function, if it states a bound. */
export const allValues = <A>(K: Enclosing<A>, name: FunctionName): A | undefined => {
  const bound = FUNCTIONS[name].range.bound?.(K);
  return bound === undefined ? undefined : K.hull(K.neg(bound), bound);
};

/** The s with f(x) = s·x at every member of x, unless x may lie on both sides of the kink. It may touch the kink. */
export const linearPiece = <A>(K: Enclosing<A>, { left, right }: Kink, x: A): -1 | 1 | undefined =>
  K.isKnownAtMost(K.zero, x) ? right : K.isKnownAtMost(x, K.zero) ? left : undefined;

/** k ↦ f⁽ᵏ⁾(c)/k! in any domain, from the `coefficients` of a record. */
export const taylorAt = <A>(K: Domain<A>, coefficients: TaylorRule, c: A): ((k: number) => A) =>
  K.liftTaylor?.(coefficients, c) ?? coefficients(K, c);

/** f′(x) in any algebra, for a function whose record gives this slope. */
export const slopeAt = <A>(K: Algebra<A>, name: FunctionName, slope: Slope<FunctionName>, x: A): A => {
  const { rule, reciprocal, partner, stable } = slope;
  if (stable !== null) return stable(K, x);
  const y = applyFunction(K, name, x);
  const value = rule(K, x, y, partner === null ? y : applyFunction(K, partner, x));
  return reciprocal ? K.div(K.constant(1), value) : value;
};

/** Contains f′ at every member of x. It throws a `domain` error if f may not be differentiable at one. */
export const derivativeOver = <A>(K: Enclosing<A>, name: FunctionName, x: A): A => {
  const { derivative } = FUNCTIONS[name];
  switch (derivative.kind) {
    case "slope":
      return slopeAt(K, name, derivative, x);
    case "taylor":
      return derivative.coefficients(K, x)(1);
    case "kink":
      if (!K.containsZero(x)) return K.constant(K.isKnownLess(x, K.zero) ? derivative.left : derivative.right);
      throw new CotensorError("domain", `${name} has no derivative where its argument is ${K.show(x)}.`);
  }
};
