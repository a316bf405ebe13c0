/** All real roots of a function on an interval: isolated by EVAL, and refined by interval Newton. `system/` has systems. */
import { type BoxInput, type OnBox, readBox } from "../formula/box.js";
import { Printed } from "../common/printing.js";
import { optionOf } from "../common/aliases.js";
import { type BoxOptions, withExpression } from "../box/function.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result } from "../common/error.js";
import { checkNatural } from "../common/limits.js";
import { type Warned, warningsKey } from "../common/warnings.js";
import type { FormulaInput } from "../formula/formula.js";
import { readTolerance } from "../formula/tolerance.js";
import { Ball } from "../number/ball.js";
import { type Constant, readExact } from "../number/constant.js";
import { printRounded } from "../number/fraction/decimal.js";
import type { Enclosure } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { Interval } from "../number/interval.js";
import { type Candidate, candidatesOf, signAt } from "./candidates.js";
import { type Parametrisation, parametrise, sizeOf } from "./parametrisation.js";
import { Curve } from "../range/forms/curve.js";
import { type FormChoice, formOf } from "../range/forms/forms.js";
import { SLOPES, type Search, isolate } from "./isolate.js";
import { PRINTING_SHARE, described } from "../range/printing.js";
import { readCertainBox } from "../range/input.js";
import { listRoots } from "./listing.js";
import { type SystemInput, isList, readBoxSystem } from "./system/input.js";
import type { SystemRoots } from "./system/result.js";
import { rootsOfSystem } from "./system/system.js";
import { refine } from "./refine.js";

export interface RootsOptions extends BoxOptions, FormChoice {
  /** No root's enclosure is wider, even as printed. By default they are narrowed to 1e-12 where that can be done. */
  readonly tolerance?: Constant;
  /** The same as `tolerance`. */
  readonly width?: Constant;
  /** The most bisections. What is left after them is undecided. */
  readonly budget?: number;
}

export class Roots extends Printed {
  /** @internal */
  constructor(
    readonly variable: string,
    /** From left to right. Each holds exactly one root. */
    readonly roots: readonly Enclosure[],
    /** Where any other root lies. */
    readonly undecided: readonly Enclosure[],
    /** The size of the subdivision tree. */
    readonly nodes: number,
    /** How many derivative values at points the range form computed. */
    readonly evaluations: number,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[],
  ) {
    super();
  }

  toJSON(): {
    roots: [string, string][];
    undecided: [string, string][];
    nodes: number;
    evaluations: number;
  } & Partial<Warned> {
    const printed = (list: readonly Enclosure[]): [string, string][] => list.map((e) => e.toJSON());
    const { nodes, evaluations } = this;
    return {
      roots: printed(this.roots),
      undecided: printed(this.undecided),
      nodes,
      evaluations,
      ...warningsKey(this.warnings),
    };
  }

  toString(): string {
    return listRoots(this, (e) => described(this.variable, e));
  }
}

const TASK = "finding roots";
const DEFAULT_WIDTH = "1e-12";
const BUDGETS = { polynomial: 200_000, other: 20_000 };

/** How many halvings past the width a cluster is followed. Simple roots are sure to part, and multiple ones never do. */
const extraDepth = ({ exact, degree, f }: Curve): number => {
  if (exact?.seemsSquareFree()) return 4000;
  return f.isUncertain ? 0 : degree > 40 && degree < Infinity ? 10 : 70;
};

/** A short decimal from lo to hi at which f is exactly 0. */
const shortRoot = ({ curve, precision }: Search, leaf: Candidate, lo: Fraction, hi: Fraction): Fraction | undefined => {
  const x = Q.sign(lo) * Q.sign(hi) <= 0 ? Q.ZERO : readExact(printRounded(lo, 8, "up"));
  const inside = [hi, leaf.hi].every((end) => Q.compare(x, end) <= 0) && Q.compare(leaf.lo, x) <= 0;
  return inside && signAt(curve, x, { ...precision, bits: Interval.bits }) === 0 ? x : undefined;
};

/**
 * A printed enclosure holds no second root because it stays between the neighbouring candidates, and inside the range.
 * One that cannot be narrowed enough is undecided.
 */
const report = (
  search: Search,
  line: Parametrisation,
  found: Candidate[],
  width: Fraction,
  strict: boolean,
): Enclosure[][] => {
  const roots: Enclosure[] = [];
  const undecided: [Fraction, Fraction][] = [];
  const least = (a: Fraction, b: Fraction): Fraction => (Q.sign(a) > 0 && Q.compare(a, b) < 0 ? a : b);
  const leave = (lo: Fraction, hi: Fraction): void => {
    const last = undecided.at(-1);
    if (last !== undefined && Q.compare(last[1], lo) >= 0) last[1] = Q.max(last[1], hi);
    else undecided.push([lo, hi]);
  };
  found.forEach((candidate, k) => {
    const { lo, hi, isRoot, point, direction } = candidate;
    const exactly = (x: Fraction): void =>
      void roots.push(line.enclose(x, x, least(Q.sub(x, lo), least(Q.sub(hi, x), width))));
    if (point !== undefined) return exactly(point);
    if (direction === 0) return leave(lo, hi);
    const room = isRoot ? ([found[k - 1]?.hi ?? line.lo, found[k + 1]?.lo ?? line.hi] as const) : undefined;
    const refined = refine(search, candidate, { width, room });
    if (refined === undefined) return;
    const short = isRoot ? shortRoot(search, candidate, refined.lo, refined.hi) : undefined;
    if (short !== undefined) exactly(short);
    else if (isRoot && Q.compare(refined.lo, refined.hi) === 0) exactly(refined.lo);
    else if (isRoot && refined.hasRoom && (refined.isNarrow || !strict))
      roots.push(line.enclose(refined.lo, refined.hi, Q.sub(refined.hi, refined.lo)));
    else leave(refined.lo, refined.hi);
  });
  return [roots, undecided.map(([lo, hi]) => line.enclose(lo, hi, width))];
};

