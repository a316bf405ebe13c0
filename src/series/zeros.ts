/**
 * True zeros, decided from the exact graph. Rounding leaves 1.2e-16 for sin π, and an enclosure leaves it open, but a
 * divisor or the argument of a function is singular there or it is not.
 *
 * The zero test replays a series in exact numbers, which is slow. So it is asked only about a constant term that rounding
 * may have moved off a singular point, and about the terms that a vanishing divisor has to cancel.
 */
import { CotensorError, type Result, attempt, ifDefined, ifSucceeds } from "../common/error.js";
import { once } from "../common/once.js";
import { type MultiIndex, origin } from "../cotensor/monomial.js";
import { Term, sum, tail } from "../cotensor/term.js";
import { perform } from "../graph/evaluate.js";
import { exactDomainFor, exactValueOf, rationalOf } from "../graph/exact/exact.js";
import { type Tracked, tracked } from "../graph/exact/tracked.js";
import { type Expression, expression, isPointwise } from "../graph/expression.js";
import { fold } from "../graph/walk.js";
import { type Domain, valueIn } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import type { FunctionName } from "../number/functions/index.js";
import { distancesOf } from "../number/functions/facts.js";
import type { Formula } from "../number/functions/record.js";
import { isRounded, sizeOf } from "../number/zero.js";
import { constant, constantTerm, isKnownConstant } from "./calculus/constant.js";
import { type Setting, quotient } from "./division/cancellation.js";
import { replayIn } from "./replay.js";
import type { Series, Space, Zeros } from "./series.js";
import type { Variables } from "./variables.js";

/** Where an operation is singular: wherever one of the `distances` of its argument is 0. */
interface Singularities {
  readonly what: string;
  readonly distances: readonly Formula[];
}

const singular = (what: string, how: "is" | "may be", at: string): CotensorError =>
  new CotensorError(
    "domain",
    `${what} ${how} singular at the centre, where ${at} ${how} a pole or a branch point but for rounding. ` +
      (how === "is" ? "Expand at another point." : "Simplify the formula, or use the ball domain."),
  );

/** A constant term, roughly how far rounding has moved it, and the size of the largest number that it was made from. */
interface Estimate<A> {
  readonly value: A;
  readonly error: number;
  readonly scale: number;
}

/** An error is found by moving an operand this many times its own error, so that the move is not rounded away. */
const MOVE = 4;
/** Estimates of this kind grow along a long chain, though its errors may not. They are cut to this many roundings. */
const MOST_ROUNDINGS = 512;
/** A distance to a singular point of this many times the error is taken for real. */
const MARGIN = 1024;

/** A running estimate of the rounding in constant terms. There is none for a derivative or for given coefficients. */
const estimator = <A>(K: Domain<A>, unit: number): ((root: Expression) => Estimate<A> | undefined) => {
  const exactly = (value: A): Estimate<A> => ({ value, error: 0, scale: sizeOf(K, value) });
  const vanishes = ({ op }: Expression): boolean => op === "variable" || op === "integrate" || op === "lift";
  const rule = (e: Expression, parts: (Estimate<A> | undefined)[]): Estimate<A> | undefined => {
    if (vanishes(e)) return exactly(K.zero);
    if (e.op === "value" || (e.op === "number" && typeof e.value === "number"))
      return exactly(valueIn(K, e.value as A));
    if (!parts.every((part) => part !== undefined) || !isPointwise(e)) return undefined;
    const values = parts.map((part) => part.value);
    const at = ([a, b]: readonly A[]): A | undefined => ifDefined(() => perform(K, e, a, b));
    const value = at(values);
    if (value === undefined || !K.isFinite(value)) return undefined;
    let [error, scale] = [values.some((x) => K.equals(x, value)) ? 0 : unit * sizeOf(K, value), sizeOf(K, value)];
    parts.forEach((part, k) => {
      scale = Math.max(scale, part.scale);
      if (part.error === 0) return;
      const moved = at(values.with(k, K.add(part.value, K.constant(MOVE * part.error))));
      error += moved === undefined ? part.error : sizeOf(K, K.sub(moved, value)) / MOVE;
    });
    return { value, scale, error: Math.min(error, MOST_ROUNDINGS * unit * scale) || 0 };
  };
  const done = new WeakMap<Expression, Estimate<A> | undefined>();
  return (root) => fold(root, done, rule, (e) => (isPointwise(e) ? e.operands : []));
};

