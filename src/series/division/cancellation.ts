/**
 * Division through a removable singularity, as in sin(t)/t and (x² − y²)/(x + y).
 *
 * Let c·x^β lead b in a monomial order that puts lower degrees first. Then a = b·q + r for exactly one q and one r with
 * no multiple of x^β in it, and b divides a if and only if r = 0. So q is computed, and r is checked as far as q is read.
 *
 * In a domain of enclosures only exact zeros are skipped in b or accepted in r, and c must exclude 0. Every member of b
 * then has the same β and divides every member of a as far as was checked, so q encloses all their quotients. In a
 * rounded domain the same holds up to degree |β|; above it, r is a difference that long division has itself rounded.
 */
import { CotensorError } from "../../common/error.js";
import { type Limits, checkLimit } from "../../common/limits.js";
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, degreeOf, divides, origin } from "../../cotensor/monomial.js";
import { type Support, degrees, generatedBy, join, meet, monomialsOf, region } from "../../cotensor/support.js";
import { Term, difference, lift, over, product, restrict, set, sum } from "../../cotensor/term.js";
import { isRounded, mayBeZero, sizeOf } from "../../number/zero.js";
import type { Coefficient } from "../../polynomial/coefficient.js";
import { constant, constantTerm, isKnownConstant } from "../calculus/constant.js";
import { printMonomial } from "../text/print.js";
import { type Division, byUnit, divide } from "./division.js";
import { type LowestPart, lowestPart, summandSize } from "./lowest-part.js";

/** As much of a space as the division a/b needs. */

export interface Setting<A, N extends number> {
  readonly engine: Engine<A, N>;
  readonly names: readonly string[];
  readonly limits: Limits;
  /** True only if a coefficient of a, or of b, is exactly 0, whatever rounding has left of it. */
  readonly isZeroInA: (index: MultiIndex) => boolean;
  readonly isZeroInB: (index: MultiIndex) => boolean;
  /** True only if b, which starts at degree v, exactly divides a up to a degree. Both must be settled. */
  readonly dividesThrough: (v: number, degree: number) => boolean;
}

/** A shift takes a term for each step, and so a time that is quadratic in its length. */
const SHORT_SHIFT = 64;
const LONGEST_SHIFT = 2000;

const added = (alpha: MultiIndex, beta: MultiIndex): number[] => alpha.map((exponent, k) => exponent + beta[k]);

/** `set` or `lift` by a whole monomial. */
const shiftBy = <A, N extends number>(
  step: (a: Term<A, N>, k: number) => Term<A, N>,
  a: Term<A, N>,
  beta: MultiIndex,
): Term<A, N> => {
  if (degreeOf(beta) > LONGEST_SHIFT)
    throw new CotensorError(
      "limit",
      `the divisor vanishes to order ${degreeOf(beta)}, and at most ${LONGEST_SHIFT} cancels here. Simplify the quotient.`,
    );
  let result = a;
  for (let k = 0; k < beta.length; k++) for (let i = 0; i < beta[k]; i++) result = step(result, k);
  return result;
};

/** The multiples of x^β in a, divided by it. Far ones are read directly, unless a is still being defined. */
const overMonomial = <A, N extends number>(engine: Engine<A, N>, a: Term<A, N>, beta: MultiIndex): Term<A, N> => {
  const v = degreeOf(beta);
  if (v <= SHORT_SHIFT || !a.settled) return shiftBy(set, a, beta);
  const { low, high, valuation, degree } = a.support;
  const least = low.map((exponent, k) => Math.max(0, exponent - beta[k]));
  const most = high.map((exponent, k) => exponent - beta[k]);
  const support = region(least, most, valuation - v, degree - v);
  const at = (alpha: MultiIndex): A => engine.coefficient(a, added(alpha, beta));
  return new Term({ kind: "source", series: { name: "a quotient" }, at }, [], support);
};

/** Where a/b lies if b has valuation v and divides a. */
const quotientSupport = <A, N extends number>(a: Term<A, N>, b: Term<A, N>, v: number): Support =>
  meet(generatedBy(join(a.support, b.support)), degrees(a.dimension, Math.max(0, a.support.valuation - v)));

