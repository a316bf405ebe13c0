/** What follows from a function's record, for the evaluators that ask. */
import { CotensorError, ifDefined } from "../../common/error.js";
import type { Algebra } from "../algebra.js";
import type { Domain, TaylorRule } from "../domain.js";
import type { Enclosing } from "../enclosing.js";
import { type FunctionName, applyFunction, recordOf } from "./index.js";
import { ramp } from "./piecewise.js";
import type { ClosedForm, Edges, Formula, FunctionRecord, Kink, Singular, Slope } from "./record.js";

/** The error for an argument, printed as `shown`, that is not known to lie between the edges. */
export const outsideEdges = (name: FunctionName, { lo, hi, open }: Edges, shown: string): CotensorError => {
  const allowed =
    hi === Infinity ? `${open ? "above" : "at least"} ${lo}` : `${open ? "strictly " : ""}between ${lo} and ${hi}`;
  return new CotensorError("domain", `${name}: the argument is ${shown}, and must be ${allowed}.`);
};

/** Throws unless a real number x lies between the function's edges. `compareTo(end)` has the sign of x − end. */
export const checkEdges = (name: FunctionName, x: number | object, compareTo: (end: number) => number): void => {
  const { edges } = recordOf(name).domain;
  if (edges === null) return;
  const margin = Math.min(compareTo(edges.lo), edges.hi === Infinity ? 1 : -compareTo(edges.hi));
  if (!(edges.open ? margin > 0 : margin >= 0)) throw outsideEdges(name, edges, String(x));
};

/** Throws if x, a number of K, is a point between the edges where the function has no value. */
export const checkPoles = <A>(K: Domain<A>, name: FunctionName, x: A): void => {
  const { singular } = recordOf(name).domain;
  if (singular === null || !lacksValues(singular)) return;
  if (ifDefined(() => K.isKnownZero(offsetFrom(singular)(K, x))))
    throw new CotensorError("domain", `${name} has no value at ${K.show(x)}, which is a pole.`);
};

/** Whether a function has no value at these singular points. */
export const lacksValues = ({ kind }: Singular): boolean => kind === "poles" || kind === "reflected";

export const lowerEdge = <A>(K: Algebra<A>, { lo, exactLo }: Edges): A => exactLo?.(K) ?? K.constant(lo);

const nearestWhole: Formula = (K, x) => applyFunction(K, "floor", K.add(x, K.constant(0.5)));

/** A formula that is 0 exactly at the singular points, and near one is about the distance to it. */
export const offsetFrom =
  (singular: Singular): Formula =>
  (K, x) => {
    if (singular.kind === "poles") return singular.denominator(K, x);
    if (singular.kind === "point") return K.sub(x, K.constant(singular.at));
    if (singular.kind === "jumps") return singular.at === "zero" ? x : K.sub(x, nearestWhole(K, x));
    // A complex number has no nearest whole one, and is no pole.
    return ifDefined(() => K.add(x, applyFunction(K, ramp, K.neg(nearestWhole(K, x))))) ?? K.constant(1);
  };

/** As `offsetFrom` for jumps, but its enclosure over a set between two jumps never holds 0. */
export const pastJump = <A>(K: Algebra<A>, { at }: Singular & { readonly kind: "jumps" }, x: A): A =>
  at === "zero" ? x : K.sub(x, applyFunction(K, "floor", x));

/** False only if no member of x is one of the singular points. */
export const mayBeSingular = <A>(K: Enclosing<A>, singular: Singular, x: A): boolean => {
  if (singular.kind === "jumps") return K.containsZero(pastJump(K, singular, x));
  if (singular.kind !== "reflected") return K.containsZero(offsetFrom(singular)(K, x));
  return !K.isKnownLess(K.zero, x) && mayBeSingular(K, { kind: "jumps", at: "integers" }, x);
};

