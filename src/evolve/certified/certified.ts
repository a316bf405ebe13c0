/** Solutions with a proof that they exist, and a bound on their error. `docs/evolve-proofs.md` has the argument. */
import type { Control } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { checkInteger } from "../../common/limits.js";
import { readTolerance } from "../../formula/tolerance.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { isProvedZero } from "../../graph/exact/proved.js";
import { type Expression, exactValue, number } from "../../graph/expression.js";
import { combined, minus } from "../../graph/simplify.js";
import { nodesOf } from "../../graph/walk.js";
import type { Ball } from "../../number/ball.js";
import { readExact } from "../../number/constant.js";
import { compare } from "../../number/fraction.js";
import { fromNumber, toNumber } from "../../number/fraction/binary64.js";
import { printRounded } from "../../number/fraction/decimal.js";
import { recordOf } from "../../number/functions/index.js";
import { Real } from "../../number/real.js";
import type { Stored } from "../../stored/format.js";
import { withLooseBounds } from "../../stored/loose-bounds.js";
import type { EvolveSettings } from "../options.js";
import { InitialState } from "../plain/departure.js";
import { Leg } from "../plain/leg.js";
import { DEFAULT_TOLERANCES, budgetOf } from "../plain/plain.js";
import { binary64Precision } from "../plain/precision.js";
import { LEAST_SIZE, sizeUpTo } from "../plain/resolution.js";
import { type EvolutionProblem, formulasOf } from "../problem/problem.js";
import { EarlyStop, type Solution } from "../solution.js";
import { type Attempt, type ProofTask, Search, meets } from "./attempt.js";
import type { ProvedStep } from "./chain.js";
import { checkDataAtSides } from "./data.js";
import { energyForm } from "./energy/form.js";
import { outsideTheProof } from "./equation.js";
import { Estimator } from "./estimate.js";
import { periodicExtension } from "./extension.js";
import { storeProfile } from "./profile.js";

interface Task extends ProofTask {
  /** As the user gave it. The equation may be its periodic extension. */
  readonly problem: EvolutionProblem;
  /** Whether a bound above the tolerance is a failure, because the user gave that tolerance. */
  readonly isStrict: boolean;
}

const DEFAULT_RESOLUTION = 2048;
/** Slabs need some bits beyond these, and the square of an error has to fit in binary64. */
const MOST_BITS = 400;
/** The proof for the start alone covers this much time. */
const INSTANT = "1e-12";

const shortBound = (bound: number): string => printRounded(fromNumber(bound), 2, "up");

/** The τ of a time, if it is proved to lie in the step. */
const placeIn = ({ ū, from, to }: ProvedStep, time: Expression): Ball | undefined => {
  const { K } = ū.geometry.R;
  const share = K.div(evaluateConstant(K, minus(time, from)), ū.span.length);
  if (K.isKnownAtMost(K.zero, share) && K.isKnownAtMost(share, K.one)) return K.sub(K.scale2(share, 1), K.one);
  const end = K.toNumber(share) < 0.5 ? -1 : 1;
  const isNear = K.containsZero(K.sub(share, K.constant((end + 1) / 2)));
  return isNear && isProvedZero(minus(time, end < 0 ? from : to)) ? K.constant(end) : undefined;
};

const recall = ({ problem }: Task, steps: readonly ProvedStep[], time: Expression): Stored | undefined => {
  for (const step of steps) {
    const τ = placeIn(step, time);
    if (τ !== undefined) return storeProfile(step.ū, τ, step.bound.within, problem);
  }
  return undefined;
};

/** The solution up to the end of a step of the attempt. */
const solutionOf = (task: Task, attempt: Attempt, last: ProvedStep): Solution => {
  const { problem } = task;
  const end = last.to;
  const kept = attempt.chain.kept.filter(({ count }) => count <= last.count);
  const lenient = { ...task, isStrict: false };
  const stored = withLooseBounds(storeProfile(last.ū, last.ū.geometry.R.K.one, last.bound.atEnd, problem));
  return {
    problem,
    end,
    steps: last.count,
    resolution: [attempt.resolution],
    tolerance: Math.max(task.tolerance, last.error),
    warnings: stored.warnings ?? [],
    storedAt: (time, control) => {
      if (time === end) return stored;
      return withLooseBounds(
        recall(task, kept, time) ?? solve({ ...lenient, history: false }, time, control).storedAt(time, control),
      );
    },
    withHistory: task.history ? undefined : (control) => solve({ ...lenient, history: true }, end, control),
    onward: (to, options) => {
      const next = {
        ...task,
        history: task.history && options.history !== false,
        budget: budgetOf(options, task.budget),
      };
      const control = { ...options, since: options.since ?? performance.now() };
      const isContinued =
        attempt.chain.isComplete && last === attempt.chain.last && next.history === (options.history ?? next.history);
      const further = isContinued ? attempt.onward(to, next, control) : undefined;
      // An error that was small enough at the earlier time may have grown too large. Then only a new start helps.
      return further?.chain.last && meets(further.chain, task.tolerance)
        ? solutionOf(next, further, further.chain.last)
        : solve({ ...next, history: options.history ?? task.history }, to, control);
    },
  };
};

/** A function with a kink or a jump in the rates. It is the likely cause when not even the first step is resolved. */
const kinkIn = ({ components }: EvolutionProblem): string | undefined =>
  nodesOf(components.map(({ rate }) => rate)).flatMap((e) =>
    e.op === "apply" && e.degree > 0 && ["kink", "step"].includes(recordOf(e.name).derivative.kind)
      ? String(e.name)
      : [],
  )[0];

