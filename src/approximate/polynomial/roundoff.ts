/**
 * Bounds on the rounding of emitted code, for every binary64 argument in the box.
 *
 * Rounding to nearest moves z by at most u·|z|, with u = 2⁻⁵³. A product or a quotient that underflows moves by at most
 * η = 2⁻¹⁰⁷⁵, and a sum that underflows is exact. A fused multiply-add is a product with no error and then a sum, whose
 * underflow costs the η of that product. So each bound holds whichever products a compiler fuses.
 *
 * Bounds are balls, and it is their upper ends that count. They are only added and multiplied, which keeps that so.
 */
import { CotensorError } from "../../common/error.js";
import type { Ball, BallDomain } from "../../number/ball.js";
import { derivative } from "../../polynomial/chebyshev.js";

const total = (K: BallDomain, ...terms: readonly Ball[]): Ball => terms.reduce(K.add, K.zero);

/** The rounding of a sum of at most this size, which must not overflow. */
const ofSum = (K: BallDomain, size: Ball): Ball => {
  if (K.isKnownAtMost(size, K.constant(Number.MAX_VALUE))) return K.scale2(size, -53);
  throw new CotensorError("inexact", "the code may overflow binary64, so none is written. Rescale the function.");
};

const ofProduct = (K: BallDomain, size: Ball): Ball => K.add(ofSum(K, size), K.scale2(K.one, -1075));

/** A value of the code. Both it and its exact counterpart are at most `size`, and they differ by at most `error`. */
export interface Computed {
  readonly size: Ball;
  readonly error: Ball;
}

/** x − m, where |x − m| ≤ r. Rounding is monotone and r is a binary64 number, so the rounded value is at most r too. */
export const computedOffset = (K: BallDomain, m: number, r: number): Computed => ({
  size: K.constant(r),
  error: m === 0 ? K.zero : ofSum(K, K.constant(r)),
});

export const computedSum = (K: BallDomain, a: Computed, b: Computed): Computed => {
  const size = K.add(a.size, b.size);
  const rounding = ofSum(K, size);
  return { size: K.add(size, rounding), error: total(K, a.error, b.error, rounding) };
};

/** With hats for the computed values, âb̂ − ab = (â − a)·b̂ + a·(b̂ − b). */
export const computedProduct = (K: BallDomain, a: Computed, b: Computed): Computed => {
  const size = K.mul(a.size, b.size);
  const rounding = ofProduct(K, size);
  return { size: K.add(size, rounding), error: total(K, K.mul(a.error, b.size), K.mul(a.size, b.error), rounding) };
};

/**
 * The error of p = Σ cₖTₖ by t̂ = (x − m)/r, bₖ = (cₖ + 2t̂·bₖ₊₁) − bₖ₊₂, and p = (c₀ + t̂·b₁) − b₂, for |x − m| ≤ r.
 *
 * (1) Rounding is monotone, so |t̂| ≤ 1, and 2t̂ is exact. The difference and the quotient each move t̂ by at most u, or by
 *     η ≤ u, and p moves by at most that times Σ|dₖ|, where p′ = Σ dₖTₖ.
 * (2) An error eₖ in step k is the same as a change of cₖ by eₖ. So the result is off by Σ eₖTₖ(t̂), at most Σ|eₖ|.
 * (3) Without errors, bₖ = Σ cⱼUⱼ₋ₖ(t̂) over j ≥ k. Now Uᵢ = 2(Tᵢ + Tᵢ₋₂ + …), with T₀ counted half. So with the sums
 *     sⱼ = cⱼ + cⱼ₊₂ + …, it is at most |sₖ| + 2Σ|sⱼ| over j > k. The last step gives p, which is at most Σ|cⱼ|.
 * (4) By (2) and |Uᵢ| ≤ i + 1, the errors so far add at most (n − k + 1)·Σ|eⱼ| to that, where n is the degree.
 */
export const clenshawRoundoff = (K: BallDomain, c: readonly Ball[], m: number): Ball => {
  const n = c.length - 1;
  const norm = (p: readonly Ball[]): Ball => total(K, ...p.map(K.magnitude));
  const mapping = K.scale2(norm(derivative(K, c)), m === 0 ? -53 : -52); // (1)
  const s = [...c];
  for (let j = n - 2; j >= 0; j--) s[j] = K.add(c[j], s[j + 2]);
  // Step n only copies cₙ. `previous` bounds the computed bₖ₊₁, and `later` is Σ|sⱼ| over j > k.
  let previous = K.magnitude(c[n]);
  let later = previous;
  let errors = K.zero;
  for (let k = n - 1; k >= 0; k--) {
    const product = k === 0 ? previous : K.scale2(previous, 1);
    const first = ofProduct(K, product);
    errors = total(K, errors, first, ofSum(K, total(K, K.magnitude(c[k]), product, first)));
    const exact = k === 0 ? norm(c) : K.add(K.magnitude(s[k]), K.scale2(later, 1)); // (3)
    const size = K.add(exact, K.mul(K.constant(n - k + 1), errors)); // (4)
    const last = ofSum(K, size);
    errors = K.add(errors, last);
    previous = K.add(size, last);
    later = K.add(later, K.magnitude(s[k]));
  }
  return K.add(mapping, errors); // (2)
};
