/**
 * Initial value problems for y⁽ʳ⁾ + Σ αⱼy⁽ʲ⁾ = γ on [−1, 1], solved and validated in time linear in the degree.
 *
 * Write αⱼ = aⱼ + eⱼ + sⱼ, with a polynomial aⱼ, ‖eⱼ‖₁ ≤ εⱼ and |sⱼ| ≤ δⱼ. Then K = K₁ + S, where K₁ = Σ (aⱼ + eⱼ)Jʳ⁻ʲ acts
 * on ℓ¹ and S = Σ sⱼJʳ⁻ʲ only on bounded functions. With k = r − j and κₖ = 2ᵏ/k!, which is ‖Jᵏ‖∞:
 *
 * (1) ‖K₁ − K̂‖₁ ≤ distance + Σ εⱼ‖Jᵏ‖₁, so `perturbedContraction` gives μ ≥ ‖I − A(I + K₁)‖₁. If μ < 1, then
 *     ‖(I + K₁)⁻¹ρ‖₁ ≤ ‖Aρ‖₁/(1 − μ).
 * (2) J takes bounded functions into ℓ¹. Let F = Jf and |f| ≤ 1. Then |F₀| ≤ 1, since |F| ≤ 1 + t. The θ-derivative of
 *     F(cos θ) is at most sin θ in size, so Σ i²Fᵢ² ≤ 1 by Parseval, and Σ_{i≥1} |Fᵢ| ≤ π/√6 by Cauchy and Schwarz. So
 *     ‖Jf‖₁ ≤ 2.3‖f‖∞, and ‖Jᵏf‖₁ ≤ 2.3κₖ₋₁‖f‖∞ ≤ 2.3κₖ₋₁‖f‖₁.
 * (3) (I + K₁)⁻¹ = I − (I + K₁)⁻¹K₁. By (1) and (2) its uniform norm is at most
 *     σ = 1 + ‖A‖/(1 − μ)·Σ (‖aⱼ‖₁ + εⱼ)·2.3κₖ₋₁.
 * (4) Let a candidate φ̃ leave the residual ρ₁ + ρ∞. Its error is E = (I + K₁)⁻¹(ρ₁ + ρ∞ − SE). If ν = σ·Σ δⱼκₖ < 1, then
 *     ‖E‖∞ ≤ (‖Aρ₁‖₁/(1 − μ) + σ‖ρ∞‖∞)/(1 − ν), and the error of y⁽ʲ⁾ = JᵏE is at most κₖ times that.
 */
import type { Tick } from "../../common/budget.js";
import { type Enclosing, log2Largest } from "../../number/enclosing.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { Interval as I, type Interval } from "../../number/interval.js";
import { convert } from "../../number/precision.js";
import * as C from "../../polynomial/chebyshev.js";
import { type Uniform, centred, rounded, significant } from "../../polynomial/remainder.js";
import { type MixedModel, remainderOf } from "./coefficient.js";
import { roundedOperator } from "./kernel.js";
import { type NewtonOperator, findNewtonOperator, perturbedContraction } from "./newton.js";
import type { IntegralOperator } from "./operator.js";

/** The left side of an equation, with what (1) to (4) need of it. */
export interface LocalEquation<A> {
  readonly coefficients: readonly MixedModel<A>[];
  readonly operator: IntegralOperator;
  readonly newton: NewtonOperator;
  readonly mu: Interval;
  readonly sigma: Interval;
  readonly nu: Interval;
}

const kappa = (k: number): Interval => (k === 0 ? I.one : I.div(I.scale2(kappa(k - 1), 1), I.of(k)));

/** Undefined if no contraction is found, which calls for a shorter interval. */
export const validateEquation = <A>(
  K: Enclosing<A>,
  coefficients: readonly MixedModel<A>[],
  mostTruncation?: number,
): LocalEquation<A> | undefined => {
  const r = coefficients.length;
  const isLarge = (f: MixedModel<A>): boolean => log2Largest(K, [...f.l1.coefficients, remainderOf(K, f)]) > 400;
  if (coefficients.some(isLarge)) return undefined;
  // What would underflow is rounded up first, so that no huge fraction is built on the way.
  const tiny = K.widen(K.zero, K.constant(twoTo(-500)));
  const short = (x: A): Interval => convert(K, I, K.log2Size(x) < -600 && K.contains(tiny, x) ? tiny : x);
  const a = coefficients.map(({ l1 }) => l1.coefficients.map(short));
  const floats = roundedOperator(a);
  const newton = floats && findNewtonOperator(floats.operator, mostTruncation);
  if (floats === undefined || newton === undefined) return undefined;

  const epsilon = coefficients.map(({ l1 }) => short(l1.remainder));
  const delta = coefficients.map(({ sup }) => short(sup));
  const uniformGain = a.map((_, j) => kappa(r - j));
  const l1Gain = a.map((_, j) => I.mul(I.constant("2.3"), kappa(r - j - 1))); // (2)
  const mu = perturbedContraction(newton, I.add(floats.distance, I.dot(epsilon, l1Gain))); // (1)
  if (!(mu.hi <= 0.75)) return undefined;
  const norms = a.map((p, j) => I.add(C.norm(I, p), epsilon[j]));
  const sigma = I.add(I.one, I.mul(I.div(I.of(newton.inverse.norm), I.sub(I.one, mu)), I.dot(norms, l1Gain))); // (3)
  const nu = I.mul(sigma, I.dot(delta, uniformGain)); // (4)
  // Refinement gains a bit for each halving of σ times the relative error of the binary64 operator.
  const isQuick = sigma.hi < twoTo(28);
  return isQuick && nu.hi <= 0.25 ? { coefficients, operator: floats.operator, newton, mu, sigma, nu } : undefined;
};

