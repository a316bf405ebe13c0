/** The two stiff steppers, for binary64 and for more bits, behind one interface. */
import type { Tick } from "../../../common/budget.js";
import { ifDefined } from "../../../common/error.js";
import { once } from "../../../common/once.js";
import { Ball } from "../../../number/ball.js";
import { PreciseStepper, type PreciseStep, preciseTableauOf, stagesFor } from "../../../radau/precise.js";
import type { CollocationStep } from "../../../radau/step.js";
import { RadauStepper } from "../../../radau/stepper.js";
import type { StiffSystem } from "../../../radau/system.js";
import type { Tableau } from "../../../radau/tableau.js";
import type { Dynamics } from "../../dynamics.js";
import type { Floats, Widening } from "../floats.js";

/** The most bits that a stiff step in binary64 aims at between its nodes. Its end is more accurate. */
export const BINARY64_ACCURACY = 46;
/** The bits that the working precision needs beyond the tolerance. */
const GUARD_BITS = 32;
/** The stages of a first step in binary64. */
const FIRST_STAGES = 12;

/** A step between two distances. Its error is in units of the tolerance. */
export interface StiffStep<A> {
  readonly from: A;
  readonly to: A;
  readonly state: readonly A[];
  readonly error: number;
  /** The Chebyshev coefficients of a component. */
  readonly polynomial: (i: number) => A[];
}

/** As in `RadauStepper`. */
export interface Driver<A> {
  readonly restart: (s: A, x: readonly A[]) => void;
  readonly force: (to: A) => StiffStep<A> | undefined;
  readonly advance: (end: A, least: number) => StiffStep<A> | undefined;
}

/** What one march gives its driver. The time is start + direction·s. */
export interface Course<A> {
  readonly system: StiffSystem;
  readonly start: A;
  readonly direction: number;
  readonly length: number;
  readonly tick: Tick;
}

const inBinary64 = <A>({ K, toNumber }: Floats<A>): ((course: Course<A>) => Driver<A>) => {
  const tableaux = new Map<number, Tableau>();
  return ({ system, length, tick }) => {
    const options = { length, stages: FIRST_STAGES, tableaux, tick };
    const stepper = new RadauStepper(system, 0, new Float64Array(system.size), options);
    const seen = (step: CollocationStep | undefined): StiffStep<A> | undefined =>
      step && {
        from: K.constant(step.from),
        to: K.constant(step.to),
        state: [...stepper.state].map((a) => K.constant(a)),
        error: step.error,
        polynomial: (i) =>
          Array.from({ length: step.degree + 1 }, (_, k) => K.constant(step.coefficients[k * system.size + i])),
      };
    return {
      restart: (s, x) => stepper.restart(toNumber(s), x.map(toNumber)),
      force: (to) => seen(stepper.force(toNumber(to), FIRST_STAGES)),
      advance: (end, least) => seen(stepper.advance(toNumber(end), least)),
    };
  };
};

const withMoreBits = <A>(
  bits: number,
  widening: Widening<A>,
  dynamics: Dynamics,
): ((course: Course<A>) => Driver<A>) => {
  const B = Ball(bits + GUARD_BITS, { limits: { precision: Infinity } });
  const tableau = once(() => preciseTableauOf(B, stagesFor(bits)));
  const up = (a: A): Ball => widening.up(B, a);
  const down = (b: Ball): A => widening.down(B, b);
  return ({ system, start, direction, length, tick }) => {
    const directed = (b: Ball): Ball => (direction > 0 ? b : B.neg(b));
    const preciseSlope = (s: Ball, y: readonly Ball[]): Ball[] | undefined =>
      ifDefined(() => dynamics.field(B, B.add(up(start), directed(s)), y).map(directed));
    const options = { length, tick, extraBits: bits - BINARY64_ACCURACY };
    const stepper = new PreciseStepper(B, tableau(), { ...system, preciseSlope }, B.zero, [], options);
    const seen = (step: PreciseStep<Ball> | undefined): StiffStep<A> | undefined =>
      step && {
        from: down(step.from),
        to: down(step.to),
        state: stepper.state.map(down),
        error: step.error,
        polynomial: (i) => step.polynomials[i].map(down),
      };
    return {
      restart: (s, x) => stepper.restart(up(s), x.map(up)),
      force: (to) => seen(stepper.force(up(to))),
      advance: (end, least) => seen(stepper.advance(up(end), least)),
    };
  };
};

/** The drivers of one problem share their tableaux. */
export const driversFor = <A>(
  floats: Floats<A>,
  widening: Widening<A>,
  dynamics: Dynamics,
): ((course: Course<A>) => Driver<A>) =>
  floats.bits === 53 ? inBinary64(floats) : withMoreBits(floats.bits, widening, dynamics);
