/** All the terms of a series through an order: from its engine, or from sparse lists where that would be wasteful. */
import { type Control, isWatched, startBudget } from "../common/budget.js";
import { CotensorError } from "../common/error.js";
import { DEFAULT_LIMITS, type Limits, checkLimit } from "../common/limits.js";
import type { Engine } from "../cotensor/engine.js";
import { type MultiIndex, countMonomials, origin } from "../cotensor/monomial.js";
import { indexOfPowers } from "../cotensor/powers.js";
import { settle } from "../cotensor/settle.js";
import { coefficientIn, sparseTerms } from "../cotensor/sparse.js";
import { type Support, forEachMonomialOf, meet, monomialsOf, region } from "../cotensor/support.js";
import type { Term } from "../cotensor/term.js";
import type { Coefficient } from "../polynomial/coefficient.js";

/** Computed coefficients: a way to read those in a support, and a way to list those that are not zero. */
export interface Truncation<A> {
  readonly support: Support;
  readonly at: (index: MultiIndex) => A;
  readonly list: () => Coefficient<A>[];
}

/** Sparse lists are tried only if the engine would take the time of the fewest steps, and never for more than the most. */
const [FEWEST_STEPS, MOST_STEPS] = [100_000, 30_000_000];
/** A short definition may well be dense, and gets only a share of the steps, so that dense products do not pay. */
const [FEW_POLYNOMIALS, SHARE] = [64, 1 / 16];
/** Below this many monomials times variables, a term's coefficients take little more room than the term itself. */
const SMALL = 256;
/** The coefficients of all intermediate results may be this many times the limit for one polynomial. */
const MOST_POLYNOMIALS = 200;

/** The terms that the engine has not yet been given through this order. */
const termsBelow = <A, N extends number>(root: Term<A, N>, order: number): Set<Term<A, N>> => {
  const terms = new Set<Term<A, N>>();
  const add = (term?: Term<A, N>): unknown => term !== undefined && term.denseBelow <= order && terms.add(term);
  add(root);
  for (const { operands, primitive } of terms) {
    operands.forEach(add);
    if (primitive.kind === "knot") add(primitive.body);
  }
  return terms;
};

const checkListed = ({ exponents = DEFAULT_LIMITS.exponents }: Limits, terms: number, dimension: number): void => {
  if (terms * dimension <= exponents) return;
  throw new CotensorError(
    "limit",
    `the polynomial has over ${Math.floor(exponents / dimension)} terms in ${dimension} variables, which is ` +
      `past the limit of ${exponents} exponents. Lower the order, or raise the limit "exponents".`,
  );
};

/** Undefined where the engine is the better way. Trying costs at most a share of what the engine will. */
const sparsely = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  order: number,
  limits: Limits,
): Truncation<A> | undefined => {
  const { domain, dimension } = engine;
  const count = countMonomials(dimension, order);
  if (count * dimension < SMALL) return undefined;
  const terms = termsBelow(term, order);
  let cells = 0;
  for (const { support } of terms) cells += countMonomials(dimension, Math.min(order, support.degree));
  const steps = cells * engine.stepsPerCoefficient;
  const allowed = Math.min(cells < FEW_POLYNOMIALS * count ? SHARE * steps : steps, MOST_STEPS);
  const entries = steps < FEWEST_STEPS ? undefined : sparseTerms(engine, term, order, allowed);
  if (entries === undefined) {
    const what = `the number of coefficients in the ${terms.size} operations of this series, over ${MOST_POLYNOMIALS},`;
    if (cells > MOST_POLYNOMIALS * DEFAULT_LIMITS.coefficients)
      checkLimit(limits, "coefficients", cells / MOST_POLYNOMIALS, what);
    for (const below of terms) below.denseBelow = order + 1;
    return undefined;
  }
  const list = (): Coefficient<A>[] => {
    checkListed(limits, entries.length, dimension);
    return entries.map(({ powers, value }) => ({ index: indexOfPowers(powers, dimension), value }));
  };
  return { support: term.support, at: (index) => coefficientIn(domain.zero, entries, index), list };
};

const densely = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  order: number,
  limits: Limits,
): Truncation<A> => {
  const { domain, dimension } = engine;
  const at = engine.through(term, order);
  const { support } = term;
  const last = Math.min(order, support.degree);
  const forEachTerm = (visit: (index: MultiIndex, value: A) => void): void => {
    for (let degree = 0; degree <= last; degree++)
      forEachMonomialOf(support, degree, (index) => {
        const value = at(index);
        if (!domain.isKnownZero(value)) visit(index, value);
      });
  };
  const list = (): Coefficient<A>[] => {
    // A list that may be too long is counted before it takes any memory.
    let count = 0;
    if (countMonomials(dimension, last) * dimension > (limits.exponents ?? DEFAULT_LIMITS.exponents))
      forEachTerm(() => checkListed(limits, ++count, dimension));
    const terms: Coefficient<A>[] = [];
    forEachTerm((index, value) => terms.push({ index: index.slice(), value }));
    return terms;
  };
  return { support, at, list };
};

/** Runs `work` with the engine's clock under `control`. It is given a function to report the share that is done. */
const watched = <A, N extends number, T>(
  { clock }: Engine<A, N>,
  control: Control,
  work: (report: (fraction: number) => void) => T,
): T => {
  const [outer, tick] = [clock.tick, startBudget(control, "forcing the series")];
  let done = 0;
  const inner = (): void => {
    outer?.();
    tick(done);
  };
  clock.tick = inner;
  try {
    return work((fraction) => ((done = fraction), inner()));
  } finally {
    clock.tick = outer;
  }
};

export const truncation = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  order: number,
  limits: Limits,
  control?: Control,
): Truncation<A> => {
  const { dimension } = engine;
  const count = countMonomials(dimension, Math.min(order, term.support.degree));
  checkLimit(limits, "coefficients", count, `the number of coefficients at order ${order}`);
  const sparse = (): Truncation<A> | undefined =>
    sparsely(engine, term, Math.min(order, settle(engine, term).support.degree), limits);
  if (control === undefined || !isWatched(control)) return sparse() ?? densely(engine, term, order, limits);
  return watched(engine, control, (report) => {
    const found = sparse();
    if (found !== undefined) return found;
    for (let degree = 0; degree < Math.min(order, term.support.degree); degree++) {
      // The work of a dense product up to a degree grows like this.
      report((degree / order) ** (2 * dimension));
      engine.through(term, degree);
    }
    return densely(engine, term, order, limits);
  });
};

/** The terms whose exponent of each variable is within its order. The engine is asked for nothing else. */
export const termsWithin = <A, N extends number>(
  engine: Engine<A, N>,
  term: Term<A, N>,
  orders: MultiIndex,
  limits: Limits,
  control: Control = {},
): Coefficient<A>[] =>
  watched(engine, control, (report) => {
    const box = meet(settle(engine, term).support, region(origin(orders.length), [...orders], 0, Infinity));
    const count = box.high.reduce((product, high, k) => product * (high - box.low[k] + 1), 1);
    const most = countMonomials(orders.length, Math.max(box.degree, 0));
    checkLimit(limits, "coefficients", Math.min(count, most), "the number of coefficients within these orders");
    const terms: Coefficient<A>[] = [];
    for (let degree = box.valuation; degree <= box.degree; degree++) {
      report(degree / box.degree || 0);
      for (const index of monomialsOf(box, degree))
        terms.push({ index, value: engine.coefficient(term, index.slice()) });
    }
    return terms;
  });
