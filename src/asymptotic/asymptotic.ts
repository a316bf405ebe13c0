/** Expansions of a function, and of the solutions of a linear ODE, at a point that may be singular. */
import { CotensorError, type Result, attempt } from "../common/error.js";
import { type Limits, withDefaults } from "../common/limits.js";
import { memoized } from "../common/once.js";
import { linearOdeOf } from "../formula/equations/homogeneous.js";
import { readSystem } from "../formula/equations/notation.js";
import { type FunctionInput, readFormula } from "../formula/formula.js";
import { type Misreading, tellingOf, warningsLeft } from "../formula/misreadings/misreadings.js";
import { type PlaceOptions, readPlace } from "../formula/place.js";
import { type Expression, expression } from "../graph/expression.js";
import { Graph } from "../graph/graph.js";
import type { Domain } from "../number/domain.js";
import { Series } from "../series/series.js";
import type { Variables } from "../series/variables.js";
import { frobeniusBasis } from "../singular/frobenius.js";
import type { Place } from "../singular/place.js";
import { type Lazy, Source, partsOf, readerAt } from "../singular/reading.js";
import { sourceOf } from "./embedding.js";
import { Asymptotic } from "./series.js";

export interface AsymptoticOptions extends PlaceOptions {
  readonly limits?: Partial<Limits>;
}

/** A function of one variable, at a place. */
export interface Subject {
  readonly expression: Expression;
  readonly name: string;
  readonly place: Place;
  readonly limits: Limits;
  readonly misreadings: readonly Misreading[];
}

const placeFor = <A>(
  domain: Domain<A>,
  options: AsymptoticOptions,
): Place & { name?: string; limits: Limits; complex: boolean } => {
  if (typeof domain?.isKnownZero !== "function")
    throw new CotensorError("usage", "an expansion needs a domain, such as Real, Rational or Ball(128).");
  const parsing = { limits: withDefaults(options.limits), complex: domain.numbers === "complex" };
  return { ...readPlace(options, parsing), ...parsing };
};

const oneVariable = (free: readonly string[], given: string | undefined): string => {
  const names = [...new Set([...free, ...(given === undefined ? [] : [given])])];
  if (names.length <= 1) return names[0] ?? "x";
  throw new CotensorError("usage", `a singular expansion has one variable, not ${names.join(", ")}.`);
};

export const readSubject = <A>(domain: Domain<A>, f: FunctionInput, options: AsymptoticOptions): Subject => {
  const { limits, complex, name: given, ...place } = placeFor(domain, options);
  if (typeof f === "function") {
    const name = given ?? "x";
    return { expression: new Graph([name], limits).record(f), name, place, limits, misreadings: [] };
  }
  const { expression, variables, misreadings } =
    typeof f === "string" ? readFormula(f, { limits, complex }, { needsVariable: true }) : f;
  if (!Array.isArray(variables))
    throw new CotensorError("usage", `expected a formula or a function, not ${String(f)}.`);
  const open = misreadings.filter(({ variable }) => variable === undefined || variable !== given);
  return { expression, name: oneVariable(variables, given), place, limits, misreadings: open };
};

const seriesOf = <A>(domain: Domain<A>, subject: Subject): Asymptotic<A> => {
  const read = readerAt(domain, subject.place, subject.limits);
  tellingOf(subject.misreadings, () => read(({ R, germOf }) => partsOf(R, germOf(subject.expression))));
  return new Asymptotic({ ...subject, domain, read }, subject.expression, warningsLeft(subject.misreadings));
};

/**
 * The series in powers and logarithms of a function of one variable, at a point from one side or at infinity. Only the
 * terms that decide its form are read now. A Taylor series is taken at its own centre.
 */
export function asymptotic<A>(domain: Domain<A>, f: FunctionInput, options?: AsymptoticOptions): Result<Asymptotic<A>>;
export function asymptotic<A, V extends readonly [string]>(f: Series<A, V>): Result<Asymptotic<A>>;
export function asymptotic<A>(
  target: Domain<A> | Series<A, Variables>,
  f: FunctionInput = "",
  options: AsymptoticOptions = {},
): Result<Asymptotic<A>> {
  return attempt(() => {
    if (!(target instanceof Series)) return seriesOf(target, readSubject(target, f, options));
    const { domain, names, center, limits } = target.space;
    const place = { point: center[0], side: 1 } as const;
    return seriesOf(domain, { expression: sourceOf(target), name: names[0], place, limits, misreadings: [] });
  });
}

/**
 * A basis of the solutions of a linear homogeneous ODE at a regular singular point or an ordinary one, smallest first.
 * Each has the coefficient 1 on its own leading term, and 0 on those of the others.
 */
export const frobenius = <A>(
  domain: Domain<A>,
  equation: string,
  options: AsymptoticOptions = {},
): Result<Asymptotic<A>[]> =>
  attempt(() => {
    const { limits, complex, name: given, ...place } = placeFor(domain, options);
    const system = readSystem(equation, { limits, complex, variables: given === undefined ? undefined : [given] });
    if (system.conditions.length > 0)
      throw new CotensorError("conditions", "a basis of solutions takes no conditions. Leave them out, or use solve.");
    const [name, ode] = [oneVariable(system.variables, given), linearOdeOf(system)];
    if (!ode?.isHomogeneous)
      throw new CotensorError(
        "usage",
        "a basis of solutions needs one ODE that is linear and homogeneous in one unknown.",
      );
    const read = readerAt(domain, place, limits);
    const basis = memoized((lazy: Lazy) => frobeniusBasis(lazy.R, lazy.G, place, ode.coefficients.map(lazy.germOf)));
    return tellingOf(system.misreadings, () => read(basis)).map((_, k) => {
      const e = expression({ op: "value", value: new Source((lazy) => basis(lazy)[k].germ) });
      return new Asymptotic({ domain, name, place, limits, read }, e, warningsLeft(system.misreadings));
    });
  });