/** Enclosures of y, y′, …, y⁽ʳ⁾ = φ for these values at −1, and of γ − y⁽ʳ⁾ − Σ aⱼy⁽ʲ⁾ for a polynomial γ. */
const substitute = <A>(
  K: Enclosing<A>,
  { coefficients }: LocalEquation<A>,
  phi: readonly A[],
  initial: readonly A[],
  gamma: readonly A[],
): { derivatives: (readonly A[])[]; residual: A[] } => {
  const derivatives = [phi];
  let residual = C.sub(K, gamma, phi);
  for (let j = initial.length - 1; j >= 0; j--) {
    const y = C.add(K, C.integral(K, derivatives[0]), [initial[j]]);
    derivatives.unshift(y);
    residual = C.sub(K, residual, C.mul(K, coefficients[j].l1.coefficients, y));
  }
  return { derivatives, residual };
};

/** The bits that one binary64 solve is asked for. */
const STEP_BITS = 50;

/** p/2ᵉ, roughly. */
const toFloats = <A>(K: Enclosing<A>, p: readonly A[], e: number): Float64Array =>
  Float64Array.from(p, (c) => K.toNumber(K.scale2(c, -e)));

/** At least ‖Ap‖₁ (Algorithm 8): A is applied to binary64 numbers v near p/2ᵉ, and ‖A‖ takes care of the difference. */
const normOfImage = <A>(K: Enclosing<A>, { inverse }: NewtonOperator, p: readonly A[]): A => {
  const head = p.slice(0, inverse.n + 1);
  const e = Math.ceil(log2Largest(K, head));
  const past = C.norm(K, p.slice(inverse.n + 1));
  if (e === -Infinity) return K.add(past, K.mul(K.constant(inverse.norm), C.norm(K, head)));
  const v = toFloats(K, head, e);
  const difference = head.map((c, k) => K.sub(c, K.scale2(K.constant(v[k]), e)));
  const image = K.scale2(K.constant(inverse.normOfImage(v)), e);
  return K.add(K.add(image, past), K.mul(K.constant(inverse.norm), C.norm(K, difference)));
};

/**
 * y, y′, …, y⁽ʳ⁾ with these values at −1. The candidate comes from iterative refinement: each round solves for the
 * residual in binary64 and gains some 40 bits, until the working precision is spent.
 */
export const solveLocal = <A>(
  K: Enclosing<A>,
  equation: LocalEquation<A>,
  initial: readonly A[],
  gamma: MixedModel<A>,
  tick: Tick,
): Uniform<A>[] => {
  let phi = [K.zero];
  let current = substitute(K, equation, phi, initial, gamma.l1.coefficients);
  const first = log2Largest(K, current.residual);
  for (let before = Infinity; ;) {
    tick();
    const size = Math.ceil(log2Largest(K, current.residual));
    const floor = Math.max(first, log2Largest(K, phi)) - K.bits - 2;
    if (!(size > floor + 3 && size < before - 2)) break;
    before = size;
    const least = Math.ceil(Math.max(size - STEP_BITS, floor));
    const y = toFloats(K, current.residual.slice(0, significant(K, current.residual, least)), size);
    const step = Array.from(equation.operator.solve(y, twoTo(least - size)), (x) => K.scale2(K.constant(x), size));
    const sum = C.add(K, phi, step.slice(0, significant(K, step, least)));
    [phi] = centred(K, sum, significant(K, sum, floor));
    current = substitute(K, equation, phi, initial, gamma.l1.coefficients);
  }

  const { coefficients, newton, mu, sigma, nu } = equation;
  const { derivatives, residual } = current;
  const wide = (x: Interval): A => K.constant(x.hi);
  const norms = coefficients.map((_, j) => C.norm(K, derivatives[j]));
  const unknown = (part: (f: MixedModel<A>) => A): A => K.add(part(gamma), K.dot(coefficients.map(part), norms));
  const [unknownInL1, inUniform] = [unknown((f) => f.l1.remainder), unknown((f) => f.sup)];
  const inL1 = K.add(normOfImage(K, newton, residual), K.mul(K.constant(newton.inverse.norm), unknownInL1));
  const total = K.add(K.div(inL1, K.sub(K.one, wide(mu))), K.mul(wide(sigma), inUniform));
  const error = K.div(total, K.sub(K.one, wide(nu))); // (4)
  return derivatives.map((y, j) =>
    rounded(K, { coefficients: y, remainder: K.mul(error, wide(kappa(initial.length - j))) }),
  );
};
