/**
 * Tightness from laziness. To bound order R, force a higher order N, bound the terms in between as a polynomial, and
 * prove only the tail past N. N rises until that tail no longer matters.
 */
import type { Tick } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { memoized } from "../../common/once.js";
import { countMonomials, degreeOf } from "../../cotensor/monomial.js";
import { overflow } from "../../number/domain.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { horner } from "../../polynomial/horner.js";
import { sizeOn } from "../cells.js";
import { type Region, type Remainder, largest, ratios, total, tryProof, uncertified, unprovable } from "../region.js";
import { isKovalevskaya } from "../replay/cycles.js";
import { type Replay, type Replayed, headOf } from "../replay/node.js";
import { entireTails } from "./entire.js";
import { type Norm, normsByDegree, normsFor } from "./norm.js";
import { tailsIn } from "./tail.js";

type Terms<A> = readonly Coefficient<A>[];

/** The budgets: multiplications in one product, or coefficients of one series where the equation is linear. */
const MOST_MULTIPLICATIONS = 500_000;
const MOST_COEFFICIENTS = 20_000;

const DIVERGES =
  "the series seems to diverge on this box, as it does near a blow-up, a shock or a complex singular point";
const BEYOND_KOVALEVSKAYA =
  "the equation has more derivatives in space than in time, and then its series diverges for most data. A proof needs a " +
  "linear equation with coefficients that are constant or polynomials in time, and data made of polynomials and of exp, sin, cos, sinh and cosh of " +
  "linear forms, or for heat of quadratic ones.";

/** The degree that the budgets allow, or a share of them. */
export const highestDegree = (dimension: number, isLinear: boolean = false, share: number = 1): number => {
  const [n, most] = isLinear ? [dimension, MOST_COEFFICIENTS] : [2 * dimension, MOST_MULTIPLICATIONS];
  let N = 4;
  while (N < 2000 && countMonomials(n, N + 1) <= most * share) N++;
  return N;
};

/** The degrees that are tried. They do not depend on the order, so that one proof serves many orders. */
const nextDegree = (dimension: number, N: number): number =>
  N + Math.max(2, Math.floor(N / (dimension === 1 ? 3 : 2 * dimension)));

/** Whether the norms by degree rise as a geometric series or faster. Those of an entire function level off. */
const diverges = <A>(K: Enclosing<A>, norms: readonly A[]): boolean => {
  const quarter = Math.floor(norms.length / 4);
  const [a, b, c] = [3, 2, 1].map((k) => log2Largest(K, norms.slice(-k * quarter, norms.length - (k - 1) * quarter)));
  return quarter >= 5 && c > b && b > a && c - b > 0.97 * (b - a) && a > -Infinity;
};

interface Forced<A> {
  readonly remainders: () => Remainder<A>[];
  /** False if the budget ran out while the tail still mattered. */
  readonly isTight: boolean;
}

export interface Forcing<A> {
  /** The degree past which the budget ends. */
  readonly most: number;
  readonly prove: (order: number, goal?: A) => Forced<A>;
}

/** The terms `between` the order and N, and a tail. On a region shrunk by λ, that shrinks by λᴺ⁺¹. */
const remainderOf = <A>(
  K: Enclosing<A>,
  region: Region<A>,
  between: Terms<A>,
  N: number,
  tail: A,
  tick: Tick,
): Remainder<A> => {
  const at = (x: readonly A[]): A => {
    const lambda = largest(K, ratios(K, x, region.radii));
    const value = horner(K, between, (c) => c, x);
    return K.widen(value, K.mul(tail, K.powInteger(lambda, N + 1)));
  };
  const widths = between.map(({ index, value }) => ({ index, value: K.radius(value) }));
  return {
    width: log2Largest(K, [horner(K, widths, (c) => c, region.radii)]),
    bound: K.add(sizeOn(K, between, region, tick), tail),
    at,
    // A coefficient that has underflowed holds 0 too, but is not one.
    isNegligible: between.every(({ value }) => K.containsZero(value) && K.log2Size(value) > -1000),
  };
};

