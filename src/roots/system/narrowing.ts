/** From a proved zero to its entry in the result: narrow enough, exact where it is found to be, and inside the box or not. */
import { endsOf } from "../../box/segments.js";
import { type Box, type Span, covers, meets, overlap, pointSpan, radiusOf, simplestIn } from "../../box/span.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { exactValueAt } from "../../graph/exact/exact.js";
import { type Expression, exactValue } from "../../graph/expression.js";
import { approximateInverse, krawczyk } from "../../linear/existence.js";
import { type Enclosing, meet } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { log2Of } from "../../number/fraction/binary64.js";
import { bitsFor, needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { EnclosedEquations } from "./equations.js";
import type { BoxSystem } from "./input.js";
import type { ProvedZero } from "./search.js";

export interface NarrowedZero {
  readonly box: Box;
  readonly isNarrow: boolean;
  /** Whether the box holds no second solution even as it is printed. */
  readonly hasRoom: boolean;
  /** Whether the solution is proved to lie in the box that was searched. */
  readonly isInside: boolean;
}

/** Printing moves an end by less than this share of the radius. */
const PRINTING = Fraction.of(1n, 11n);
/** The bits past those of the width that are spent on telling a solution from an edge. */
const SPARE_BITS = 400;
const LARGEST_DENOMINATOR = 10_000n;

const log2Width = (box: Box): number => Math.max(...box.map((side) => log2Of(radiusOf(side))));

/** Krawczyk's box keeps every zero, so the intersections do. */
const contracted = <A>(F: EnclosedEquations<A>, start: Box, { tick }: BoxSystem): Box => {
  const { K } = F;
  for (let box = start.map((side) => K.fromBounds(...side)), found = start; ;) {
    tick();
    const centre = box.map(K.midpoint);
    const [value, slopes] = [F.values(centre), F.slopes(box)];
    const inverse = slopes && approximateInverse(K, slopes);
    if (value === undefined || slopes === undefined || inverse === undefined) return found;
    box = krawczyk(K, box, { centre, value, slopes }, inverse).map((x, i) => meet(K, x, box[i]));
    const before = log2Width(found);
    found = box.map((x, i) => overlap(K.bounds(x), start[i]));
    const floor = Math.max(0, ...box.map(K.log2Size)) - 2 * K.bits;
    if (!(log2Width(found) < before - 0.1 && log2Width(found) > floor)) return found;
  }
};

/** A member of x that is a short fraction or, with `isIrrational`, perhaps such a multiple of π or the root of one. */
const simpleMember = <A>(
  K: Enclosing<A>,
  { graph }: BoxSystem,
  side: Span,
  isIrrational: boolean,
): Expression | undefined => {
  const G = graph.algebra;
  const simple = (span: Span): Expression | undefined => {
    const q = simplestIn(span);
    return q.denominator <= LARGEST_DENOMINATOR ? G.constant(q) : undefined;
  };
  const rational = simple(side);
  if (rational !== undefined || !isIrrational) return rational;
  const x = K.fromBounds(...side);
  const [turns, square] = [K.div(x, K.pi()), K.mul(x, x)].map((y) => (K.isFinite(y) ? simple(K.bounds(y)) : undefined));
  return turns ? G.mul(turns, G.pi()) : square && G.mul(G.constant(Q.sign(side[0])), G.sqrt(square));
};

/**
 * Whether the zero has the guessed coordinates. Some equations must be exactly 0 at these, whatever the other coordinates
 * are. They are replaced by the guesses. A zero of the new system is then one of the old, and in `unique` it is this one.
 */
const hasCoordinates = <A>(
  K: Enclosing<A>,
  { graph, equations }: BoxSystem,
  { enclosure, unique }: ProvedZero,
  guesses: readonly (Expression | undefined)[],
): boolean => {
  const fixed = guesses.flatMap((guess, i) =>
    guess === undefined ? [] : [graph.algebra.sub(graph.variables[i], guess)],
  );
  if (fixed.length === 0) return false;
  const others = equations.filter((e) => exactValueAt(graph.functionOf(e), guesses)?.numerator !== 0n);
  if (fixed.length + others.length !== equations.length) return false;
  const point = enclosure.map((side, i) => (guesses[i] ? evaluateConstant(K, guesses[i]) : K.fromBounds(...side)));
  const zero = new EnclosedEquations(K, graph, [...fixed, ...others]).zeroNear(point.map(K.midpoint));
  return zero !== undefined && zero.enclosure.every((x, i) => covers(unique[i], K.bounds(x)));
};

/** Undefined if the zero lies outside the box. */
export const narrowed = (system: BoxSystem, zero: ProvedZero, width: Fraction): NarrowedZero | undefined => {
  const { graph, equations, sides, bits, limits } = system;
  const { unique } = zero;
  const needed = bitsFor(width) + Math.max(0, ...unique.flat().map(log2Of));
  const most = equations.some((e) => e.isUncertain) ? 53 : needed + SPARE_BITS;
  let box = zero.enclosure;
  let onEdge: NarrowedZero | undefined;
  return withRisingPrecision({ bits, most, limits }, (K, isLast) => {
    box = contracted(new EnclosedEquations(K, graph, equations), box, system);
    const ends = sides.map((side) => endsOf(K, side));
    if (box.some((side, i) => !meets(side, [ends[i][0][0], ends[i][1][1]]))) return undefined;
    const edges = box.map((side, i) => {
      const [lo, hi] = [Q.compare(side[0], ends[i][0][1]) < 0, Q.compare(side[1], ends[i][1][0]) > 0];
      return lo ? graph.share(sides[i].lo) : hi ? graph.share(sides[i].hi) : undefined;
    });
    const isOnEdge = edges.some((edge) => edge !== undefined);
    const guesses = box.map((side, i) => edges[i] ?? simpleMember(K, system, side, isOnEdge && K.bits > 53));
    const exact = [guesses, edges].find((guess) => hasCoordinates(K, system, { enclosure: box, unique }, guess));
    box = box.map((side, i) => {
      const value = exact?.[i] && exactValue(exact[i]);
      return value ? pointSpan(value) : side;
    });
    const isNarrow = box.every(([lo, hi]) => Q.compare(Q.sub(hi, lo), width) <= 0);
    const hasRoom = box.every((side, i) => {
      const slack = Q.mul(radiusOf(side), PRINTING);
      return covers(unique[i], [Q.sub(side[0], slack), Q.add(side[1], slack)]);
    });
    const isInside = !isOnEdge || exact !== undefined;
    const found = { box, isNarrow, hasRoom, isInside };
    if (isNarrow && hasRoom && isInside) return found;
    // The further digits serve only to tell it from the edge.
    if (isNarrow && hasRoom) onEdge ??= found;
    return isLast ? (onEdge ?? found) : needsPrecision("a root is too wide", needed);
  });
};