/** The error for a divisor in which no term was found. Any term in the dividend settles that there is no quotient. */
const staysZero = <A, N extends number>(S: Setting<A, N>, a: Term<A, N>, searched: number): CotensorError => {
  if (searched === Infinity) return new CotensorError("domain", "division by zero: all terms of the divisor cancel.");
  const dividend = a.settled ? lowestPart(S.engine, a, S.isZeroInA) : undefined;
  const found = `division by a series that is zero up to degree ${searched}`;
  return dividend !== undefined && dividend.terms.length > 0 && dividend.degree <= searched
    ? new CotensorError("domain", `${found}: it is 0, or there is a pole at the centre. Simplify the divisor.`)
    : new CotensorError("limit", `${found}, where the search for a term ends. It may be 0. Simplify the divisor.`);
};

const roundedZero = (coefficient: string): CotensorError =>
  new CotensorError(
    "domain",
    `division by a series that starts with the coefficient ${coefficient}, which may be a rounded zero. ` +
      "Simplify the divisor, or use the rational domain.",
  );

/** The largest of the terms that lead in some lexicographic order: long division divides by it again and again. */
const leadingTerm = <A, N extends number>(
  { engine }: Setting<A, N>,
  b: Term<A, N>,
  { terms }: LowestPart<A>,
): Coefficient<A> => {
  const K = engine.domain;
  const vertices = origin(engine.dimension).map((_, k) =>
    terms.reduce((best, term) => (term.index[k] > best.index[k] ? term : best)),
  );
  const lead = vertices.reduce((p, q) => (sizeOf(K, q.value) > sizeOf(K, p.value) ? q : p));
  if (!mayBeZero(K, lead.value, isRounded(K) ? summandSize(engine, b, lead.index) : 0)) return lead;
  throw roundedZero(K.show(lead.value));
};

/** q = ((a − (b − c·x^β)·q)/x^β)/c. A coefficient reads only those of q that come before it in the monomial order. */
const longDivision = <A, N extends number>(
  engine: Engine<A, N>,
  a: Term<A, N>,
  b: Term<A, N>,
  { degree, terms }: LowestPart<A>,
  lead: Coefficient<A>,
): { readonly q: Term<A, N>; readonly rest: Term<A, N> } => {
  const support = quotientSupport(a, b, degree);
  const define = (): Term<A, N> => over(shiftBy(set, difference(a, rest), lead.index), constant(engine, lead.value));
  const q = new Term<A, N>({ kind: "knot", series: { name: "a quotient" }, define }, [a, b], support);
  const others = terms.filter((term) => term !== lead);
  const multiples = others.map(({ index, value }) => shiftBy(lift, product(constant(engine, value), q), index));
  const rest: Term<A, N> = multiples.reduce(sum, product(restrict(b, degrees(b.dimension, degree + 1)), q));
  return { q, rest };
};

/**
 * Throws unless r = a − rest vanishes at an index that x^β does not divide. `rest` is (b − c·x^β)·q, and is left out
 * where x^β divides b.
 */
const remainderCheck = <A, N extends number>(
  { engine, names, isZeroInA, dividesThrough }: Setting<A, N>,
  a: Term<A, N>,
  beta: MultiIndex,
  rest?: Term<A, N>,
): ((gamma: MultiIndex) => void) => {
  const K = engine.domain;
  const isSettled = a.settled;
  const scales: number[] = [];
  /** The size of the terms that long division has subtracted in this degree, or else in the one below. */
  const scaleAt = (term: Term<A, N>, degree: number): number =>
    (scales[degree] ??= [...monomialsOf(term.support, degree), ...monomialsOf(term.support, degree - 1)].reduce(
      (most, index) => Math.max(most, sizeOf(K, engine.coefficient(term, index))),
      0,
    ));
  return (gamma) => {
    if (divides(beta, gamma)) return;
    const taken = rest === undefined ? K.zero : engine.coefficient(rest, gamma);
    const r = K.sub(engine.coefficient(a, gamma), taken);
    if (K.isKnownZero(r) || (K.isKnownZero(taken) && isZeroInA(gamma))) return;
    if (rest && isRounded(K) && !K.isKnownZero(taken) && mayBeZero(K, r, scaleAt(rest, degreeOf(gamma)))) return;
    if (rest && isSettled && dividesThrough(degreeOf(beta), degreeOf(gamma))) return;
    const at = degreeOf(gamma) === 0 ? "as its constant term" : `at ${printMonomial(names, gamma)}`;
    throw new CotensorError(
      "domain",
      `division by a series that vanishes at the centre leaves a remainder, with ${K.show(r)} ${at}: ` +
        (mayBeZero(K, r, isRounded(K) ? Math.max(1, summandSize(engine, a, gamma)) : 0)
          ? "that may be a rounded zero, and only exact zeros cancel. Simplify the quotient, or use the rational domain."
          : "a pole at the centre. Expand at another point."),
    );
  };
};