/** `share` is the part of the budgets to spend. */
export const forcing = <A>(replayed: Replay<A>, region: Region<A>, share: number, tick: Tick): Forcing<A> => {
  const { K, dimension, roots } = replayed;
  const entire = dimension > 1 ? entireTails(replayed, region, tick) : undefined;
  const norms = isKovalevskaya(replayed) ? normsFor(replayed, region) : [];
  const most = highestDegree(dimension, entire !== undefined, share);

  /** The best norm is kept while it works. At the end of the budget all are tried again, since smaller ones may contract. */
  let chosen: Norm<A> | undefined;
  const normedTails = (N: number): A[] => {
    const termsOf = memoized((node: Replayed<A>) => headOf(node, N, tick).terms());
    const tailsBy = (norm: Norm<A>): A[] | CotensorError => tryProof(() => tailsIn(replayed, norm, N, termsOf, tick));
    let best = chosen && tailsBy(chosen);
    if (Array.isArray(best) && nextDegree(dimension, N) <= most) return best;
    for (const norm of norms.filter((other) => other !== chosen)) {
      const tails = tailsBy(norm);
      if (tails instanceof CotensorError) best ??= tails;
      else if (!Array.isArray(best) || log2Largest(K, tails) < log2Largest(K, best)) [best, chosen] = [tails, norm];
    }
    if (Array.isArray(best)) return best;
    throw best;
  };
  const tailsAt = memoized((N: number) => tryProof(() => (entire ?? normedTails)(N)));

  /** Whether a tail is small beside the terms past the order, or beside the goal, or else beside rounding. */
  const isSmall = (tail: A, sizes: readonly A[], order: number, goal?: A): boolean => {
    const between = log2Largest(K, [total(K, sizes.slice(order + 1))]);
    const floor = between > -Infinity ? -Infinity : log2Largest(K, sizes) - K.bits - 8;
    return log2Largest(K, [tail]) <= Math.max(between - 6, goal ? K.log2Size(goal) - 6 : floor, -900 - K.bits);
  };

  const prove = (order: number, goal?: A): Forced<A> => {
    if (entire === undefined && norms.length === 0) throw unprovable(BEYOND_KOVALEVSKAYA);
    let N = 6;
    while (N < order + 2) N = nextDegree(dimension, N);
    const last = Math.max(most, nextDegree(dimension, N));
    let best: { readonly N: number; readonly tails: A[] } | undefined;
    let [failure, isTight] = [uncertified(""), false];
    for (; N <= last && !isTight; N = nextDegree(dimension, N)) {
      tick();
      // Powers of the radii, and factorials, must stay in the range of binary64.
      const scale = N * Math.max(0, log2Largest(K, region.radii));
      if (K.bits <= 53 && (scale > 900 || (dimension > 1 && N > 150))) throw overflow(K);
      const tails = tailsAt(N);
      if (tails instanceof CotensorError) failure = tails;
      if (tails instanceof CotensorError && entire !== undefined) continue;
      const byDegree = normsByDegree(K, { kind: "polydisc", radii: region.radii }, N);
      const heads = roots.map((root) => headOf(root, N, tick).terms());
      const sizes = heads.map(byDegree);
      if (!(tails instanceof CotensorError)) {
        isTight = tails.every((tail, k) => isSmall(tail, sizes[k], order, goal));
        if (isTight || !best || log2Largest(K, tails) < log2Largest(K, best.tails)) best = { N, tails };
      }
      if (isTight || !sizes.some((size) => diverges(K, size)) || entire !== undefined) continue;
      // Widths grow faster than the coefficients where these come from cancellation.
      const isWide = heads.some((p) => p.length > 4 && p.slice(-4).every(({ value }) => K.containsZero(value)));
      if (isWide && K.bits <= 53 && !replayed.isUncertain) throw overflow(K, "the width of a coefficient");
      if (best === undefined) throw uncertified(DIVERGES);
    }
    if (best === undefined) throw failure;
    const { N: degree, tails } = best;
    const remainder = (root: Replayed<A>, k: number): Remainder<A> => {
      const terms = headOf(root, degree, tick).terms();
      const between = terms.filter(({ index }) => degreeOf(index) > order);
      return remainderOf(K, region, between, degree, tails[k], tick);
    };
    return { isTight, remainders: () => roots.map(remainder) };
  };
  return { most, prove };
};
