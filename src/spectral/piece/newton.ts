/**
 * The Newton-like operator φ ↦ φ − A((I + K)φ − ψ), and the proof that it contracts in the ℓ¹ norm of Chebyshev
 * coefficients (Algorithms 6 and 7 and §5.2.2 of Bréhard, Brisebarre and Joldeș). A is a binary64 matrix on T₀…Tₙ, and
 * the identity above. Any A will do, so only the norms below need care. A contraction constant needs few digits, so it
 * is proved in binary64 whatever the working precision.
 *
 * Rounding. Every sum here and in `IntegralOperator.column` has at most 2¹² terms (see `isTractable`), each with at most
 * three roundings. So it errs by at most γ = 2⁻⁴⁰ times the sum of the terms' sizes. Underflow adds at most 2⁻¹⁰⁷⁴ for
 * each of fewer than 2⁴⁰ operations, which `TINY` covers.
 */
import { type Column, denseColumn, forEachEntry } from "../../linear/almost-banded.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { Interval } from "../../number/interval.js";
import { TINY, addUp, divUp, mulUp } from "../../number/interval/rounding.js";
import type { IntegralOperator } from "./operator.js";

const GAMMA = twoTo(-40);

/** Past these, two halves of the interval cost less than the whole. */
const MOST_TRUNCATION = 512;
const MOST_BANDWIDTH = 128;
export const MOST_ORDER = 64;

/** The share of the contraction constant that each of approximation and truncation aims to stay below. */
const SHARE = 0.25;
const FAR = 4;

/** At least ‖v‖₁. Not finite if an entry is not. */
const normOf = ({ head, band }: Column): number => {
  let sum = 0;
  for (let i = 0; i < head.length; i++) sum += Math.abs(head[i]);
  for (let i = 0; i < band.length; i++) sum += Math.abs(band[i]);
  return sum < Infinity ? mulUp(sum, 1 + 2 * GAMMA) : Infinity;
};

/** A matrix on T₀…Tₙ, extended by the identity. */
export class ApproximateInverse {
  readonly n: number;
  /** At least the operator norm, which is the largest norm of a column. */
  readonly norm: number;
  private scratch = new Float64Array(0);

  constructor(private readonly columns: readonly Column[]) {
    this.n = columns.length - 1;
    this.norm = Math.max(1, ...columns.map(normOf));
  }

  /** Bounds on the norms of Av − Tᵢ up to index n and past it, or of Av without i. Rounding moves Av by γ‖A‖‖v‖ at most. */
  image(v: Column, i?: number): { readonly within: number; readonly past: number } {
    const { columns, n } = this;
    const length = Math.max(n + 1, v.start + v.band.length);
    if (this.scratch.length < length) this.scratch = new Float64Array(2 * length);
    const w = this.scratch.fill(0);
    if (i !== undefined) w[i] = -1;
    forEachEntry(v, (k, value) => {
      if (k > n) w[k] += value;
      else {
        const { head, start, band } = columns[k];
        for (let j = 0; j < head.length; j++) w[j] += head[j] * value;
        for (let j = 0; j < band.length; j++) w[start + j] += band[j] * value;
      }
    });
    const rounding = addUp(mulUp(GAMMA, addUp(mulUp(this.norm, normOf(v)), 1)), TINY);
    return {
      within: addUp(normOf(denseColumn(w.subarray(0, n + 1))), rounding),
      past: normOf(denseColumn(w.subarray(n + 1, length))),
    };
  }

  /** At least ‖Av‖₁, for v of at most 2¹² entries. */
  normOfImage(v: Float64Array): number {
    const { within, past } = this.image(denseColumn(v));
    return addUp(within, past);
  }
}

/** ‖I − A(I + K)‖ ≤ `contraction` < 1, for an (h′, d′)-almost-banded A. */
export interface NewtonOperator {
  readonly inverse: ApproximateInverse;
  readonly hPrime: number;
  readonly dPrime: number;
  readonly contraction: number;
}

interface Defect {
  /** At least ‖I − A(I + K)‖. */
  readonly contraction: number;
  /** At least the norm of each of its columns from i₀ on. */
  readonly late: number;
  /** The part that a wider A would remove. It only steers the search. */
  readonly approximation: number;
}

