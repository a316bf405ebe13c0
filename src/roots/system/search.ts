/**
 * Branch and prune, at one precision. A part of the box is dropped only if pruning shows that it holds no solution, or if it
 * lies where a proved zero is the only one. So every solution is a proved zero, or lies in a piece that is left.
 *
 * Everything else here steers. Above all, pieces round a solution that cannot be proved would multiply without end, so
 * they are recognised, and share a small budget.
 */
import { type Box, covers, meets } from "../../box/span.js";
import { subdivide } from "../../common/subdivision.js";
import type { Enclosing } from "../../number/enclosing.js";
import { approximateSolution } from "./approximation.js";
import { EnclosedEquations } from "./equations.js";
import type { BoxSystem } from "./input.js";
import { type Pruned, Pruner, widthsOf } from "./pruning.js";

/** A solution in `enclosure`, which is the only one in the larger box `unique`. It may lie outside the box that is searched. */
export interface ProvedZero {
  readonly enclosure: Box;
  readonly unique: Box;
}

export interface SearchBudget {
  readonly splits: number;
  /** How many of them may go to singular pieces. Without this, those are not looked for. */
  readonly singular?: number;
}

export interface Searched {
  readonly left: readonly Box[];
  readonly splits: number;
  /** Whether the budget ran out on pieces that are not singular. */
  readonly isCutShort: boolean;
}

interface Piece<A> extends Pruned<A> {
  readonly depth: number;
  /** Whether it seems to hold a solution that cannot be proved, or to lie close to one. */
  readonly isSingular: boolean;
}

/** Close means within this share of a variable's scale. */
const CLOSE = 2 ** -7;
/** While it finds nothing, Newton's method is tried on ever fewer pieces, down to one in so many. */
const RAREST_TRY = 32;
/** Each zero that is proved gives singular pieces this many more splits, since they may have been misjudged. */
const REWARD = 20;
/** A cut is off the middle, so that a solution at a round number does not lie in both parts. */
const CUT = 0.4921875 + 2 ** -20 / 3;

const isWithin = (outer: Box, inner: Box): boolean => outer.every((side, i) => covers(side, inner[i]));

export class Search<A> {
  readonly #F: EnclosedEquations<A>;
  readonly #pruner: Pruner<A>;
  /** For each zero, the ends of a box inside its box of uniqueness. */
  readonly #regions: (readonly [A, A])[][] = [];
  readonly #left: (readonly A[])[] = [];
  #pause = 1;
  #untried = 0;

  /** It adds to `zeros`. A variable's `scale` is about its range, and no side below its `finest` is split. */
  constructor(
    private readonly K: Enclosing<A>,
    private readonly system: BoxSystem,
    private readonly zeros: ProvedZero[],
    private readonly scales: readonly number[],
    private readonly finest: readonly number[],
  ) {
    this.#F = new EnclosedEquations(K, system.graph, system.equations);
    this.#pruner = new Pruner(this.#F, system);
    for (const zero of zeros) this.#remember(zero);
  }

  run(box: Box, budget: SearchBudget): Searched {
    const { K } = this;
    const known = this.zeros.length;
    let singular = 0;
    this.#pause = budget.singular === undefined ? Infinity : 1;
    const { pieces, splits, done } = subdivide<Piece<A>>({
      start: this.#pieceOf(box.map((side) => K.fromBounds(...side))),
      before: (a, b) => (a.isSingular === b.isSingular ? a.depth < b.depth : b.isSingular),
      isDone: ({ isSingular }) =>
        isSingular && singular++ >= (budget.singular ?? Infinity) + REWARD * (this.zeros.length - known),
      split: (piece) => this.#split(piece),
      budget: budget.splits,
      tick: this.system.tick,
    });
    const left = [...this.#left.splice(0), ...pieces.map((piece) => piece.box)].filter((x) => !this.#isSettled(x));
    return { left: left.map((x) => x.map(K.bounds)), splits, isCutShort: !done && !pieces[0].isSingular };
  }

  #split(piece: Piece<A>): Piece<A>[] {
    const { K } = this;
    const { box } = piece;
    if (this.#isSettled(box)) return [];
    const i = this.#axisOf(piece);
    const [lo, hi] = [K.lower(box[i]), K.upper(box[i])];
    const cut = K.midpoint(K.add(K.mul(lo, K.constant(1 - CUT)), K.mul(hi, K.constant(CUT))));
    return [K.hull(lo, cut), K.hull(cut, hi)].flatMap((side) => this.#pieceOf(box.with(i, side), piece));
  }

  /** The largest side, as a share of its variable's scale. */
  #sizeOf(box: readonly A[]): number {
    return Math.max(...widthsOf(this.K, box).map((width, i) => width / this.scales[i]));
  }

  /** The side that has the largest share in the changes of the equations, or −1 if none is worth splitting. */
  #axisOf({ box, slopes }: Pruned<A>): number {
    const { K, scales, finest } = this;
    const widths = widthsOf(K, box).map((w, i) =>
      w > Math.max(finest[i], K.size(box[i]) * 2 ** (5 - K.bits)) ? w : 0,
    );
    const scores = widths.map((width, i) => (slopes === undefined ? width / scales[i] : 0));
    for (const row of slopes ?? []) {
      const changes = row.map((slope, i) => Math.min(K.size(slope) * widths[i], 1e300) || 0);
      const total = changes.reduce((a, b) => a + b);
      if (total > 0) changes.forEach((change, i) => (scores[i] += change / total));
    }
    // Equal shares go to the wider side.
    widths.forEach((width, i) => (scores[i] *= (width / scales[i]) ** 0.01));
    const best = Math.max(...scores);
    return best > 0 ? scores.indexOf(best) : -1;
  }

