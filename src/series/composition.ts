/**
 * Composition of a series in M variables with M series in N variables, and substitution for one variable.
 *
 * Degree n of f∘g reads the g up to degree n, and the coefficients f_α for which g^α starts at degree n or below. Both f
 * and the g may be defined through the result.
 */
import { CotensorError } from "../common/error.js";
import { once } from "../common/once.js";
import type { Engine } from "../cotensor/engine.js";
import { type MultiIndex, degreeOf, origin } from "../cotensor/monomial.js";
import { settle } from "../cotensor/settle.js";
import * as Supports from "../cotensor/support.js";
import { type Support, degrees, generatedBy, isEmpty, join, region } from "../cotensor/support.js";
import { Term, restrict, set, tail } from "../cotensor/term.js";
import { constant, constantTerm } from "./constant.js";
import { type Crossing, leadsBackTo } from "./crossing.js";
import { type PowerSum, lazyHorner } from "./lazy-horner.js";
import { PowerTable } from "./power-table.js";

/** The outer series of a composition, with the engine and the names of its own space. */
export interface Outer<A> {
  readonly engine: Engine<A>;
  readonly names: readonly string[];
  readonly term: Term<A>;
}

/** A product in which 0·∞ is 0. */
const scaled = (m: number, n: number): number => (m === 0 || n === 0 ? 0 : m * n);

/** Where f∘g lies. */
const composedSupport = (f: Support, gs: readonly Support[]): Support => {
  const n = gs[0].low.length;
  if (isEmpty(f) || gs.some((g, i): boolean => isEmpty(g) && f.low[i] > 0)) return Supports.nowhere(n);
  const total = (exponents: MultiIndex, of: (g: Support) => number): number =>
    gs.reduce((sum, g, i): number => sum + (isEmpty(g) ? 0 : scaled(exponents[i], of(g))), 0);
  const [least, most] = [
    Math.min(...gs.map((g): number => g.valuation)),
    Math.max(0, ...gs.map((g): number => g.degree)),
  ];
  return region(
    origin(n).map((_, k): number => total(f.low, (g): number => g.low[k])),
    origin(n).map((_, k): number => total(f.high, (g): number => g.high[k])),
    Math.max(
      total(f.low, (g): number => g.valuation),
      scaled(f.valuation, least),
    ),
    Math.min(
      total(f.high, (g): number => g.degree),
      scaled(f.degree, most),
    ),
  );
};

/** Each coefficient of the result would be an endless sum, unless f is a polynomial in the variable. */
const checkVanishes = <A>(engine: Engine<A>, g: Term<A>, variable: string): void => {
  const g0 = constantTerm(engine, g);
  if (engine.domain.isKnownZero(g0)) return;
  throw new CotensorError(
    "domain",
    `the series put for ${variable} has the constant term ${engine.domain.show(g0)}, and only a polynomial can take ` +
      "one that is not 0. Expand the outer series at that point, or truncate it first.",
  );
};

/** Each composition in a chain reads the one before from inside a call, so the stack limits the chain's length. */
const reader =
  <A>({ engine, term }: Outer<A>): ((alpha: MultiIndex) => A) =>
  (alpha): A => {
    try {
      return Supports.contains(term.support, alpha) ? engine.coefficient(term, alpha) : engine.domain.zero;
    } catch (error) {
      if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
      throw new CotensorError(
        "limit",
        "too many compositions are nested on the outer side. Write f∘(g∘h) for (f∘g)∘h.",
      );
    }
  };

/** Whether the series are zeros and single terms in separate variables, so that coefficients only move. */
const areSeparateMonomials = <A>(gs: readonly Term<A>[]): boolean => {
  const live = gs.filter(({ support }): boolean => !isEmpty(support));
  return (
    live.every(({ settled, support: s }): boolean => settled && s.degree > 0 && degreeOf(s.low) === s.degree) &&
    origin(gs[0].dimension).every((_, k): boolean => live.filter((g): boolean => g.support.low[k] > 0).length <= 1)
  );
};

