/** What composition and substitution share: reading the outer series, and what is known and asked of the inner ones. */
import { CotensorError } from "../../common/error.js";
import type { Engine } from "../../cotensor/engine.js";
import { type MultiIndex, origin } from "../../cotensor/monomial.js";
import { type Support, contains, degrees, isEmpty, monomialsOf, nowhere, region } from "../../cotensor/support.js";
import { type Term, restrict, tail } from "../../cotensor/term.js";
import { constantTerm } from "../calculus/constant.js";

/** The outer series of a composition, with the engine and the names of its own space. */
export interface Outer<A, N extends number> {
  readonly engine: Engine<A, N>;
  readonly names: readonly string[];
  readonly term: Term<A, N>;
}

/** A product in which 0·∞ is 0. */
const scaled = (m: number, n: number): number => (m === 0 || n === 0 ? 0 : m * n);

/** Where f∘g lies. */
export const composedSupport = (f: Support, gs: readonly Support[]): Support => {
  const n = gs[0].low.length;
  if (isEmpty(f) || gs.some((g, i) => isEmpty(g) && f.low[i] > 0)) return nowhere(n);
  const total = (exponents: MultiIndex, of: (g: Support) => number): number =>
    gs.reduce((sum, g, i) => sum + (isEmpty(g) ? 0 : scaled(exponents[i], of(g))), 0);
  const [least, most] = [Math.min(...gs.map((g) => g.valuation)), Math.max(0, ...gs.map((g) => g.degree))];
  const low = origin(n).map((_, k) => total(f.low, (g) => g.low[k]));
  const high = origin(n).map((_, k) => total(f.high, (g) => g.high[k]));
  const [valuation, degree] = [total(f.low, (g) => g.valuation), total(f.high, (g) => g.degree)];
  return region(low, high, Math.max(valuation, scaled(f.valuation, least)), Math.min(degree, scaled(f.degree, most)));
};

/** Each coefficient of the result would be an endless sum, unless f is a polynomial in the variable. */
export const checkVanishes = <A, N extends number>(engine: Engine<A, N>, g: Term<A, N>, variable: string): void => {
  const g0 = constantTerm(engine, g);
  if (engine.domain.isKnownZero(g0)) return;
  throw new CotensorError(
    "domain",
    `the series put for ${variable} has the constant term ${engine.domain.show(g0)}, and only a polynomial can take ` +
      "one that is not 0. Expand the outer series at that point, or truncate it first.",
  );
};

/** Each composition in a chain reads the one before from inside a call, so the stack limits the chain's length. */
export const reader =
  <A, N extends number>({ engine, term }: Outer<A, N>): ((alpha: MultiIndex) => A) =>
  (alpha) => {
    try {
      return contains(term.support, alpha) ? engine.coefficient(term, alpha) : engine.domain.zero;
    } catch (error) {
      if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
      throw new CotensorError(
        "limit",
        "too many compositions are nested on the outer side. Write f∘(g∘h) for (f∘g)∘h.",
      );
    }
  };

/** g less its constant term. Where f waits for the result, g is also looked at for a linear part that cancels. */
export const stepOf = <A, N extends number>(engine: Engine<A, N>, g: Term<A, N>, outerWaits: boolean): Term<A, N> => {
  const isZeroAt = (index: MultiIndex): boolean => engine.domain.isKnownZero(engine.coefficient(g, index));
  if (outerWaits && g.settled && g.support.valuation < 2 && monomialsOf(g.support, 1).every(isZeroAt))
    return restrict(g, degrees(g.dimension, 2));
  return g.support.valuation > 0 ? g : tail(g);
};
