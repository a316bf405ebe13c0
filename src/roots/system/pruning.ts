/** Cutting from a box what holds no solution, by propagation and by Hansen and Sengupta's interval Newton step. */
import { type Linearisation, approximateInverse } from "../../linear/existence.js";
import { type Matrix, applied, transposed } from "../../linear/matrix.js";
import { type Combination, bestCombinations } from "../../linear/simplex.js";
import type { Enclosing } from "../../number/enclosing.js";
import { Interval } from "../../number/interval.js";
import { convert } from "../../number/precision.js";
import { rootlessTest } from "../poles.js";
import type { EnclosedEquations } from "./equations.js";
import type { BoxSystem } from "./input.js";
import { Propagation } from "./propagation.js";

export interface Pruned<A> {
  readonly box: readonly A[];
  /** The slopes on about this box, if the equations have bounded ones. They only steer. */
  readonly slopes?: Matrix<A>;
  /** Whether rounding alone makes the slopes singular, or the Newton step as wide as the box. */
  readonly isBlurred?: boolean;
}

/** A step is repeated while it cuts some side to below this share. */
const WORTHWHILE = { propagation: 0.8, newton: 0.6 };
const MOST_ROUNDS = 12;
/** Equations are nearly linear on a box if the rest is this share of their change. */
const NEARLY_LINEAR = 1e-4;

const radiusIn = <A>(K: Enclosing<A>, x: A): number => K.size(K.radius(x));

/** Roughly the width of each side. */
export const widthsOf = <A>(K: Enclosing<A>, box: readonly A[]): number[] => box.map((x) => 2 * radiusIn(K, x));

const hasShrunk = <A>(K: Enclosing<A>, before: readonly A[], after: readonly A[], share: number): boolean =>
  after.some((x, i) => radiusIn(K, x) < share * radiusIn(K, before[i]));

export class Pruner<A> {
  readonly #propagation: Propagation;
  readonly #rootless: readonly ((...box: A[]) => boolean)[];
  readonly #isQuadratic: boolean;

  constructor(
    private readonly F: EnclosedEquations<A>,
    { graph, equations }: BoxSystem,
  ) {
    this.#propagation = new Propagation(graph, equations);
    this.#rootless = equations.map((e) => rootlessTest(F.K, graph.functionOf(e)));
    this.#isQuadratic = equations.every(({ degree }) => degree <= 2);
  }

  /** A part of the box that holds all its solutions, or undefined if it has none. */
  pruned(given: readonly A[]): Pruned<A> | undefined {
    for (let round = 1, start = given; ; round++) {
      const box = this.#propagated(start);
      if (box === undefined) return undefined;
      if (!this.#propagation.isDefined && this.#rootless.some((test) => test(...box))) return undefined;
      const next = this.#propagation.isDefined || this.F.K.bits > Interval.bits ? this.#newtonStep(box) : { box };
      if (next === undefined || round === MOST_ROUNDS || !hasShrunk(this.F.K, box, next.box, WORTHWHILE.newton))
        return next;
      start = next.box;
    }
  }

  #propagated(given: readonly A[]): readonly A[] | undefined {
    const { K } = this.F;
    let box = given.map((x) => convert(K, Interval, x));
    for (let round = 0, isWorthwhile = true; isWorthwhile && round < MOST_ROUNDS; round++) {
      const next = this.#propagation.narrowed(box);
      if (next === undefined) return undefined;
      isWorthwhile = box.every(Interval.isFinite) && hasShrunk(Interval, box, next, WORTHWHILE.propagation);
      box = next;
    }
    const common = given.map((x, i) => (Interval.isFinite(box[i]) ? K.intersect(x, convert(Interval, K, box[i])) : x));
    return common.every((x) => x !== undefined) ? common : undefined;
  }

  /**
   * Weights of the equations, which are sound whatever they are. Linear programming finds the best. Where the equations are
   * nearly linear on the box, those are the rows of the inverse, which it would lose to rounding. If there is no inverse,
   * that of a matrix beside the slopes still combines the equations well.
   */
  #combinations(
    { value, slopes }: Linearisation<A>,
    offsets: readonly A[],
  ): { list: Combination<A>[]; isSingular: boolean } {
    const { K } = this.F;
    const radii = offsets.map(K.size);
    const rows = slopes.map((row) => row.map((slope, j) => K.toNumber(slope) * radii[j]));
    const errors = slopes.map((row, i) =>
      row.reduce((sum, slope, j) => sum + radiusIn(K, slope) * radii[j], radiusIn(K, value[i])),
    );
    if (rows.some((row, i) => errors[i] > NEARLY_LINEAR * Math.hypot(...row))) {
      const best = bestCombinations(rows, value.map(K.toNumber), errors);
      return {
        list: best.map(({ position, weights }) => ({ position, weights: weights.map(K.constant) })),
        isSingular: false,
      };
    }
    const nudged = (row: readonly A[], i: number): A[] => {
      const size = K.scale2(K.magnitude(row.reduce(K.hull)), 16 - K.bits);
      return row.with(i, K.add(row[i], K.isKnownZero(size) ? K.one : size));
    };
    const inverse = approximateInverse(K, slopes);
    const list = (inverse ?? approximateInverse(K, slopes.map(nudged)) ?? []).map((weights, position) => ({
      position,
      weights,
    }));
    return { list, isSingular: inverse === undefined };
  }

  /**
   * A solution c + d has F(c) + M·d = 0 for some member M of the slopes. Each combination of these equations is solved for
   * one component of d. A quadratic F has M = F′(c + d/2), so its slopes are needed on half the box only.
   */
  #newtonStep(box: readonly A[]): Pruned<A> | undefined {
    const { F } = this;
    const { K } = F;
    const centre = box.map(K.midpoint);
    const offsets = box.map((x, i) => K.sub(x, centre[i]));
    const slopes = F.slopes(this.#isQuadratic ? offsets.map((d, i) => K.add(centre[i], K.scale2(d, -1))) : box);
    const value = slopes && F.values(centre);
    if (slopes === undefined || value === undefined) return { box, slopes };
    const [columns, widest] = [transposed(slopes), Math.max(...offsets.map(K.size))];
    const { list, isSingular } = this.#combinations({ centre, value, slopes }, offsets);
    let isBlurred = isSingular;
    for (const { position: i, weights } of list) {
      const [row, step] = [applied(K, columns, weights), K.dot(weights, value)];
      const rest = K.neg(K.add(step, K.dot(row.with(i, K.zero), offsets)));
      const kept = K.containsZero(row[i])
        ? K.intersect(rest, K.mul(row[i], offsets[i])) && offsets[i]
        : K.intersect(offsets[i], K.div(rest, row[i]));
      if (kept === undefined) return undefined;
      offsets[i] = kept;
      isBlurred ||= K.isFinite(step) && radiusIn(K, step) > widest;
    }
    const next = box.map((x, i) => K.intersect(x, K.add(centre[i], offsets[i])));
    return next.every((x) => x !== undefined) ? { box: next, slopes, isBlurred } : undefined;
  }
}