/**
 * ‖I − A(I + K)‖ is the supremum over i of ‖A(I + K)Tᵢ − Tᵢ‖. Columns up to i₀ = n + d + 1 are computed. For i ≥ i₀,
 * KTᵢ = Dᵢ + Σ cᵢⱼbⱼ, where Dᵢ lies past n and is left alone by A, and the bⱼ lie within n. With x = ±j ± 1, |x| ≤ r:
 *
 * (1) Up to a shift, i·Dᵢ is Σⱼ bⱼ times four terms ±i/(4(i + x))·T_{i+x}. As i grows, i/(i + x) moves toward 1, by at
 *     most r/(i₀ − r). So ‖Dᵢ‖ ≤ ‖Dᵢ₀‖ + r·Σ‖bⱼ‖/(i₀(i₀ − r)).
 * (2) cᵢⱼ = (−1)^(i+j+1)·((j + 1)/(i² − (j + 1)²) − (j − 1)/(i² − (j − 1)²))/2, and i²/(i² − x²) moves by at most
 *     r²/(i₀² − r²). So ‖AΣcᵢⱼbⱼ‖ ≤ ‖AΣcᵢ₀ⱼbⱼ‖ + r³·Σ‖Abⱼ‖/(i₀²(i₀² − r²)).
 * (3) A computed column is within γ(1 + 2Σ‖bⱼ‖) of the true one, and A multiplies that by at most ‖A‖.
 *
 * It gives up, with no bound, as soon as a wider A is both needed and of use.
 */
export const measure = (K: IntegralOperator, A: ApproximateInverse): Defect => {
  const [r, i0] = [K.kernel.length, A.n + K.d + 1];
  const B = K.kernel.map((b) => normOf(denseColumn(b))).reduce(addUp);
  const rounding = mulUp(A.norm, addUp(mulUp(GAMMA, addUp(1, 2 * B)), TINY)); // (3)
  let [worst, approximation, last] = [0, 0, 0];
  for (let i = 0; i <= i0; i++) {
    const { within, past } = A.image(K.column(i), i);
    if (i <= A.n) approximation = Math.max(approximation, within);
    last = addUp(addUp(within, past), rounding);
    worst = Math.max(worst, last);
    if (worst > 2 * SHARE && approximation > SHARE / 2) return { contraction: Infinity, late: Infinity, approximation };
  }
  const AB = K.kernel.map((b) => A.normOfImage(b)).reduce(addUp);
  const drift = addUp(
    divUp(mulUp(r, B), i0 * (i0 - r)), // (1)
    divUp(mulUp(r * r * r, AB), i0 * i0 * (i0 * i0 - r * r)), // (2)
  );
  const late = addUp(last, drift);
  return { contraction: Math.max(worst, late), late, approximation };
};

/** About ‖(I + K⁽ⁿ⁾)⁻¹·K·T_{n+1}‖, the first column that truncation at n leaves out, and as a rule the largest. */
const estimateTruncation = (K: IntegralOperator, n: number): number => {
  const v = new Float64Array(n + K.d + 2);
  forEachEntry(K.column(n + 1), (k, value) => void (v[k] = k === n + 1 ? value - 1 : value));
  v.set(K.truncation(n + 1).solve(v));
  return normOf(denseColumn(v));
};

const isTractable = (K: IntegralOperator): boolean =>
  K.d <= MOST_BANDWIDTH && K.kernel.length <= MOST_ORDER && K.kernel.every((b) => normOf(denseColumn(b)) < twoTo(40));

/** Raises n, h′ and d′ until the operator contracts. Undefined if that takes an n past both 2d and `wanted`. */
export const findNewtonOperator = (K: IntegralOperator, wanted: number = Infinity): NewtonOperator | undefined => {
  if (!isTractable(K)) return undefined;
  const most = Math.min(wanted, MOST_TRUNCATION);
  for (let n = Math.max(2 * K.d, 16); ; n = Math.min(2 * n, most)) {
    const promising = estimateTruncation(K, n) <= (n < most ? SHARE : 2 * SHARE);
    for (let [hPrime, dPrime] = [K.h, K.d]; promising;) {
      const inverse = new ApproximateInverse(K.truncation(n + 1).inverse(hPrime, dPrime));
      if (!(inverse.norm < twoTo(40))) break;
      const { contraction, approximation } = measure(K, inverse);
      if (contraction <= 2 * SHARE) return { inverse, hPrime, dPrime, contraction };
      if (approximation <= SHARE / 2 || dPrime === n) break;
      // Far from a contraction, one doubling would not do.
      const wider = (approximation > FAR ? 4 : 2) * dPrime;
      [hPrime, dPrime] = [Math.min(Math.max(2 * hPrime, wider / 2), n), Math.min(wider, n)];
    }
    if (n >= most) return undefined;
  }
};

/** The contraction constant for any K′ with ‖K′ − K‖ ≤ `distance`, since ‖A(K′ − K)‖ ≤ ‖A‖·distance. */
export const perturbedContraction = ({ inverse, contraction }: NewtonOperator, distance: Interval): Interval =>
  Interval.add(Interval.of(contraction), Interval.mul(Interval.of(inverse.norm), distance));
