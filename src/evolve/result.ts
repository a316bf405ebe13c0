/** What `evolve` returns. */
import type { Control } from "../common/budget.js";
import { CotensorError, type ErrorCode, type Result, attempt, orThrow } from "../common/error.js";
import { checkInteger, checkLimit, withDefaults } from "../common/limits.js";
import { memoized, once } from "../common/once.js";
import { warningsKey } from "../common/warnings.js";
import { type PointInput, readConstant, readPoint } from "../formula/box.js";
import { evaluateConstant } from "../graph/evaluate.js";
import { type Expression, number } from "../graph/expression.js";
import { combined, minus } from "../graph/simplify.js";
import { Ball } from "../number/ball.js";
import type { Complex } from "../number/complex.js";
import { of } from "../number/complex/value.js";
import type { Constant } from "../number/constant.js";
import type { Enclosure } from "../number/enclosure.js";
import type { Rational } from "../number/rational.js";
import { Real } from "../number/real.js";
import { printCsv } from "../series/text/csv.js";
import { certifiedIn } from "../stored/certified-function.js";
import type { Stored } from "../stored/format.js";
import { StoredResult } from "../stored/result.js";
import type { EvolveContinuation } from "./options.js";
import { EarlyStop, type Solution, printConstant, storedFrame } from "./solution.js";
import { describeProfile, headOf, initialSampler, rowsOf, withCells } from "./table.js";
import { coordinatesIn, samplerOf } from "./values.js";

/** The stored format of a solution at one time. */
export interface StoredProfile extends Stored {
  readonly time: string;
}

/** The unknowns at one time, as polynomials on the box. `Name` are the names of the unknowns. */
export class Profile<Name extends string = string> extends StoredResult {
  readonly time: number;
  /** The name of the time. */
  readonly variable: string;
  /** @internal */
  readonly solution: Solution;
  readonly #stored: () => StoredProfile;
  readonly #certified = once(() => certifiedIn<Name>(this.#stored()));
  readonly #sampler = memoized((name?: string) => samplerOf(Real, this.#stored(), name));

  /** @internal */
  constructor(solution: Solution, time: Expression, storedAt: () => Stored) {
    super();
    this.time = evaluateConstant(Real, time);
    this.variable = solution.problem.time;
    this.solution = solution;
    this.#stored = once(() => {
      const { warnings = solution.warnings, ...stored } = storedAt();
      return { ...stored, time: printConstant(time), ...warningsKey(solution.problem.warnings, warnings) };
    });
  }

  /** The largest bound on the error of the printed polynomials, if they were proved. */
  get bound(): Rational | undefined {
    return this.#certified()?.bound;
  }

  /** The same for each unknown. */
  get bounds(): Readonly<Record<Name, Rational>> | undefined {
    return this.#certified()?.bounds;
  }

  /** Contains the value of a real unknown, by default the first, at a point of the box. It needs a proved solution. */
  enclose(point: readonly Constant[] | PointInput, name?: Name): Enclosure {
    const certified = this.#certified();
    if (certified !== undefined) return certified.enclose(point, name);
    throw new CotensorError("usage", "this solution was not proved. Give `certify: true`, or use evaluate.");
  }

  /** The value at a point of the box, such as `{ x: 0.5 }`. A system needs the name of the unknown. */
  evaluate(point: PointInput, name?: Name): number {
    const [re, im] = this.partsAt(readPoint(point), name);
    if (im === undefined) return re;
    throw new CotensorError("usage", `${name ?? "the solution"} is complex. Use evaluateComplex.`);
  }

  evaluateComplex(point: PointInput, name?: Name): Complex {
    const [re, im] = this.partsAt(readPoint(point), name);
    return of(re, im);
  }

  toJSON(): StoredProfile {
    return this.#stored();
  }

  /** A table of values, or the polynomials themselves where they have a proved bound. */
  override toString(): string {
    return describeProfile(this.solution, this.#stored());
  }

  /** @internal The real part, and the imaginary part of a complex unknown. */
  partsAt(point: ReadonlyMap<string, Expression>, name?: string): number[] {
    return this.#sampler(name)(coordinatesIn(this.#stored(), this.solution.problem, point));
  }
}

