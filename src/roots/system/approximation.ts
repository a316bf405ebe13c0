/** A point near a solution, without proof. The solution may be singular, or one of a curve of them. */
import { dampedNewton } from "../../linear/newton.js";
import { Real } from "../../number/real.js";
import type { EnclosedEquations } from "./equations.js";

/** An equation that only a step of more units than this would meet is taken to repeat the others. */
const LONGEST_STEP = 4;
const MOST_STEPS = 24;

/** The shortest d with rows·d = values, by Gram–Schmidt. A nearly dependent row that is met within its `noise` is left out. */
const shortestSolution = (rows: readonly number[][], values: readonly number[], noise: readonly number[]): number[] => {
  const d = values.map(() => 0);
  const basis: number[][] = [];
  rows.forEach((row, i) => {
    let rest = row;
    for (const q of [...basis, ...basis]) {
      const share = Real.dot(q, rest);
      rest = rest.map((x, j) => x - share * q[j]);
    }
    const size = Math.hypot(...rest);
    const missing = values[i] - Real.dot(row, d);
    const length = missing / size;
    if (!(Math.abs(length) < LONGEST_STEP && size > 1e-15 * Math.hypot(...row))) return;
    if (Math.abs(missing) <= noise[i] && size < 1e-4 * Math.hypot(...row)) return;
    const q = rest.map((x) => x / size);
    q.forEach((x, j) => (d[j] += length * x));
    basis.push(q);
  });
  return d;
};

/** Where Newton's method ends, and the size of its last step. Steps are measured in `units`, one for each variable. */
export const approximateSolution = <A>(
  F: EnclosedEquations<A>,
  start: readonly A[],
  units: readonly number[],
): { readonly point: readonly A[]; readonly error: number } => {
  const { K } = F;
  const { point, log2Correction } = dampedNewton<readonly A[]>(
    {
      linearise: (x) => {
        const slopes = F.slopes(x);
        if (slopes === undefined) return undefined;
        const rows = slopes.map((row) => row.map((slope, j) => K.toNumber(slope) * units[j]));
        const noise = slopes.map((row) => Real.dot(row.map(K.size), x.map(K.size)) * 2 ** (4 - K.bits));
        const correction = (values?: A[]): A[] | undefined =>
          values &&
          shortestSolution(
            rows,
            values.map((value) => (K.containsZero(value) ? 0 : K.toNumber(value))),
            noise,
          ).map(K.constant);
        return (y) => correction(F.values(y));
      },
      move: (x, d, share) => x.map((c, i) => K.midpoint(K.sub(c, K.mul(d[i], K.constant(share * units[i]))))),
      log2Size: (d) => Math.max(...d.map(K.log2Size)),
    },
    start,
    { goal: -K.bits, noise: -20, steps: MOST_STEPS, halvings: 2 },
  );
  return { point, error: 2 ** log2Correction };
};
