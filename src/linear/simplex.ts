/**
 * Which combinations of the inequalities |values + rows·u| ≤ errors bound each unknown best, for u in [−1, 1]ⁿ. They come
 * from the dual simplex method in binary64. No bound rests on it: the caller forms each combination in enclosures.
 */

/** Weights of the inequalities. They bound the unknown at `position`, or else show that no u fits. */
export interface Combination<A = number> {
  readonly position: number;
  readonly weights: readonly A[];
}

const TINY = 1e-9;
/** No bound is sought on a side where some u that fits is this near the end already. */
const NEAR_END = 0.9;

/** The equations rows·u + s = −values, solved for one basic variable each. The variables are u, then the slacks s. */
class Tableau {
  /** Each row ends with its right side. The columns of the slacks tell which combination of the equations it is. */
  readonly #rows: number[][];
  readonly #basis: number[];
  readonly #bounds: number[];
  readonly #scales: number[];
  /** A variable that is not basic stands at one of its bounds. */
  readonly values: number[];

  constructor(rows: readonly (readonly number[])[], values: readonly number[], errors: readonly number[]) {
    const n = rows.length;
    const scales = (this.#scales = rows.map((row, i) => row.reduce((sum, a) => sum + Math.abs(a), errors[i]) || 1));
    this.#rows = rows.map((row, i) => [
      ...row.map((a) => a / scales[i]),
      ...row.map((_, j) => +(i === j)),
      -values[i] / scales[i],
    ]);
    this.#basis = rows.map((_, i) => n + i);
    this.#bounds = [...rows.map(() => 1), ...errors.map((e, i) => e / scales[i])];
    this.values = [...this.#bounds];
  }

  /**
   * Minimises sign·u[position], and gives the weights. Every variable is bounded, so any basis serves as a start once
   * the others stand at the bounds that their costs favour.
   */
  minimise(position: number, sign: number): { weights: number[]; outcome: "optimal" | "infeasible" | "unfinished" } {
    const [rows, basis, bounds, x] = [this.#rows, this.#basis, this.#bounds, this.values];
    const n = rows.length;
    const own = rows[basis.indexOf(position)];
    const costs = bounds.map((_, j) => sign * (+(j === position) - (own?.[j] ?? 0)));
    const weightsOf = (row: readonly number[]): number[] => this.#scales.map((scale, i) => row[n + i] / scale);
    for (let pivots = 0; pivots <= 2 * n; pivots++) {
      for (let j = 0; j < 2 * n; j++) if (Math.abs(costs[j]) > TINY) x[j] = costs[j] > 0 ? -bounds[j] : bounds[j];
      for (const j of basis) x[j] = 0;
      let [worst, excess] = [-1, TINY];
      for (let i = 0; i < n; i++) {
        const row = rows[i];
        let value = row[2 * n];
        for (let j = 0; j < 2 * n; j++) value -= row[j] * x[j];
        x[basis[i]] = value;
        if (Math.abs(value) - bounds[basis[i]] > excess) [worst, excess] = [i, Math.abs(value) - bounds[basis[i]]];
      }
      if (worst < 0) return { weights: weightsOf(costs), outcome: "optimal" };
      const entering = this.#entering(worst, excess, costs);
      if (entering < 0) return { weights: weightsOf(rows[worst]), outcome: "infeasible" };
      x[basis[worst]] = Math.sign(x[basis[worst]]) * bounds[basis[worst]];
      this.#pivot(worst, entering, costs);
    }
    return { weights: weightsOf(costs), outcome: "unfinished" };
  }

  /** Moves variables to their other bounds, the cheapest first, up to the one that takes up the rest of the excess. */
  #entering(i: number, excess: number, costs: readonly number[]): number {
    const [row, bounds, x, leaving] = [this.#rows[i], this.#bounds, this.values, this.#basis[i]];
    for (let rest = excess; ;) {
      let [best, least] = [-1, Infinity];
      for (let j = 0; j < bounds.length; j++) {
        if (j === leaving || !(Math.abs(row[j]) > TINY && row[j] * x[j] * x[leaving] < 0)) continue;
        const price = (Math.abs(costs[j]) + TINY) / Math.abs(row[j]);
        if (price < least) [best, least] = [j, price];
      }
      if (best < 0 || (rest -= 2 * Math.abs(row[best]) * bounds[best]) <= 0) return best;
      x[best] = -x[best];
    }
  }

  #pivot(i: number, entering: number, costs: number[]): void {
    const row = this.#rows[i];
    const pivot = row[entering];
    for (let j = 0; j < row.length; j++) row[j] /= pivot;
    for (const other of [...this.#rows, costs]) {
      const factor = other[entering];
      if (other !== row && factor !== 0) for (let j = 0; j < other.length; j++) other[j] -= factor * row[j];
    }
    this.#basis[i] = entering;
  }
}

export const bestCombinations = (
  rows: readonly (readonly number[])[],
  values: readonly number[],
  errors: readonly number[],
): Combination[] => {
  const tableau = new Tableau(rows, values, errors);
  const found: Combination[] = [];
  const [lowest, highest] = [rows.map(() => Infinity), rows.map(() => -Infinity)];
  for (const sign of [1, -1])
    for (let position = 0; position < rows.length; position++) {
      if ((sign > 0 ? -lowest[position] : highest[position]) > NEAR_END) continue;
      const { weights, outcome } = tableau.minimise(position, sign);
      if (!weights.every(Number.isFinite)) return found;
      if (outcome === "infeasible") return [{ position, weights }];
      if (-sign * tableau.values[position] < NEAR_END) found.push({ position, weights });
      if (outcome === "optimal")
        rows.forEach((_, j) => {
          lowest[j] = Math.min(lowest[j], tableau.values[j]);
          highest[j] = Math.max(highest[j], tableau.values[j]);
        });
    }
  return found;
};