export interface GridOptions extends Control {
  /** The number of points along each variable, with both ends. The default is 101 on an interval, and 41 on a rectangle. */
  readonly points?: number;
  /** The number of times, evenly spaced from the start to the end. The default is the end alone. */
  readonly times?: number;
}

/** A time that differs from the start or the end by less than this share of the span is taken for it. */
const SAME_TIME = 2 ** -50;

/** A time, as `at` and `to` take it. */
export const readTime = (time: Constant, what: string, { limits }: Control): Expression => {
  if (time === undefined) throw new CotensorError("usage", `${what} is needed.`);
  const e = readConstant(time, what, { limits });
  if (e.isUncertain) throw new CotensorError("inexact", `${what} is uncertain. Give one time.`);
  if (Number.isFinite(evaluateConstant(Real, e))) return e;
  throw new CotensorError("usage", `${what} must be finite.`);
};

/** A solution from its start to `time`. As a `Profile` it is the solution at that last time. */
export class Evolution<Name extends string = string> extends Profile<Name> {
  readonly start: number;
  readonly steps: number;
  /** The most coefficients that were used along each variable. */
  readonly resolution: readonly number[];
  /** An estimate of the largest error at the end. It is no bound, and a proved result has none. */
  readonly estimate?: number;
  /** The last earlier time that was asked for. */
  #recent?: { readonly key: string; readonly profile: Profile<Name> };

  /** @internal */
  constructor(solution: Solution) {
    super(solution, solution.end, () => solution.storedAt(solution.end, {}));
    this.start = evaluateConstant(Real, solution.problem.start);
    this.steps = solution.steps;
    this.resolution = solution.resolution;
    this.estimate = solution.estimate;
  }

  override get warnings(): readonly string[] {
    return [...this.solution.problem.warnings, ...this.solution.warnings];
  }

