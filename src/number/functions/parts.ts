/** The small parts that records are written with. */
import { CotensorError } from "../../common/error.js";
import type { Algebra } from "../algebra.js";
import type { Enclosing } from "../enclosing.js";
import type { AtPoints, Formula, FunctionName, FunctionRecord, Majorant, RangeRule, Slope } from "./record.js";

export const one = <A>(K: Algebra<A>): A => K.constant(1);
export const square = <A>(K: Algebra<A>, x: A): A => K.powInteger(x, 2);
/** 1 − x², without cancellation near ±1. */
export const oneMinusSquare: Formula = (K, x) => K.mul(K.sub(one(K), x), K.add(one(K), x));

export const half: Formula = (K, x) => K.mul(K.constant(0.5), x);
export const signed = <A>(K: Algebra<A>, sign: number, x: A): A => (sign < 0 ? K.neg(x) : x);

/** An identity that serves at singular points and at infinity alike. */
export const everywhere = (identity: Formula): FunctionRecord["identities"] => ({ near: identity, far: identity });

/** The domain of a function that is analytic at every real number. */
export const ANALYTIC_ON_THE_LINE: FunctionRecord["domain"] = { edges: null, singular: null };

export const NO_GROWTH: FunctionRecord["growth"] = { majorant: null, likeIdentity: false, likeExp: null };

/** The complex value of a function that has one only where it has a real one. */
export const onRealLine =
  (name: string, real: (x: number) => number): FunctionRecord["value"]["complex"] =>
  (c, z) => {
    const y = z.im === 0 ? real(z.re) : NaN;
    if (!Number.isNaN(y)) return c.of(y);
    throw new CotensorError("domain", `${name} takes only real arguments at which it is real, and not ${z}.`);
  };

/** The whole line. */
export const anyNumber = <A>(K: Enclosing<A>): A => K.widen(K.zero, K.scale2(K.one, 2 ** 52));

type Rule = <A>(K: Algebra<A>, x: A, y: A) => A;

/** f′ = rule(x, f(x)), or `stable` at a number. */
export const slope = (rule: Rule, stable: Formula | null): Slope => {
  return { kind: "slope", rule, reciprocal: false, partner: null, stable };
};

/** f′ = 1/rule(x, f(x)) */
export const reciprocalSlope = (rule: Rule): Slope => ({ ...slope(rule, null), reciprocal: true });

/** f′ = rule(x, f(x), partner(x)) */
export const partnerSlope = (partner: FunctionName, rule: Slope["rule"]): Slope => {
  return { kind: "slope", rule, reciprocal: false, partner, stable: null };
};

/** |f⁽ⁿ⁾(v)| ≤ size·rateⁿ for every n. */
export const geometric = <A>(K: Enclosing<A>, size: A, rate: A): Majorant<A> => {
  return { size, linear: K.zero, rate, square: K.zero };
};

/** The range of a function that is monotone on the set. */
export const betweenEnds: RangeRule = (K, P, a) => {
  const [lo, hi] = P.ends(a);
  return lo === hi ? P.value(lo) : K.hull(P.value(lo), P.value(hi));
};

/** The range of |x|. */
export const absolute = <A>(K: Enclosing<A>, P: Pick<AtPoints<A>, "ends">, a: A): A => {
  if (K.isKnownAtMost(K.zero, a)) return a;
  if (K.isKnownAtMost(a, K.zero)) return K.neg(a);
  const [lo, hi] = P.ends(a);
  return K.hull(K.hull(K.zero, K.neg(lo)), hi);
};
