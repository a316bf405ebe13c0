/** A user's word on the coefficients of a series whose definition proves nothing about its tail. */
import { CotensorError } from "../../common/error.js";
import { type MultiIndex, countMonomials } from "../../cotensor/monomial.js";
import { type Constant, readExact } from "../../number/constant.js";
import { type Enclosing, isEnclosing } from "../../number/enclosing.js";
import { sign } from "../../number/fraction.js";
import { Series } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { largest, powerProduct, ratios, uncertified, unprovable } from "../region.js";

/**
 * Every coefficient c_α of `series` has |c_α| ≤ bound / radius^α. By Cauchy's estimate that holds if the series is
 * analytic, and at most `bound` in size, on the complex disc or polydisc of that radius.
 */
export interface TailAssumption<A, V extends Variables> {
  readonly series: Series<A, V>;
  readonly bound: Constant;
  /** One for all variables, or one for each. */
  readonly radius: Constant | readonly Constant[];
}

export interface Assumed<A> {
  readonly bound: A;
  readonly radii: readonly A[];
}

export const readAssumption = <A, B>(K: Enclosing<B>, assumption: TailAssumption<A, Variables>): Assumed<B> => {
  if (!(assumption?.series instanceof Series))
    throw new CotensorError("usage", "an assumption is { series, bound, radius }.");
  const { series, bound, radius } = assumption;
  const { names, domain } = series.space;
  const radii = (Array.isArray(radius) ? radius : names.map(() => radius)).map((r) => readExact(r));
  if (radii.length !== names.length || radii.some((r) => sign(r) <= 0) || sign(readExact(bound)) < 0)
    throw new CotensorError("usage", "an assumption needs a bound from 0 up, and a positive radius for each variable.");
  const isGiven = series.expression.op === "source" && series.expression.isGiven;
  if (domain.bits !== undefined && !isEnclosing(domain) && !isGiven)
    throw unprovable(
      `the coefficients of a series with an assumed bound were rounded in ${domain.name}. Make it in Rational, Interval or Ball.`,
    );
  return { bound: K.constant(bound), radii: radii.map((r) => K.constant(r)) };
};

/** The coefficient, unless it shows the assumption to be false. */
export const checkAssumed = <A>(K: Enclosing<A>, { bound, radii }: Assumed<A>, alpha: MultiIndex, c: A): A => {
  if (!K.isKnownLess(bound, K.mul(K.abs(c), powerProduct(K, radii, alpha)))) return c;
  throw new CotensorError(
    "usage",
    `the assumed bound is false: the coefficient [${alpha.join(", ")}] is ${K.show(c)}.`,
  );
};

/** 1/(1 − q) */
const geometric = <A>(K: Enclosing<A>, q: A): A => {
  if (!K.isKnownLess(q, K.one)) throw uncertified("the box reaches too near the radius of an assumed bound");
  return K.div(K.one, K.sub(K.one, q));
};

/**
 * Bounds Σ |α|ˢ·|c_α|·r^α over |α| > N. With q the largest rₖ/radiusₖ, degree n gives at most
 * bound·nˢ·C(n + d − 1, d − 1)·qⁿ, and the ratio of one such term to the one before only falls.
 */
export const assumedTail = <A>(
  K: Enclosing<A>,
  { bound, radii }: Assumed<A>,
  r: readonly A[],
  N: number,
  s: number,
): A => {
  const d = r.length;
  const q = largest(K, ratios(K, r, radii));
  const [n, next] = [K.constant(N + 1), K.constant(N + 2)];
  const first = K.mul(K.mul(K.powInteger(n, s), K.constant(countMonomials(d - 1, N + 1))), K.powInteger(q, N + 1));
  const ratio = K.mul(K.mul(K.powInteger(K.div(next, n), s), K.div(K.constant(N + 1 + d), next)), q);
  return K.mul(K.mul(bound, first), geometric(K, ratio));
};

/** How far ∂^α/α! of the series moves from c_α within |x| ≤ r: no more than that of bound·Π 1/(1 − xₖ/radiusₖ). */
export const assumedDeviation = <A>(
  K: Enclosing<A>,
  { bound, radii }: Assumed<A>,
  r: readonly A[],
  alpha: MultiIndex,
): A => {
  const factors = ratios(K, r, radii).map((q) => geometric(K, q));
  const raised = alpha.map((exponent) => exponent + 1);
  const growth = powerProduct(K, factors, raised);
  return K.widen(K.zero, K.div(K.mul(bound, K.sub(growth, K.one)), powerProduct(K, radii, alpha)));
};