export const zerosOf = <A, V extends Variables>(S: Space<A, V>): Zeros<A, V> => {
  type T = Term<A, V["length"]>;
  const { domain: K, engine } = S;
  const unit = 2 ** -(K.bits ?? Infinity);
  const estimate = once(() => estimator(K, unit));
  const exact = once(() => {
    const X = exactDomainFor(K);
    if (X === undefined) return undefined;
    // Without `bits`, the replay takes nothing for a rounded zero, and asks for no replay of its own.
    const L = { ...tracked(K, X, () => true), bits: undefined };
    const embed = (value: A): Tracked<A> => ({
      value,
      exact: exactValueOf(X, K, value),
      hasRoundedInput: isRounded(K),
    });
    return { X, replay: replayIn(S.sibling(L, S.names), embed) };
  });
  const exactAt = (f: Series<A, V>, index: MultiIndex): Result<Tracked<A> | undefined> =>
    attempt(() => exact()?.replay(f.expression).coefficient(index));
  const isZeroAt = (f: Series<A, V>, index: MultiIndex): boolean => {
    if (isEnclosing(K) && !K.containsZero(engine.coefficient(f.term, index))) return false;
    const found = exactAt(f, index);
    return found._tag === "Right" && found.right?.exact?.size === 0;
  };

  /** The term of g, with an exact constant term where rounding may have moved that off a singular point. */
  const corrected = (g: Series<A, V>, { distances, what }: Singularities): T => {
    const g0 = constantTerm(engine, g.term);
    const error = isEnclosing(K) ? undefined : estimate()(g.expression)?.error;
    const reach = MARGIN * (error ?? MOST_ROUNDINGS * unit * Math.max(1, sizeOf(K, g0)));
    const near = distances.find((distance) => {
      const d = distance(K, g0);
      return isEnclosing(K) ? K.containsZero(d) && !K.isKnownZero(d) : sizeOf(K, d) < reach;
    });
    if (near === undefined) return g.term;
    const [found, X] = [exactAt(g, origin(engine.dimension)), exact()?.X];
    // A series that depends on this very operation has no exact form if the operation is singular.
    if (g.term.cyclic && found._tag === "Left" && found.left.code === "domain") throw found.left;
    const { exact: value, hasRoundedInput } = (found._tag === "Right" && found.right) || {};
    if (value === undefined || X === undefined) return g.term;
    // In f − f.value() a rounded number is meant to cancel, though exactly it does not.
    if (hasRoundedInput && K.isKnownZero(near(K, g0))) return g.term;
    const q = rationalOf(value);
    if (q !== undefined)
      return K.equals(g0, K.constant(q)) ? g.term : sum(constant(engine, K.constant(q)), tail(g.term));
    if (X.isKnownZero(near(X, value))) throw singular(what, "is", K.show(g0));
    const d = sizeOf(K, near(K, g0));
    if (error !== undefined && d > 0 && d <= error && !isKnownConstant(g.term))
      throw singular(what, "may be", K.show(g0));
    return g.term;
  };

  /** A g that is still being defined cannot be read, and so it is only checked afterwards. */
  const guarded = (g: Series<A, V>, singularities: Singularities): T => {
    const { term, expression } = g;
    const { what, distances } = singularities;
    const isExact = K.bits === undefined || term.support.valuation > 0 || expression.op === "number";
    if (isExact || distances.length === 0) return term;
    let isRead = false;
    const define = (): T => {
      isRead = term.settled;
      return isRead ? corrected(g, singularities) : term;
    };
    const check = (): void => {
      if (isRead) return;
      const g0 = constantTerm(engine, corrected(g, singularities));
      const isMoved = !K.equals(g0, constantTerm(engine, term));
      if (isMoved && distances.some((d) => K.isKnownZero(d(K, g0)))) throw singular(what, "is", K.show(g0));
    };
    return new Term({ kind: "knot", define, check }, [term], term.support);
  };

  const asDivisor = (b: Series<A, V>, what: string = "a quotient"): T => guarded(b, { what, distances: [(_, x) => x] });
  const divided = (a: Series<A, V>, b: Series<A, V>): T => {
    const q = once(() => exact()?.replay(expression({ op: "div" }, [a.expression, b.expression])));
    const setting: Setting<A, V["length"]> = {
      engine,
      names: S.names,
      limits: S.limits,
      isZeroInA: (index) => isZeroAt(a, index),
      isZeroInB: (index) => isZeroAt(b, index),
      dividesThrough: (v, degree) => ifSucceeds(() => q()?.truncate(Math.max(degree - v, 0))) !== undefined,
    };
    return quotient(setting, a.term, asDivisor(b));
  };
  const asArgument = (g: Series<A, V>, name: FunctionName): T =>
    guarded(g, { what: String(name), distances: distancesOf(name) });
  return { isZeroAt, asDivisor, asArgument, quotient: divided };
};
