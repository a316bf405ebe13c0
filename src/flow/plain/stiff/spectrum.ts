/** The time scales of a field at a point, from the outer eigenvalues of its Jacobian. They only steer. */
import { ritzValues } from "../../../linear/ritz.js";
import type { Dynamics } from "../../dynamics.js";
import { toNumber } from "../../../number/fraction/binary64.js";
import type { TimeSpan } from "../../segment.js";
import type { MeshPoint } from "../taken.js";
import { largest } from "../../step-size.js";
import { FieldTape, scatter } from "./tape.js";

export interface TimeScales {
  /** The largest size of an eigenvalue. */
  readonly fastest: number;
  /** The rates at which the fastest disturbances grow and decay, or 0. */
  readonly growth: number;
  readonly decay: number;
}

/** All eigenvalues are found up to this dimension. Beyond it, only a large estimate says that one is positive. */
const KRYLOV_DIMENSION = 8;

/** At the state x, where the tape was last differentiated. A component that rests at exactly 0 is not disturbed. */
export const timeScalesOf = (tape: FieldTape, x: ArrayLike<number>, direction: number): TimeScales => {
  const { columns, jacobian } = tape;
  const values = ritzValues(
    (v) => jacobian.map((row, i) => direction * row.reduce((sum, J, k) => sum + J * v[columns[i][k]], 0)),
    columns.map((_, i) => (x[i] === 0 && tape.rate(i) === 0 ? 0 : scatter(i))),
    Math.min(x.length, KRYLOV_DIMENSION),
  );
  const fastest = largest([0, ...values.map(({ re, im }) => Math.hypot(re, im))]);
  const growth = largest(values.map(({ re }) => re));
  const isSure = growth > fastest * (x.length > KRYLOV_DIMENSION ? 1 / 4 : 1e-6);
  return { fastest, growth: isSure ? growth : 0, decay: largest([0, ...values.map(({ re }) => -re)]) };
};

/**
 * For a method without stiff steps that has failed at the state x: a sentence on stiffness, or nothing. It is said if
 * the state moves far more slowly than a mode decays, and the steps were about as short as that decay.
 */
export const stiffnessAt = (
  dynamics: Dynamics,
  span: TimeSpan,
  { s, x, steps }: MeshPoint<number> & { readonly steps: number },
): string => {
  const tape = new FieldTape(dynamics);
  tape.evaluate(toNumber(span.start[0]) + span.direction * s, x);
  tape.differentiate();
  const { decay } = timeScalesOf(tape, x, span.direction);
  const speed = largest(x.map((_, i) => Math.abs(tape.rate(i))));
  const isStiff = 30 * speed < decay * Math.max(largest(x.map(Math.abs)), 1e-9) && s * decay > Math.max(30, steps / 50);
  return isStiff
    ? ` The equation is stiff: one mode decays in a time of ${(1 / decay).toPrecision(1)}, and only a plain flow can take much longer steps.`
    : "";
};
