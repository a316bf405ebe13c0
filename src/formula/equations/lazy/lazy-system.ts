/** The equations and conditions that lazy values solve. */
import { CotensorError } from "../../../common/error.js";
import type { Expression, Unknown } from "../../../graph/expression.js";
import { printExpression } from "../../../graph/print.js";
import { unfolded } from "../../../graph/substitute.js";
import { fold, unknownsIn } from "../../../graph/walk.js";
import type { Series } from "../../../series/series.js";
import type { Variables } from "../../../series/variables.js";
import { type Equation, type System, derivativeName } from "../system.js";
import { Unfolding } from "./unfolding.js";
import { type Dependence, Unknowns } from "./unknowns.js";

/** A system, with what lazy values say beyond it. */
export interface Equations {
  readonly system: System;
  /** Whether the series are complex, or a text was read so. The imaginary unit is √−1, and `conj` may occur. */
  readonly isComplex: boolean;
  /** The given series that are no unknowns, such as r = √(x² + y²), as expressions in the unknowns. */
  readonly derived: ReadonlyMap<string, Expression>;
  /** Any series that is built of the given ones, as an expression in the variables and the unknowns. */
  readonly expressionOf: (series: unknown) => Expression;
}

/** A series that may become an unknown. One without a name is given one. */
interface Candidate {
  readonly name?: string;
  readonly written: Expression;
}

/** Whether an integral is written in the series itself, and not only in other lazy values. */
const hasOwnIntegral = (e: Expression): boolean =>
  fold<boolean>(
    e.op === "knot" ? e.body() : e,
    new Map(),
    ({ op }, parts) => op === "integrate" || parts.includes(true),
    (part) => (part.op === "integrate" ? [] : unfolded(part)),
  );

/** Unfolds every integrand too, so that all lazy values are known. */
const unfoldAll = <A>(unfolding: Unfolding<A>, roots: readonly Candidate[]): void => {
  for (const { written } of roots) unfolding.formulaOf(written);
  for (const [leaf, { kind }] of unfolding.meanings) if (kind === "integral") unfolding.rateOf(leaf);
};

/** The given series come first, then those that the user named. The rest become higher derivatives where they can. */
const chooseUnknowns = <A>(unfolding: Unfolding<A>, time: string, roots: readonly Candidate[]): Unknowns<A> => {
  const unknowns = new Unknowns(unfolding, time);
  const taken = new Set([...unfolding.graph.names, ...roots.map(({ name }) => name)]);
  const given = new Set(roots.map(({ written }) => written));
  const knots = unfolding.knots.filter((knot) => !given.has(knot) && hasOwnIntegral(knot));
  const named = knots.flatMap((knot) =>
    knot.isNamed && taken.size < taken.add(knot.name).size ? [{ name: knot.name, written: knot }] : [],
  );
  let count = 0;
  const newName = (): string => {
    while (taken.has(`w${++count}`));
    return `w${count}`;
  };
  const names = new Set<string | undefined>();
  const choose = (candidates: readonly Candidate[], ...kinds: Dependence[]): void => {
    for (const { name, written } of candidates) {
      const formula = unfolding.formulaOf(written);
      if (names.has(name) || !kinds.includes(unknowns.dependenceOf(formula))) continue;
      unknowns.choose(name ?? newName(), formula);
      if (name !== undefined) names.add(name);
    }
  };
  choose(
    roots.filter(({ written }) => hasOwnIntegral(written)),
    "one",
    "affine",
  );
  choose(
    roots.filter(({ written }) => written.op === "knot"),
    "one",
  );
  choose(named, "one", "affine");
  choose(roots, "one", "affine");
  for (const unknown of unknowns.chosen) unknowns.raise(unknown);
  choose(
    roots.filter(({ written }) => written.op === "knot" && hasOwnIntegral(written)),
    "other",
  );

  // What is still an integral goes by the lazy value that it is written in, which keeps its initial value, or on its own.
  const owners = new Map(
    knots.flatMap((knot) => unknowns.integralsIn(unknowns.rewritten(unfolding.formulaOf(knot))).map((w) => [w, knot])),
  );
  const settle = (formula: Expression): void => {
    for (let w; (w = unknowns.integralsIn(unknowns.rewritten(formula))[0]) !== undefined;) {
      const owner = owners.get(w);
      const isOwned =
        owner !== undefined && owners.delete(w) && unknowns.dependenceOf(unfolding.formulaOf(owner)) === "one";
      unknowns.choose(newName(), isOwned ? unfolding.formulaOf(owner) : w);
    }
  };
  for (const { written } of roots) settle(unfolding.formulaOf(written));
  for (const { derivatives } of unknowns.chosen) settle(derivatives[derivatives.length - 1]);
  return unknowns;
};

