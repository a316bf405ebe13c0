/**
 * Definite integrals. On a piece of radius r where f is within ε of Σ cₖtᵏ, the integral is within 2rε of
 * 2r·Σ cₖ/(k + 1) over even k. ε bounds f on the whole piece, so nothing between samples can be missed.
 */
import type { BoxInput, OnBox } from "../formula/box.js";
import { Printed } from "../common/printing.js";
import { showPlace } from "../box/frame.js";
import { type BoxFunction, type BoxOptions, readBoxFunction, withExpression } from "../box/function.js";
import { endsOf } from "../box/segments.js";
import { type Span, halvesOf, isPoint, isUnresolved, radiusOf } from "../box/span.js";
import { attemptWithin } from "../common/budget.js";
import { CotensorError, type Result, ifDefined } from "../common/error.js";
import { checkLimit } from "../common/limits.js";
import { type Warned, warningsKey } from "../common/warnings.js";
import type { FormulaInput } from "../formula/formula.js";
import { readTolerance } from "../formula/tolerance.js";
import { Ball } from "../number/ball.js";
import { checkWritable } from "../number/ball/value.js";
import { fromDyadic, log2Of } from "../number/fraction/binary64.js";
import { type Constant, readExact } from "../number/constant.js";
import { type Enclosing, log2Largest } from "../number/enclosing.js";
import { Enclosure, enclosureOf } from "../number/enclosure.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { printBound } from "../number/fraction/decimal.js";
import { type NeedsPrecision, needsPrecision, withRisingPrecision } from "../number/precision.js";
import { type Subdivided, subdivide } from "../common/subdivision.js";
import { meanOn } from "./improper/mean.js";
import { MOST_POINTS, decomposed } from "./improper/decomposition.js";
import { type Piece, pieceOverBudget } from "./forecast.js";
import { type Expanded, expanderOf, flat, valuesOn } from "./expansion.js";
import { type Mass, massOf } from "./mass.js";
import { likelyScale, scatter, valueAtT } from "./sampling.js";

export interface IntegralOptions extends BoxOptions {
  /**
   * The width of the enclosure. The default is 1e-15, or what uncertain constants and `bits` allow. It is relative for
   * an integral past 1e500, except that of a polynomial of degree 1000 or less.
   */
  readonly tolerance?: Constant;
}

export class Integral extends Printed {
  /** @internal */
  constructor(
    readonly enclosure: Enclosure,
    /** Into how many pieces the range was cut. */
    readonly pieces: number,
    /** What may not be as it was meant, and how to settle it. */
    readonly warnings: readonly string[],
  ) {
    super();
  }

  toJSON(): { readonly enclosure: [string, string]; readonly pieces: number } & Partial<Warned> {
    return { enclosure: this.enclosure.toJSON(), pieces: this.pieces, ...warningsKey(this.warnings) };
  }

  toString(): string {
    return this.enclosure.toString();
  }
}

const DEFAULT_TOLERANCE = "1e-15";
/** There are at most 2^16 pieces, and fewer at a high order: each costs its square. */
const [LOG_MOST_PIECES, MOST_WORK] = [16, 40_000_000];

interface Sum {
  readonly value: Ball;
  readonly pieces: number;
}

/** After this many splits it pays to ask whether going on is of any use. */
const FIRST_SPLITS = 180;
/** A piece that may weigh so many bits more than any that `massOf` left is split unseen. */
const MARGIN = 16;

/**
 * A piece is accepted if its error is within its share of 2^`goal`, by length or by count. The share by count ends the
 * descent to a point where f is not smooth. Each kind of share adds up to at most an eighth.
 */
