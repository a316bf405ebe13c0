/** A step of the stiff stepper, as a polynomial in time. */
import { combine } from "./block.js";

export interface CollocationStep {
  readonly from: number;
  readonly to: number;
  /** The number of stages. */
  readonly degree: number;
  /**
   * y(t) = Σ aₖ·Tₖ(x), where x goes from −1 at `from` to 1 at `to`. The vectors a₀ to a_degree lie one after the other.
   * The array is the caller's to keep.
   */
  readonly coefficients: Float64Array;
  /** An estimate, in the system's norm, of the largest error that the step adds anywhere inside it. */
  readonly error: number;
}

/** T₀(x) to Tₙ(x). */
export const chebyshevValues = (n: number, x: number): number[] => {
  const T = [1, x];
  for (let k = 1; k < n; k++) T.push(2 * x * T[k] - T[k - 1]);
  return T;
};

export const stateAt = (
  { from, to, degree, coefficients }: CollocationStep,
  t: number,
  out: Float64Array = new Float64Array(coefficients.length / (degree + 1)),
): Float64Array => {
  const T = Float64Array.from(chebyshevValues(degree, (2 * (t - from)) / (to - from) - 1));
  combine(out, T, coefficients, out.length, 1, degree + 1);
  return out;
};
