/**
 * Propagating a box of initial values: in one set if that stays narrow, else with a higher degree, else in parts.
 * The parts always cover the box, so every choice here affects only the width.
 */
import type { Tick } from "../../common/budget.js";
import { type Limits, checkLimit } from "../../common/limits.js";
import { nodesOf } from "../../graph/walk.js";
import { countMonomials } from "../../cotensor/monomial.js";
import { evaluateConstant } from "../../graph/evaluate.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { toNumber } from "../../number/fraction/binary64.js";
import { subdivide } from "../../common/subdivision.js";
import { type StateSet, StateSets, type Shape } from "./state-set.js";
import { type Centres, points, taylorModels } from "./centres.js";
import { CertifiedStepper } from "./steps.js";
import type { Dynamics } from "../dynamics.js";
import type { Segment } from "../segment.js";
import { type Flowpipe, isFinal, propagate } from "./flowpipe.js";
import { largest, orderFor } from "../step-size.js";

/** The degree for 1, 2, … variables, at which a product of models takes at most a few hundred terms. */
const DEGREES = [8, 5, 4, 3, 3, 2, 2, 2, 2, 2];
const DEFAULT_SPLITS = 200;
/** Unless the splits are given, they end after this many steps, each weighted by its coefficients. */
const WORK = 150_000;

interface Piece<A, C> {
  readonly pipe: Flowpipe<A, C>;
  /** log₂ of the error at the end. */
  readonly error: number;
  /** Whether splitting has stopped helping. */
  readonly settled: boolean;
  /** How many splits in a row have hardly moved the time of its failure. */
  readonly stalls: number;
}

/** The bytes that the limit on coefficients allows for each. */
const BYTES = 160;

/**
 * About the memory of a step. Each operation of the field has a series for the centre, and one for its value and each
 * of its slopes. Intervals are unboxed there. A step also holds a dozen square matrices.
 */
const coefficientsOfStep = <A, C>(
  K: Enclosing<A>,
  L: Enclosing<C>,
  { dimension: n, rates }: Dynamics,
  { variables, degree }: Shape,
): number => {
  const terms =
    (n + nodesOf(rates).filter(({ degree, operands }) => degree > 0 && operands.length > 0).length) * orderFor(K.bits);
  const centre = terms * countMonomials(variables, degree) * (100 + K.bits / 8);
  const [slope, entry] = L.bits === 53 ? [32, 60] : [120, 120];
  return (centre + terms * (n + 1) * slope + 12 * n * n * entry) / BYTES;
};

export class Prover<A, C> {
  private readonly steppers = new Map<string, CertifiedStepper<A, C, unknown>>();
  private readonly linear: boolean;

  /** Errors are to stay below 2^−`sharpness` of the spread that the uncertain constants cause. */
  constructor(
    readonly K: Enclosing<A>,
    readonly L: Enclosing<C>,
    readonly dynamics: Dynamics,
    readonly sharpness: number,
    /** That of the call in hand. A prover outlives it, for `at` and `continue`. */
    public tick: Tick,
    private readonly limits: Limits,
  ) {
    this.linear = dynamics.linear;
  }

  stepper(shape: Shape): CertifiedStepper<A, C, unknown> {
    const { K, L, dynamics, steppers } = this;
    const key = `${shape.variables} ${shape.degree}`;
    if (!steppers.has(key)) {
      checkLimit(
        this.limits,
        "coefficients",
        coefficientsOfStep(K, L, dynamics, shape),
        "the memory of a certified step, in coefficients,",
      );
      const centres = shape.variables === 0 ? points(K) : taylorModels(K, shape.variables, shape.degree);
      const sets = new StateSets(K, L, centres as Centres<A, unknown>, shape, dynamics, () => this.tick());
      steppers.set(key, new CertifiedStepper(sets, this.linear ? Infinity : this.sharpness + 17));
    }
    return steppers.get(key) as CertifiedStepper<A, C, unknown>;
  }

  setsLike({ shape }: StateSet<A, C>): StateSets<A, C, unknown> {
    return this.stepper(shape).sets;
  }

  initial(): StateSet<A, C> {
    const { K, dynamics } = this;
    const sides = dynamics.uncertain.map((e) => evaluateConstant(K, e));
    const exactly = dynamics.initial.every((e) => e.op === "uncertain" || e.op === "number");
    return this.stepper(this.shapeFor(sides, exactly)).sets.initial();
  }

  /** A box as a set: round a point, or with a variable for each side if it is `thick`. */
  ofBox(box: readonly A[], thick: boolean): StateSet<A, C> {
    return this.stepper(this.shapeFor(thick ? box : [], true)).sets.ofBox(box);
  }

