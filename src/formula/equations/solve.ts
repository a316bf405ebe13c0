/**
 * Series from text: the solution of an ODE or PDE system, as mutually recursive lazy values.
 *
 * Each derivative below the highest is its initial datum plus the integral of the next, as f and ḟ are in §6.1 of the
 * paper, and the highest is given by its equation. A system without such a form goes to `implicit-system.ts`.
 */
import { type Result, attempt, hasCode, ifSucceeds, orThrow } from "../../common/error.js";
import { degreeOf, moved, origin } from "../../cotensor/monomial.js";
import type { Domain } from "../../number/domain.js";
import { Real } from "../../number/real.js";
import type { Series, Space } from "../../series/series.js";
import type { Variables } from "../../series/variables.js";
import { space } from "../../series/space.js";
import { tellingOf } from "../misreadings/misreadings.js";
import { type PointInput, readPoint } from "../box.js";
import { checkCorners } from "./corners.js";
import { evaluator } from "../../graph/evaluate.js";
import { Expansion, type ExpansionOptions, centredAt, checkCentre, parseOptionsFor, settingOf } from "../expansion.js";
import { type Expression, type Unknown, ZERO } from "../../graph/expression.js";
import { solutionsLeftOut } from "./homogeneous.js";
import { classify, solveImplicitSystem } from "./implicit-system.js";
import { type Datum, readInitialData } from "./initial-data.js";
import { readSystem } from "./notation.js";
import { type Problem, pose, solveForHighest } from "./solved-form.js";
import { type System, derivativeName, resultsOf } from "./system.js";

type S<A> = Series<A, string[]>;

/** The series of any expression in the problem's variables and unknowns. */
export const seriesOf = <A>(
  S: Space<A, string[]>,
  { system, center, unknowns, rates }: Problem,
): ((e: Expression) => S<A>) => {
  const rungs = new Map<string, S<A>>();
  /** The derivative of unknown j with the given orders, none above those of its highest. */
  const rung = (j: number, beta: readonly number[]): S<A> => {
    const { name, orders, data } = unknowns[j];
    const definition = (): S<A> => {
      const k = beta.findIndex((order, i) => order < orders[i]);
      if (k < 0) return value(rates[j]);
      const datum = data.find(({ variable, order }) => variable === k && order === beta[k]) as Datum;
      return value(datum.value)
        .partial(beta.with(k, 0))
        .add(rung(j, moved(beta, k, 1)).integrate(S.names[k]));
    };
    const label = derivativeName(system, name, beta);
    const series = rungs.get(label) ?? S.knot(definition, label, degreeOf(beta) === 0);
    rungs.set(label, series);
    return series;
  };
  const unknown = ({ name, orders }: Unknown): S<A> => {
    const j = system.unknowns.indexOf(name);
    const beta = orders.map((order, k) => Math.min(order, unknowns[j].orders[k]));
    return rung(j, beta).partial(orders.map((order, k) => order - beta[k]));
  };
  const value = evaluator(S.algebra, { ...centredAt(S, center), unknown });
  return value;
};

export const readProblem = (system: System): Problem => {
  const initial = readInitialData(system);
  const unknowns = pose(system, initial);
  // Pivots hold only lower derivatives, whose values at the centre do not depend on the rates.
  const unsolved = { system, center: initial.center, unknowns, rates: unknowns.map(() => ZERO) };
  const size = (pivot: Expression): number => {
    const S = space<number, string[]>(Real, system.variables);
    const estimate = attempt(() => Math.abs(seriesOf(S, unsolved)(pivot).coefficient(origin(S.names.length))));
    return estimate._tag === "Right" ? estimate.right : 1;
  };
  return { ...unsolved, rates: solveForHighest(system, unknowns, size) };
};

export const solveProblem = <A>(domain: Domain<A>, problem: Problem): Expansion<A> => {
  const { variables, source } = problem.system;
  const S = space<A, string[]>(domain, variables, source).centredAt(problem.center);
  const value = seriesOf(S, problem);
  checkCorners(domain, problem);
  return new Expansion(S, problem.center, resultsOf(problem.system, value), problem.system.misreadings);
};

