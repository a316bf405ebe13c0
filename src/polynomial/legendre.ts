/** Legendre polynomials in the Chebyshev basis. */
import type { Domain } from "../number/domain.js";

/**
 * The function from a degree n < size to the Chebyshev coefficients of Pₙ.
 * Pₙ(cos θ) = Σⱼ λⱼλₙ₋ⱼ·cos (n − 2j)θ for j from 0 to n, where λⱼ = C(2j, j)/4ʲ.
 */
export const legendreBelow = <A>(K: Domain<A>, size: number): ((n: number) => A[]) => {
  const λ = [K.one];
  for (let j = 1; j < size; j++) λ.push(K.div(K.mul(λ[j - 1], K.constant(2 * j - 1)), K.constant(2 * j)));
  return (n) => {
    const p = new Array<A>(n + 1).fill(K.zero);
    for (let j = 0; 2 * j <= n; j++) {
      const product = K.mul(λ[j], λ[n - j]);
      p[n - 2 * j] = 2 * j === n ? product : K.add(product, product);
    }
    return p;
  };
};