/** f∘g for separate monomials. One coefficient of the result reads one of f. */
const relabel = <A>(engine: Engine<A>, f: Outer<A>, gs: readonly Term<A>[], support: Support): Term<A> => {
  const K = engine.domain;
  const read = reader(f);
  const betas = gs.map((g): MultiIndex => g.support.low);
  const firsts = betas.map((beta): number => beta.findIndex((exponent): boolean => exponent > 0));
  const factors = gs.map((g, i): (() => A) => once((): A => engine.coefficient(g, betas[i])));
  const at = (gamma: MultiIndex): A => {
    const alpha = firsts.map((k, i): number => (k < 0 ? 0 : Math.floor(gamma[k] / betas[i][k])));
    const image = (k: number): number => alpha.reduce((sum, n, i): number => sum + n * betas[i][k], 0);
    if (gamma.some((exponent, k): boolean => exponent !== image(k))) return K.zero;
    return alpha.reduce(
      (c, n, i): A => (n === 0 || K.equals(factors[i](), K.one) ? c : K.mul(c, K.powInteger(factors[i](), n))),
      read(alpha),
    );
  };
  return new Term({ kind: "source", series: { name: "a composition" }, at }, [], support);
};

/** g less its constant term. Where f waits for the result, g is also looked at for a linear part that cancels. */
const stepOf = <A>(engine: Engine<A>, g: Term<A>, outerWaits: boolean): Term<A> => {
  const isZeroAt = (index: MultiIndex): boolean => engine.domain.isKnownZero(engine.coefficient(g, index));
  if (outerWaits && g.settled && g.support.valuation < 2 && Supports.monomialsOf(g.support, 1).every(isZeroAt))
    return restrict(g, degrees(g.dimension, 2));
  return g.support.valuation > 0 ? g : tail(g);
};

/** The coefficients of f that are constants of Horner's rule. f(0) may wait for the composition, and is read late. */
const constantsOf = <A>(engine: Engine<A>, f: Outer<A>): PowerSum<A>["coefficient"] => {
  const read = reader(f);
  return (alpha): Term<A> =>
    degreeOf(alpha) > 0 || f.term.support.valuation > 0
      ? constant(engine, read(alpha))
      : new Term({ kind: "constant", value: (): A => read(alpha) }, [], degrees(engine.dimension, 0, 0));
};

/** The sums Σ f_αβ·g^β over the last variables, which the table holds, for each α in the first. */
const sumsOf = <A>(engine: Engine<A>, f: Outer<A>, table: PowerTable<A>, count: number): PowerSum<A>["coefficient"] => {
  const read = reader(f);
  return (alpha): Term<A> => {
    const c = (beta: MultiIndex): A => read([...alpha, ...beta]);
    const lacking = f.term.support.valuation - degreeOf(alpha);
    const startsLate = degreeOf(alpha) > 0 && engine.domain.isKnownZero(c(origin(count)));
    const support = Supports.meet(table.reach, degrees(engine.dimension, Math.max(lacking, startsLate ? 1 : 0)));
    return new Term({ kind: "source", series: { name: "a composition" }, at: table.combination(c) }, [], support);
  };
};

/**
 * f∘g for each f of a map, all in one space. A table reads the g by whole degrees, which is too much for some that are
 * still being defined. `byDegrees` says that it is not.
 */
export const compose = <A>(
  engine: Engine<A>,
  map: readonly Outer<A>[],
  gs: readonly Term<A>[],
  byDegrees: boolean = false,
): Term<A>[] => {
  // The more series share the table, the more variables it pays to put in it.
  const tabled = gs.length < 2 ? 0 : Math.round(gs.length * (map.length > 1 && gs.length > 2 ? 2 / 3 : 1 / 2));
  const first = gs.length - tabled;
  const vanishes = (g: Term<A>): boolean =>
    g.support.valuation > 0 || (g.settled && engine.domain.isKnownZero(constantTerm(engine, g)));
  let table: PowerTable<A> | undefined;
  const tableFor = (f: Outer<A>): PowerTable<A> | undefined => {
    const last = gs.slice(first);
    if (tabled === 0 || !last.every((g): boolean => (byDegrees || g.settled) && vanishes(g))) return undefined;
    const { high, degree } = map.map(({ term }): Support => term.support).reduce(join);
    const steps = last.map((g): Term<A> => stepOf(engine, g, !f.term.settled));
    return (table ??= new PowerTable(engine, steps, high.slice(first), Math.max(degree, 0)));
  };
  return map.map((f): Term<A> => composeOne(engine, f, gs, first, tableFor));
};

