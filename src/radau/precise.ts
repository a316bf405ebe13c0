/**
 * Radau steps at any precision, by defect correction. Only the residuals of the collocation equations are computed in
 * the working domain. Each correction solves their linearisation in binary64, and gains about 30 bits.
 */
import type { Tick } from "../common/budget.js";
import { type Matrix, applied, transposed } from "../linear/matrix.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import * as C from "../polynomial/chebyshev.js";
import { Collocation } from "./collocation.js";
import { MOST_FAILURES, growthOf, lengthTowards, shrinkAfter } from "./control.js";
import { nodalBasis, radauNodes } from "./nodes.js";
import type { StiffSystem } from "./system.js";
import { type Tableau, tableauOf } from "./tableau.js";

/** A system in binary64, with f and M in the working domain too. Its norm sets a tolerance that binary64 can meet. */
export interface PreciseSystem<A> extends StiffSystem {
  /** Undefined where f is. */
  readonly preciseSlope: (t: A, y: readonly A[]) => readonly A[] | undefined;
  readonly preciseMass?: (v: readonly A[]) => readonly A[];
}

export interface PreciseStep<A> {
  readonly from: A;
  readonly to: A;
  /** For each component, its Chebyshev coefficients on the step. */
  readonly polynomials: Matrix<A>;
  /** In units of the tolerance. */
  readonly error: number;
}

/** It costs about s² operations for each doubling of the bits, so steppers may share it. */
export interface PreciseTableau<A> {
  readonly rounded: Tableau;
  readonly nodes: readonly A[];
  readonly derivative: Matrix<A>;
  /** The rows for u − y₀ at the probes, and for u′. */
  readonly probeValues: Matrix<A>;
  readonly probeSlopes: Matrix<A>;
  /** The Chebyshev coefficients of u − y₀, from one component of Z. */
  readonly chebyshev: (z: readonly A[]) => A[];
}

/** A step costs about s², and its length goes as 2^(−accuracy/s). The limit keeps the Schur form quick. */
export const stagesFor = (accuracy: number): number => 2 * Math.min(Math.ceil(0.175 * accuracy), 64);

export const preciseTableauOf = <A>(K: Enclosing<A>, stages: number): PreciseTableau<A> => {
  const rounded = tableauOf(stages);
  const nodes = radauNodes(K, stages, K.midpoint);
  const { derivative, valueAt, slopeAt } = nodalBasis(K, nodes);
  const probes = rounded.probes.map((x) => K.constant(x));
  const points = C.interpolation(K, stages);
  const values = points.nodes.map((x) => valueAt(K.scale2(K.add(x, K.one), -1)));
  return {
    rounded,
    nodes,
    derivative,
    probeValues: probes.map(valueAt),
    probeSlopes: probes.map(slopeAt),
    chebyshev: (z) => points.interpolate(applied(K, values, z)),
  };
};

export interface PreciseOptions {
  /** The tolerance is that of the system's norm, divided by 2 to this power. K needs some 24 bits to spare beyond it. */
  readonly extraBits: number;
  readonly length?: number;
  readonly tick?: Tick;
}

/** The norm to which a correction is scaled, so that `Collocation` solves for it to about 2⁻³⁵. */
const SCALED_NORM = 2 ** 28;
/** The share of the state by which it is moved in a central difference, whose error is then about 2⁻³⁶. */
const DIFFERENCE = 2 ** -18;
/** log₂ of the share of the tolerance below which a correction is the last. */
const LAST_CORRECTION = -5;

/** The members are those of `RadauStepper`. Values are the midpoints of K. */
export class PreciseStepper<A> {
  length: number;
  /** It solves for Z with the system's own f, and then for each correction with `correcting`. */
  private readonly collocation: Collocation;
  private correcting: StiffSystem["slope"] | undefined;
  private readonly rounded: Float64Array;
  private endTime = 0;

