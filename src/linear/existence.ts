/**
 * The test that an equation F(x) = 0 has exactly one solution near an approximate one, x̄. With a linear map A near the
 * inverse of F′(x̄), it shows that T(x) = x − A·F(x) contracts a set into itself. It has a form for balls of any Banach
 * space, and one for boxes, Krawczyk's. In both, x̄ and A may come from anywhere: bad ones only make the test fail.
 */
import type { Enclosing } from "../number/enclosing.js";
import { Real } from "../number/real.js";
import { inverseOf } from "./elimination.js";
import { type Matrix, applied, product } from "./matrix.js";

/**
 * Z(r) bounds ‖T(x) − T(y)‖/‖x − y‖ on the closed ball of radius r about x̄, as a bound on ‖I − A·F′(x)‖ there does. It is
 * given a point r. It returns undefined where it has no bound, as when the ball leaves the domain of F.
 */
export type Contraction<A> = (r: A) => A | undefined;

/** The most sets that are tried, each larger than the last. */
const INFLATIONS = 12;

/** A point below 1 and at or above Z(r). */
const factorAt = <A>(K: Enclosing<A>, Z: Contraction<A>, r: A): A | undefined => {
  const z = Z(r);
  return z !== undefined && K.isFinite(z) && K.isKnownLess(K.magnitude(z), K.one) ? K.magnitude(z) : undefined;
};

/**
 * A point ρ such that F has exactly one zero within ρ of x̄, given Y ≥ ‖A·F(x̄)‖ and that A is injective.
 *
 * Let Z(r) < 1 and Y/(1 − Z(r)) ≤ ρ ≤ r, so that Y + Z(r)·r ≤ r. For ‖x − x̄‖ ≤ ρ, ‖T(x) − x̄‖ ≤ Y + Z(r)·ρ ≤ ρ.
 * So T contracts that ball into itself, and has one fixed point there (Banach). The fixed points of T are
 * the zeros of F, since A is injective. The radii tried rise from Y, and the second try usually succeeds if the first fails.
 */
export const radiusOfExistence = <A>(K: Enclosing<A>, Y: A, Z: Contraction<A>): A | undefined => {
  if (!K.isFinite(Y)) return undefined;
  const y = K.magnitude(Y);
  for (let tries = 0, least = y; tries < INFLATIONS; tries++) {
    const inflated = K.add(least, K.scale2(least, -4));
    if (!K.isFinite(inflated)) return undefined;
    const r = K.upper(inflated);
    const z = factorAt(K, Z, r);
    const gap = z === undefined ? K.zero : K.sub(K.one, z);
    if (K.containsZero(gap)) return undefined;
    const rho = K.div(y, gap);
    if (!K.isFinite(rho)) return undefined;
    least = K.upper(rho);
    if (K.isKnownAtMost(least, r)) return least;
  }
  return undefined;
};

/**
 * A point R from `existence` up such that the zero within `existence` of x̄ is the only one within R. Any R with Z(R) < 1
 * will do, as two fixed points would have ‖x − y‖ ≤ Z(R)·‖x − y‖. Of the radii `most`/2ᵏ it finds the largest that passes,
 * if Z rises with r, in about 2·log₂ k calls.
 */
export const radiusOfUniqueness = <A>(K: Enclosing<A>, existence: A, Z: Contraction<A>, most: A): A => {
  const radius = (k: number): A => K.upper(K.scale2(K.magnitude(most), -k));
  const last = Math.min(Math.floor(K.log2Size(most) - K.log2Size(existence)), 4 * K.bits);
  const passes = (k: number): boolean => factorAt(K, Z, radius(k)) !== undefined;
  if (!(last >= 0)) return existence;
  let [failed, passed] = [-1, 0];
  while (!passes(passed)) {
    if (passed === last) return existence;
    [failed, passed] = [passed, Math.min(2 * passed + 1, last)];
  }
  while (passed - failed > 1) {
    const k = (passed + failed) >> 1;
    if (passes(k)) passed = k;
    else failed = k;
  }
  return K.isKnownLess(existence, radius(passed)) ? radius(passed) : existence;
};

