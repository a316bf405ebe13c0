/** The stepper of each precision, behind one interface. */
import type { Tick } from "../../common/budget.js";
import { once } from "../../common/once.js";
import { transposed } from "../../linear/matrix.js";
import { Ball } from "../../number/ball.js";
import { clenshaw } from "../../polynomial/chebyshev.js";
import { PreciseStepper, preciseTableauOf, stagesFor } from "../../radau/precise.js";
import { stateAt } from "../../radau/step.js";
import { RadauStepper } from "../../radau/stepper.js";
import type { StiffSystem } from "../../radau/system.js";
import type { Tableau } from "../../radau/tableau.js";
import type { Limits } from "../../common/limits.js";
import type { Arrays, Vector } from "../grid/arrays.js";
import { binary64Arrays } from "../grid/binary64.js";
import { type Discretisation, operatorsOf } from "../grid/discretisation.js";
import type { GridOperator } from "../grid/operator.js";
import { preciseArrays } from "../grid/precise.js";
import { SolverChoice } from "./solver-choice.js";

export interface TimeStep<A> {
  readonly to: A;
  readonly state: Vector<A>;
  /** The state at a time within the step. */
  readonly at: (time: A) => Vector<A>;
  /** The state as a Chebyshev polynomial on the step: a vector for each degree. */
  readonly polynomial: () => readonly Vector<A>[];
}

/** What one stepper hands on to the next, when the resolution changes. */
export interface Pace {
  readonly length?: number;
  readonly stages?: number;
  readonly choice?: SolverChoice;
}

export interface Stepping<A> {
  readonly pace: () => Pace;
  /** One step towards `end`, or undefined if none that is longer than `least` meets the tolerance. */
  readonly advance: (end: number, least: number) => TimeStep<A> | undefined;
}

export interface SteppingStart<A> extends Pace {
  readonly time: A;
  readonly state: Vector<A>;
  readonly tick: Tick;
  /** The size of an error, in units of `allowed`. */
  readonly norm: StiffSystem["norm"];
  /** The share of the tolerance in `norm` that a step may make. Binary64 takes only 1. */
  readonly share: () => number;
}

export interface Precision<A> {
  readonly arrays: Arrays<A>;
  readonly binary64: Arrays<number>;
  /** The least error that can be asked of a step, relative to the size of the solution. */
  readonly floor: number;
  /** The same for the part of a step that is done in binary64, where that is only a part. */
  readonly binary64Floor: number;
  /** A coefficient below this share of the size may be mere rounding. */
  readonly noise: number;
  readonly stepping: (grid: Discretisation, start: SteppingStart<A>) => Stepping<A>;
}

const choiceFor = ({ equations }: Discretisation): SolverChoice =>
  new SolverChoice(equations.axes.some(({ isPeriodic }) => !isPeriodic));

const systemOf = (grid: Discretisation, norm: StiffSystem["norm"], choice: SolverChoice): StiffSystem => {
  const { slope, mass } = grid.operators;
  return {
    size: grid.size,
    slope,
    mass: mass && ((v, out) => mass(0, v, out)),
    linearise: (t, y) => grid.linearise(t, y, choice.isExact),
    norm,
    factorCost: 1,
  };
};

/** A step holds about 30 vectors for each stage. Past this many numbers in one, it takes fewer stages. */
const LARGE_SIZE = 50_000;
const STAGES_WHEN_LARGE = 8;

export const binary64Precision = (): Precision<number> => {
  const [arrays, tableaux] = [binary64Arrays(), new Map<number, Tableau>()];
  return {
    arrays,
    binary64: arrays,
    floor: 4e-15,
    binary64Floor: 0,
    noise: 2e-16,
    stepping: (grid, { time, state, norm, tick, length, stages, choice = choiceFor(grid) }) => {
      const mostStages = grid.size > LARGE_SIZE ? STAGES_WHEN_LARGE : undefined;
      const stepper = new RadauStepper(systemOf(grid, norm, choice), time, state, {
        length,
        stages,
        mostStages,
        tableaux,
        tick,
      });
      return {
        pace: () => ({ length: stepper.length, stages: stepper.stages, choice }),
        advance: (end, least) => {
          const [{ evaluations }, products] = [{ ...stepper.counts }, grid.products.count];
          const step = stepper.advance(end, least);
          if (step === undefined) return undefined;
          choice.observe(step, stepper.counts.evaluations - evaluations, grid.products.count - products);
          const polynomial = (): Float64Array[] =>
            Array.from({ length: step.degree + 1 }, (_, k) =>
              step.coefficients.subarray(k * grid.size, (k + 1) * grid.size),
            );
          return { to: step.to, state: stepper.state.slice(), at: (t) => stateAt(step, t), polynomial };
        },
      };
    },
  };
};

/** The bits that the stepper needs beyond its tolerance. */
const GUARD_BITS = 24;

export const highPrecision = (bits: number, limits?: Partial<Limits>): Precision<Ball> => {
  const K = Ball(bits + GUARD_BITS, { limits });
  const arrays = preciseArrays(K);
  const tableau = once(() => preciseTableauOf(K, stagesFor(bits)));
  const applied = (operator: GridOperator<Ball>, t: Ball, y: readonly Ball[]): Ball[] => {
    const out = [...y];
    operator(t, [...y], out);
    return out;
  };
  return {
    arrays,
    binary64: binary64Arrays(),
    floor: 2 ** -bits,
    binary64Floor: 1e-11,
    noise: 2 ** -(bits + GUARD_BITS / 2),
    stepping: (grid, { time, state, norm, tick, length, share }) => {
      const { slope, mass } = operatorsOf(arrays, grid.equations, grid.shape);
      const system = {
        ...systemOf(grid, norm, choiceFor(grid)),
        preciseSlope: (t: Ball, y: readonly Ball[]) => (tick(), applied(slope, t, y)),
        preciseMass: mass && ((v: readonly Ball[]) => applied(mass, K.zero, v)),
      };
      const options = {
        get extraBits() {
          return -Math.log2(share());
        },
        length,
        tick,
      };
      const stepper = new PreciseStepper(K, tableau(), system, time, Array.from(state), options);
      const ring = { ...K, mul: (a: Ball, b: Ball) => K.midpoint(K.mul(a, b)) };
      return {
        pace: () => ({ length: stepper.length }),
        advance: (end, least) => {
          const step = stepper.advance(K.constant(end), least);
          if (step === undefined) return undefined;
          const at = (t: Ball): Ball[] => {
            const x = K.div(K.sub(K.add(t, t), K.add(step.from, step.to)), K.sub(step.to, step.from));
            return step.polynomials.map((p) => K.midpoint(clenshaw(ring, p, x)));
          };
          return { to: step.to, state: [...stepper.state], at, polynomial: () => transposed(step.polynomials) };
        },
      };
    },
  };
};
