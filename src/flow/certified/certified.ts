/** Certified flows: choosing the precision. */
import { startBudget } from "../../common/budget.js";
import { CotensorError } from "../../common/error.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import { Ball } from "../../number/ball.js";
import { log2Of, toNumber } from "../../number/fraction/binary64.js";
import { printRounded } from "../../number/fraction/decimal.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { Fraction } from "../../number/fraction.js";
import { Interval } from "../../number/interval.js";
import { bitsFor, needsPrecision, withRisingPrecision } from "../../number/precision.js";
import { type Covering, failureOf } from "./covering.js";
import { type CertifiedFlow, concluded } from "./result.js";
import type { Dynamics } from "../dynamics.js";
import { type Segment, boundsOf, readSegment, toleranceOf } from "../segment.js";
import type { FlowOptions } from "../options.js";
import { isFinal } from "./flowpipe.js";
import { Prover } from "./prover.js";
import { largest } from "../step-size.js";

/** Up to here the offsets of a state of ordinary size fit the exponents of binary64. */
const MOST_BITS_WITH_DOUBLES = 640;
const SHARPNESS = 7;

const isModest = <C>(L: Enclosing<C>, x: C): boolean => L.log2Size(x) < 900;

const coveringIn = <A, C>(
  K: Enclosing<A>,
  L: Enclosing<C>,
  dynamics: Dynamics,
  segment: Segment,
  sharpness: number,
): Covering<A, unknown> => {
  const prover = new Prover(K, L as Enclosing<unknown>, dynamics, sharpness, segment.tick, segment.limits);
  return { prover, segment, pipes: prover.cover(segment, [prover.initial()]) };
};

/** Offsets are intervals of binary64 whatever the precision, unless their exponents do not suffice. */
const coveringOf = <A>(
  K: Enclosing<A>,
  dynamics: Dynamics,
  segment: Segment,
  sharpness: number,
): Covering<A, unknown> => {
  const x = dynamics.initial.map((e) => evaluateConstant(K, e));

  if (dynamics.uncertain.length === 0) dynamics.fieldAtStart(K, K.fromBounds(...segment.span.start), x);
  if (!x.every(K.isFinite)) throw new CotensorError("inexact", "an initial value overflows. Give `bits`.");
  if (K.bits <= 53) return coveringIn(K, Interval, dynamics, segment, sharpness);
  if (K.bits <= MOST_BITS_WITH_DOUBLES && x.every((a) => isModest(K, a))) {
    const covering = coveringIn(K, Interval, dynamics, segment, sharpness);
    const { prover, pipes } = covering;
    if (pipes.every(({ failure, end }) => !failure || prover.setsLike(end).measure(end).size < 900)) return covering;
  }
  return coveringIn(K, Ball(64), dynamics, segment, sharpness);
};

/** Printing widens an enclosure by less than this factor. */
const PRINTED = Fraction.of(100_001n, 100_000n);

export const certifiedFlow = (dynamics: Dynamics, options: FlowOptions): CertifiedFlow => {
  const tolerance = toleranceOf(options);
  const tick = startBudget(options, "the flow");
  let [sharpness, furthest, narrowest] = [SHARPNESS, -1, Infinity];
  return withRisingPrecision(options, <A>(K: Enclosing<A>) => {
    const segment = readSegment(dynamics, boundsOf(dynamics.start, K.bits), options, K.bits, tick);
    const covering = coveringOf(K, dynamics, segment, sharpness);
    if (tolerance === undefined) return concluded(covering);
    const { prover, pipes } = covering;
    const failure = failureOf(covering);
    if (failure !== undefined) {
      // Chaos loses bits at a steady rate. At a singularity, more of them get hardly any further.
      const share = toNumber(failure.s) / toNumber(segment.span.length[1]);
      const isFutile = isFinal(failure) || share <= 1.05 * furthest || pipes.some(({ truncated }) => truncated);
      if (isFutile || options.bits !== undefined)
        return concluded(covering, isFutile ? "More precision does not help" : "Raise `bits`");
      const hint = furthest < 0 ? 0 : Math.min(8 * K.bits, (1.05 * K.bits) / share + bitsFor(tolerance));
      furthest = share;
      return needsPrecision("the enclosure explodes", hint);
    }
    const flow = concluded(covering);
    const width = Object.values(flow.state)
      .toSpliced(dynamics.moving, dynamics.names.length - dynamics.moving)
      .map(({ lo, hi }) => Q.mul(Q.sub(hi, lo), PRINTED))
      .reduce(Q.max);
    if (Q.compare(width, tolerance) <= 0) return flow;
    const excess = log2Of(Q.sub(width, tolerance));
    const error = largest(pipes.map(({ end }) => prover.setsLike(end).measure(end).error));
    const shown = `the final width is ${printRounded(width, 3, "up")}`;
    const isSpread = dynamics.uncertain.length > 0 && excess > Math.max(error + 2, log2Of(width) - sharpness - 3);
    if (isSpread || excess > narrowest - 1) {
      const cause = isSpread
        ? "the uncertain constants spread the solutions that far"
        : "more precision does not narrow it";
      throw new CotensorError("uncertified", `${shown}, and ${cause}. Raise the tolerance.`);
    }
    [sharpness, narrowest] = [sharpness + 6, excess];
    return needsPrecision(shown, K.bits + log2Of(width) - log2Of(tolerance) + 6);
  });
};