/** A matrix of points near the inverse of the middle of `a`. No bound rests on how near it is. */
export const approximateInverse = <A>(K: Enclosing<A>, a: Matrix<A>): A[][] | undefined => {
  if (!a.every((row) => row.every(K.isFinite))) return undefined;
  if (K.bits > 53) {
    const points = (b: Matrix<A>): A[][] => b.map((row) => row.map(K.midpoint));
    const inverse = inverseOf(K, points(a));
    return inverse?.every((row) => row.every(K.isFinite)) ? points(inverse) : undefined;
  }
  const middle = a.map((row) => row.map(K.toNumber));
  const inverse = inverseOf(Real, middle);
  return inverse?.every((row) => row.every(Number.isFinite)) ? inverse.map((row) => row.map(K.constant)) : undefined;
};

/** What is known of F on a box X in ℝⁿ. */
export interface Linearisation<A> {
  /** The point x̄, which lies in X. */
  readonly centre: readonly A[];
  /** It encloses F(x̄). */
  readonly value: readonly A[];
  /** For all x and y in X, F(x) − F(y) = M·(x − y) for some member M. An enclosure of F′ on X is such a matrix. */
  readonly slopes: Matrix<A>;
}

/** I − A·slopes */
export const defectOf = <A>(K: Enclosing<A>, inverse: Matrix<A>, slopes: Matrix<A>): A[][] =>
  product(K, inverse, slopes).map((row, i) => row.map((entry, j) => K.sub(i === j ? K.one : K.zero, entry)));

/**
 * Krawczyk's box x̄ − A·F(x̄) + (I − A·slopes)·(X − x̄), for a matrix A of points. It holds T(X), and so every zero of F in
 * X. Its two terms are the Y and the Z(r)·r of each component.
 */
export const krawczyk = <A>(
  K: Enclosing<A>,
  box: readonly A[],
  { centre, value, slopes }: Linearisation<A>,
  inverse: Matrix<A>,
): A[] => {
  const offsets = box.map((x, i) => K.sub(x, centre[i]));
  const step = applied(K, inverse, value);
  return defectOf(K, inverse, slopes).map((row, i) => K.add(centre[i], K.sub(K.dot(row, offsets), step[i])));
};

/**
 * Whether Krawczyk's box lies strictly inside X. Then F has exactly one zero in X, and every member of `slopes` is invertible.
 *
 * Let r > 0 be the radii of X. For a member M, the set (I − A·M)·(X − x̄) has the radii |I − A·M|·r, and these are below r.
 * So I − A·M has a norm below 1 when the components are weighed by r, and both A and M are invertible. Hence the fixed points of T
 * are the zeros of F, and there is at most one. T is continuous and maps X into X, so there is one (Brouwer).
 */
export const holdsOneZero = <A>(K: Enclosing<A>, box: readonly A[], image: readonly A[]): boolean =>
  box.every((x, i) => K.isFinite(x) && K.isKnownLess(K.lower(x), image[i]) && K.isKnownLess(image[i], K.upper(x)));

/** F has exactly one zero in `unique`, and it lies in `enclosure`. */
export interface IsolatedZero<A> {
  readonly enclosure: readonly A[];
  readonly unique: readonly A[];
}

/**
 * Tries the test on boxes about a point x̄, each a little larger than Krawczyk's box of the last. `value` encloses F(x̄), and
 * `slopesOn` gives the slopes on a box, or undefined where it has none.
 */
export const isolateZero = <A>(
  K: Enclosing<A>,
  centre: readonly A[],
  value: readonly A[],
  slopesOn: (box: readonly A[]) => Matrix<A> | undefined,
  inverse: Matrix<A>,
): IsolatedZero<A> | undefined => {
  let reach = applied(K, inverse, value);
  for (let tries = 0; tries < INFLATIONS && reach.every(K.isFinite); tries++) {
    // A box must have an interior, even where x̄ is 0 and exact.
    const margins = centre.map((c) => K.add(K.scale2(K.magnitude(c), 2 - K.bits), K.scale2(K.one, -16 * K.bits)));
    const box = centre.map((c, i) => K.widen(K.widen(c, K.add(reach[i], K.scale2(reach[i], -1))), margins[i]));
    const slopes = box.every(K.isFinite) ? slopesOn(box) : undefined;
    if (slopes === undefined) return undefined;
    const image = krawczyk(K, box, { centre, value, slopes }, inverse);
    if (holdsOneZero(K, box, image)) return { enclosure: image, unique: box };
    reach = image.map((x, i) => K.sub(x, centre[i]));
  }
  return undefined;
};
