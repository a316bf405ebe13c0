/**
 * The one search for an extremum: branch and bound. It is stated here for the supremum M of a function g on a set. For
 * the infimum, reverse every inequality.
 *
 * The caller cuts the set into pieces and bounds them. Call a piece *optimal* if the supremum of g on it is M.
 * The caller promises:
 *
 * (1) Some member of every value given to `attain` is at most M, as the value of g at a point of the set is.
 * (2) The bound of an optimal piece is at least M. Any bound of g on the piece will do, but no more is needed.
 * (3) One of the first pieces is optimal, and so is one of the parts of an optimal piece. No point at which g = M is lost.
 *     Parts that cover their piece will do, and a part may be left out if g is known to be larger elsewhere.
 *
 * Then `attained` ≤ M by (1). A piece is pruned only if its bound is below `attained`, so by (2) it is not optimal. Any
 * other piece leaves the queue only for its parts, or to be kept as it is. So by (3) the pieces that are left include an
 * optimal one and hold every point at which g = M, and by (2) the largest of their bounds is at least M.
 *
 * Nothing here depends on the order of the pieces, on an estimate, or on why the search ends.
 */
import type { Tick } from "../common/budget.js";
import { type Subdivided, type Subdivision, subdivide } from "../common/subdivision.js";
import type { Enclosing } from "../number/enclosing.js";

export interface Bounded<A> {
  /** A point that satisfies (2). It is absent if none was found, and the piece is then split first. */
  readonly bound?: A;
}

/** A subdivision whose order, unless `before` replaces it, is that of the bounds: the most extreme goes first. */
export interface Branching<P> extends Pick<Subdivision<P>, "start" | "isDone" | "budget"> {
  /** The parts of a piece with their bounds, or undefined if splitting cannot improve it and it is to be kept. */
  readonly split: (piece: P) => readonly P[] | undefined;
  /** Whether a is to be split before b when their bounds are equal, or both absent. */
  readonly tieBreak?: (a: P, b: P) => boolean;
  readonly before?: (a: P, b: P) => boolean;
  readonly tick?: Tick;
}

export interface Searched<A, P> extends Omit<Subdivided<P>, "pieces"> {
  /** A point at or beyond the extremum. It is absent if a piece is left without a bound. */
  readonly bound?: A;
  /** The pieces left that could still be split. The most urgent is first. */
  readonly open: P[];
  /** The pieces left that `split` declined. */
  readonly kept: P[];
}

/** The best value met so far, which the caller updates and reads as it bounds pieces, and the search that prunes by it. */
export class ExtremumSearch<A> {
  /** A point that the extremum is proved to reach. */
  attained?: A;
  /** The best of `attained` and the estimates. It only decides when to stop. */
  reached?: A;
  /** The end of an enclosure that bounds it in the direction of the search. */
  readonly outer: (a: A) => A;
  readonly #inner: (a: A) => A;
  readonly #isBeyond: (a: A, b: A) => boolean;

  constructor(
    private readonly K: Enclosing<A>,
    private readonly sense: "max" | "min",
  ) {
    [this.#inner, this.outer] = sense === "max" ? [K.lower, K.upper] : [K.upper, K.lower];
    this.#isBeyond = sense === "max" ? (a, b) => K.isKnownLess(b, a) : K.isKnownLess;
  }

  /** Takes a bounded value that satisfies (1). */
  attain(value: A): void {
    const point = this.#inner(value);
    this.attained = this.#best(this.attained, point);
    this.estimate(point);
  }

  /** Takes a point that the bounds are unlikely to come inside, such as a value together with its rounding errors. */
  estimate(point: A): void {
    this.reached = this.#best(this.reached, point);
  }

  /** Whether every member of a falls short of the extremum. */
  excludes(a: A | undefined): boolean {
    return a !== undefined && this.attained !== undefined && this.#isBeyond(this.attained, a);
  }

  /** How far a bound lies beyond `reached`, if there are both. */
  gap({ bound }: Bounded<A>): A | undefined {
    if (bound === undefined || this.reached === undefined) return undefined;
    return this.sense === "max" ? this.K.sub(bound, this.reached) : this.K.sub(this.reached, bound);
  }

  isWithin(piece: Bounded<A>, slack: A): boolean {
    const gap = this.gap(piece);
    return gap !== undefined && this.K.isKnownAtMost(gap, slack);
  }

  /** A part with the bound of its piece where that is the tighter. If the part is optimal then so is the piece, so (2) holds. */
  inherit<P extends Bounded<A>>({ bound }: Bounded<A>, part: P): P {
    return bound === undefined || (part.bound !== undefined && this.#isBeyond(bound, part.bound))
      ? part
      : { ...part, bound };
  }

  /** The pieces that may be optimal. */
  prune<P extends Bounded<A>>(pieces: readonly P[]): P[] {
    return pieces.filter(({ bound }) => !this.excludes(bound));
  }

  /** A point at or beyond the extremum, from pieces that include an optimal one. It is absent if one has no bound. */
  boundOf(pieces: readonly Bounded<A>[]): A | undefined {
    let best = this.attained;
    for (const { bound } of pieces) {
      if (bound === undefined) return undefined;
      best = this.#best(best, bound);
    }
    return best;
  }

  run<P extends Bounded<A>>(branching: Branching<P>): Searched<A, P> {
    const { start, split, isDone, tieBreak, budget, tick = () => undefined } = branching;
    const isBeyond = this.#isBeyond;
    const bestFirst = (a: P, b: P): boolean => {
      if (a.bound === undefined || b.bound === undefined)
        return a.bound === undefined && (b.bound !== undefined || tieBreak?.(a, b) === true);
      return isBeyond(a.bound, b.bound) || (tieBreak !== undefined && !isBeyond(b.bound, a.bound) && tieBreak(a, b));
    };
    const declined: P[] = [];
    const partsOf = (piece: P): readonly P[] => {
      const parts = this.excludes(piece.bound) ? [] : split(piece);
      if (parts === undefined) declined.push(piece);
      return parts ?? [];
    };
    const before = branching.before ?? bestFirst;
    const { pieces, done, splits } = subdivide({ start, before, split: partsOf, isDone, budget, tick });
    const [open, kept] = [this.prune(pieces), this.prune(declined)];
    return { bound: this.boundOf([...open, ...kept]), open, kept, done, splits };
  }

  #best(known: A | undefined, point: A): A {
    return known === undefined || this.#isBeyond(point, known) ? point : known;
  }
}
