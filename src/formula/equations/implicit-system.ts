/**
 * Series from text, for equations that cannot be solved for their highest derivatives at the centre: algebraic ones,
 * those that are not linear in these derivatives, and those whose leading coefficient vanishes there.
 */
import { CotensorError, attempt } from "../../common/error.js";
import { type MultiIndex, degreeOf } from "../../cotensor/monomial.js";
import { tracked } from "../../graph/exact/tracked.js";
import { unknownsIn } from "../../graph/walk.js";
import { minus } from "../../graph/simplify.js";
import type { Domain } from "../../number/domain.js";
import { byFactorial } from "../../series/derivatives.js";
import { inverseOf } from "../../linear/elimination.js";
import { type Series, type Space, composeMap } from "../../series/series.js";
import { space } from "../../series/space.js";
import { solveImplicit } from "../../series/implicit/undetermined.js";
import type { Variables } from "../../series/variables.js";
import { agree, mayBeZero } from "../../number/zero.js";
import { type Bindings, evaluator } from "../../graph/evaluate.js";
import { Expansion, centredAt } from "../expansion.js";
import type { Expression, Unknown } from "../../graph/expression.js";
import { type Condition, type Conditions, byName, readConditions } from "./initial-data.js";
import { isDiagonal, linearForm } from "./linear.js";
import { dividedOut, quotientEvaluator } from "../quotients.js";
import { errorAt } from "../../language/syntax/source.js";
import { printExpression } from "../../graph/print.js";
import { type System, derivativeName, resultsOf } from "./system.js";
import { isComposed } from "./unknowns.js";

const residualsOf = ({ equations }: System): Expression[] => equations.map(({ left, right }) => minus(left, right));

/** The coefficients that the conditions give. Where two conditions meet, they must agree. */
const givenBy = <A>(
  S: Space<A, Variables>,
  { source, unknowns }: System,
  { center, conditions }: Conditions,
): ((j: number, index: MultiIndex) => A | undefined) => {
  const value = evaluator(S.algebra, centredAt(S, center));
  return (j, index) => {
    let found: A | undefined;
    for (const { name, orders, held, value: given, at } of conditions) {
      if (name !== unknowns[j] || held.some((k) => index[k] !== orders[k])) continue;
      const derivative = value(given).coefficient(index.map((n, k) => n - orders[k]));
      const c = byFactorial(S.domain, "div", derivative, orders);
      if (found !== undefined && !agree(S.domain, found, c))
        throw errorAt(source, at, `this contradicts another condition on ${name} where the two meet.`, "conditions");
      found = c;
    }
    return found;
  };
};

/** An unknown at other arguments is a composition, which has a series only if these map the centre to itself. */
const bindingsFor = <A, V extends Variables>(
  system: System,
  center: readonly Expression[],
  unknowns: readonly Series<A, V>[],
): Bindings<Series<A, V>> => {
  const S = unknowns[0].space;
  const unknown = ({ name, orders, point }: Unknown): Series<A, V> => {
    const f = unknowns[system.unknowns.indexOf(name)].partial(orders);
    if (point === undefined) return f;
    const offsets = S.names.map((x: V[number], k) => {
      if (point[k] === undefined) return S.variables[x];
      const offset = value(minus(point[k], center[k]));
      if (unknownsIn([point[k]]).length === 0 && !mayBeZero(S.domain, offset.value()))
        throw new CotensorError(
          "domain",
          `${name} is taken at ${printExpression(point[k])}, which is not ${printExpression(center[k])} at the centre, so no coefficient follows from the lower ones. For a product write ${name}*(…).`,
        );
      return offset;
    });
    return composeMap<A, V, V>([f], offsets)[0];
  };
  const bindings = { ...centredAt(S, center), unknown };
  const value = evaluator(S.algebra, bindings);
  return bindings;
};

/** The use of an unknown that is highest in the variables its conditions advance in, if one is. */
const highestUse = (conditions: readonly Condition[], uses: readonly Unknown[]): Unknown | undefined => {
  const alone = conditions.flatMap(({ held }) => (held.length === 1 ? held : []));
  const most = (k: number): number =>
    alone.length === 0 || alone.includes(k) ? uses.reduce((m, u) => Math.max(m, u.orders[k]), 0) : 0;
  return uses.find(({ orders }) => orders.every((order, k) => order === most(k)));
};

