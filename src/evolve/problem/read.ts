/** From equations and a box to an evolution problem. */
import { CotensorError, ifDefined } from "../../common/error.js";
import type { Limits } from "../../common/limits.js";
import { type BoxInput, type Side, readBox } from "../../formula/box.js";
import { readSystem } from "../../formula/equations/notation.js";
import { type Problem, pose, solveForHighest } from "../../formula/equations/solved-form.js";
import type { System } from "../../formula/equations/system.js";
import { tellingOf, warningsLeft } from "../../formula/misreadings/misreadings.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { type Expression, exactValue } from "../../graph/expression.js";
import { Real } from "../../number/real.js";
import { readData } from "./data.js";
import type { EvolutionProblem } from "./problem.js";
import { type PosedSide, realSystem } from "./real-system.js";
import { type Vanishing, sortConditions } from "./sides.js";

/** Where a problem is posed. */
export interface Placement {
  readonly on: BoxInput;
  readonly periodic?: boolean | readonly string[];
  /** Conditions beside those of the system, as expressions in its unknowns and variables. */
  readonly vanishing?: ReadonlyMap<string, Vanishing>;
  readonly certify?: boolean;
  readonly limits?: Partial<Limits>;
}

const boxOf = ({ on, limits }: Placement): Side[] => {
  if (on === undefined) throw new CotensorError("usage", 'evolve needs a box in space, as in on: "x=0..1".');
  return readBox(on, { limits });
};

/** In the text of an evolution problem, `i` is the imaginary unit unless the text or the box gives it another meaning. */
export const readEvolutionText = (text: string, placement: Placement, variables?: readonly string[]): System => {
  const complex = !boxOf(placement).some(({ name }) => name === "i");
  return readSystem(text, { variables, complex, limits: placement.limits });
};

/** The sides in the order of the unknowns' arguments, and the one argument that is left, which is the time. */
const spaceAndTime = ({ args, variables }: System, given: readonly Side[]): [Side[], string] => {
  if (args.length === 1)
    throw new CotensorError("usage", `this has only the variable ${args[0]}, so it is an ODE. Use flow or spectral.`);
  const free = variables.find((name) => !args.includes(name));
  if (free !== undefined) throw new CotensorError("usage", `${free} has no value. Give it one, as in ${free} = 1.`);
  const stray = given.find(({ name }) => !args.includes(name));
  if (stray !== undefined)
    throw new CotensorError("usage", `the box has ${stray.name}, but the variables are ${args.join(", ")}.`);
  if (args.length > 3)
    throw new CotensorError("usage", `evolve takes one or two variables of space, and this has ${args.length - 1}.`);
  const left = args.filter((arg) => !given.some(({ name }) => name === arg));
  if (left.length !== 1)
    throw new CotensorError(
      "usage",
      `the box must give a range to each of ${args.join(", ")} but the time, whose end is given by \`to\`.`,
    );
  const reversed = given.find(({ lo, hi }) => !(evaluateConstant(Real, lo) < evaluateConstant(Real, hi)));
  if (reversed !== undefined)
    throw new CotensorError("usage", `the range of ${reversed.name} must go from a lower end to a higher one.`);
  return [args.flatMap((arg) => given.filter(({ name }) => name === arg)), left[0]];
};

const solvedForm = (system: System, time: string): Problem => {
  const initial = readData(system, time);
  const unknowns = pose(system, initial);
  // A number is the safest pivot, since a formula may vanish somewhere in the box.
  const size = (pivot: Expression): number =>
    exactValue(pivot)
      ? 1 + (ifDefined(() => Math.abs(evaluateConstant(Real, pivot))) ?? 0)
      : Number(pivot.degree === 0);
  return { system, center: initial.center, unknowns, rates: solveForHighest(system, unknowns, size) };
};

const checkNames = (names: readonly string[], box: readonly Side[], option: string): void => {
  const stray = names.find((given) => !box.some(({ name }) => name === given));
  if (stray !== undefined) throw new CotensorError("usage", `${option} names ${stray}, which the box does not have.`);
};

export const readEvolution = (system: System, placement: Placement): EvolutionProblem =>
  tellingOf(system.misreadings, () => {
    const [box, time] = spaceAndTime(system, boxOf(placement));
    const sorted = sortConditions(system, box, time, placement.certify);
    const { periodic = false, vanishing: given = new Map<string, Vanishing>() } = placement;
    if (typeof periodic !== "boolean" && !Array.isArray(periodic))
      throw new CotensorError("usage", 'periodic is true, or a list of variables such as ["x"].');
    const listed = typeof periodic === "boolean" ? box.flatMap(({ name }) => (periodic ? [name] : [])) : periodic;
    checkNames(listed, box, "periodic");
    checkNames([...given.keys()], box, "boundary");
    const sides = box.map((side, k): PosedSide => {
      const [low, high] = sorted.vanishing[k].map((own, end) => [...own, ...(given.get(side.name)?.[end] ?? [])]);
      const isPeriodic = [...listed, ...sorted.periodic].includes(side.name);
      if (isPeriodic && low.length + high.length > 0)
        throw new CotensorError(
          "conditions",
          `the solution is periodic in ${side.name}, so it takes no boundary condition there. Drop one or the other.`,
        );
      return { ...side, isPeriodic, vanishing: [low, high] };
    });
    const solved = solvedForm({ ...system, conditions: sorted.initial }, time);
    if (solved.center[system.variables.indexOf(time)].isUncertain)
      throw new CotensorError("inexact", "the time of the initial data is uncertain. Give one time.");
    return { ...realSystem(solved, sides, time), warnings: warningsLeft(system.misreadings) };
  });
