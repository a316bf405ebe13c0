/**
 * Padé approximants of rounded coefficients.
 *
 * A block of the table is one function, of some type (μ, ν), that agrees with f up to a degree ω ≥ m + n − d, where
 * d = min(m − μ, n − ν). So the largest d for which a pair of type (m − d, n − d) fits up to m + n − d finds the block,
 * and the least degrees that still fit give the function in lowest terms, with no spurious pole.
 *
 * A pair fits if each equation holds to within the rounding of its own terms. That is the componentwise backward error of
 * Oettli and Prager, which no scaling of f or x changes.
 */
import { backSubstitute, eliminate } from "../linear/elimination.js";
import type { Domain } from "../number/domain.js";
import { mayBeZero, sizeOf } from "../number/zero.js";

/** The coefficients of a numerator and a denominator, and the degree up to which their quotient agrees with f. */
export interface PadeLists<A> {
  readonly p: readonly A[];
  readonly q: readonly A[];
  readonly order: number;
}

/** The bits that an equation may lose and still hold. */
const LOST_BITS = { few: 5, usual: 11, many: 23 };

/** Row k, times the coefficients of a q of degree n, is the coefficient k of f·q. */
export const toeplitz = <A>(
  K: Pick<Domain<A>, "zero">,
  c: readonly A[],
  first: number,
  last: number,
  n: number,
): A[][] =>
  Array.from({ length: last - first + 1 }, (_, i) =>
    Array.from({ length: n + 1 }, (_, j) => c[first + i - j] ?? K.zero),
  );

/** Coefficients, and the sizes by which their rounding is judged. */
interface Data<A> {
  readonly K: Domain<A>;
  readonly c: readonly A[];
  readonly sizes: readonly number[];
  readonly noise: number;
}

/** Sizes with the zeros filled in geometrically: between their neighbours, or after the last at the mean rate. */
const filled = (sizes: readonly number[]): number[] => {
  const known = sizes.flatMap((size, k) => (size > 0 ? [k] : []));
  let next = 0;
  return sizes.map((size, k) => {
    if (size > 0) next++;
    if (size > 0 || next === 0 || known.length < 2) return size;
    const [i, j] = next < known.length ? [known[next - 1], known[next]] : [known[0], known[next - 1]];
    return 2 ** (Math.log2(sizes[i]) + ((Math.log2(sizes[j]) - Math.log2(sizes[i])) * (k - i)) / (j - i));
  });
};

/** A coefficient far below its neighbours is a rounded zero, as every other one of an even function may be. */
const dataOf = <A>(K: Domain<A>, raw: readonly A[], lostBits: number): Data<A> => {
  const size = (k: number): number => sizeOf(K, raw[k] ?? K.zero);
  const around = (k: number): number => {
    const between = Math.sqrt(size(k - 1)) * Math.sqrt(size(k + 1));
    // The earlier ones are asked too, since the next may be an outlier, or lie past the end.
    const continued = size(k - 3) > 0 ? size(k - 1) * Math.sqrt(size(k - 1) / size(k - 3)) : between;
    return k + 1 < raw.length ? Math.min(between, continued) : continued;
  };
  const c = raw.map((value, k) => (mayBeZero(K, value, around(k)) ? K.zero : value));
  return { K, c, sizes: filled(c.map((value) => sizeOf(K, value))), noise: 2 ** (lostBits - (K.bits as number)) };
};

/** The size of the terms of coefficient k of f·q. */
const scaleAt = <A>({ K, sizes }: Data<A>, q: readonly A[], k: number): number =>
  q.reduce((sum, value, j) => sum + sizeOf(K, value) * (sizes[k - j] ?? 0), 0);

/** A q that solves as many of the rows as its degree allows. Pivots are chosen as if each row were divided by its scale. */
const nullVector = <A>({ K, noise }: Data<A>, rows: readonly A[][], scales: readonly number[], n: number): A[] => {
  const scaled = rows.map((row, i) => {
    const unit = K.constant(2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(scales[i] || 1)))));
    return row.map((value) => K.div(value, unit));
  });
  const size = (a: A): number => sizeOf(K, a);
  const subProduct = (a: A, factor: A, b: A): A => {
    const difference = K.sub(a, K.mul(factor, b));
    return size(difference) <= (noise / 8) * size(a) ? K.zero : difference;
  };
  const { isKnownZero, div } = K;
  const r = eliminate({ isKnownZero, mayBeZero: isKnownZero, size, div, subProduct }, "echelon", scaled, n);
  const pivots = scaled.slice(0, r).map((row) => row.slice(0, r + 1));
  return [...backSubstitute(K, pivots, []).flat(), K.one];
};

