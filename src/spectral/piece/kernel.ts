/**
 * The integral form of y⁽ʳ⁾ + Σ αⱼy⁽ʲ⁾ = γ on [−1, 1]. With φ = y⁽ʳ⁾ and J = ∫₋₁ᵗ it is φ + Kφ = ψ, where
 * K = Σ αⱼJʳ⁻ʲ has the kernel Σ αⱼ(t)(t − s)ʳ⁻¹⁻ʲ/(r − 1 − j)! = Σ bₗ(t)Tₗ(s).
 */
import { log2Largest } from "../../number/enclosing.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { Interval as I, type Interval } from "../../number/interval.js";
import * as C from "../../polynomial/chebyshev.js";
import { centred, significant } from "../../polynomial/remainder.js";
import { IntegralOperator } from "./operator.js";

type Polynomial = readonly Interval[];

/** The bₗ for polynomial coefficients a₀…a_{r−1} (Algorithm 1), by Horner's rule in t − s. */
export const kernelOf = (a: readonly Polynomial[]): Polynomial[] => {
  let b = [a[0]];
  for (let j = 1; j < a.length; j++) {
    const [whole, half] = [I.div(I.one, I.of(a.length - j)), I.div(I.of(-0.5), I.of(a.length - j))];
    const next: Polynomial[] = [a[j], ...b.map(() => [I.zero])];
    b.forEach((p, l) => {
      // s·Tₗ = (Tₗ₊₁ + T|ₗ₋₁|)/2.
      next[l] = C.add(I, next[l], C.mul(I, p, [I.zero, whole]));
      for (const m of [l + 1, Math.abs(l - 1)]) next[m] = C.add(I, next[m], C.scale(I, p, half));
    });
    b = next;
  }
  return b;
};

/** Coefficients this far below the largest are left out of the binary64 operator, which narrows its band. */
const KEPT_BITS = 44;

/**
 * An operator K̂ with binary64 polynomials, and a bound on ‖K − K̂‖₁. The ℓ¹ norm is submultiplicative, ‖Tₗ‖₁ = 1 and
 * ‖J‖₁ = 2, so that distance is at most 2Σ‖bₗ − b̂ₗ‖₁.
 */
export const roundedOperator = (
  a: readonly Polynomial[],
): { operator: IntegralOperator; distance: Interval } | undefined => {
  const b = kernelOf(a);
  if (!b.every((p) => p.every((c) => I.size(c) < twoTo(100)))) return undefined;
  const floor = Math.max(0, log2Largest(I, b.flat())) - KEPT_BITS;
  const rounded = b.map((p) => centred(I, p, significant(I, p, floor)));
  return {
    operator: new IntegralOperator(rounded.map(([p]) => Float64Array.from(p, ({ lo }) => lo))),
    distance: I.scale2(rounded.map(([, lost]) => lost).reduce(I.add), 1),
  };
};
