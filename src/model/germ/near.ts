/**
 * A function of one variable beside a point where it has a limit, but where plain enclosures fail: at a removable
 * singularity, where an argument touches the edge of its domain, or as x·log x at 0. The limit is taken for its value.
 */
import { CotensorError, attempt, ifDefined, orThrow } from "../../common/error.js";
import { DEFAULT_LIMITS } from "../../common/limits.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import type { Expression } from "../../graph/expression.js";
import type { GenericFunction } from "../../number/algebra.js";
import { Ball } from "../../number/ball.js";
import { type Enclosing, larger } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { convert } from "../../number/precision.js";
import { GermFunctions } from "../../singular/functions.js";
import type { Germ } from "../../singular/germ.js";
import { Undecided, numbersIn } from "../../singular/numbers.js";
import { type Place, variableAt } from "../../singular/place.js";
import { type Scale, type Summand, growthOf } from "../../singular/scale.js";
import { Reach } from "./reach.js";
import { type Sum, Sums } from "./sums.js";

export interface BoundedGerm {
  readonly R: Sums;
  readonly G: GermFunctions<Sum>;
  readonly germ: Germ<Sum>;
}

/** The order that shows what kind of point it is, and the one past which no more cancellation is sought. */
export const [FIRST_ORDER, MOST_CANCELLED] = [4, 72];

/** Once the zero test has met so many irrational numbers, a higher order would take it too long. */
const MOST_IRRATIONALS = 60;

/** f for 0 < h ≤ δ. The order rises up to `most` while too many terms cancel for the expansion, or for `finish`. */
export const withGerm = <T>(
  f: GenericFunction,
  place: Place,
  reach: Reach,
  order: number,
  finish: (found: BoundedGerm) => T,
  most: number = MOST_CANCELLED,
): T => {
  const numbers = numbersIn(reach.K, DEFAULT_LIMITS);
  for (let n = order; ; n = Math.min(3 * n, most)) {
    const R = new Sums(numbers, reach, n);
    const G = new GermFunctions(R);
    const found = attempt(() => finish({ R, G, germ: f(G.algebra, variableAt(G, place)) }));
    if (
      found._tag === "Right" ||
      !(found.left instanceof Undecided) ||
      n >= most ||
      numbers.irrationals() > MOST_IRRATIONALS
    )
      return orThrow(found);
  }
};

export interface Near<A> {
  readonly limit: A;
  /** Contains the values and the limit. */
  readonly range: A;
  /** f is within `error` of the polynomial in x − point with these coefficients. */
  readonly coefficients: readonly A[];
  readonly error: A;
  /** The power of h at which the remainder starts, if nothing but that keeps f from being the polynomial. */
  readonly reached?: number;
}

const isWhole = ({ power, log }: Scale): boolean => Q.isInteger(power) && Q.sign(log) === 0;

const noLimit = (): CotensorError => new CotensorError("domain", "the function is not known to have a limit.");

/** One side, as a polynomial in x − point and the rest. A higher power than `most` belongs to the rest. */
const sideOf = ({ R, G, germ }: BoundedGerm, side: number, most: number): Near<Ball> => {
  const [{ K }, { valueOf }, sum] = [R.reach, R.numbers, G.over(germ, [])];
  const limit = R.limit(sum);
  const isCancelled = sum.terms.length === 0 && sum.rest !== undefined && germ.every(({ phase }) => phase.length === 0);
  if (limit === undefined)
    throw isCancelled && growthOf(sum.rest) >= 0 ? new Undecided("domain", noLimit().message) : noLimit();
  const isKept = (t: Summand): boolean => isWhole(t) && t.power.numerator <= most;
  const coefficients: Ball[] = [];
  for (const { power, value } of sum.terms.filter(isKept))
    coefficients[Number(power.numerator)] =
      side < 0 && power.numerator % 2n === 1n ? K.neg(valueOf(value)) : valueOf(value);
  const error = R.range({ terms: sum.terms.filter((t) => !isKept(t)), rest: sum.rest });
  const power = sum.terms.every(isWhole) ? (sum.terms.find((t) => !isKept(t)) ?? sum.rest)?.power : undefined;
  const reached = power && Number(power.numerator / power.denominator);
  return {
    limit: valueOf(limit),
    range: R.range(sum),
    coefficients: Array.from(coefficients, (c) => c ?? K.zero),
    error,
    reached,
  };
};

/**
 * f from `below` under the point to `above` over it. Either distance may be 0. It throws a `domain` error unless f is
 * defined there but for the point, and has limits that agree with each other, and with its value if it has one.
 */
export const near = <A>(
  K: Enclosing<A>,
  f: GenericFunction,
  point: Expression,
  [below, above]: readonly A[],
  order: number = FIRST_ORDER,
  most?: number,
): Near<A> => {
  const B = Ball(Math.max(K.bits, 64));
  const sides = ([1, -1] as const).flatMap((side) => {
    const distance = side < 0 ? below : above;
    if (K.isKnownZero(distance)) return [];
    const reach = new Reach(B, B.magnitude(convert(K, B, distance)));
    return [{ reach, ...withGerm(f, { point, side }, reach, order, (found) => sideOf(found, side, order), most) }];
  });
  const [main, other] = sides;
  const R = new Sums(numbersIn(B, DEFAULT_LIMITS), main.reach, 1);
  const G = new GermFunctions(R);
  const value = ifDefined(() => R.range(G.over(f(G.algebra, evaluateConstant(G.algebra, point)), [])));
  // Two numbers may differ by less than their enclosures show, so the results cover them all.
  const limits = [main.limit, other?.limit, value].filter((y) => y !== undefined);
  const limit = limits.reduce(B.hull);
  if (!B.isFinite(limit) || limits.some((y) => B.intersect(y, main.limit) === undefined)) throw noLimit();
  let error = larger(B, main.error, B.sub(limit, main.limit));
  if (other !== undefined) {
    const gapAt = (k: number): Ball => B.sub(other.coefficients[k] ?? B.zero, main.coefficients[k] ?? B.zero);
    const gaps = Array.from({ length: order + 1 }, (_, k) => B.mul(gapAt(k), B.powInteger(other.reach.end, k)));
    error = larger(B, error, gaps.reduce(B.widen, other.error));
  }
  const inK = (a: Ball): A => convert(B, K, a);
  return {
    limit: inK(limit),
    range: inK(sides.map(({ range }) => range).reduce(B.hull, limit)),
    coefficients: main.coefficients.map(inK),
    error: inK(error),
    reached: main.reached,
  };
};