const solveSystem = <A>(domain: Domain<A>, system: System): Expansion<A> => {
  const kind = classify(domain, system);
  if (kind === "explicit") return solveProblem(domain, readProblem(system));
  if (kind === "implicit") return solveImplicitSystem(domain, system);
  // Where the vanishing divisor cancels, as in y' = y*sin(x)/x, the solved form serves, and it is the faster.
  const solved = attempt(() => {
    const problem = readProblem(system);
    const expansion = solveProblem(domain, problem);
    for (const { name, orders } of problem.unknowns) expansion.functions[name].coefficient(orders);
    return expansion;
  });
  return solved._tag === "Left" && hasCode(solved.left, "domain", "not-causal", "conditions")
    ? solveImplicitSystem(domain, { ...system, misreadings: [...system.misreadings, ...solutionsLeftOut(system)] })
    : orThrow(solved);
};

/** A constant does not count: y = 1 meets y⁴ = y and any conditions that set its derivatives to 0. */
const hasVaryingSolution = <A>(domain: Domain<A>, system: System): boolean => {
  const varies = (f: S<A>): boolean =>
    f
      .truncate(2 * system.conditions.length)
      .terms()
      .some(({ index }) => degreeOf(index) > 0);
  const found = attempt(() => Object.values(solveSystem(domain, system).functions).every(varies));
  return found._tag === "Right" && found.right;
};

/** A function that the text defines is shown beside the unknowns only if it has a series. 1/x may be a coefficient. */
const withoutPoles = <A>(expansion: Expansion<A>, { unknowns, results }: System): Expansion<A> => {
  if (results === undefined) return expansion;
  const { space: S, exactCenter, functions, misreadings } = expansion;
  const kept = Object.entries(functions).filter(
    ([name, f]) => unknowns.includes(name) || attempt(() => f.value())._tag === "Right",
  );
  return new Expansion(S, exactCenter, kept, misreadings);
};

/** `f(x) = …` is written in where it can be. Where that fails, it may still be an implicit equation for one more unknown. */
const solveText = <A>(domain: Domain<A>, text: string, { at = {}, ...options }: SolveOptions): Expansion<A> => {
  const parsing = parseOptionsFor(domain, options);
  const center = readPoint(at, parsing);
  const read = (hasNoFunctions: boolean): System => {
    const settings = { ...parsing, hasNoFunctions, takesCompositions: true, centred: [...center.keys()] };
    const system = readSystem(text, settings, (powers) => hasVaryingSolution(domain, powers));
    checkCentre(center, system.variables);
    return { ...system, center };
  };
  const solved = (system: System): Expansion<A> =>
    tellingOf(system.misreadings, () => withoutPoles(solveSystem(domain, system), system));
  let count = 0;
  const first = attempt(() => {
    const system = read(false);
    count = system.unknowns.length;
    return solved(system);
  });
  if (first._tag === "Right" || !hasCode(first.left, "syntax", "usage", "conditions", "domain")) return orThrow(first);
  const other = ifSucceeds(() => read(true));
  return (other !== undefined && other.unknowns.length > count && ifSucceeds(() => solved(other))) || orThrow(first);
};

/** `at` is the centre of the parameters, and of any other variable that the conditions do not hold. */
type SolveOptions = ExpansionOptions & { readonly at?: PointInput };

/**
 * The series of each unknown of a system such as `u_t = u_xx; u(x,0) = sin(x)` or `w*exp(w) = x; w(0) = 0`, centred
 * where its conditions are. Given a space in place of a domain, they are series of that space.
 */
export function solve<A, V extends Variables>(
  S: Space<A, V>,
  equations: string,
  options?: Omit<SolveOptions, "variables">,
): Result<Expansion<A, V>>;
export function solve<A>(domain: Domain<A>, equations: string, options?: SolveOptions): Result<Expansion<A>>;
export function solve<A>(
  target: Domain<A> | Space<A, string[]>,
  equations: string,
  given: SolveOptions = {},
): Result<Expansion<A>> {
  return attempt(() => {
    const [domain, options] = settingOf(target, given);
    return solveText(domain, equations, options);
  });
}
