/**
 * A stiff step in the form of Taylor steps, for events, trajectories and the guard. In powers of the time, the polynomial
 * of a whole step would cancel, so it is cut into pieces on which it does not.
 */
import { once } from "../../../common/once.js";
import type { Domain } from "../../../number/domain.js";
import { Real } from "../../../number/real.js";
import * as C from "../../../polynomial/chebyshev.js";
import type { Dynamics } from "../../dynamics.js";
import { DOUBLES, type Floats } from "../floats.js";
import { type Guarded, Guard } from "../guard.js";
import type { Expansions } from "../expansions.js";
import { Rounding } from "../rounding.js";
import type { PlainStep } from "../taken.js";
import type { StiffStep } from "./drivers.js";
import type { FieldTape } from "./tape.js";

const PIECES = 4;
/** The operands of functions and quotients are interpolated at least at this degree, and at most at that. */
const [LEAST_DEGREE, MOST_DEGREE] = [16, 32];

/** Σ pₖTₖ(a + b·τ) in powers of τ. */
const inPowers = <A>(K: Domain<A>, p: readonly A[], a: A, b: A, round: (a: A) => A): A[] => {
  const times = ([constant, slope]: readonly A[], q: readonly A[]): A[] =>
    C.add(K, C.scale(K, q, constant), [K.zero, ...C.scale(K, q, slope)]);
  return C.substitute(K, p, [a, b], times, (q) => q.map(round)).slice(0, p.length);
};

/** The pieces of a step from the state x. */
export const piecesOf = <A>({ K, round, toNumber }: Floats<A>, step: StiffStep<A>, x: readonly A[]): PlainStep<A>[] => {
  const h = K.sub(step.to, step.from);
  const cutAt = (k: number): A => (k === PIECES ? step.to : round(K.add(step.from, K.mul(h, K.constant(k / PIECES)))));
  const unit = toNumber(h) / PIECES;
  const slope = round(K.div(K.constant(2 * unit), h));
  const polynomials = x.map((_, i) => step.polynomial(i));
  return Array.from({ length: PIECES }, (_, k) => {
    const s = cutAt(k);
    const at = round(K.sub(K.div(K.mul(K.constant(2), K.sub(s, step.from)), h), K.one));
    const series = polynomials.map((p, i) => {
      const powers = inPowers(K, p, at, slope, round);
      return k === 0 ? powers.with(0, x[i]) : powers;
    });
    const length = round(K.sub(cutAt(k + 1), s));
    return { s, x: series.map(([head]) => head), length, unit, coefficients: (i) => series[i] };
  });
};

/** Runs the guard of Taylor steps on the pieces of a stiff one, with operands that are interpolated along the step. */
export class PieceGuard {
  private readonly rounding: Rounding<number>;

  constructor(
    private readonly dynamics: Dynamics,
    private readonly tape: FieldTape,
    private readonly expansions: Pick<Expansions<unknown>, "operations" | "operands">,
    private readonly accuracy: number,
    /** How many times its rounding the error of a step may be. */
    private readonly slack: number,
  ) {
    this.rounding = new Rounding(DOUBLES, dynamics, accuracy);
  }

  /** The share of a step from the time t that has no kink and hides nothing, if that is not all of it. */
  soundShare(polynomials: readonly (readonly number[])[], t: number, h: number): number | undefined {
    const { dynamics, tape, expansions, accuracy, rounding, slack } = this;
    const degree = Math.min(Math.max(polynomials[0].length - 1, LEAST_DEGREE), MOST_DEGREE);
    const { nodes, interpolate } = C.interpolation(Real, degree);
    const samples = nodes.map((x) => {
      const state = polynomials.map((p) => C.clenshaw(Real, p, x));
      tape.evaluate(t + (h * (1 + x)) / 2, state);
      return [...state, ...expansions.operands.map((operand) => tape.valueOf(operand))];
    });
    if (!samples.every((values) => values.every(Number.isFinite))) return 1 / 2;
    const outputs = samples[0].map((_, j) => once(() => interpolate(samples.map((values) => values[j]))));
    for (let k = 0; k < PIECES; k++) {
      const at = (2 * k) / PIECES - 1;
      const series = outputs.map((p) => once(() => inPowers(Real, p(), at, 2 / PIECES, DOUBLES.round)));
      const piece: Guarded<number> = {
        t: t + (h * k) / PIECES,
        x: polynomials.map((p) => C.clenshaw(Real, p, at)),
        series: { coefficient: (j, n) => series[j]()[n], coefficients: (j) => series[j]() },
        order: degree + 1,
        unit: h / PIECES,
        bits: 53,
        accuracy,
        rounding,
        expansions,
      };
      const guard = new Guard(DOUBLES, dynamics, piece);
      const kink = guard.firstKink(slack);
      if (!guard.hidesNothing((kink ?? 1) * Math.abs(piece.unit))) return Math.max(k, 1 / 2) / PIECES;
      if (kink !== undefined) return (0.999 * (k + kink)) / PIECES;
    }
    return undefined;
  }
}