  constructor(
    private readonly K: Enclosing<A>,
    private readonly tableau: PreciseTableau<A>,
    private readonly system: PreciseSystem<A>,
    public time: A,
    public state: readonly A[],
    private readonly options: PreciseOptions,
  ) {
    this.length = options.length ?? NaN;
    this.rounded = new Float64Array(system.size);
    const switching: StiffSystem = {
      size: system.size,
      mass: system.mass,
      linearise: system.linearise,
      slope: (t, y, out) => (this.correcting ?? system.slope)(t, y, out),
      norm: (v) => this.norm(v),
    };
    this.collocation = new Collocation(switching, tableau.nodes.length);
  }

  restart(time: A, state: readonly A[]): void {
    this.time = time;
    this.state = state;
  }

  advance(end: A, least: number = 0): PreciseStep<A> | undefined {
    const { K, time } = this;
    const stages = this.tableau.nodes.length;
    const way = K.toNumber(K.sub(end, time));
    this.length ||= Math.abs(way) / 1000;
    const shortest = Math.max(least, 2 ** (K.log2Size(time) + 4 - K.bits));
    for (let failures = 0; failures < MOST_FAILURES; failures++) {
      const h = lengthTowards(way, this.length);
      if (h !== way && !(this.length > shortest)) return undefined;
      const tried = this.attempt(h === way ? end : K.midpoint(K.add(time, K.constant(h))));
      if (tried !== undefined && tried.step.error <= 1) {
        const { polynomials, error } = tried.step;
        const sizes = transposed(polynomials).map((a) => this.sizeOf(a));
        const growth = Math.min(growthOf(error, sizes, stages), failures > 0 ? 1 : Infinity);
        this.length = Math.max(growth * Math.abs(h), growth >= 1 ? this.length : 0);
        this.restart(tried.step.to, tried.state);
        return tried.step;
      }
      this.length = Math.abs(h) * shrinkAfter(tried?.step.error ?? Infinity, stages, failures);
    }
    return undefined;
  }

  force(to: A): PreciseStep<A> | undefined {
    const tried = this.attempt(to);
    if (tried !== undefined) this.restart(to, tried.state);
    return tried?.step;
  }

  private attempt(to: A): { readonly step: PreciseStep<A>; readonly state: A[] } | undefined {
    const { K, tableau, system, collocation, time, state, rounded } = this;
    const h = K.midpoint(K.sub(to, time));
    const [t, length] = [time, h].map(K.toNumber);
    this.endTime = t + length;
    this.correcting = undefined;
    rounded.set(state.map(K.toNumber));
    collocation.increments.all.fill(0);
    collocation.linearised.factor(system.linearise(t, rounded), tableau.rounded, length);
    if (!collocation.solve(t, length, rounded)) return undefined;
    const Z = this.corrected(h);
    if (Z === undefined) return undefined;
    const probes = tableau.rounded.probes.map((x) => K.constant(x));
    const values = tableau.probeValues.map((row) => applied(K, Z, row));
    const defects = this.defects(h, Z, probes, values, tableau.probeSlopes);
    if (defects === undefined) return undefined;
    const error = Math.max(...defects.map((d) => this.sizeOf(d, true)));
    const polynomials = Z.map((z, k) => C.add(K, tableau.chebyshev(z), [state[k]]).map(K.midpoint));
    const next = Z.map((z, k) => K.midpoint(K.add(state[k], z[z.length - 1])));
    return { step: { from: time, to, polynomials, error }, state: next };
  }

