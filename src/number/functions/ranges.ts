/** The range of each function over a set, from its record and its values at points. */
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import type { CoreFunctionName } from "../algebra.js";
import type { Enclosing } from "../enclosing.js";
import { allValues, lacksValues, lowerEdge, mayBeSingular, outsideEdges } from "./facts.js";
import { type FunctionName, functionsOf, recordOf } from "./index.js";
import { betweenEnds } from "./parts.js";
import type { AtPoints, Edges, FunctionRecord, Singular } from "./record.js";

/** A domain of enclosures before it has functions. */
export type Sets<A> = Omit<Enclosing<A>, CoreFunctionName | "pow" | "atan2">;

/** Enclosures of values at points. An end of an unbounded set counts as a point, where the value is the limit. */
export interface Points<A> extends Omit<AtPoints<A>, "value"> {
  readonly valuesOf: (f: FunctionRecord) => (x: A) => A;
  /** Off both axes. */
  readonly angle: (y: A, x: A) => A;
  /** For a > 0. */
  readonly power: (a: A, b: A) => A;
  /** The one member, if it is whole. A large one may be replaced by any unsafe number. */
  readonly whole: (a: A) => { readonly value: number; readonly odd: boolean } | undefined;
  /** `range`, with a quicker way for those sets within the function's domain that have one. */
  readonly shortened: (f: FunctionRecord, range: (a: A) => A) => (a: A) => A;
}

const refuse = (message: string): CotensorError => new CotensorError("domain", message);

type OnSets<A> = (a: A) => A;

/** The range, cut to the function's bound. That gains nothing well inside the bound, and leaving it out is sound. */
const bounded = <A>(K: Enclosing<A>, values: A, range: OnSets<A>): OnSets<A> => {
  const inside = 0.99 * K.size(values);
  return (a) => {
    const y = range(a);
    return K.size(y) < inside ? y : (K.intersect(y, values) ?? y);
  };
};

const betweenEdges = <A>(K: Enclosing<A>, name: FunctionName, edges: Edges, range: OnSets<A>): OnSets<A> => {
  const precedes = edges.open ? K.isKnownLess : K.isKnownAtMost;
  const [lo, hi] = [lowerEdge(K, edges), edges.hi === Infinity ? undefined : K.constant(edges.hi)];
  return (a) => {
    if (!precedes(lo, a) || (hi !== undefined && !precedes(a, hi))) throw outsideEdges(name, edges, K.show(a));
    return range(a);
  };
};

const offPoles =
  <A>(K: Enclosing<A>, name: FunctionName, singular: Singular, range: OnSets<A>): OnSets<A> =>
  (a) => {
    if (mayBeSingular(K, singular, a)) throw refuse(`${name}: the argument is ${K.show(a)}, which may hold a pole.`);
    return range(a);
  };

/** A function pays only for the checks that its record calls for. */
const rangeOf = <A>(K: Enclosing<A>, P: Points<A>, name: FunctionName): OnSets<A> => {
  const f = recordOf(name);
  const [{ shape }, { edges, singular }] = [f.range, f.domain];
  const rule = shape === "increasing" || shape === "decreasing" ? betweenEnds : shape;
  const at = { ends: P.ends, sinCos: P.sinCos, roughly: P.roughly, value: P.valuesOf(f) };
  const values = allValues(K, name);
  let range = P.shortened(f, (a) => rule(K, at, a));
  if (values !== undefined) range = bounded(K, values, range);
  if (singular !== null && lacksValues(singular)) range = offPoles(K, name, singular, range);
  return edges === null ? range : betweenEdges(K, name, edges, range);
};

/** The hull of f at the corners of a box. */
const corners = <A>(K: Enclosing<A>, P: Points<A>, f: (x: A, y: A) => A, a: A, b: A): A => {
  const [[aLo, aHi], [bLo, bHi]] = [P.ends(a), P.ends(b)];
  const side = (x: A): A => (bLo === bHi ? f(x, bLo) : K.hull(f(x, bLo), f(x, bHi)));
  return aLo === aHi ? side(aLo) : K.hull(side(aLo), side(aHi));
};

/** xʸ is monotone in each argument while the other is fixed. */
const powerOver = <A>(K: Enclosing<A>, P: Points<A>, a: A, b: A): A => {
  const { zero, one } = K;
  const n = P.whole(b);
  if (n !== undefined && Number.isSafeInteger(n.value)) return K.powInteger(a, n.value);
  const power = (x: A, y: A): A =>
    K.isKnownZero(x) ? zero : K.equals(x, one) || K.isKnownZero(y) ? one : P.power(x, y);
  if (K.containsZero(a) && !K.isKnownLess(zero, b))
    throw refuse(`the base of (${K.show(a)})^(${K.show(b)}) may be zero, so the exponent must be positive.`);
  if (n !== undefined) {
    const signed = (x: A, y: A): A =>
      n.odd && K.isKnownLess(x, zero) ? K.neg(power(K.neg(x), y)) : power(K.abs(x), y);
    return corners(K, P, signed, n.odd ? a : K.abs(a), b);
  }
  if (!K.isKnownAtMost(zero, a))
    throw refuse(`the base of (${K.show(a)})^(${K.show(b)}) may be negative, so the exponent must be a whole number.`);
  const rising = K.isKnownAtMost(zero, b);
  if (!rising && !K.isKnownAtMost(b, zero)) return corners(K, P, power, a, b);
  // The sign of b says at which end of a the least value lies, and that end's side of 1 says at which end of b.
  const [[aLo, aHi], [bLo, bHi]] = [P.ends(a), P.ends(b)];
  if (aLo === aHi && bLo === bHi) return power(a, b);
  const [x, y] = rising ? [aLo, aHi] : [aHi, aLo];
  return K.hull(power(x, K.isKnownLess(x, one) ? bHi : bLo), power(y, K.isKnownLess(y, one) ? bLo : bHi));
};

/** A box that misses the origin and does not cross the negative x-axis has its extreme angles at corners. */
const angleOver = <A>(K: Enclosing<A>, P: Points<A>, y: A, x: A): A => {
  const { zero } = K;
  if (K.containsZero(y) && K.containsZero(x))
    throw refuse(`atan2: the point (${K.show(x)}, ${K.show(y)}) may be the origin, which has no angle.`);
  const crosses = K.containsZero(y) && !K.isKnownAtMost(zero, y) && K.isKnownLess(x, zero);
  if (crosses) return K.hull(K.neg(K.pi()), K.pi());
  const angle = (v: A, u: A): A => {
    if (K.isKnownZero(v)) return K.isKnownLess(u, zero) ? K.pi() : zero;
    if (K.isKnownZero(u)) return K.scale2(K.isKnownLess(v, zero) ? K.neg(K.pi()) : K.pi(), -1);
    return P.angle(v, u);
  };
  return corners(K, P, angle, y, x);
};

/** Each function is prepared on its first use, since a domain of balls is often made for a few operations. */
export const withFunctions = <A>(sets: Sets<A>, P: Points<A>): Enclosing<A> => {
  const prepared = memoized((name: FunctionName) => rangeOf(K, P, name));
  const K: Enclosing<A> = {
    ...sets,
    ...functionsOf<A>((_f, name) => {
      let range: OnSets<A> | undefined;
      return (a) => (range ??= typeof name === "string" ? prepared(name) : rangeOf(K, P, name))(a);
    }),
    pow: (a, b) => powerOver(K, P, a, b),
    atan2: (y, x) => angleOver(K, P, y, x),
  };
  return K;
};