  /** What remains to be split of a box. */
  #pieceOf(given: readonly A[], parent?: Piece<A>): Piece<A>[] {
    const pruned = this.#pruner.pruned(given);
    if (pruned === undefined || this.#isSettled(pruned.box)) return [];
    const { box, slopes, isBlurred } = pruned;
    const size = this.#sizeOf(box);
    const isLast = this.#axisOf(pruned) < 0 || (isBlurred === true && size < CLOSE ** 3);
    const [isWatchful, wasSingular] = [this.#pause < Infinity, parent?.isSingular === true];
    // Newton's method may stray along a curve, so the parts of a small singular piece stay singular without it.
    let isSingular = isWatchful && (slopes === undefined ? this.#isClose(box) : wasSingular && this.#isClose(given, 8));
    const isPromising = isLast || size < this.#sizeOf(given) / 16;
    if (isPromising || (!isSingular && (wasSingular || ++this.#untried >= this.#pause))) {
      isSingular = (this.#tryNewton(box) || isSingular) && isWatchful;
      if (isWatchful) [this.#untried, this.#pause] = [0, isSingular ? 1 : Math.min(2 * this.#pause, RAREST_TRY)];
      if (this.#isSettled(box)) return [];
    }
    if (isLast) this.#left.push(box);
    return isLast ? [] : [{ ...pruned, depth: (parent?.depth ?? 0) + 1, isSingular }];
  }

  /** How near counts as close, for each variable. */
  #closeness(box: readonly A[]): number[] {
    return box.map((x, i) => CLOSE * Math.min(this.scales[i], Math.max(1, this.K.size(x))));
  }

  #isClose(box: readonly A[], times: number = 1): boolean {
    const closeness = this.#closeness(box);
    return widthsOf(this.K, box).every((width, i) => width < times * closeness[i]);
  }

  /**
   * Keeps the zero that Newton's method leads to, if it can be proved. Returns whether the box is singular. Short steps do not
   * stray along a curve, and long ones reach a multiple solution from beside it.
   */
  #tryNewton(box: readonly A[]): boolean {
    const { K, scales } = this;
    const [widths, closeness, size] = [widthsOf(K, box), this.#closeness(box), this.#sizeOf(box)];
    const long = widths.map((width, i) => Math.max(width, closeness[i]));
    const short = long.map((unit, i) => Math.min(unit, size * scales[i]));
    for (const units of size > 0 && short.some((unit, i) => unit < long[i] / 2) ? [long, short] : [long]) {
      const { point, error } = approximateSolution(this.#F, box.map(K.midpoint), units);
      if (!(error < CLOSE)) continue;
      if (this.#isSettled(point) || this.#prove(point)) return false;
      // A far smaller box that pruning cannot remove either shows that splitting will not end soon.
      const small = point.map((c, i) => K.widen(c, K.constant(Math.max(widths[i] / 256, 8 * error * units[i]))));
      const isClose = point.every((c, i) => K.contains(K.widen(box[i], K.constant(closeness[i])), c));
      if (isClose && this.#pruner.pruned(small) !== undefined) return true;
    }
    return false;
  }

  /** Whether there is a zero near the point. It is kept only if it is proved to differ from all that are known. */
  #prove(point: readonly A[]): boolean {
    const { K, zeros } = this;
    const found = this.#F.zeroNear(point);
    if (found === undefined) return false;
    const enclosure = found.enclosure.map(K.bounds);
    const isApart = (other: ProvedZero): boolean => other.enclosure.some((side, i) => !meets(side, enclosure[i]));
    if (!zeros.every(isApart)) return zeros.some(({ unique }) => isWithin(unique, enclosure));
    const weights = this.#closeness(point).map((closeness) => K.constant(closeness / CLOSE));
    const [large, small] = [this.#F.boxOfUniqueness(point, found.inverse, weights), found.unique].map((x) =>
      x.map(K.bounds),
    );
    const zero = { enclosure, unique: isWithin(large, small) ? large : small };
    zeros.push(zero);
    this.#remember(zero);
    return true;
  }

  #remember({ unique }: ProvedZero): void {
    const { K } = this;
    this.#regions.push(unique.map(([lo, hi]) => [K.upper(K.constant(lo)), K.lower(K.constant(hi))]));
  }

  /** Whether the box can hold no solution but a proved one. */
  #isSettled(box: readonly A[]): boolean {
    const { isKnownAtMost } = this.K;
    return this.#regions.some((region) =>
      region.every(([lo, hi], i) => isKnownAtMost(lo, box[i]) && isKnownAtMost(box[i], hi)),
    );
  }
}
