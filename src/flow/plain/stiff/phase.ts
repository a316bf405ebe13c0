/**
 * A stretch of a flow that is taken in stiff steps.
 *
 * Taylor steps are at most a few times the fastest time scale long, even where that mode has died out. Their terms show
 * this (`LocalSeries.looksStiff`). Radau steps then take over if a far longer one meets the tolerance, and otherwise
 * leave no trace. They hand back once they are no longer that long, as in a layer or just before a kink.
 */
import type { Tick } from "../../../common/budget.js";
import type { Dynamics } from "../../dynamics.js";
import { floorOf } from "../../step-size.js";
import type { Floats, Widening } from "../floats.js";
import type { LocalSeries } from "../local.js";
import type { MeshPoint } from "../taken.js";
import { BINARY64_ACCURACY, type Course, type Driver, type StiffStep, driversFor } from "./drivers.js";
import { PieceGuard } from "./pieces.js";
import { timeScalesOf } from "./spectrum.js";
import { type Aim, FlowSystem, type StiffField, stiffFieldOf } from "./system.js";

/** About the cost of a stiff step in Taylor steps, without its factors. */
const STEP_COST = 32;
/** The most numbers in the factors of one shift. A wider band keeps to Taylor steps. */
const MOST_ENTRIES = 4e6;
/** The error of a first step may be this large: it holds the fast modes that the Taylor steps have left. */
const INHERITED_ERROR = 2 ** 14;
/** A step spans at most this many times of growth. A far longer one would damp a mode that should grow. */
const MOST_GROWTH_TIMES = 8;
/** The same for the decay of a component. Its error is a share of its size at the start, and it should keep its digits. */
const MOST_DECAY_TIMES = 3;

/** What the stiff phases of one problem share. */
export class StiffProblem<A> {
  readonly field: StiffField;
  readonly aim: Aim;
  readonly driverFor: (course: Course<A>) => Driver<A>;
  readonly guard: PieceGuard | undefined;
  /** The cost of a step, in Taylor steps. */
  readonly cost: number;
  /** A Taylor step is about this many times the fastest time scale long. */
  readonly taylorReach: number;

  constructor(
    readonly floats: Floats<A>,
    widening: Widening<A>,
    dynamics: Dynamics,
    { accuracy, isRelative, expansions, usualOrder }: LocalSeries<A>,
  ) {
    const { tape, band, places } = (this.field = stiffFieldOf(dynamics));
    const aimed = Math.min(accuracy, BINARY64_ACCURACY);
    this.aim = { tolerance: 2 ** -aimed, floor: 2 ** floorOf(floats.bits), isRelative };
    this.driverFor = driversFor(floats, widening, dynamics);
    this.guard =
      expansions.operations.length > 0
        ? new PieceGuard(dynamics, tape, expansions, accuracy, 2 ** (55 - aimed))
        : undefined;
    const factors = floats.bits === 53 ? (places.length * band ** 2) / (2 * tape.size + 1) : 0;
    this.cost = places.length * Math.min(3 * band, places.length) > MOST_ENTRIES ? Infinity : STEP_COST + factors;
    this.taylorReach = usualOrder / Math.E;
  }
}

/** Where a phase runs. The time is start + direction·s, up to s = total. */
export interface Stretch<A> {
  readonly start: A;
  readonly direction: number;
  readonly total: A;
  readonly maxStep: number;
  readonly tick: Tick;
}

export class StiffPhase<A> {
  private readonly system: FlowSystem;
  private readonly driver: Driver<A>;
  /** The steps of the trial that are yet to be given out. */
  private readonly tried: StiffStep<A>[] = [];
  /** The distance at the start of the last step. */
  private before: A | undefined;

  /** `length` is that of the trial. */
  constructor(
    private readonly problem: StiffProblem<A>,
    private readonly stretch: Stretch<A>,
    private readonly length: number,
  ) {
    const { start, direction, tick } = stretch;
    this.system = new FlowSystem(problem.field, problem.aim, problem.floats.toNumber(start), direction);
    this.driver = problem.driverFor({ system: this.system, start, direction, length, tick });
  }

  get isNoisy(): boolean {
    return this.system.isNoisy;
  }

  /** Whether two steps of the trial's length succeed. The first damps the fast modes, and the second shows that. */
  begin({ s, x }: MeshPoint<A>): boolean {
    this.driver.restart(s, x);
    for (const allowed of [INHERITED_ERROR, 1]) {
      if (this.boundsAt(s, x).most < this.length) return false;
      const step = this.driver.force(this.endOf(s, this.length));
      if (step === undefined || !(step.error <= allowed) || this.soundShare(step) !== undefined) return false;
      this.tried.push(step);
      s = step.to;
      x = step.state;
      if (this.problem.floats.K.equals(s, this.stretch.total)) break;
    }
    return true;
  }

  /** The step from where the last one ended, or undefined if Taylor steps should go on. */
  next({ s, x }: MeshPoint<A>): StiffStep<A> | undefined {
    if (this.tried.length > 0) return this.tried.shift();
    const { K, toNumber } = this.problem.floats;
    const bounds = this.boundsAt(s, x);
    for (let { most } = bounds; most >= bounds.least; this.driver.restart(s, x)) {
      const step = this.driver.advance(this.endOf(s, most), bounds.least);
      const share = step && this.soundShare(step);
      if (step === undefined || share === undefined) return step;
      most = share * toNumber(K.sub(step.to, s));
    }
    return undefined;
  }

  /** Prepares a step, and gives the lengths between which it is worth its cost and follows growth and decay. */
  private boundsAt(s: A, state: readonly A[]): { readonly least: number; readonly most: number } {
    const { floats, field, cost, taylorReach } = this.problem;
    const x = state.map(floats.toNumber);
    const decay = Math.log(this.system.startAt(x)) / floats.toNumber(floats.K.sub(s, this.before ?? s)) || 0;
    this.before = s;
    field.tape.evaluate(this.timeAt(s), x);
    field.tape.differentiate();
    const { fastest, growth } = timeScalesOf(field.tape, x, this.stretch.direction);
    const least = Math.max(Math.min((cost * taylorReach) / (2 * fastest) || 0, Number.MAX_VALUE), this.grainAt(s));
    return { least, most: Math.min(this.stretch.maxStep, MOST_GROWTH_TIMES / growth, MOST_DECAY_TIMES / decay) };
  }

  /** A step of a few roundings of the time passes a kink as well as any could. */
  private soundShare({ from, to, state, polynomial }: StiffStep<A>): number | undefined {
    const { guard, floats } = this.problem;
    const h = floats.toNumber(floats.K.sub(to, from));
    if (guard === undefined || h < 1000 * this.grainAt(from)) return undefined;
    const polynomials = state.map((_, i) => polynomial(i).map(floats.toNumber));
    return guard.soundShare(polynomials, this.timeAt(from), this.stretch.direction * h);
  }

  private grainAt(s: A): number {
    return Math.max(1e-300, this.problem.floats.toNumber(s) * 2 ** (1 - this.problem.floats.bits));
  }

  private timeAt(s: A): number {
    const { toNumber } = this.problem.floats;
    return toNumber(this.stretch.start) + this.stretch.direction * toNumber(s);
  }

  private endOf(s: A, length: number): A {
    const { K, round, toNumber } = this.problem.floats;
    const { total } = this.stretch;
    return length >= toNumber(K.sub(total, s)) ? total : round(K.add(s, K.constant(length)));
  }
}