/** The series are of one space. With `isOrdinary`, its variables other than the time are parameters. */
export const lazySystem = <A>(
  given: readonly (readonly [string, Series<A, Variables>])[],
  isOrdinary: boolean,
  limits: System["source"]["limits"],
): Equations => {
  const S = given[0][1].space;
  const roots = given.map(([name, { expression: written }]) => ({ name, written }));
  const unfolding = new Unfolding(S);
  unfoldAll(unfolding, roots);
  const { time } = unfolding;
  if (time === undefined)
    throw new CotensorError(
      "conditions",
      `there is no integral in ${roots.map(({ name }) => name).join(", ")}, and so no differential equation. Write it as u = u₀ + ∫F dt, with integrate.`,
    );
  const unknowns = chooseUnknowns(unfolding, time, roots);
  const shape = { variables: S.names, args: isOrdinary ? [time] : S.names };

  // Messages point into a text, so the equations are printed.
  const show = ({ name, orders, point }: Unknown): string => {
    const at =
      point &&
      shape.args.map((x) =>
        printExpression(point[S.names.indexOf(x)] ?? unfolding.graph.variables[S.names.indexOf(x)]),
      );
    return derivativeName(shape, name, orders) + (at ? `(${at.join(", ")})` : "");
  };
  let text = "";
  const stated = (left: Expression, right: Expression): Equation => {
    const at = text.length;
    text += `${[left, right].map((side) => printExpression(side, String, show)).join(" = ")}\n`;
    return { left, right, at };
  };
  const positions = new Map(roots.map(({ name }, k) => [name, k]));
  const position = (name: string): number => positions.get(name) ?? roots.length;
  const chosen = unknowns.chosen.toSorted((a, b) => position(a.name) - position(b.name));
  const equations = chosen.map(({ name, derivatives: d }) =>
    stated(unknowns.leaf(name, d.length - 1), unknowns.rewritten(d[d.length - 1])),
  );
  const conditions = chosen.flatMap(({ name, derivatives }) =>
    derivatives.slice(0, -1).map((e, order) => stated(unknowns.leaf(name, order, true), unknowns.atCenter(e))),
  );

  const names = chosen.map(({ name }) => name);
  const partial = unknownsIn(equations.map(({ right }) => right)).find(({ orders }) =>
    orders.some((order, k) => order > 0 && !shape.args.includes(S.names[k])),
  );
  if (partial !== undefined)
    throw new CotensorError(
      "usage",
      `an ODE in ${time} is needed here, but this has ${show(partial)} in it. Use evolve.`,
    );
  const inUnknowns = (written: Expression): Expression => {
    const e = unknowns.rewritten(unfolding.formulaOf(written));
    if (unknowns.integralsIn(e).length === 0) return e;
    throw new CotensorError(
      "usage",
      `this series has an integral in it that is no part of the equations for ${names.join(", ")}.`,
    );
  };
  const isUnknown = new Set(names);
  const derived = new Map(
    roots.flatMap(({ name, written }) => (isUnknown.has(name) ? [] : [[name, inUnknowns(written)] as const])),
  );
  // A result lists the lower derivatives by name, so a series that is called y' has to be one.
  for (const { name, derivatives } of chosen)
    for (let order = 1; order < derivatives.length - 1; order++) {
      const leaf = unknowns.leaf(name, order);
      const label = show(leaf as Unknown);
      if (derived.get(label) === leaf) derived.delete(label);
      else if (derived.has(label) || isUnknown.has(label))
        throw new CotensorError(
          "usage",
          `${label} is the name of a series and of a derivative of ${name}. Give the series another.`,
        );
    }
  return {
    system: {
      source: { text, limits },
      ...shape,
      unknowns: names,
      constants: new Map(),
      equations,
      conditions,
      misreadings: [],
    },
    isComplex: S.domain.numbers === "complex",
    derived,
    expressionOf: (series) => inUnknowns(S.own(series as Series<A, Variables>).expression),
  };
};
