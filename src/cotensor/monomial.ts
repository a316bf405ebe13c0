/** Multi-indices, and the graded order on them: 1, x, y, x², xy, y², … */

/** The exponent of each variable in one monomial. */
export type MultiIndex = readonly number[];

export const degreeOf = (index: MultiIndex): number => {
  let degree = 0;
  for (let k = 0; k < index.length; k++) degree += index[k];
  return degree;
};

export const origin = (dimension: number): number[] => new Array<number>(dimension).fill(0);

/** The index with its k-th exponent changed by `step`. */
export const moved = (index: MultiIndex, k: number, step: number): number[] => {
  const result = index.slice();
  result[k] += step;
  return result;
};

/** Whether the monomial α divides the monomial β. */
export const divides = (alpha: MultiIndex, beta: MultiIndex): boolean => {
  for (let k = 0; k < alpha.length; k++) if (alpha[k] > beta[k]) return false;
  return true;
};

/** Negative when α comes before β in the graded order. */
export const compareGraded = (alpha: MultiIndex, beta: MultiIndex): number => {
  const k = alpha.findIndex((exponent, i) => exponent !== beta[i]);
  return degreeOf(alpha) - degreeOf(beta) || (k < 0 ? 0 : beta[k] - alpha[k]);
};

/** C(order + dimension, dimension): the number of monomials of degree at most `order`. Exact while it is small. */
export const countMonomials = (dimension: number, order: number): number => {
  let count = order < 0 ? 0 : 1;
  for (let k = 1; k <= Math.min(dimension, order); k++) count = (count * (Math.max(dimension, order) + k)) / k;
  return count;
};

/** Visits the monomials of one degree with low ≤ α ≤ high, in the graded order. They all come in the same array. */
export const forEachMonomial = (
  degree: number,
  low: MultiIndex,
  high: MultiIndex,
  visit: (alpha: MultiIndex) => void,
): void => {
  const alpha = low.slice();
  /** Deals `spare` out to the variables from k on, the earliest first. Returns what did not fit. */
  const deal = (k: number, spare: number): number => {
    for (let i = k; i < alpha.length; i++) {
      alpha[i] = Math.min(high[i], low[i] + spare);
      spare -= alpha[i] - low[i];
    }
    return spare;
  };
  if (degree < degreeOf(low) || !divides(low, high) || deal(0, degree - degreeOf(low)) > 0) return;
  for (;;) {
    visit(alpha);
    // The successor takes one from the last variable that has room after it.
    let [k, spare, room] = [alpha.length - 1, 0, 0];
    for (; k >= 0 && !(room > 0 && alpha[k] > low[k]); k--) {
      spare += alpha[k] - low[k];
      room += high[k] - alpha[k];
    }
    if (k < 0) return;
    alpha[k]--;
    deal(k + 1, spare + 1);
  }
};

export const monomialsOfDegree = (degree: number, low: MultiIndex, high: MultiIndex): number[][] => {
  const found: number[][] = [];
  forEachMonomial(degree, low, high, (alpha) => found.push(alpha.slice()));
  return found;
};