/** A q of degree at most ν for the equations of degrees μ + 1 to ω, and whether it satisfies them all. */
const solved = <A>(data: Data<A>, mu: number, nu: number, omega: number): { q: A[]; fits: boolean } => {
  const { K, c, sizes, noise } = data;
  const rows = toeplitz(K, c, mu + 1, omega, nu);
  const scalesOf = (q: readonly A[]): number[] => rows.map((_, i) => scaleAt(data, q, mu + 1 + i));
  const fits = (q: readonly A[]): boolean =>
    scalesOf(q).every((scale, i) => sizeOf(K, K.dot(q, rows[i].slice(0, q.length))) <= noise * scale);
  // Elimination has a small componentwise error once the rows are scaled by their terms, which a first solution tells.
  const first = nullVector(data, rows, sizes.slice(mu + 1), nu);
  const q = fits(first) ? first : nullVector(data, rows, scalesOf(first), nu);
  return { q, fits: fits(q) };
};

/** The largest d from 0 to `most` that passes a test which 0 passes, and which is monotone. Most often it is 0. */
const largest = (most: number, passes: (d: number) => boolean): number => {
  let [lo, hi] = [0, most];
  for (let d = 1; lo < hi; d = Math.ceil((lo + hi) / 2)) [lo, hi] = passes(d) ? [d, hi] : [lo, d - 1];
  return lo;
};

/** The degree up to which the series of p/q has half the digits of that of f, and f·q − p is nearly all rounding. */
const agreement = <A>(data: Data<A>, p: readonly A[], q: readonly A[]): number => {
  const { K, c, sizes } = data;
  const bits = K.bits as number;
  const g: A[] = [];
  for (let k = 0; k < c.length; k++) {
    const rest = (f: readonly A[]): A =>
      q.reduce((sum, value, j) => (j > 0 && j <= k ? K.sub(sum, K.mul(value, f[k - j])) : sum), p[k] ?? K.zero);
    const isNear = (value: A, most: number): boolean => sizeOf(K, K.sub(value, c[k])) <= most;
    g.push(rest(g));
    if (!isNear(g[k], sizes[k] * 2 ** (-bits / 2))) return k - 1;
    if (!isNear(rest(c), scaleAt(data, q, k) * 2 ** (-0.7 * bits))) return k - 1;
  }
  return c.length - 1;
};

/** The pair of type (μ, ν) for the equations up to ω, with q(0) = 1 and without what rounding alone has made. */
const pairOf = <A>(data: Data<A>, mu: number, nu: number, omega: number): PadeLists<A> => {
  const { K, c, sizes, noise } = data;
  const found = solved(data, mu, nu, omega).q;
  const scales = c.map((_, k) => scaleAt(data, found, k));
  const matters = (value: A, j: number): boolean =>
    scales.some((scale, k) => k > mu && k <= omega && sizeOf(K, value) * (sizes[k - j] ?? 0) > noise * scale);
  const kept = found.map((value, j) => (j === found.length - 1 || matters(value, j) ? value : K.zero));
  const lambda = kept.findIndex((value) => !K.isKnownZero(value));
  const q = kept.slice(lambda).map((value, j) => (j === 0 ? K.one : K.div(value, kept[lambda])));
  const p = toeplitz(K, c, 0, mu - lambda, q.length - 1)
    .map((row) => K.dot(row, q))
    .map((value, k) => (sizeOf(K, value) <= noise * scaleAt(data, q, k) && K.isKnownZero(c[k]) ? K.zero : value));
  return { p, q, order: agreement(data, p, q) };
};

const lengthOf = <A>({ p, q }: PadeLists<A>): number => p.length + q.length;

const lowestInBlock = <A>(data: Data<A>, m: number, n: number): PadeLists<A> => {
  const { K } = data;
  if (data.c.slice(0, m + 1).every(K.isKnownZero)) return { p: [], q: [K.one], order: agreement(data, [], [K.one]) };
  const d = largest(Math.min(m, n), (k) => solved(data, m - k, n - k, m + n - k).fits);
  const omega = m + n - d;
  const lowest = (nu: number): PadeLists<A> => {
    const mu = m - d - largest(m - d, (k) => solved(data, m - d - k, nu, omega).fits);
    return pairOf(data, mu, nu - largest(nu, (k) => solved(data, mu, nu - k, omega).fits), omega);
  };
  // Late coefficients hide a far pole, which the numerator then stands in for. A denominator with room shows it.
  const pairs = [...new Set([n - d, n])].map(lowest);
  return pairs.reduce((a, b) => (b.order >= a.order && lengthOf(b) < lengthOf(a) ? b : a));
};

/**
 * A degenerate block shows at any allowance for rounding. In a table that is only ill-conditioned, the degrees fall as the
 * allowance grows, and the least allowance is the most accurate.
 */
export const roundedPade = <A>(K: Domain<A>, c: readonly A[], m: number, n: number): PadeLists<A> => {
  const allowing = (bits: number): PadeLists<A> => lowestInBlock(dataOf(K, c, bits), m, n);
  const usual = allowing(LOST_BITS.usual);
  if (lengthOf(usual) === m + n + 2 || lengthOf(usual) === lengthOf(allowing(LOST_BITS.many))) return usual;
  const finer = allowing(LOST_BITS.few);
  // A block that is missed leaves a pole near 0, which ends the agreement early.
  return 2 * finer.order < usual.order ? usual : finer;
};