/** True only if the function is analytic at every member of x. */
export const isAnalyticOn = <A>(K: Enclosing<A>, name: FunctionName, x: A): boolean => {
  const { edges, singular } = recordOf(name).domain;
  if (edges !== null && !K.isKnownLess(lowerEdge(K, edges), x)) return false;
  if (edges !== null && edges.hi < Infinity && !K.isKnownLess(x, K.constant(edges.hi))) return false;
  return singular === null || !mayBeSingular(K, singular, x);
};

/** Whether an enclosure has just one member. A function whose values on a set are such is constant there. */
export const isOneNumber = <A>(K: Enclosing<A>, y: A): boolean => K.isFinite(y) && K.isKnownZero(K.radius(y));

/** Whether the function has a value at an end of its domain, so that an argument may rightly reach that end. */
export const hasClosedEdge = (name: FunctionName): boolean => recordOf(name).domain.edges?.open === false;

/** Whether the function is |x|, and not merely piecewise linear. */
export const isSize = (d: FunctionRecord["derivative"]): boolean => d.kind === "kink" && d.left === -1 && d.right === 1;

export const isSquareRoot = (form: ClosedForm | null): boolean => form?.kind === "root" && form.degree === 2;

/** A set that holds every value of the function, if it states a bound. */
export const allValues = <A>(K: Enclosing<A>, name: FunctionName): A | undefined => {
  const bound = recordOf(name).range.bound?.(K);
  return bound === undefined ? undefined : K.hull(K.neg(bound), bound);
};

/**
 * The s = ±1 with f(x) = s·x at every member of x, which may touch the kink. There is none if x may lie on both sides,
 * or on a side where f is 0.
 */
export const linearPiece = <A>(K: Enclosing<A>, { left, right }: Kink, x: A): -1 | 1 | undefined =>
  K.isKnownAtMost(K.zero, x) ? right : left !== 0 && K.isKnownAtMost(x, K.zero) ? left : undefined;

/** k ↦ f⁽ᵏ⁾(c)/k! in any domain, from the `coefficients` of a record. */
export const taylorAt = <A>(K: Domain<A>, coefficients: TaylorRule, c: A): ((k: number) => A) =>
  K.liftTaylor?.(coefficients, c) ?? coefficients(K, c);

/** f′(x) in any algebra, for a function whose record gives this slope. */
export const slopeAt = <A>(K: Algebra<A>, name: FunctionName, slope: Slope, x: A): A => {
  const { rule, reciprocal, partner, stable } = slope;
  if (stable !== null) return stable(K, x);
  const y = applyFunction(K, name, x);
  const value = rule(K, x, y, partner === null ? y : applyFunction(K, partner, x));
  return reciprocal ? K.div(K.constant(1), value) : value;
};

/** Contains f′ at every member of x. It throws a `domain` error if f may not be differentiable at one. */
export const derivativeOver = <A>(K: Enclosing<A>, name: FunctionName, x: A): A => {
  const { derivative } = recordOf(name);
  switch (derivative.kind) {
    case "slope":
      return slopeAt(K, name, derivative, x);
    case "taylor":
      return derivative.coefficients(K, x)(1);
    case "kink":
      if (!K.containsZero(x)) return K.constant(K.isKnownLess(x, K.zero) ? derivative.left : derivative.right);
      break;
    case "step":
      if (isAnalyticOn(K, name, x)) return K.zero;
  }
  throw new CotensorError("domain", `${name} has no derivative where its argument is ${K.show(x)}.`);
};

/** Formulas of which one is 0 at each edge and at each singular point of a function. */
export const distancesOf = (name: FunctionName): Formula[] => {
  const { edges, singular } = recordOf(name).domain;
  const distances: Formula[] = edges === null ? [] : [(K, x) => K.sub(x, lowerEdge(K, edges))];
  if (edges !== null && edges.hi < Infinity) distances.push((K, x) => K.sub(x, K.constant(edges.hi)));
  return singular === null ? distances : [...distances, offsetFrom(singular)];
};
