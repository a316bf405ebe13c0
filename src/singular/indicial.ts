/** The roots of an indicial polynomial. They are needed exactly, since a whole difference of two brings in a logarithm. */
import { CotensorError } from "../common/error.js";
import { Fraction } from "../number/fraction.js";
import { abs } from "../number/fraction/bigint.js";
import type { Numbers, Recorded } from "./numbers.js";

/** Rising whole numbers from −reach to reach. Between two that are not adjacent, p has one sign. */
const brackets = (p: readonly bigint[], reach: bigint): bigint[] => {
  if (p.length < 2) return [-reach, reach];
  const isPositive = (x: bigint): boolean => p.reduceRight((sum, c) => sum * x + c) > 0n;
  // Between the brackets of its derivative p is monotone, and so bisection finds its change of sign.
  const cuts = brackets(
    p.slice(1).map((c, k) => c * BigInt(k + 1)),
    reach,
  );
  return cuts.flatMap((end, k) => {
    let [lo, hi] = [cuts[k - 1] ?? end, end];
    if (isPositive(lo) === isPositive(hi)) return [end];
    while (hi - lo > 1n) {
      const middle = (lo + hi) >> 1n;
      [lo, hi] = isPositive(middle) === isPositive(lo) ? [middle, hi] : [lo, middle];
    }
    return [lo, hi, end];
  });
};

/** Numbers that include the rational roots of a monic polynomial. With a common denominator d, d times a root is whole. */
const candidates = (q: readonly Fraction[]): Fraction[] => {
  const d = q.reduce((product, c) => product * Fraction.of(product, c.denominator).denominator, 1n);
  const p = q.map((c, k) => (c.numerator * d ** BigInt(q.length - 1 - k)) / c.denominator);
  const reach = p.reduce((sum, c) => sum + abs(c), 1n);
  return [...new Set(brackets(p, reach))].map((n) => Fraction.of(n, d));
};

/** The roots of a monic polynomial, each as often as it counts. Its constant coefficient comes first. */
export const indicialRoots = (N: Numbers, given: readonly Recorded[]): Recorded[] => {
  const [roots, exact]: [Recorded[], (Fraction | undefined)[]] = [[], given.map(N.rationalOf)];
  let q = given;
  for (const root of exact.every((c) => c !== undefined) ? candidates(exact).map(N.constant) : [N.zero])
    while (q.length > 1) {
      const [value, ...quotient] = q.reduceRight<Recorded[]>(
        (sums, c) => [N.add(c, N.mul(root, sums[0] ?? N.zero)), ...sums],
        [],
      );
      if (!N.isZero(value)) break;
      roots.push(root);
      q = quotient;
    }
  if (q.length <= 2) return q.length === 2 ? [...roots, N.neg(q[0])] : roots;
  if (q.length > 3)
    throw new CotensorError(
      "limit",
      `${q.length - 1} exponents of the solutions are irrational, and at most two can be found.`,
    );
  const centre = N.mul(N.constant(-0.5), q[1]);
  const square = N.sub(N.mul(centre, centre), q[0]);
  if (N.isZero(square)) return [...roots, centre, centre];
  if (!N.isComplex && N.sign(square) < 0)
    throw new CotensorError("domain", "the exponents of two solutions are not real. Use `domain: Complex`.");
  return [...roots, N.add(centre, N.sqrt(square)), N.sub(centre, N.sqrt(square))];
};
