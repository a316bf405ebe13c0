/**
 * The bounding half of branch and bound. Tests run from the cheapest up, and stop once a box is ruled out: the formula
 * as written, monotonicity, the mean value form, the second-order Taylor form, and a form of high order.
 */
import { ExtremumSearch } from "../../box/extremum.js";
import { type CotensorError, attempt, ifDefined, unless } from "../../common/error.js";
import type { Expression } from "../../graph/expression.js";
import { functionOf } from "../../graph/evaluate.js";
import { type Near, near } from "../../model/germ/near.js";
import { Fraction } from "../../number/fraction.js";
import type { Enclosing } from "../../number/enclosing.js";
import { type BoxValues, type Evaluator } from "../../box/values.js";
import type { HighOrderForm } from "./high-order.js";
import {
  type EnclosedBox,
  type Segment,
  bestAxis,
  bisectEnclosed,
  centreOf,
  hullOf,
  segmentAt,
  widthOf,
} from "../../box/segments.js";
import { quadraticBound } from "./quadratic.js";

export interface Piece<A> {
  readonly box: EnclosedBox<A>;
  /** A point at or below f on the box. It is absent after an overflow, and where f may be undefined. */
  readonly bound?: A;
  /** Contains f at the centre, if that is defined. */
  readonly centre?: A;
  /** Why f may be undefined. */
  readonly failure?: CotensorError;
  /** The coordinate to split, or −1 if the precision allows none. */
  readonly axis: number;
  /** Roughly log₂ of the largest share of a side of the whole box. */
  readonly size: number;
}

/** In several variables a high-order form is dear, so it is tried on one box in so many, and more while it succeeds. */
const BOXES_FOR_A_TRY = 400;

/** After so many pieces at an end without a limit, one is sought on few of the further ones. */
const TRIES_AT_AN_END = 6;

export class Bounder<A> {
  readonly search: ExtremumSearch<A>;
  /** A box whose lower bound is this close to a value of f needs no better one. */
  slack: A;
  /** Whether the minimum is known well enough, so that dear bounds are of no use. */
  isLocating = false;
  readonly #K: Enclosing<A>;
  /** The coordinates that f depends on. */
  readonly #used: readonly number[];
  readonly #widths: readonly number[];
  #credit = 0.9;
  /** How many pieces at an end have failed since a limit was last found. */
  #misses = 0;

