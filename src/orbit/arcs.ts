/** Proved arcs: the residual of the shooting equations at a point, and their slopes on a box. */
import { type Flowpipe, propagate } from "../flow/certified/flowpipe.js";
import { Prover } from "../flow/certified/prover.js";
import { VariationStepper } from "../flow/certified/variation.js";
import type { Segment } from "../flow/segment.js";
import { type Matrix, product } from "../linear/matrix.js";
import { Ball } from "../number/ball.js";
import type { Enclosing } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import { fromNumber } from "../number/fraction/binary64.js";
import { Interval } from "../number/interval.js";
import { Passage } from "./passage.js";
import type { OrbitProblem } from "./problem.js";
import { type ArcSlopes, type Loop, type Shooting, residualOf, slopesOf } from "./shooting.js";

const I = Interval;
/** Up to here the errors of a state fit the exponents of binary64. */
const MOST_BITS_WITH_DOUBLES = 640;

const segmentOf = <A>(problem: OrbitProblem, K: Enclosing<A>, period: A, share: number): Segment => {
  const [lo, hi] = K.bounds(period).map((end) => Q.mul(end, fromNumber(share)));
  return problem.segment([lo, Q.compare(lo, hi) === 0 ? lo : hi]);
};

const endOf = <A, C>(problem: OrbitProblem, prover: Prover<A, C>, { failure, end }: Flowpipe<A, C>): A[] => {
  if (failure !== undefined)
    throw problem.proofFailed(
      `along it, ${failure.why}${failure.kind === "stuck" ? ". The field may jump or be singular there" : ""}`,
    );
  return prover.enclosure(end).slice(0, problem.n);
};

/** The function that encloses the residual at a loop, at the precision of K. */
export const residualIn = <A>(K: Enclosing<A>, problem: OrbitProblem, shooting: Shooting): ((loop: Loop<A>) => A[]) => {
  const { dynamics, tick, limits } = problem;
  const L: Enclosing<Interval> | Enclosing<Ball> = K.bits <= MOST_BITS_WITH_DOUBLES ? I : Ball(64);
  const prover = new Prover(K, L as Enclosing<unknown>, dynamics, Infinity, tick, limits);
  return ({ period, nodes }) => {
    const ends = nodes.map((node, k) => {
      const start = prover.ofBox(problem.stateOf(K, node), false);
      return endOf(problem, prover, prover.propagate(segmentOf(problem, K, period, shooting.shares[k]), start));
    });
    return residualOf(K, shooting, nodes, ends, problem.levels(K, nodes[0]));
  };
};

/** The product of matrices, the first of which acts first. Multiplying in pairs wraps a box only log₂ n times. */
export const composed = (maps: readonly Matrix<Interval>[]): Matrix<Interval> => {
  const half = maps.length >> 1;
  return half === 0 ? maps[0] : product(I, composed(maps.slice(half)), composed(maps.slice(0, half)));
};

/** What holds for all loops in a box. */
export interface Variations {
  readonly slopes: Matrix<Interval>;
  /** The derivative of each step of the flow, once round. */
  readonly steps: readonly Matrix<Interval>[];
  /** The same for each arc. */
  readonly jacobians: readonly Matrix<Interval>[];
  /** Where the last arc ends. */
  readonly end: readonly Interval[];
  readonly passage: Passage;
}

export const variationsOn = (
  problem: OrbitProblem,
  shooting: Shooting,
  { period, nodes }: Loop<Interval>,
  scales: readonly number[],
): Variations => {
  const { dynamics, n, tick, limits } = problem;
  const prover = new Prover(I, I, dynamics, Infinity, tick, limits);
  const weights = problem.stateOf(I, []).map((c) => I.size(c) || 1);
  const stepper = new VariationStepper(
    prover.stepper({ variables: 0, degree: 0 }),
    [...scales, ...weights].map(I.constant),
  );
  const passage = new Passage(problem, shooting.axis, nodes[0], period);
  const steps: Matrix<Interval>[] = [];
  let [end, before] = [nodes[0], 0];
  const arcs = shooting.shares.map((share, k): ArcSlopes<Interval> => {
    const [from, first] = [{ s: Q.ZERO, set: prover.ofBox(problem.stateOf(I, nodes[k]), false) }, steps.length];
    const pipe = propagate(stepper, segmentOf(problem, I, period, share), from, false, (step, s, h) => {
      const derivative = stepper.derivative(step, h);
      if (derivative === undefined)
        throw problem.proofFailed(
          "the field is not proved to be differentiable along it, or to cross its kinks at a speed other than 0",
        );
      // The other components are constant, so their columns do not enter this block of a product.
      steps.push(derivative.slice(0, n).map((row) => row.slice(0, n)));
      passage.follow(step, I.add(I.mul(I.constant(before), period), I.constant(s)), Math.min(h.hi, step.length));
    });
    [end, before] = [endOf(problem, prover, pipe), before + share];
    return { jacobian: composed(steps.slice(first)), velocity: problem.velocity(I, end) };
  });
  const gradients = problem.gradients(nodes[0]);
  if (gradients === undefined || !passage.isConserved)
    throw problem.proofFailed("a conserved quantity is not proved to be smooth along it");
  return {
    slopes: slopesOf(I, shooting, arcs, gradients),
    steps,
    jacobians: arcs.map(({ jacobian }) => jacobian),
    end,
    passage,
  };
};
