/**
 * The Taylor coefficients of sinc at any point, 0 included. They have no finite differential equation there.
 *
 * x·sinc x = sin x gives c·sₖ + sₖ₋₁ = tₖ for the coefficients sₖ of sinc and tₖ of sin at c. Upward this divides by c
 * and is stable while k ≤ |c|; downward it multiplies by c and is stable above.
 */
import type { Domain } from "./domain.js";
import { isEnclosing } from "./enclosing.js";

/** The function k ↦ sinc⁽ᵏ⁾(c)/k!. In a domain of enclosures it holds for every member of c. */
export const sincTaylor = <A>(K: Domain<A>, c: A): ((k: number) => A) => {
  const [sin, cos] = [K.sin(c), K.cos(c)];
  const cycle = [sin, cos, K.neg(sin), K.neg(cos)];
  const inverseFactorials = [K.one];
  const inverseFactorial = (k: number): A => {
    for (let j = inverseFactorials.length; j <= k; j++)
      inverseFactorials.push(K.div(inverseFactorials[j - 1], K.constant(j)));
    return inverseFactorials[k];
  };
  const t = (k: number): A => K.mul(cycle[k % 4], inverseFactorial(k));
  const size = K.size?.(c) ?? 0;
  const nearZero = isEnclosing(K) ? K.containsZero(c) : size < 1;
  const upward = [K.sinc(c)];

  /** sinc⁽ᵐ⁾(x) = ∫₀¹ uᵐ cos(xu + mπ/2) du, so |sₘ| ≤ 1/(m + 1)! on the reals. Other domains start from 0. */
  const start = (m: number): A => (isEnclosing(K) ? K.widen(K.zero, inverseFactorial(m + 1)) : K.zero);

  return (k) => {
    if (k === 0) return upward[0];
    if (k <= size && !nearZero) {
      for (let j = upward.length; j <= k; j++) upward.push(K.div(K.sub(t(j), upward[j - 1]), c));
      return upward[k];
    }
    // On a wide enclosure of 0 no recurrence does better than the bound itself.
    if (k < size) return start(k);
    // Each step down shrinks the error of the start by |c|/m. This only chooses m; any m is sound.
    let m = k + 1;
    for (let gained = 0; size > 0 && gained < (K.bits ?? 0) + 8; m++) gained += Math.log2((m + 1) / size);
    let s = start(m);
    for (; m > k; m--) s = K.sub(t(m), K.mul(c, s));
    return s;
  };
};
