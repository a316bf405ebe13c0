/** One run of the plain solver with its proof, and the search for a run that is accurate enough. */
import { type Control, startBudget } from "../../common/budget.js";
import type { Expression } from "../../graph/expression.js";
import { Ball } from "../../number/ball.js";
import { InitialState } from "../plain/departure.js";
import { type Failure, failureOf } from "../plain/failures.js";
import { Leg } from "../plain/leg.js";
import { type Precision, binary64Precision, highPrecision } from "../plain/precision.js";
import { sizeFrom } from "../plain/resolution.js";
import { type Departure, type Effort, Run } from "../plain/run.js";
import { formulasOf } from "../problem/problem.js";
import { Chain } from "./chain.js";
import type { Equation } from "./equation.js";
import type { Estimator } from "./estimate.js";
import { Geometry } from "./geometry.js";
import { Cells } from "./slab/cells.js";
import { SlabAlgebra } from "./slab/values.js";

/** A problem that the proof covers, with what is asked of it. */
export interface ProofTask {
  readonly equation: Equation;
  readonly estimator: Estimator;
  readonly tolerance: number;
  /** The user's choice, which is never raised. */
  readonly bits?: number;
  /** The most coefficients, and the most steps of a run. */
  readonly resolution: number;
  readonly budget: number;
  readonly history: boolean;
}

export interface Attempt {
  readonly chain: Chain;
  readonly effort: Effort;
  /** The most coefficients that the run used. */
  readonly resolution: number;
  /** Whether its start was not resolved, as when the data do not fit the boundary. */
  readonly isRough: boolean;
  /** Why the plain solver stopped early, if it did. */
  readonly failure?: Failure;
  /** Goes on from the end of a complete chain. */
  readonly onward: (to: Expression, task: ProofTask, control: Control) => Attempt;
}

/** The bits that a run has beyond its local tolerance, and that slabs have. */
const [RUN_GUARD_BITS, SLAB_GUARD_BITS] = [4, 30];
/** Without `bits`, the local tolerance falls no lower than this. Each step then takes seconds. */
const LEAST_LOCAL = 1e-45;
/** The first run's local tolerance is this share of the tolerance, which allows for a moderate growth of errors. */
const FIRST_SHARE = 3e-4;
/** The next run aims this much lower than the last one's bound suggests. */
const SAFETY = 8;
/** After an error that fed its own growth, the next run is at least this much more accurate. */
const LOST_EXCESS = 1e3;
/** Within this factor of the floor of binary64, rounding looks like a start that is not resolved. */
const ROUGH_ABOVE_FLOOR = 30;
const FIRST_LAYER = 32;
const MOST_ATTEMPTS = 9;

const bitsOf = (local: number, size: number): number => Math.ceil(Math.log2(Math.max(size, 1) / local));

const follow = <A extends number | Ball>(
  task: ProofTask,
  leg: Leg<A>,
  departure: Departure<A>,
  effort: Effort,
  control: Control,
  { forecast, earlier, label }: { forecast: boolean; earlier?: Chain; label: string },
): Attempt => {
  const [budget, cells] = [startBudget(control, label), new Cells()];
  let share = 0;
  const tick = (): void => budget(share);
  const K = Ball(Math.max(bitsOf(effort.local, departure.peak), 30) + SLAB_GUARD_BITS, control);
  const geometry = new Geometry(task.equation, new SlabAlgebra(K, cells, tick), cells);
  const chain = new Chain(geometry, task.estimator, leg.from, leg.to, { ...task, forecast }, earlier);
  const run = new Run(leg, departure, effort, {
    tick,
    budget: task.budget,
    history: false,
    onStep: (step) => {
      share = leg.setting.precision.arrays.toNumber(step.to);
      return chain.take(step);
    },
  });
  return {
    chain,
    effort,
    resolution: run.largest[0],
    isRough: run.unresolvedAt >= 0,
    failure: run.halt === undefined || run.halt.kind === "stopped" ? undefined : failureOf(run, run.halt),
    onward: (to, next, control) => {
      const start = { ...departure, state: run.state, hasLayer: false, peak: run.gauge.peak };
      return follow(next, new Leg(leg.setting, leg.to, to), start, effort, control, {
        forecast: false,
        earlier: chain,
        label,
      });
    },
  };
};

export class Search {
  readonly #binary64: Leg<number>;
  readonly #size: number;
  /** Why a rough run cannot get to the end, if it cannot. No accuracy would help then. */
  readonly failure?: Failure;