const sumOver = (
  K: Enclosing<Ball>,
  subject: BoxFunction,
  whole: Span,
  goal: number,
  { mass, heaviest }: Mass,
): Sum | NeedsPrecision => {
  const length = log2Of(radiusOf(whole)) + 1;
  const bits = Math.max(mass - goal, 16);
  const order = Math.ceil(Math.min(bits / 2 + 4, 24 + bits / 5));
  const expand = expanderOf(K, subject, order, meanOn);
  let [value, pieces, share] = [K.zero, 0, 0];
  const allowance = (depth: number): number => goal - 3 - length + Math.max(depth - LOG_MOST_PIECES, 0);
  const excess = ({ span, depth }: Piece): number => {
    const local = expand([span], -Infinity);
    return local === undefined ? Infinity : K.log2Size(local.error) - allowance(depth);
  };
  /** Where the values differ hugely, their range alone shows most pieces to be negligible or far too wide. */
  const localOn = ({ span, depth }: Piece): Expanded<Ball> | undefined => {
    const range = heaviest === undefined ? undefined : ifDefined(() => valuesOn(K, subject, [span]));
    if (heaviest === undefined || range === undefined) return expand([span], allowance(depth));
    if (K.log2Size(range) <= allowance(depth)) return flat(K, range, 1);
    return K.log2Size(range) + length - depth > heaviest + MARGIN ? undefined : expand([span], allowance(depth));
  };
  const rest = ({ span, depth }: Piece): Piece[] => {
    const local = localOn({ span, depth });
    if (local === undefined || K.log2Size(local.error) > allowance(depth)) return [{ span, depth }];
    const evens = local.terms().filter(({ index }) => index[0] % 2 === 0);
    const mean = evens.reduce((sum, term) => K.add(sum, K.div(term.value, K.constant(term.index[0] + 1))), K.zero);
    value = K.add(value, K.mul(K.widen(mean, local.error), K.constant(Q.sub(span[1], span[0]))));
    [pieces, share] = [pieces + 1, share + 2 ** -depth];
    return [];
  };
  const most = Math.max(Math.min(2 ** LOG_MOST_PIECES, Math.floor(MOST_WORK / (order * order))), 200);
  const run = (start: readonly Piece[], budget: number): Subdivided<Piece> =>
    subdivide<Piece>({
      start,
      // Wide pieces go first, so that an integrand that varies too fast spends the budget before any terms are computed.
      before: (a, b) => a.depth < b.depth,
      isDone: ({ span }) => isUnresolved(span, K.bits),
      split: ({ span, depth }) => halvesOf(span).flatMap((half) => rest({ span: half, depth: depth + 1 })),
      budget,
      tick: subject.tick,
      fraction: () => share,
    });
  const first = run(rest({ span: whole, depth: 0 }), FIRST_SPLITS);
  const foreseen = first.done ? undefined : pieceOverBudget(whole, most, K.bits, excess);
  const left = first.done || foreseen ? first : run(first.pieces, most - 1 - FIRST_SPLITS);
  if (left.pieces.length === 0) return { value, pieces };
  const place = showPlace(subject.names, [(foreseen ?? left.pieces[0]).span]);
  if (left.done) return needsPrecision(`the integrand is not resolved near ${place}`);
  const where = foreseen?.depth === 0 ? "" : ` near ${place}`;
  throw new CotensorError(
    "uncertified",
    `the integrand varies too fast${where}: it needs more than ${most} pieces. Split the range, or give a larger tolerance.`,
  );
};

/** Fractions stand in for irrational ends. Between an end and its stand-in, the integral is the gap times a value of f. */
const sumBetween = (K: Enclosing<Ball>, subject: BoxFunction, goal: number, size: Mass): Sum | NeedsPrecision => {
  const [a, b] = endsOf(K, subject.sides[0]);
  const sliver = (gap: Ball, span: Span): Ball => (isPoint(span) ? K.zero : K.mul(gap, valuesOn(K, subject, [span])));
  const [A, B] = [K.fromBounds(...a), K.fromBounds(...b)];
  if (isPoint(subject.box[0])) return { value: K.zero, pieces: 0 };
  if (Q.compare(a[1], b[0]) >= 0) return { value: sliver(K.sub(B, A), K.bounds(K.hull(A, B))), pieces: 1 };
  const inner = sumOver(K, subject, [a[1], b[0]], goal, size);
  if (!("value" in inner)) return inner;
  const ends = [a, b].map((span) => sliver(K.fromBounds(Q.ZERO, Q.sub(span[1], span[0])), span));
  return { ...inner, value: ends.reduce(K.add, inner.value) };
};

/** An enclosure no wider than the tolerance. If nobody asked for that, it gives way to `bits` and uncertain constants. */
const integralWithin = (subject: BoxFunction, tolerance: Fraction, isAsked: boolean, size: Mass): Integral => {
  const { box, bits, limits } = subject;
  const goal = log2Of(tolerance);
  const start = Math.max(Math.min(size.peak + log2Of(radiusOf(box[0])), size.mass) - goal, 24) + 40;
  checkLimit(limits, "precision", start, "the precision in bits that this tolerance needs");
  let before = Infinity;
  return withRisingPrecision({ bits, limits, start }, (domain) => {
    const K = Ball(domain.bits, { limits });
    const sum = sumBetween(K, subject, goal, size);
    if (!("value" in sum)) return sum;
    // Ends far below the tolerance would be fractions of millions of digits.
    const floor = Math.floor(goal) - 4096;
    const isFaint = !K.isKnownZero(sum.value) && K.log2Size(sum.value) < floor;
    const result = new Integral(
      enclosureOf(K, isFaint ? K.widen(sum.value, K.scale2(K.one, floor)) : sum.value),
      sum.pieces,
      subject.warnings,
    );
    const [lo, hi] = result.enclosure.toJSON().map((end) => readExact(end));
    const width = K.constant(Q.sub(hi, lo));
    const isUncertain = K.log2Size(width) > before - 1;
    if (Q.compare(Q.sub(hi, lo), tolerance) <= 0 || (!isAsked && (isUncertain || bits !== undefined))) return result;
    if (isUncertain)
      throw new CotensorError(
        "uncertified",
        `uncertain constants keep the enclosure ${printBound(K, width)} wide. Give a larger tolerance.`,
      );
    before = K.log2Size(width);
    return needsPrecision("rounding errors exceed the tolerance", K.bits + before - goal + 16);
  });
};

