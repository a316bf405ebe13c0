/** Solutions without proof, in binary64 or at any precision. */
import { type Control, type Tick, startBudget } from "../../common/budget.js";
import { optionOf } from "../../common/aliases.js";
import { CotensorError } from "../../common/error.js";
import { checkInteger, checkLimit, withDefaults } from "../../common/limits.js";
import { readTolerance } from "../../formula/tolerance.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, number } from "../../graph/expression.js";
import { minus, quotient } from "../../graph/simplify.js";
import { toNumber } from "../../number/fraction/binary64.js";
import type { Stored } from "../../stored/format.js";
import type { Spectrum } from "../grid/arrays.js";
import type { EvolveContinuation, EvolveSettings } from "../options.js";
import { type EvolutionProblem, formulasOf } from "../problem/problem.js";
import { EarlyStop, type Solution } from "../solution.js";
import { Comparison, type Goal } from "./comparison.js";
import { type Stop, converge } from "./convergence.js";
import { InitialState } from "./departure.js";
import { Leg, type Setting } from "./leg.js";
import { binary64Precision, highPrecision } from "./precision.js";
import { LEAST_SIZE, sizeUpTo } from "./resolution.js";
import { Run, type RunControl } from "./run.js";
import { printingError, storeState } from "./storing.js";

/** A setting with what is asked of it. */
interface Task<A> extends Setting<A> {
  readonly goal: Goal;
  readonly budget: number;
  readonly warnings: readonly string[];
}

const controlOf = <A>({ budget, goal }: Task<A>, tick: Tick): RunControl<A> => ({
  tick,
  budget,
  history: goal.isThroughout,
});

const tickOf = (control: Control, count: number): Tick =>
  startBudget(control, count === 1 ? "following the solution" : `checking it with run ${count}`);

const withClock = (control: Control): Control => ({ ...control, since: control.since ?? performance.now() });

/** The state at a time of the kept history, and whether it is known to meet the tolerance. */
const recall = <A>(legs: readonly Comparison<A>[], time: Expression): [Spectrum<A>, boolean] | undefined => {
  for (const { fine, trustedFrom } of legs) {
    const { from, to, setting } = fine.leg;
    const { K, toNumber, round } = setting.precision.arrays;
    const share = round(evaluateConstant(K, quotient(minus(time, from), minus(to, from))));
    if (toNumber(share) > 1 + 1e-12) continue;
    const step = fine.history.find(({ to }) => toNumber(to) >= Math.min(toNumber(share), 1));
    return step && [{ shape: step.shape, coefficients: step.at(share) }, toNumber(share) >= trustedFrom];
  }
  return undefined;
};

const solutionOf = <A>(task: Task<A>, legs: readonly Comparison<A>[]): Solution => {
  const last = legs[legs.length - 1];
  const { problem, goal } = task;
  const { fine, tolerance } = last;
  const end = fine.leg.to;
  const isKept = legs.every((leg) => leg.goal.isThroughout);
  const throughout = (isThroughout: boolean): Task<A> => ({ ...task, goal: { ...goal, isThroughout } });
  const warnings = last.isMet ? task.warnings : [...task.warnings, last.shortfall()];
  return {
    problem,
    end,
    steps: legs.reduce((sum, leg) => sum + leg.fine.steps, 0),
    resolution: task.most.map((_, axis) => Math.max(...legs.map((leg) => leg.fine.largest[axis]))),
    tolerance,
    estimate: last.difference + printingError(tolerance, fine.gauge.size),
    warnings,
    storedAt: (time, control) => {
      const [state, isTrusted] = time === end ? [fine.state, true] : (recall(legs, time) ?? []);
      if (state !== undefined && isTrusted) return storeState(task, state, tolerance);
      const again = solve(throughout(false), time, control);
      return { ...again.storedAt(time, control), warnings: again.warnings };
    },
    withHistory: isKept ? undefined : (control) => solve(throughout(true), end, control),
    sketchAt: (time) => storeState(task, recall(legs, number(time))?.[0] ?? fine.state, Infinity),
    onward: (to, options) => {
      const next = { ...throughout(options.history ?? goal.isThroughout), budget: budgetOf(options, task.budget) };
      const [leg, control] = [new Leg(task, end, to), withClock(options)];
      const onward = (run: Run<A>, count: number): Run<A> =>
        new Run(
          leg,
          {
            ...run.departure,
            state: run.state,
            hasLayer: run.unresolvedAt === 1,
            peak: run.gauge.peak,
            pace: paceFor(run, leg),
          },
          run.effort,
          controlOf(next, tickOf(control, count)),
        );
      const coarse = onward(last.coarse, 1);
      const finer = coarse.halt === undefined ? onward(fine, 2) : coarse;
      const comparison = finer.halt === undefined ? new Comparison(coarse, finer, next.goal) : undefined;
      // Errors that were small enough at the earlier time may have grown too large. Then only a new start helps.
      return comparison !== undefined && (comparison.isMet || !last.isMet)
        ? solutionOf(next, [...legs, comparison])
        : solve(next, to, control);
    },
  };
};

const paceFor = <A>({ pace, leg }: Run<A>, next: Leg<A>): Run<A>["pace"] => ({
  stages: pace.stages,
  length: pace.length && Math.min((pace.length * leg.span) / next.span, 1 / 4),
});