/** a/b where x^β leads b, from the quotient q of long division. */
const checked = <A, N extends number>(
  S: Setting<A, N>,
  a: Term<A, N>,
  b: Term<A, N>,
  beta: MultiIndex,
  q: Term<A, N>,
  rest?: Term<A, N>,
): Division<A, N> => {
  const [v, n] = [degreeOf(beta), a.dimension];
  const checkAt = remainderCheck(S, a, beta, rest);
  let next = 0;
  const checkThrough = (degree: number): void => {
    const support = rest === undefined ? a.support : join(a.support, rest.support);
    for (next = Math.max(next, support.valuation); next <= Math.min(degree, support.degree); next++)
      monomialsOf(support, next).forEach(checkAt);
  };
  /** A dividend on a cycle with q may need q at higher degrees, so it is read only below α + β. */
  const checkBelow = (alpha: MultiIndex): void => {
    const high = added(alpha, beta);
    const low = high.map((exponent, k) => (alpha[k] > 0 ? exponent : 0));
    const below = region(low, high, 0, Infinity);
    for (let degree = below.valuation; degree < below.degree; degree++) monomialsOf(below, degree).forEach(checkAt);
  };
  const isCyclic = !a.settled || !b.settled;
  const at = (alpha: MultiIndex): A => {
    if (isCyclic) checkBelow(alpha);
    else checkThrough(degreeOf(alpha) + v);
    return S.engine.domain.zero;
  };
  const needsChecks = rest !== undefined || (n > 1 && !divides(beta, a.support.low));
  const body = needsChecks
    ? sum(q, new Term({ kind: "source", series: { name: "a remainder" }, at }, [], quotientSupport(a, b, v)))
    : q;
  return {
    define: () => body,
    bound: () => body.support,
    check: () => checkThrough(isCyclic ? v - 1 : v),
  };
};

/** How to divide by a b that vanishes at 0. A b that is still being defined is taken for its known factor times a unit. */
const cancel = <A, N extends number>(S: Setting<A, N>, a: Term<A, N>, b: Term<A, N>): Division<A, N> => {
  const { engine } = S;
  checkLimit(S.limits, "order", degreeOf(b.support.low), "the order at which the divisor vanishes");
  const byMonomial = (beta: MultiIndex): Division<A, N> =>
    checked(S, a, b, beta, divide(engine, overMonomial(engine, a, beta), overMonomial(engine, b, beta)));
  if (!b.settled) return byMonomial(b.support.low);
  const lowest = lowestPart(engine, b, S.isZeroInB);
  if (lowest.terms.length === 0) throw staysZero(S, a, lowest.degree);
  const lead = leadingTerm(S, b, lowest);
  const isUnivariate = b.support.high.filter((exponent) => exponent > 0).length === 1;
  if (isUnivariate || divides(lead.index, b.support.low)) return byMonomial(lead.index);
  const { q, rest } = longDivision(engine, a, b, lowest, lead);
  return checked(S, a, b, lead.index, q, rest);
};

/** A user's own division. It looks at the divisor when it is first forced, and not before. */
export const quotient = <A, N extends number>(S: Setting<A, N>, a: Term<A, N>, b: Term<A, N>): Term<A, N> => {
  const { engine } = S;
  if (isKnownConstant(b)) return divide(engine, a, b);
  let chosen: Division<A, N> | undefined;
  const define = (): Term<A, N> => {
    const vanishes = b.settled ? engine.domain.isKnownZero(constantTerm(engine, b)) : degreeOf(b.support.low) > 0;
    chosen = vanishes && !isKnownConstant(b) ? cancel(S, a, b) : byUnit(engine, a, b, () => q);
    return chosen.define();
  };
  // Until then any amount may cancel, so nothing is known of the valuation.
  const bound = (): Support => chosen?.bound() ?? generatedBy(join(a.support, b.support));
  const q: Term<A, N> = new Term({ kind: "knot", define, bound, check: () => chosen?.check() }, [a, b], bound());
  return q;
};