  /** Z, component by component, from its solution in binary64. */
  private corrected(h: A): A[][] | undefined {
    const { K, tableau, system, collocation, options } = this;
    const { increments, linearised } = collocation;
    const n = system.size;
    const length = K.toNumber(h);
    const jacobians = increments.rows.map((z, i) =>
      this.jacobianAt(K.toNumber(this.time) + tableau.rounded.nodes[i] * length, z),
    );
    const nodeAt = new Map(tableau.rounded.nodes.map((c, i) => [c * length, i]));
    let Z = this.state.map((_, k) => increments.rows.map((z) => K.constant(z[k])));
    for (let previous = Infinity; ;) {
      options.tick?.();
      const residuals = this.defects(h, Z, tableau.nodes, transposed(Z), tableau.derivative)?.flat();
      if (residuals === undefined) return undefined;
      const { values, exponent } = this.scaled(residuals);
      increments.all.set(values);
      linearised.solve(increments.all);
      const size = Math.max(...increments.rows.map((v) => this.norm(v)));
      if (size === 0) return Z;
      const excess = Math.log2(size) + exponent + options.extraBits;
      if (!(excess < previous - 1)) return excess < -1 ? Z : undefined;
      previous = excess;
      const factor = SCALED_NORM / size;
      increments.all.forEach((x, k, all) => (all[k] = factor * x));
      this.correcting = (t, v, out) => {
        const i = nodeAt.get(t)!;
        jacobians[i](v, out);
        for (let k = 0; k < n; k++) out[k] += factor * values[i * n + k];
      };
      // Even where rounding stalls this iteration it improves the correction, and the next residual judges that.
      if (excess > LAST_CORRECTION) collocation.solve(0, length, new Float64Array(n));
      if (!increments.all.every(Number.isFinite)) return undefined;
      const plus = (z: A, change: number): A => K.midpoint(K.add(z, K.scale2(K.constant(change / factor), exponent)));
      Z = Z.map((row, k) => row.map((z, i) => plus(z, increments.rows[i][k])));
      if (excess <= LAST_CORRECTION) return Z;
    }
  }

  /** v ↦ ∂f/∂y·v at the state plus z, by a central difference. */
  private jacobianAt(t: number, z: Float64Array): (v: Float64Array, out: Float64Array) => void {
    const y = this.rounded.map((x, k) => x + z[k]);
    const reach = DIFFERENCE * Math.max(this.norm(y), 1 / DIFFERENCE);
    const moved = y.slice();
    const behind = y.slice();
    return (v, out) => {
      const ε = Math.min(reach / this.norm(v), Number.MAX_VALUE / 4);
      for (const sign of [1, -1]) {
        for (let k = 0; k < y.length; k++) moved[k] = y[k] + sign * ε * v[k];
        this.system.slope(t, moved, sign > 0 ? out : behind);
      }
      for (let k = 0; k < y.length; k++) out[k] = (out[k] - behind[k]) / (2 * ε);
    };
  }

  /** f − M·u′/h at some points of the step, from u − y₀ there and the rows for u′. */
  private defects(h: A, Z: Matrix<A>, points: readonly A[], values: Matrix<A>, slopes: Matrix<A>): A[][] | undefined {
    const { K, system, time, state } = this;
    const defects: A[][] = [];
    for (const [i, c] of points.entries()) {
      const f = system.preciseSlope(K.midpoint(K.add(time, K.mul(c, h))), C.add(K, state, values[i]).map(K.midpoint));
      if (!f?.every(K.isFinite)) return undefined;
      const slope = applied(K, Z, slopes[i]);
      defects.push((system.preciseMass?.(slope) ?? slope).map((u, k) => K.midpoint(K.sub(f[k], K.div(u, h)))));
    }
    return defects;
  }

  /** v as values·2^exponent, where the values are at most 1. */
  private scaled(v: readonly A[]): { readonly values: Float64Array; readonly exponent: number } {
    const { K } = this;
    const largest = Math.ceil(log2Largest(K, v));
    const exponent = Number.isFinite(largest) ? largest : 0;
    return { values: Float64Array.from(v, (a) => K.toNumber(K.scale2(a, -exponent))), exponent };
  }

  /** The size of a vector in units of the tolerance, or that of the error which it causes as a defect. */
  private sizeOf(v: readonly A[], isDefect: boolean = false): number {
    const { values, exponent } = this.scaled(v);
    const im = new Float64Array(values.length);
    if (isDefect) this.collocation.linearised.filter(values, im);
    return 2 ** (Math.log2(Math.hypot(this.norm(values), this.norm(im))) + exponent + this.options.extraBits);
  }

  private norm(v: Float64Array): number {
    return this.system.norm(v, this.rounded, this.endTime);
  }
}