const causeOf = (task: Task, { chain, isRough, failure }: Attempt): string => {
  const { obstacle } = chain;
  const { problem } = task;
  const kinked = failure?.code === "limit" && chain.last === undefined ? kinkIn(problem) : undefined;
  if (kinked !== undefined)
    return `the equation has ${kinked}, which is not analytic everywhere. Drop \`certify\` for a solution without a proof.`;
  if (failure !== undefined) return failure.message;
  if (obstacle?.kind === "singular")
    return `the solution comes too near a value at which the equation is not analytic${obstacle.message ? `: ${obstacle.message}` : "."} Drop \`certify\` for a solution without a proof.`;
  if (obstacle?.kind === "unbounded")
    return "the diffusion is too weak somewhere, or has the wrong sign, so nothing bounds the highest derivatives. Drop `certify` for a solution without a proof.";
  const wayOut = chain.isComplete ? "Loosen `tolerance`" : "Give an earlier `to`";
  if (formulasOf(problem).some((e) => e.isUncertain))
    return `the uncertain constants spread too far. ${wayOut}, or narrow them.`;
  if (isRough)
    return `the data have a corner or do not fit the boundary, so more coefficients gain little. ${wayOut}, or raise \`resolution\`.`;
  if (task.bits !== undefined) return `the bound grows too much for ${task.bits} bits. ${wayOut}, or raise \`bits\`.`;
  return `the bound grows too much. ${wayOut}, or give \`bits\` to allow a slow run at a high precision.`;
};

const stopOf = (task: Task, attempt: Attempt, failure: Attempt["failure"]): CotensorError => {
  const { last, withinTolerance } = attempt.chain;
  const cause = causeOf(task, { ...attempt, failure: failure ?? attempt.failure });
  if (last === undefined) return new CotensorError("uncertified", `no step could be proved: ${cause}`);
  const { time } = task.problem;
  /** The printed time is moved towards the start, so that the proof covers it. */
  const upTo = ({ ū, to, error }: ProvedStep): string => {
    const { K } = ū.geometry.R;
    const [lo, hi] = K.bounds(evaluateConstant(K, to));
    const when =
      K.toNumber(ū.span.length) > 0
        ? printRounded(exactValue(to) ?? lo, 6, "down")
        : printRounded(exactValue(to) ?? hi, 6, "up");
    return `${time} = ${when}, with a bound of ${shortBound(error)}`;
  };
  const reached = task.isStrict ? (withinTolerance ?? last) : last;
  const further = reached === last ? "" : `, and up to ${upTo(last)}`;
  const message = `there is a proof up to ${upTo(reached)}${further}. ${cause[0].toUpperCase()}${cause.slice(1)}`;
  return new EarlyStop("uncertified", message, solutionOf(task, attempt, reached));
};

const solve = (task: Task, to: Expression, options: Control): Solution => {
  const control = { ...options, since: options.since ?? performance.now() };
  const { start } = task.problem;
  if (evaluateConstant(Real, minus(to, start)) === 0 && isProvedZero(minus(to, start))) {
    const soon = solve({ ...task, history: false }, combined("add", start, number(INSTANT)), control);
    return {
      ...soon,
      end: to,
      steps: 0,
      storedAt: (_, later) => soon.storedAt(start, later),
      onward: (next, later) => solve(task, next, later),
    };
  }
  const search = new Search(task, to, control);
  const attempt = search.best();
  const { last, isComplete } = attempt.chain;
  if (last === undefined || !isComplete) throw stopOf(task, attempt, search.failure);
  const solution = solutionOf(task, attempt, last);
  const bounds = Object.values(solution.storedAt(to, control).functions).map(({ bound }) => readExact(bound as string));
  if (task.isStrict && bounds.some((bound) => compare(bound, fromNumber(task.tolerance)) > 0))
    throw stopOf(task, attempt, undefined);
  return solution;
};

export const certifiedSolution = (problem: EvolutionProblem, to: Expression, options: EvolveSettings): Solution => {
  const { bits, resolution = DEFAULT_RESOLUTION, limits } = options;
  const isStrict = options.tolerance !== undefined;
  const asked =
    options.tolerance === undefined ? undefined : toNumber(readTolerance(options.tolerance, limits), "down");
  const tolerance = asked ?? (bits !== undefined && bits > 53 ? 2 ** (24 - bits) : DEFAULT_TOLERANCES[0]);
  if ((bits ?? 0) > MOST_BITS || tolerance < 2 ** -MOST_BITS)
    throw new CotensorError(
      "limit",
      `the proof works with at most ${MOST_BITS} bits. Lower \`bits\`, or loosen \`tolerance\`.`,
    );
  checkInteger(bits ?? 53, "the precision in bits", 2, MOST_BITS);
  checkInteger(resolution, "the resolution", LEAST_SIZE, 2 ** 16);
  if (problem.axes.length > 1) throw outsideTheProof("the proof takes one variable of space");
  const leg = new Leg({ problem, precision: binary64Precision(), most: [sizeUpTo(resolution)] }, problem.start, to);
  const why = leg.fault(0, new InitialState(leg, { tolerance, isDefault: false, isThroughout: false }).sample());
  if (why !== undefined) throw new CotensorError("conditions", why);
  const form = energyForm(periodicExtension(problem) ?? problem);
  const { equation } = form;
  checkDataAtSides(equation, form.top);
  const common = { problem, equation, estimator: new Estimator(form), tolerance, bits, isStrict };
  return solve(
    { ...common, resolution: sizeUpTo(resolution), budget: budgetOf(options), history: options.history ?? false },
    to,
    options,
  );
};