  enclosure(set: StateSet<A, C>): A[] {
    return this.setsLike(set).enclosure(set, this.sharpness + 4);
  }

  propagate(segment: Segment, set: StateSet<A, C>, mayGiveUp: boolean = false): Flowpipe<A, C> {
    return propagate(this.stepper(set.shape), segment, { s: Q.ZERO, set }, mayGiveUp);
  }

  /** Flowpipes that cover the sets. If one has failed, so has the flow. */
  cover(segment: Segment, sets: readonly StateSet<A, C>[]): Flowpipe<A, C>[] {
    const { splits } = segment;
    const { K, dynamics } = this;
    if (splits === 0 || sets[0].shape.variables === 0) return sets.map((set) => this.propagate(segment, set));
    let [work, spread] = [0, -Infinity];
    let centres: A[] | undefined;
    const pieceOf = (set: StateSet<A, C>, parent?: Piece<A, C>): Piece<A, C> => {
      const pipe = this.propagate(segment, set, true);
      const { end, failure, truncated, steps } = pipe;
      const sets = this.setsLike(set);
      const now = sets.measure(end);
      work += steps * dynamics.dimension * countMonomials(set.shape.variables, set.shape.degree);
      if (failure !== undefined) {
        const before = parent?.pipe.failure;
        const stalled = before !== undefined && toNumber(failure.s) <= 1.01 * toNumber(before.s);
        const stalls = stalled ? (parent?.stalls ?? 0) + 1 : 0;
        const isRounding = !truncated && now.error > now.spread - 4;
        const settled = isFinal(failure) || isRounding || stalls > set.shape.variables;
        return { pipe, error: Infinity, stalls, settled };
      }
      const middle = end.centre.slice(0, dynamics.moving).map(([c]) => c);
      centres = centres?.map((c, i) => K.hull(c, middle[i])) ?? middle;
      spread = Math.max(spread, now.spread, largest(centres.map((c) => K.log2Size(K.radius(c)))));
      const inherited = now.error < sets.measure(set).error + 1;
      const settled = !truncated || inherited || now.error < now.size - K.bits + 16;
      return { pipe, error: now.error, stalls: 0, settled };
    };
    const rank = ({ pipe, settled }: Piece<A, C>): number => (pipe.failure ? (settled ? 0 : 1) : settled ? 3 : 2);
    const { pieces } = subdivide<Piece<A, C>>({
      start: sets.map((set) => pieceOf(set)),
      before: (a, b) => {
        const [f, g] = [a.pipe.failure, b.pipe.failure];
        return rank(a) !== rank(b) ? rank(a) < rank(b) : f && g ? Q.compare(f.s, g.s) < 0 : a.error > b.error;
      },
      isDone: ({ settled, error }) =>
        settled || error < spread - this.sharpness || (splits === undefined && work > WORK),
      split: (piece) => {
        const parts = this.refined(piece.pipe).map((set) => pieceOf(set, piece));
        const helps = piece.pipe.failure || parts.every(({ error }) => error < piece.error - 0.2);
        return helps ? parts : [{ ...piece, settled: true }];
      },
      budget: splits ?? DEFAULT_SPLITS,
      tick: segment.tick,
    });
    // A set that was given up and then not split may still get through.
    let mayPass = pieces.every(({ pipe }) => (pipe.failure?.kind ?? "curved") === "curved");
    return pieces.map(({ pipe }) => {
      if (!mayPass || pipe.failure === undefined) return pipe;
      const again = this.propagate(segment, pipe.start);
      mayPass = again.failure === undefined;
      return again;
    });
  }

  private refined({ start, end }: Flowpipe<A, C>): StateSet<A, C>[] {
    const { variables, degree } = start.shape;
    const most = DEGREES[variables - 1] ?? 1;
    if (degree < most) return [{ ...start, shape: { variables, degree: most } }];
    const sets = this.setsLike(start);
    return sets.halves(start, sets.widestVariable(end));
  }

  /** A linear flow keeps an affine set affine, and a tiny box starts with a low degree. */
  private shapeFor(sides: readonly A[], isAffine: boolean): Shape {
    const { K } = this;
    const variables = sides.length;
    if (variables === 0) return { variables, degree: 0 };
    const isTiny = sides.every((x) => K.log2Size(K.radius(x)) < Math.max(0, K.log2Size(x)) - 16);
    const degree = !isAffine ? Infinity : this.linear ? 1 : isTiny ? 2 : Infinity;
    return { variables, degree: Math.min(degree, DEGREES[variables - 1] ?? 1) };
  }
}