  constructor(
    private readonly task: ProofTask,
    private readonly to: Expression,
    private readonly control: Control,
  ) {
    const leg = (this.#binary64 = this.#legIn(binary64Precision()));
    const initial = this.#initialOn(leg);
    const effort = { local: 1e-8 * Math.max(1, initial.size), margin: 1.2, layer: [64], limit: 1e-3 };
    const tick = startBudget(control, "following the solution");
    const run = new Run(leg, initial.departure(effort), effort, { tick, budget: task.budget, history: false });
    this.#size = run.halt === undefined ? run.gauge.peak : initial.size;
    this.failure = run.halt && failureOf(run, run.halt);
  }

  /** The first attempt that meets the tolerance, or else the one that came nearest. */
  best(): Attempt {
    const { tolerance, bits, resolution, equation } = this.task;
    const size = Math.max(this.#size, 1);
    const floor = this.#binary64.setting.precision.floor * size;
    const least = bits === undefined ? LEAST_LOCAL * size : bits <= 53 ? floor : size * 2 ** (RUN_GUARD_BITS - bits);
    const isUncertain = formulasOf(equation.problem).some((e) => e.isUncertain);
    const first = Math.min(FIRST_SHARE * tolerance, 1e-8 * size);
    let local = Math.max(first, least, tolerance > 100 * floor || isUncertain ? floor : 0);
    let [layer, best]: [number, Attempt | undefined] = [Math.min(FIRST_LAYER, resolution), undefined];
    for (let count = 1, earlier = Infinity, isRough = false; ; count++) {
      const attempt = this.#attempt({ local, margin: 1.25, layer: [layer], limit: tolerance }, floor, count);
      const { chain } = attempt;
      if (local > ROUGH_ABOVE_FLOOR * floor) isRough = attempt.isRough;
      if (best === undefined || isBetter(chain, best.chain)) best = attempt;
      if (meets(chain, tolerance) || this.failure !== undefined || count === MOST_ATTEMPTS) return best;
      const { forecast } = chain;
      if (forecast === undefined || (isRough ? layer >= resolution : local <= least)) return best;
      // What is left after a more accurate run is no error of the run, unless it comes from rounding in binary64.
      if (forecast > earlier / 2 && (local < floor || isRough || isUncertain)) return best;
      earlier = forecast;
      const excess = Math.max(forecast / tolerance, chain.isComplete ? 1 : LOST_EXCESS);
      if (isRough) layer = Math.min(sizeFrom(layer * Math.min(Math.max(Math.cbrt(excess), 1.5), 4)), resolution);
      const wanted = local / (isRough ? Math.min(excess, 10) : SAFETY * excess);
      if (wanted < least && bits === undefined) return best;
      // Binary64 is so much quicker that its best is tried first, if that may do.
      const staysQuick = isRough || (local > 2 * floor && (isUncertain || wanted > floor / 30));
      local = Math.max(wanted, least, staysQuick ? Math.min(floor, local) : 0);
    }
  }

  #legIn<A>(precision: Precision<A>): Leg<A> {
    const { equation, resolution } = this.task;
    return new Leg({ problem: equation.problem, precision, most: [resolution] }, equation.problem.start, this.to);
  }

  #initialOn<A>(leg: Leg<A>): InitialState<A> {
    return new InitialState(leg, { tolerance: this.task.tolerance, isDefault: false, isThroughout: false });
  }

  #attempt(effort: Effort, floor: number, count: number): Attempt {
    const { task, control } = this;
    const label = count === 1 ? "proving the solution" : `proving it with run ${count}`;
    const along = <A extends number | Ball>(leg: Leg<A>): Attempt =>
      follow(task, leg, this.#initialOn(leg).departure(effort), effort, control, {
        forecast: this.failure === undefined,
        label,
      });
    if (effort.local >= floor) return along(this.#binary64);
    return along(this.#legIn(highPrecision(bitsOf(effort.local, this.#size) + RUN_GUARD_BITS, control.limits)));
  }
}

/** Printing adds up to this share to a bound. */
const PRINTING_SHARE = 0.05;

export const meets = ({ isComplete, last }: Chain, tolerance: number): boolean =>
  isComplete && (last?.error ?? Infinity) <= (1 - PRINTING_SHARE) * tolerance;

const isBetter = (a: Chain, b: Chain): boolean =>
  a.isComplete !== b.isComplete
    ? a.isComplete
    : a.isComplete
      ? (a.forecast as number) < (b.forecast as number)
      : a.reached >= b.reached;