/** Past 2^HUGE, the last digits of an integral would cost far more than they tell, unless it is a short polynomial. */
const [HUGE, SHORT] = [1661, 1000];
/** Past 2^LARGE, samples may misjudge the size. */
const LARGE = 333;
/** 2^−RELATIVE is below the default tolerance. */
const RELATIVE = 51;

/** The default tolerance as a share of the integral. Where that cancels, the search ends 2^LARGE below the mass. */
const relativeIntegral = (subject: BoxFunction, size: Mass): Integral => {
  checkWritable(size.mass);
  const lowest = Math.max(size.mass - LARGE - RELATIVE, -RELATIVE);
  for (let goal = size.mass - RELATIVE; ;) {
    const result = integralWithin(subject, fromDyadic(1n, Math.floor(goal)), false, size);
    const { lo, hi } = result.enclosure;
    const least = Q.sign(lo) === Q.sign(hi) ? Math.min(log2Of(lo), log2Of(hi)) : -Infinity;
    const next = Math.max(least - RELATIVE, lowest);
    if (next >= Math.min(goal, log2Of(Q.sub(hi, lo)))) return result;
    goal = Math.max(next - 1, lowest);
  }
};

/** On a range longer than 2^this, the largest value times the length may say far too much. */
const LONG = 64;

/** The size from samples, and from a search where the values may be huge or the range is. */
const sizeOf = (subject: BoxFunction): Mass => {
  const K = Ball(128);
  const samples = scatter(1).map((t) => valueAtT(K, subject, t));
  const [peak, length] = [likelyScale(subject, log2Largest(K, samples)), log2Of(radiusOf(subject.box[0])) + 1];
  const most = ifDefined(() => K.log2Size(valuesOn(K, subject, subject.box))) ?? peak;
  return length > LONG || most + length > LARGE ? massOf(subject, peak) : { peak, mass: peak + length };
};

/** The integral of a function that is proved to be defined and bounded on its range. */
const properIntegral = (subject: BoxFunction, tolerance: Fraction, isAsked: boolean): Integral => {
  const size = sizeOf(subject);
  return !isAsked && size.mass > HUGE && subject.expression.degree > SHORT
    ? relativeIntegral(subject, size)
    : integralWithin(subject, tolerance, isAsked, size);
};

/** A tail has 2^−this of the tolerance, so that all of them together have less than an eighth. The parts have a half. */
const TAIL_SHARE = Math.ceil(Math.log2(MOST_POINTS + 1)) + 6;

const integralOver = (subject: BoxFunction, tolerance: Fraction, isAsked: boolean): Integral => {
  const [side] = subject.sides;
  const { parts, tails } = decomposed(subject, side, log2Of(tolerance) - TAIL_SHARE);
  if (parts.length === 1 && tails.length === 0) return properIntegral(parts[0], tolerance, isAsked);
  const share = Q.div(tolerance, Q.Fraction.of(BigInt(2 * parts.length)));
  const [K, proper] = [Ball(64), parts.map((part) => properIntegral(part, share, isAsked))];
  const floor = Math.floor(log2Of(tolerance)) - 128;
  // Ends far below the tolerance would be fractions of very many digits.
  const ends = tails.map((tail) =>
    K.bounds(!K.isKnownZero(tail) && K.log2Size(tail) < floor ? K.widen(K.zero, K.scale2(K.one, floor + 1)) : tail),
  );
  const spans = [...ends, ...proper.map(({ enclosure }): Span => [enclosure.lo, enclosure.hi])];
  const [lo, hi] = spans.reduce((a, b) => [Q.add(a[0], b[0]), Q.add(a[1], b[1])]);
  if (isAsked && Q.compare(Q.sub(hi, lo), Q.mul(tolerance, Q.Fraction.of(7n, 8n))) > 0)
    throw new CotensorError(
      "uncertified",
      `uncertain constants or \`bits\` keep the enclosure ${printBound(K, K.constant(Q.sub(hi, lo)))} wide. Give a larger tolerance.`,
    );
  const pieces = proper.reduce((count, part) => count + part.pieces, tails.length);
  return new Integral(new Enclosure(lo, hi), pieces, subject.warnings);
};

/** Encloses the integral of a function of one variable over a range, which may be infinite or hold singular points. */
export function integral<Variable extends string = string, On extends BoxInput = BoxInput>(
  f: FormulaInput<Variable>,
  options: OnBox<IntegralOptions, On, NoInfer<Variable>>,
): Result<Integral>;
export function integral(f: FormulaInput, options: IntegralOptions): Result<Integral> {
  return attemptWithin(options, "integral", () => {
    const given = readBoxFunction(f, options, "integral", { backward: true, unbounded: true });
    // From b down to a, the integral of f is that of −f from a up to b.
    const subject = given.sides[0].wasBackward
      ? withExpression(given, given.graph.algebra.neg(given.expression))
      : given;
    const { names, limits } = subject;
    if (names.length > 1) throw new CotensorError("usage", `an integral has one variable, not ${names.join(", ")}.`);
    const isAsked = options.tolerance !== undefined;
    const tolerance = readTolerance(options.tolerance ?? DEFAULT_TOLERANCE, limits);
    return integralOver(subject, tolerance, isAsked);
  });
}
