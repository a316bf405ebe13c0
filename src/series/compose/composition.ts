/**
 * Composition of a series in M variables with M series in N variables.
 *
 * Degree n of f∘g reads the g up to degree n, and the coefficients f_α for which g^α starts at degree n or below. Both f
 * and the g may be defined through the result.
 */
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, degreeOf, origin } from "../../cotensor/monomial.js";
import { settle } from "../../cotensor/settle.js";
import { type Support, degrees, generatedBy, isEmpty, join, meet, region } from "../../cotensor/support.js";
import { Term } from "../../cotensor/term.js";
import { constant, constantTerm } from "../calculus/constant.js";
import { type Crossing, leadsBackTo } from "./crossing.js";
import { type PowerSum, lazyHorner } from "./lazy-horner.js";
import { type Outer, checkVanishes, composedSupport, reader, stepOf } from "./outer.js";
import { PowerTable } from "./power-table.js";
import { areSeparateMonomials, relabel } from "./relabelling.js";

const supportOf = ({ support }: { readonly support: Support }): Support => support;

/** The coefficients of f that are constants of Horner's rule. f(0) may wait for the composition, and is read late. */
const constantsOf = <A, M extends number, N extends number>(
  engine: Engine<A, N>,
  f: Outer<A, M>,
): PowerSum<A, N>["coefficient"] => {
  const read = reader(f);
  return (alpha) =>
    degreeOf(alpha) > 0 || f.term.support.valuation > 0
      ? constant(engine, read(alpha))
      : new Term({ kind: "constant", value: () => read(alpha) }, [], degrees(engine.dimension, 0, 0));
};

/** The sums Σ f_αβ·g^β over the last variables, which the table holds, for each α in the first. */
const sumsOf = <A, M extends number, N extends number>(
  engine: Engine<A, N>,
  f: Outer<A, M>,
  table: PowerTable<A, N>,
  count: number,
): PowerSum<A, N>["coefficient"] => {
  const read = reader(f);
  return (alpha) => {
    const c = (beta: MultiIndex): A => read([...alpha, ...beta]);
    const lacking = f.term.support.valuation - degreeOf(alpha);
    const startsLate = degreeOf(alpha) > 0 && engine.domain.isKnownZero(c(origin(count)));
    const support = meet(table.reach, degrees(engine.dimension, Math.max(lacking, startsLate ? 1 : 0)));
    return new Term({ kind: "source", series: { name: "a composition" }, at: table.combination(c) }, [], support);
  };
};

/**
 * f∘g for each f of a map, all in one space. A table reads the g by whole degrees, which is too much for some that are
 * still being defined. `byDegrees` says that it is not.
 */
export const compose = <A, M extends number, N extends number>(
  engine: Engine<A, N>,
  map: readonly Outer<A, M>[],
  gs: readonly Term<A, N>[],
  byDegrees: boolean = false,
): Term<A, N>[] => {
  // The more series share the table, the more variables it pays to put in it.
  const tabled = gs.length < 2 ? 0 : Math.round(gs.length * (map.length > 1 && gs.length > 2 ? 2 / 3 : 1 / 2));
  const first = gs.length - tabled;
  const vanishes = (g: Term<A, N>): boolean =>
    g.support.valuation > 0 || (g.settled && engine.domain.isKnownZero(constantTerm(engine, g)));
  let table: PowerTable<A, N> | undefined;
  const tableFor = (f: Outer<A, M>): PowerTable<A, N> | undefined => {
    const last = gs.slice(first);
    if (tabled === 0 || !last.every((g) => (byDegrees || g.settled) && vanishes(g))) return undefined;
    const { high, degree } = map.map(({ term }) => term.support).reduce(join);
    const steps = last.map((g) => stepOf(engine, g, !f.term.settled));
    return (table ??= new PowerTable(engine, steps, high.slice(first), Math.max(degree, 0)));
  };
  return map.map((f) => composeOne(engine, f, gs, first, tableFor));
};

/** Horner's rule runs over the variables before `first` if there is a table for the others, and else over all. */
const composeOne = <A, M extends number, N extends number>(
  engine: Engine<A, N>,
  f: Outer<A, M>,
  gs: readonly Term<A, N>[],
  first: number,
  tableFor: (f: Outer<A, M>) => PowerTable<A, N> | undefined,
): Term<A, N> => {
  // Whether M is N is known only at run time. If not, this term is only walked, and never given to the engine.
  const outer = f.term as Term<A, M> | Term<A, N> as Term<A, N>;
  const isAcross = outer.dimension !== engine.dimension;
  /** Until the definition has seen f, any g may keep its constant term. */
  let steps = gs;
  let vanishing: number[] = [];
  const bound = (): Support => composedSupport(f.term.support, steps.map(supportOf));
  const byHorner = (): Term<A, N> => {
    const shape = f.term.support;
    vanishing = gs.flatMap((_, i) => (shape.high[i] === Infinity ? [i] : []));
    steps = gs.map((g, i) => (vanishing.includes(i) ? stepOf(engine, g, !f.term.settled) : g));
    const reach = generatedBy(gs.map(supportOf).reduce(join));
    const table = isEmpty(shape) ? undefined : tableFor(f);
    if (table === undefined) return lazyHorner(engine, { steps, shape, coefficient: constantsOf(engine, f), reach });
    return lazyHorner(engine, {
      steps: steps.slice(0, first),
      shape: region(shape.low.slice(0, first), shape.high.slice(0, first), 0, shape.degree),
      coefficient: sumsOf(engine, f, table, gs.length - first),
      reach,
    });
  };
  const define = (): Term<A, N> => {
    const reads = isAcross ? leadsBackTo(outer, engine.dimension) : [];
    if (isAcross && reads.length === 0) settle(f.engine, f.term);
    const body = areSeparateMonomials(gs) ? relabel(engine, f, gs, bound()) : byHorner();
    return reads.length > 0 ? new Term({ kind: "limit", stage: () => body }, reads, bound()) : body;
  };
  const check = (): void => vanishing.forEach((i) => checkVanishes(engine, gs[i], f.names[i]));
  const knot: Crossing<A, N> = { kind: "knot", define, bound, check, across: isAcross ? outer : undefined };
  return new Term(knot, isAcross ? gs : [outer, ...gs], bound());
};
