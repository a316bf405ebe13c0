/** Periodic orbits of autonomous ODEs: found by Newton's method, proved in binary64, and narrowed at any precision. */
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import type { StateName } from "../flow/options.js";
import type { EquationsInput } from "../formula/equations/input.js";
import { readTolerance } from "../formula/tolerance.js";
import { exactValue } from "../graph/expression.js";
import type { Enclosing } from "../number/enclosing.js";
import { Enclosure, enclosureOf } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { log2Of } from "../number/fraction/binary64.js";
import { printRounded } from "../number/fraction/decimal.js";
import { Interval } from "../number/interval.js";
import { atPrecision, convert } from "../number/precision.js";
import { PRINTING_SHARE } from "../range/printing.js";
import { linearised } from "./correction.js";
import { multipliersOf } from "./multipliers.js";
import { Paths } from "./paths.js";
import { type OrbitOptions, OrbitProblem } from "./problem.js";
import { type ProvedOrbit, narrowedLoop, provedOrbit } from "./proof.js";
import { Orbit } from "./result.js";
import { closedPathOf, samplesOf } from "./search.js";
import type { ClosedPath } from "./section.js";
import type { Loop } from "./shooting.js";

const DEFAULT_TOLERANCE = "1e-11";
/** Without a tolerance, more bits are spent only while the steps times the dimension stay below this. */
const QUICK = 3000;
/** A period that differs from its guess by more than this factor gets a warning. */
const UNEXPECTED = 1.25;

type Place = Pick<Orbit, "period" | "state">;

const widthOf = <A>(K: Enclosing<A>, { period, nodes }: Loop<A>): Fraction =>
  [period, ...nodes[0]]
    .map(K.bounds)
    .map(([lo, hi]) => Q.sub(hi, lo))
    .reduce(Q.max);

/** The period and the first point, narrowed as far as the options ask. */
const placeOf = (
  problem: OrbitProblem,
  path: ClosedPath,
  proved: ProvedOrbit,
  tolerance: Fraction,
  options: OrbitOptions,
): Place => {
  const { dynamics, n, limits, isUncertain } = problem;
  const [goal, first] = [Q.mul(tolerance, PRINTING_SHARE), widthOf(Interval, proved.loop)];
  const isAsked = options.tolerance !== undefined;
  const isWorthwhile =
    !isUncertain && Q.compare(first, goal) > 0 && (isAsked || proved.variations.steps.length * n < QUICK);
  // The same share of the bits is lost at any precision.
  const bits =
    options.bits ?? (isWorthwhile ? Interval.bits + Math.ceil(log2Of(first) - log2Of(goal)) + 12 : Interval.bits);
  const narrow = <A>(K: Enclosing<A>): Place => {
    const up = (x: Interval): A => convert(Interval, K, x);
    const start = { period: up(proved.loop.period), nodes: proved.loop.nodes.map((node) => node.map(up)) };
    const isNarrow = (loop: Loop<A>): boolean =>
      (isAsked || options.bits === undefined) && Q.compare(widthOf(K, loop), goal) <= 0;
    const loop = K.bits > Interval.bits ? narrowedLoop(K, problem, path, proved, start, isNarrow) : start;
    if (isAsked && !isNarrow(loop)) {
      const advice = isUncertain
        ? "the uncertain constants spread it that far. Raise `tolerance`"
        : "more precision is needed. Raise `bits`";
      throw new CotensorError(
        "uncertified",
        `the orbit is proved, but only to a width of ${printRounded(widthOf(K, loop), 3, "up")}, and ${advice}.`,
      );
    }
    const state = dynamics.record(K, undefined, problem.stateOf(K, loop.nodes[0]), (x) => enclosureOf(K, x));
    const exact = exactValue(path.section);
    if (exact !== undefined) state[dynamics.names[path.axis]] = new Enclosure(exact, exact);
    return { period: enclosureOf(K, loop.period), state };
  };
  return atPrecision(bits, narrow, limits);
};

/**
 * Proves a periodic orbit of an autonomous ODE near its initial values, which are a guess, as `period` is. The problem is a
 * text such as `y'' = (1 - y^2)*y' - y; y(0) = 2; y'(0) = 0`, a lazy value or a record of them.
 */
export const orbit = <Input extends EquationsInput>(
  equations: Input,
  options: OrbitOptions,
): Result<Orbit<StateName<Input>>> =>
  attemptWithin(options, "the orbit", () => {
    const problem = new OrbitProblem(equations, options);
    const { dynamics, limits } = problem;
    const tolerance = readTolerance(options.tolerance ?? DEFAULT_TOLERANCE, limits);
    if (options.bits !== undefined) atPrecision(options.bits, () => undefined, limits);
    const paths = new Paths(problem);
    const path = closedPathOf(paths);
    const near = linearised(paths, path, path.axis);
    if (near === undefined) throw problem.proofFailed("its equations are singular");
    const proved = provedOrbit(problem, path, near);
    const { multipliers, stability } = multipliersOf(paths, path, proved);
    const { period, state } = placeOf(problem, path, proved, tolerance, options);
    const { isLeast } = proved.variations.passage;
    const warnings = [...dynamics.warnings];
    if (Math.abs(Math.log(path.period / problem.period)) > Math.log(UNEXPECTED))
      warnings.push(
        `the period is about ${Number(path.period.toPrecision(4))}, far from the guess, so this may be another orbit than was meant. For another, give a closer start.`,
      );
    if (!isLeast)
      warnings.push(
        "the period is not proved to be the least, since the orbit comes too close to its first point. Start elsewhere on it.",
      );
    const samples = samplesOf(paths, path);
    const sketch = {
      time: dynamics.time,
      names: dynamics.names.slice(0, problem.n),
      samples,
      hasConserved: problem.conserved.length > 0,
    };
    return new Orbit<string>(period, isLeast, state, multipliers, stability, warnings, sketch);
  });