/** A solution that is one state, at which a run stopped or would start. Other times are solved for anew. */
const solutionAt = <A>(
  task: Task<A>,
  end: Expression,
  state: Spectrum<A>,
  steps: number,
  warnings: readonly string[],
): Solution => ({
  problem: task.problem,
  end,
  steps,
  resolution: state.shape,
  tolerance: task.goal.tolerance,
  warnings: [...task.warnings, ...warnings],
  storedAt: (time, control): Stored =>
    time === end ? storeState(task, state, task.goal.tolerance) : solve(task, time, control).storedAt(time, control),
  onward: (to, options) => solve({ ...task, budget: budgetOf(options, task.budget) }, to, options),
});

const notesOf = <A>({ warnings }: Task<A>): string => warnings.map((warning) => `\nNote: ${warning}`).join("");

const earlyStop = <A>(task: Task<A>, { code, message, run }: Stop<A>): EarlyStop => {
  const unchecked = "this is the last state of a run that failed, and its error is not known.";
  return new EarlyStop(
    code,
    message + notesOf(task),
    solutionAt(task, number(run.leg.timeAt(run.time)), run.state, run.steps, [unchecked]),
  );
};

/** The first step of each run has another length, so that no two make the same rounding errors. */
const FIRST_STEP = 2e-3;

const solve = <A>(given: Task<A>, to: Expression, options: Control): Solution => {
  const control = withClock(options);
  const leg = new Leg(given, given.problem.start, to);
  const initial = new InitialState(leg, given.goal);
  const task = { ...given, warnings: [...new Set([...given.warnings, ...initial.warnings])] };
  if (leg.span === 0) return solutionAt(task, to, initial.resolved(), 0, []);
  const why = leg.fault(0, initial.sample());
  if (why !== undefined) throw new CotensorError("conditions", why);
  const outcome = converge(
    task.most,
    task.goal,
    (effort, count) =>
      new Run(
        leg,
        { ...initial.departure(effort), pace: { length: FIRST_STEP / (count + 0.3) } },
        effort,
        controlOf(task, tickOf(control, count)),
      ),
  );
  if (!(outcome instanceof Comparison)) throw earlyStop(task, outcome);
  const solution = solutionOf(task, [outcome]);
  if (outcome.isMet || task.goal.isDefault || !outcome.isUnresolved) return solution;
  throw new EarlyStop("limit", outcome.shortfall() + notesOf(task), solution);
};

/** On an interval, and on a rectangle, whose corners slow the convergence. */
export const DEFAULT_TOLERANCES = [1e-8, 1e-6];
const DEFAULT_BUDGET = 100_000;
/** Binary64 is used down to this tolerance. */
const LEAST_IN_BINARY64 = 1e-13;
/** Sizes of errors are kept in binary64. */
const MOST_BITS = 480;
/** The bits that rounding and the growth of errors are given, where either the tolerance or the precision is left open. */
const MARGIN_BITS = 16;

export const budgetOf = (options: EvolveContinuation | EvolveSettings, otherwise: number = DEFAULT_BUDGET): number => {
  const budget = optionOf(options, "budget") ?? otherwise;
  checkInteger(budget, "the budget of steps", 1, Number.MAX_SAFE_INTEGER);
  return budget;
};

/** By default a transform may take about a millisecond in binary64, and a second at a higher precision. */
const mostOf = (
  { axes, components }: EvolutionProblem,
  { resolution, limits }: EvolveSettings,
  bits: number,
): number[] => {
  if (resolution !== undefined) checkInteger(resolution, "the resolution", LEAST_SIZE, 2 ** 20);
  const usual = (isPeriodic: boolean): number =>
    axes.length === 1 ? (bits > 53 ? 1024 : isPeriodic ? 8192 : 4096) : bits > 53 ? 96 : isPeriodic ? 384 : 128;
  const most = axes.map(({ isPeriodic }) => sizeUpTo(resolution ?? usual(isPeriodic)));
  checkLimit(
    withDefaults(limits),
    "coefficients",
    most.reduce((a, b) => a * b, components.length),
    "the number of coefficients at the highest `resolution`",
  );
  return most;
};

export const plainSolution = (problem: EvolutionProblem, to: Expression, options: EvolveSettings): Solution => {
  const asked =
    options.tolerance === undefined ? undefined : toNumber(readTolerance(options.tolerance, options.limits));
  const bits =
    options.bits ??
    (asked === undefined || asked >= LEAST_IN_BINARY64 ? 53 : Math.ceil(MARGIN_BITS - Math.log2(asked)));
  if (bits > MOST_BITS)
    throw new CotensorError(
      "limit",
      `evolve works with at most ${MOST_BITS} bits. Lower \`bits\`, or loosen \`tolerance\`.`,
    );
  checkInteger(bits, "the precision in bits", 2, MOST_BITS);
  const tolerance = asked ?? (bits > 53 ? 2 ** (MARGIN_BITS - bits) : DEFAULT_TOLERANCES[problem.axes.length - 1]);
  if (tolerance < 2 ** -Math.max(bits, 53))
    throw new CotensorError("usage", `the tolerance is out of reach at ${bits} bits. Raise \`bits\`, or leave it out.`);
  const midpoints = "an uncertain constant is taken at its midpoint. Use `certify: true` to cover all its values.";
  const common = {
    problem,
    most: mostOf(problem, options, bits),
    goal: { tolerance, isDefault: asked === undefined, isThroughout: options.history ?? false },
    budget: budgetOf(options),
    warnings: formulasOf(problem).some((e) => e.isUncertain) ? [midpoints] : [],
  };
  return bits <= 53
    ? solve({ ...common, precision: binary64Precision() }, to, options)
    : solve({ ...common, precision: highPrecision(bits, options.limits) }, to, options);
};