/** The one candidate of a range that is a single point, if f may be 0 there. */
const atPoint = ({ curve, precision }: Search, x: Fraction): Candidate[] => {
  const sign = signAt(curve, x, precision);
  // This throws if f is not defined there.
  if (sign === undefined) curve.in(Ball(256)).at(x);
  const candidate = { lo: x, hi: x, direction: 0, inverseSlope: SLOPES.zero, isRoot: sign === 0 };
  return sign === 0 ? [{ ...candidate, point: x }] : sign === undefined ? [candidate] : [];
};

const rootsOnLine = (f: FormulaInput, options: RootsOptions): Roots => {
  const given = readCertainBox(f, options, TASK, { equation: true });
  const { graph, names, bits, limits, tick } = given;
  const line = parametrise(given);
  const { lo, hi } = line;
  const tolerance = optionOf(options, "tolerance");
  const asked = readTolerance(tolerance ?? DEFAULT_WIDTH, limits, "the width");
  const width = Q.div(Q.mul(asked, PRINTING_SHARE), line.stretch);
  const curve = new Curve(withExpression(given, graph.record(given.f, [line.x])));
  formOf(Interval, options, curve.degree, limits);
  const halvings = Math.max(sizeOf(Q.sub(hi, lo)) - sizeOf(width), 30);
  const needed = halvings + Math.max(sizeOf(lo), sizeOf(hi), 0) + Math.max(-sizeOf(Q.sub(hi, lo)), 0);
  const most = curve.f.isUncertain ? 120 + needed : (curve.degree < Infinity ? 8192 : 1024) + 2 * needed;
  const search: Search = {
    curve,
    form: options.form,
    level: options.level,
    precision: { bits, most, limits },
    depth: halvings + extraDepth(curve),
    budget: options.budget ?? (curve.exact === undefined ? BUDGETS.other : BUDGETS.polynomial),
    tick,
    show: line.show,
  };
  const result = (found: Candidate[], nodes: number, evaluations: number): Roots => {
    const [isolated, undecided] = report(search, line, found, width, tolerance !== undefined);
    return new Roots(names[0], isolated, undecided, nodes, evaluations, given.warnings);
  };
  if (lo === hi) return result(atPoint(search, lo), 1, 0);
  if (curve.exact?.degree === -1) return new Roots(names[0], [], [line.enclose(lo, hi, width)], 1, 0, given.warnings);
  const { leaves, nodes, evaluations } = isolate(search, lo, hi);
  return result(candidatesOf(leaves, search), nodes, evaluations);
};

const rootsInBox = (f: SystemInput | FormulaInput, options: RootsOptions): SystemRoots => {
  if (options.form !== undefined || options.level !== undefined)
    throw new CotensorError(
      "usage",
      "`form` and `level` choose a range form for one equation. Leave them out for a system.",
    );
  const system = readBoxSystem(f, options, TASK);
  const tolerance = optionOf(options, "tolerance");
  const width = Q.mul(readTolerance(tolerance ?? DEFAULT_WIDTH, system.limits, "the width"), PRINTING_SHARE);
  return rootsOfSystem(system, { width, isStrict: tolerance !== undefined, budget: options.budget });
};

/** A text with a second equation in it, as far as the compiler can tell. Any other text of a system goes in a list. */
type SystemText = `${string};${string}${string}${string}`;

/**
 * Every solution in a box of as many equations as it has variables lies in one of `roots` or of `undecided`. A list of
 * equations, or a box in several variables, makes it a system.
 */
export function roots<Variable extends string = string, On extends BoxInput = BoxInput>(
  equations: SystemText | SystemInput<Variable>,
  options: OnBox<RootsOptions, On, NoInfer<Variable>>,
): Result<SystemRoots<Variable>>;
/** Every point of the range at which f is defined and 0 lies in one of `roots` or of `undecided`. */
export function roots<Variable extends string = string, On extends BoxInput = BoxInput>(
  f: FormulaInput<Variable>,
  options: OnBox<RootsOptions, On, NoInfer<Variable>>,
): Result<Roots>;
export function roots(f: SystemInput | FormulaInput, options: RootsOptions): Result<Roots | SystemRoots> {
  return attemptWithin(options, TASK, () => {
    if (options?.budget !== undefined) checkNatural(options.budget, "the budget");
    const hasSeveral = options?.on !== undefined && readBox(options.on, options).length > 1;
    return isList(f) || hasSeveral ? rootsInBox(f, options ?? {}) : rootsOnLine(f, options);
  });
}