  /** The solution at a time on the way. It is read from the history if that was kept, and else solved for again. */
  at(time: Constant, control: Control = {}): Result<Profile<Name>> {
    return attemptEvolution(() => this.#profileAt(readTime(time, "the time", control), control));
  }

  /** The solution up to a later time. Its error still counts from the start. */
  continue(options: EvolveContinuation): Result<Evolution<Name>> {
    return attemptEvolution(() => {
      const to = readTime(options?.to, "`to`", options ?? {});
      if (this.#shareOf(to) <= 1)
        throw new CotensorError(
          "usage",
          `the solution has reached ${this.variable} = ${this.time}. Give a \`to\` past that, or use at.`,
        );
      return new Evolution<Name>(this.solution.onward(to, options));
    });
  }

  /** The values on a grid, with a row for each time and point. */
  toCSV(options: GridOptions = {}): Result<string> {
    return attemptEvolution(() => {
      const { problem, end } = this.solution;
      const { points = problem.axes.length === 1 ? 101 : 41, times = 1 } = options;
      checkInteger(points, "the number of points", 2, 1e7);
      checkInteger(times, "the number of times", 1, 1e7);
      checkLimit(
        withDefaults(options.limits),
        "coefficients",
        times * points ** problem.axes.length,
        "the number of rows",
      );
      const control = { ...options, since: options.since ?? performance.now() };
      const solution = (times > 2 ? this.solution.withHistory?.(control) : undefined) ?? this.solution;
      const frame = storedFrame(problem, 512);
      const rows = Array.from({ length: times }, (_, k) => {
        const passed = combined("mul", minus(end, problem.start), number(`${k}/${times - 1 || 1}`));
        const time = k === times - 1 ? end : combined("add", problem.start, passed);
        const stored = time === end ? this.toJSON() : k === 0 ? undefined : solution.storedAt(time, control);
        return withCells(solution, (cells) => {
          const when = cells.coordinate(evaluateConstant(cells.K, time));
          return rowsOf(cells, problem, frame, stored, points).map((row) => [when, ...row]);
        });
      });
      return printCsv([[problem.time, ...headOf(problem)], ...rows.flat()]);
    });
  }

  override toJSON(): StoredProfile & {
    readonly steps: number;
    readonly resolution: readonly number[];
    readonly estimate?: string;
  } {
    const { steps, resolution, estimate } = this;
    return {
      ...super.toJSON(),
      steps,
      resolution,
      ...(estimate !== undefined && { estimate: estimate.toExponential(1) }),
    };
  }

  override toString(): string {
    const { steps, resolution, estimate } = this;
    const error =
      estimate === undefined ? "" : ` The error is estimated at ${estimate.toExponential(0)}, without proof.`;
    return `${super.toString()}\n${steps} steps with up to ${resolution.join(" × ")} coefficients.${error}`;
  }

  /** @internal A point may have the time in it. */
  override partsAt(point: ReadonlyMap<string, Expression>, name?: string): number[] {
    const time = point.get(this.variable);
    const place = new Map([...point].filter(([variable]) => variable !== this.variable));
    const { problem } = this.solution;
    if (time === undefined) return super.partsAt(place, name);
    if (this.#shareOf(time) === 0)
      return initialSampler(Real, problem, name)(coordinatesIn(storedFrame(problem), problem, place));
    return orThrow(attemptEvolution(() => this.#profileAt(time, {}))).partsAt(place, name);
  }

  /** Where a time lies: 0 is the start, and 1 the end. */
  #shareOf(time: Expression): number {
    const { problem, end } = this.solution;
    const K = Ball(128);
    const [passed, span] = [time, end].map((e) => K.toNumber(evaluateConstant(K, minus(e, problem.start))));
    return span === 0 ? (passed === 0 ? 1 : Infinity) : passed / span;
  }

  /** A bound holds at one time only. So there a time is not taken for an end that it is near, unless it is a binary64. */
  #isExact(time: Expression): boolean {
    return !(time.op === "number" && typeof time.value === "number") && this.bound !== undefined;
  }

  /** How far a time is past the start and past the end, as shares of the span. What is far below any bound counts as 0. */
  #exactSharesOf(time: Expression): number[] {
    const { problem, end } = this.solution;
    const K = Ball(1024);
    const [passed, beyond, span] = [minus(time, problem.start), minus(time, end), minus(end, problem.start)].map(
      (e) => {
        const value = evaluateConstant(K, e);
        return K.containsZero(value) ? 0 : K.toNumber(value);
      },
    );
    return [passed, beyond].map((distance) => (distance === 0 ? 0 : distance / span));
  }

  #profileAt(given: Expression, control: Control): Profile<Name> {
    const { solution } = this;
    const [isExact, near] = [this.#isExact(given), this.#shareOf(given)];
    const [share, beyond] = isExact ? this.#exactSharesOf(given) : [near, near - 1];
    const slack = isExact ? 0 : SAME_TIME;
    if (!(share >= -slack && beyond <= slack))
      throw new CotensorError(
        "usage",
        `the solution runs from ${this.variable} = ${this.start} to ${this.time}. Use continue for a later time.`,
      );
    const time = beyond >= 0 ? solution.end : share <= 0 ? solution.problem.start : given;
    const key = printConstant(time, 512);
    if (this.#recent?.key !== key) {
      const stored = solution.storedAt(time, control);
      this.#recent = { key, profile: new Profile<Name>(solution, time, () => stored) };
    }
    return this.#recent.profile;
  }
}

/** An evolution that stopped before its end. */
export class EvolutionError extends CotensorError {
  /** @internal */
  constructor(
    code: ErrorCode,
    message: string,
    /** The solution up to the time reached. If it has a bound, all of it was proved. */
    readonly reached: Evolution,
  ) {
    super(code, message);
  }
}

/** @internal `attempt`, with the part that was reached as a result of its own. */
export const attemptEvolution = <T>(work: () => T): Result<T> => {
  const result = attempt(work);
  if (result._tag === "Right" || !(result.left instanceof EarlyStop)) return result;
  const { code, message, reached } = result.left;
  return { _tag: "Left", left: new EvolutionError(code, message, new Evolution(reached)) };
};
