/** Polynomials in the binomial basis: P(m) = Σ aⱼ·C(m, j), where aⱼ = ΔʲP(0). Everything here is exact. */

/** C(n, k) for whole n ≥ 0. */
export const binomial = (n: number, k: number): bigint => {
  let c = 1n;
  for (let j = 0; j < k; j++) c = (c * BigInt(n - j)) / BigInt(j + 1);
  return c;
};

/** The coefficients of the polynomial that takes these values at 0, 1, 2, … */
export const differences = (values: readonly bigint[]): bigint[] => {
  const a = [...values];
  for (let j = 1; j < a.length; j++) for (let k = a.length - 1; k >= j; k--) a[k] -= a[k - 1];
  return a;
};

/** P(m) for whole m ≥ 0. */
export const valueAt = (a: readonly bigint[], m: number): bigint => {
  let [sum, c] = [0n, 1n];
  for (let j = 0; j < a.length; j++) {
    sum += a[j] * c;
    c = (c * BigInt(m - j)) / BigInt(j + 1);
  }
  return sum;
};
