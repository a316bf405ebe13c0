/** What the stiff stepper asks of a system M·y′ = f(t, y), with a constant M that may be singular. */

/**
 * Replaces b = re + i·im by x with (σM − J)·x ≈ b. The state is real, so this i is not that of a complex unknown whose
 * parts the state holds. If J multiplies such an unknown by λ, read `re` and `im` as complex numbers p and q: then
 * p + iq is divided by σ − λ, and p − iq by σ̄ − λ.
 */
export type ShiftedSolve = (re: Float64Array, im: Float64Array) => void;

/**
 * Factors σM − J for σ = re + i·im. A step of s stages asks for the slots 0 to ⌈s/2⌉ − 1. Once a slot is asked for
 * again, from any linearisation, its earlier solve is never called, so its storage may be reused.
 */
export type Linearisation = (re: number, im: number, slot: number) => ShiftedSolve;

/** No member may keep the arrays that it is given. */
export interface StiffSystem {
  readonly size: number;
  /** Writes f(t, y). Where f is undefined it writes NaN, and the step is shortened. */
  readonly slope: (t: number, y: Float64Array, out: Float64Array) => void;
  /** Writes M·v. Absent where M is the identity. */
  readonly mass?: (v: Float64Array, out: Float64Array) => void;
  /** From any J ≈ ∂f/∂y at (t, y). A rough one costs iterations or shorter steps. */
  readonly linearise: (t: number, y: Float64Array) => Linearisation;
  /** The size of an error v in the state y, in a step that ends at t, where 1 is the tolerance of one step. */
  readonly norm: (v: Float64Array, y: Float64Array, t: number) => number;
  /** The cost of one factorisation, in evaluations of f with a solve each. A high one makes steps keep their length. */
  readonly factorCost?: number;
}