  constructor(
    private readonly evaluator: Evaluator<A>,
    private readonly f: Expression,
    private readonly whole: EnclosedBox<A>,
    private readonly highOrder: HighOrderForm<A>,
    /** Contains a number at or below f on the whole box, if one is known. */
    private readonly floor?: A,
  ) {
    const K = (this.#K = evaluator.K);
    this.search = new ExtremumSearch(K, "min");
    this.slack = K.zero;
    this.#used = evaluator.graph.positionsIn(f);
    this.#widths = whole.map((side) => widthOf(K, side));
  }

  /** The coordinate that has been split least, or −1. */
  widestAxis(box: EnclosedBox<A>): number {
    return bestAxis(this.#K, box, (i) => this.#share(box, i));
  }

  /** The halves across a coordinate that may hold a minimiser. */
  halves(box: EnclosedBox<A>, axis: number): Piece<A>[] {
    return bisectEnclosed(this.#K, box, axis).flatMap((half) => this.assess(half) ?? []);
  }

  /** A part of the box that holds all its points at which f is least on the whole box. Undefined means none. */
  assess(box: EnclosedBox<A>): Piece<A> | undefined {
    const [K, f] = [this.#K, this.f];
    const values = this.evaluator.on(box);
    const range = attempt(() => values.value(f));
    const size = Math.max(...box.map((_, i) => this.#share(box, i)));
    if (range._tag === "Left") {
      if (range.left.code !== "domain") throw range.left;
      const piece = { box, size, axis: this.widestAxis(box) };
      const found = this.#nearEnd(box);
      if (found === undefined) return { ...piece, failure: range.left };
      this.search.attain(found.limit);
      return this.search.excludes(found.range)
        ? undefined
        : { ...piece, bound: K.lower(found.range), centre: found.limit };
    }
    if (this.search.excludes(range.right)) return undefined;

    const free = this.#used.filter((i) => box[i].lo !== box[i].hi);
    const slopes = box.map((_, i) => (free.includes(i) ? values.slope(f, i) : K.zero));
    const isSmooth = values.isSmooth(f);
    // Where f strictly rises along a coordinate, it is least on the lower face. If f is also smooth there, it goes on
    // falling past that face, which is then of no interest unless it bounds the whole box.
    let face = box;
    for (const i of free) {
      if (K.containsZero(slopes[i])) continue;
      const end = K.isKnownLess(K.zero, slopes[i]) ? "lo" : "hi";
      if (isSmooth && box[i][end] !== this.whole[i][end]) return undefined;
      face = face.with(i, segmentAt(box[i][end]));
    }
    if (face !== box) return this.assess(face);

    const point = centreOf(K, box);
    const atCentre = this.evaluator.on(point);
    const centre = this.#sample(atCentre);
    const steep = !slopes.every(K.isFinite);
    // A root such as x^(1/10) nears its least value too slowly for any centre, so the edge of the whole box is sampled.
    if (steep) this.#sample(this.evaluator.on(point.map((side, i) => this.#outerEnd(box, i) ?? side)));
    const bySlope = steep ? -1 : bestAxis(K, box, (i) => K.log2Size(slopes[i]) + widthOf(K, box[i]));
    const axis = bySlope < 0 ? this.widestAxis(box) : bySlope;

    let lower: A | undefined;
    /** Takes a bound, and tells whether a better one is still of use. */
    const raise = (bound: A | undefined): boolean => {
      if (bound !== undefined && K.isFinite(bound) && (lower === undefined || K.isKnownLess(lower, K.lower(bound))))
        lower = K.lower(bound);
      return !this.search.excludes(lower);
    };
    if (raise(this.floor) && raise(range.right) && centre !== undefined && !steep && free.length > 0) {
      const r = free.map((i) => K.magnitude(K.sub(hullOf(K, box[i]), point[i].lo.value)));
      const meanValue = free.reduce((sum, i, k): A => K.widen(sum, K.mul(slopes[i], r[k])), centre);
      if (raise(meanValue) && isSmooth) {
        const second = this.#secondOrder(box, point, values, atCentre, free, r);
        const isClose = (): boolean => lower !== undefined && this.search.excludes(K.add(lower, this.slack));
        if (raise(second?.bound) && second?.isLoose !== false && !isClose() && this.#mayTry()) {
          raise(this.highOrder(box.map((side) => hullOf(K, side))));
          if (isClose()) this.#credit += 4;
        }
      }
    }
    return this.search.excludes(lower) ? undefined : { box, bound: lower, centre, axis, size };
  }

  /** A function of one variable that has a limit at an end of its range is taken to have that value there. */
  #nearEnd(box: EnclosedBox<A>): Near<A> | undefined {
    const [K, [i, more]] = [this.#K, this.#used];
    if (i === undefined || more !== undefined || box[i].lo === box[i].hi) return undefined;
    const f = functionOf(this.f, [this.evaluator.graph.names[i]]);
    const width = K.sub(box[i].hi.value, box[i].lo.value);
    for (const end of ["lo", "hi"] as const) {
      const { exact } = this.whole[i][end];
      if (box[i][end] !== this.whole[i][end] || exact === undefined || exact instanceof Fraction) continue;
      if (this.#misses++ >= TRIES_AT_AN_END && this.#misses % (4 * TRIES_AT_AN_END) !== 0) continue;
      const found = ifDefined(() => near(K, f, exact, end === "lo" ? [K.zero, width] : [width, K.zero]));
      if (found === undefined || !K.isFinite(found.range)) continue;
      this.#misses = 0;
      return found;
    }
    return undefined;
  }

  #share(box: EnclosedBox<A>, i: number): number {
    return box[i].lo !== box[i].hi && this.#used.includes(i) ? widthOf(this.#K, box[i]) - this.#widths[i] : -Infinity;
  }

  /** An end of side i that bounds the whole box too. */
  #outerEnd(box: EnclosedBox<A>, i: number): Segment<A> | undefined {
    const side = (["lo", "hi"] as const).find((end) => box[i][end] === this.whole[i][end]);
    return side && segmentAt(box[i][side]);
  }

  #mayTry(): boolean {
    if (this.whole.length === 1) return true;
    if (this.isLocating) return false;
    this.#credit += 1 / BOXES_FOR_A_TRY;
    return this.#credit >= 1 && --this.#credit >= 0;
  }

  /** f at a point of the whole box, which may be the least so far. */
  #sample(at: BoxValues<A>): A | undefined {
    const K = this.#K;
    const value = ifDefined(() => at.value(this.f));
    if (value === undefined || !K.isFinite(value)) return undefined;
    this.search.attain(value);
    return value;
  }

  /**
   * f(c + h) = f(c) + ∇f(c)·h + ½hᵀHh for a symmetric H within the enclosure of the Hessian. Taking its midpoint for H
   * errs by at most ½Σ radiusᵢⱼ·rᵢrⱼ, which is of third order. The least point of the quadratic is Newton's step, and is sampled.
   */
  #secondOrder(
    box: EnclosedBox<A>,
    point: EnclosedBox<A>,
    values: BoxValues<A>,
    atCentre: BoxValues<A>,
    free: readonly number[],
    r: readonly A[],
  ): { readonly bound: A; readonly isLoose: boolean } | undefined {
    const [K, f] = [this.#K, this.f];
    const g = free.map((i) => atCentre.slope(f, i));
    const H = free.map((i) => free.map((j) => values.curvature(f, Math.min(i, j), Math.max(i, j))));
    // Squares of these are formed, and must not overflow.
    if (![g, r, ...H].every((row) => row.every((a) => K.log2Size(a) < 4 * K.bits))) return undefined;
    const spread = (part: (a: A) => A): A =>
      K.dot(
        r,
        H.map((row) => K.dot(row.map(part), r)),
      );
    const error = K.scale2(spread(K.radius), -1);
    const middles = H.map((row) => row.map(K.midpoint));
    const quadratic = unless(["domain", "inexact", "limit"], () => quadraticBound(K, g, middles, r));
    if (quadratic === undefined) return undefined;
    const { least, place } = quadratic;
    const bound = K.widen(K.add(atCentre.value(f), least), error);
    if (!this.search.excludes(bound)) {
      const step = point.map((centre, i) => {
        if (!free.includes(i)) return centre;
        const [{ lo, hi }, value] = [box[i], K.midpoint(K.add(centre.lo.value, place[free.indexOf(i)]))];
        return segmentAt(!K.isKnownLess(lo.value, value) ? lo : K.isKnownLess(value, hi.value) ? { value } : hi);
      });
      this.#sample(this.evaluator.on(step));
    }
    const quadraticSize = spread((a) => K.magnitude(K.midpoint(a)));
    return { bound, isLoose: !K.isKnownLess(error, quadraticSize) };
  }
}