/** Stands for a coefficient that is not given. It only has to be unlikely to make a factor vanish. */
const GENERIC = "7/11";

/**
 * "implicit" if the system has no solved form. "singular" if that would divide by something that vanishes at the centre,
 * which may or may not cancel. Anything else is "explicit", and so is a system that is simply not well posed.
 */
export const classify = <A>(domain: Domain<A>, system: System): "explicit" | "singular" | "implicit" => {
  const [conditions, residuals] = [readConditions(system), residualsOf(system)];
  if (unknownsIn(residuals).some(isComposed)) return "implicit";
  const [uses, conditionsOf] = [system.unknowns.map(byName(unknownsIn(residuals))), byName(conditions.conditions)];
  const highest = uses.map((own, j) => highestUse(conditionsOf(system.unknowns[j]), own));
  if (residuals.length !== highest.length || !highest.every((u) => u !== undefined)) return "explicit";
  if (uses.some((own) => own.every(({ orders }) => degreeOf(orders) === 0))) return "implicit";
  const forms = residuals.map((e) => linearForm(e, (u) => highest.includes(u)));
  if (!forms.every((form) => form !== undefined)) return "implicit";
  const isSingular = attempt(() => {
    const S = space(domain, system.variables, system.source).sibling(tracked(domain), system.variables);
    const given = givenBy(S, system, conditions);
    const probes = highest.map((_, j) => S.fromCoefficients((index) => given(j, index) ?? GENERIC));
    const value = quotientEvaluator(S, bindingsFor(system, conditions.center, probes));
    if (residuals.some((e) => value(e).denominator !== undefined)) return true;
    const atCenter = (e?: Expression): A => (e ? dividedOut(value(e)).value().value : domain.zero);
    if (isDiagonal(forms))
      return forms.some(({ coefficients }) => !inverseOf(domain, [[...coefficients.values()].map(atCenter)]));
    const leading = forms.map(({ coefficients }) => highest.map((u) => atCenter(coefficients.get(u))));
    return inverseOf(domain, leading) === undefined;
  });
  return isSingular._tag === "Right" && isSingular.right ? "singular" : "explicit";
};

/** A message names a higher derivative by the index of its coefficient. */
const MOST_PRIMES = 6;

/** Any condition is just some given coefficients, so there may be more or fewer of them than the order suggests. */
export const solveImplicitSystem = <A>(domain: Domain<A>, system: System): Expansion<A> => {
  const { variables, args, unknowns, source } = system;
  const conditions = readConditions(system);
  const { center } = conditions;
  const S = space<A, string[]>(domain, variables, source).centredAt(center);
  let hasPoles = false;
  const solutions = solveImplicit(S, (T) => ({
    count: unknowns.length,
    given: givenBy(T, system, conditions),
    equations: (us) => {
      const quotients = residualsOf(system).map(quotientEvaluator(us[0].space, bindingsFor(system, center, us)));
      hasPoles = quotients.some(({ denominator }) => denominator !== undefined);
      return quotients.map(({ numerator }) => numerator);
    },
    describe: (j, index) => {
      const at = args.map((name) => domain.show(expansion.center[variables.indexOf(name)])).join(", ");
      return args.length === variables.length && degreeOf(index) <= MOST_PRIMES
        ? `${derivativeName(system, unknowns[j], index)}(${at})`
        : `coefficient [${index.join(", ")}] of ${unknowns[j]}`;
    },
    failure: () => (hasPoles ? "domain" : "conditions"),
  }));
  const expansion: Expansion<A> = new Expansion(
    S,
    center,
    resultsOf(system, evaluator(S.algebra, bindingsFor(system, center, solutions))),
    system.misreadings,
  );
  // What is wrong from the start, or with a condition, is reported now, and not at the first forcing.
  for (const u of solutions) u.value();
  for (const { name, orders } of conditions.conditions) solutions[unknowns.indexOf(name)].coefficient(orders);
  return expansion;
};