/** Horner's rule runs over the variables before `first` if there is a table for the others, and else over all. */
const composeOne = <A>(
  engine: Engine<A>,
  f: Outer<A>,
  gs: readonly Term<A>[],
  first: number,
  tableFor: (f: Outer<A>) => PowerTable<A> | undefined,
): Term<A> => {
  const isAcross = f.term.dimension !== engine.dimension;
  /** Until the definition has seen f, any g may keep its constant term. */
  let steps = gs;
  let vanishing: number[] = [];
  const bound = (): Support =>
    composedSupport(
      f.term.support,
      steps.map((g): Support => g.support),
    );
  const byHorner = (): Term<A> => {
    const shape = f.term.support;
    vanishing = gs.flatMap((_, i): number[] => (shape.high[i] === Infinity ? [i] : []));
    steps = gs.map((g, i): Term<A> => (vanishing.includes(i) ? stepOf(engine, g, !f.term.settled) : g));
    const reach = generatedBy(gs.map((g): Support => g.support).reduce(join));
    const table = isEmpty(shape) ? undefined : tableFor(f);
    if (table === undefined) return lazyHorner(engine, { steps, shape, coefficient: constantsOf(engine, f), reach });
    return lazyHorner(engine, {
      steps: steps.slice(0, first),
      shape: region(shape.low.slice(0, first), shape.high.slice(0, first), 0, shape.degree),
      coefficient: sumsOf(engine, f, table, gs.length - first),
      reach,
    });
  };
  const define = (): Term<A> => {
    const reads = isAcross ? leadsBackTo(f.term, engine.dimension) : [];
    if (isAcross && reads.length === 0) settle(f.engine, f.term);
    const body = areSeparateMonomials(gs) ? relabel(engine, f, gs, bound()) : byHorner();
    return reads.length > 0 ? new Term({ kind: "limit", stage: (): Term<A> => body }, reads, bound()) : body;
  };
  const check = (): void => vanishing.forEach((i): void => checkVanishes(engine, gs[i], f.names[i]));
  const knot: Crossing<A> = { kind: "knot", define, bound, check, across: isAcross ? f.term : undefined };
  return new Term(knot, isAcross ? gs : [f.term, ...gs], bound());
};

/** f with g for variable k, as Σ fⱼ·gʲ over the sections fⱼ of f. It reads a staircase of f, not whole degrees. */
export const substitute = <A>({ engine, names, term: f }: Outer<A>, k: number, g: Term<A>): Term<A> => {
  const n = engine.dimension;
  const without = region(origin(n), degrees(n).high.with(k, 0), 0, Infinity);
  if (isEmpty(g.support)) return restrict(f, without);
  const variable = (i: number): Support => Supports.shifted(degrees(n, 0, 0), i, 1);
  let step = g;
  let vanishes = false;
  const bound = (): Support =>
    composedSupport(
      f.support,
      origin(n).map((_, i): Support => (i === k ? step.support : variable(i))),
    );
  const define = (): Term<A> => {
    const { low, high } = f.support;
    vanishes = high[k] === Infinity;
    if (vanishes) step = stepOf(engine, g, !f.settled);
    const quotients = [f];
    const coefficient = ([j]: MultiIndex): Term<A> => restrict((quotients[j] ??= set(quotients[j - 1], k)), without);
    const shape = region([low[k]], [high[k]], 0, Infinity);
    const reach = generatedBy(join(f.support, g.support));
    return lazyHorner(engine, { steps: [step], shape, coefficient, reach });
  };
  const check = (): void => (vanishes ? checkVanishes(engine, g, names[k]) : undefined);
  return new Term({ kind: "knot", define, bound, check }, [f, g], bound());
};
