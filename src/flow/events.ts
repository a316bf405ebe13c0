/**
 * The zeros of a formula g along a set of solutions.
 *
 * Time is cut into consecutive cells. A cell is *clear* if g is proved to have one sign on it for every solution. The
 * other cells form *brackets*, so every zero lies in a bracket. If dg/dt has one sign throughout a bracket, and the clear
 * cells on its two sides have opposite signs, then each solution has exactly one zero in it: a crossing.
 */
import type { Tick } from "../common/budget.js";
import { CotensorError, ifDefined } from "../common/error.js";
import type { Domain } from "../number/domain.js";
import { type Enclosing, meet } from "../number/enclosing.js";
import * as Q from "../number/fraction.js";
import type { Fraction } from "../number/fraction.js";
import { type Dual, duals, fixed, independent } from "./certified/dual.js";
import { continuous } from "../number/functions/cut.js";
import type { Dynamics } from "./dynamics.js";
import type { EventFunction } from "./segment.js";

/** One step, by the distance u from its beginning. Each function holds for all members of u. */
export interface Arc<A> {
  readonly from: Fraction;
  /** A point. */
  readonly length: A;
  readonly time: (u: A) => A;
  readonly state: (u: A) => A[];
  /** The derivative of the state by time, if the arc is not an exact solution. */
  readonly velocity?: (u: A) => A[];
  /** Contains the state on the whole arc. */
  readonly tube: readonly A[];
}

export interface Bracket<A> {
  /** Distances from the start of the segment. */
  readonly near: Fraction;
  readonly far: Fraction;
  /** Contains the state at each zero in it. */
  readonly state: readonly A[];
  /** The sign of g before and after it, in the order of travel. It is 0 at an end of the segment. */
  readonly before: number;
  readonly after: number;
  /** The sign of dg/ds, or 0 if it may vanish. */
  readonly trend: number;
  /** False if g may have a pole or a jump in it. */
  readonly isContinuous: boolean;
}

export const isCrossing = <A>({ before, after, trend }: Bracket<A>): boolean => trend !== 0 && before * after < 0;

export const hullOf = <A>(K: Enclosing<A>, boxes: readonly (readonly A[])[]): readonly A[] =>
  boxes.reduce((a, b) => a.map((x, i) => K.hull(x, b[i])));

/** The first bracket, grown to hold the others. */
export const joined = <A>(K: Enclosing<A>, brackets: readonly Bracket<A>[]): Bracket<A> =>
  brackets.reduce((v, w) => ({
    ...v,
    near: Q.min(v.near, w.near),
    far: Q.max(v.far, w.far),
    state: hullOf(K, [v.state, w.state]),
    trend: v.trend === w.trend ? v.trend : 0,
    isContinuous: v.isContinuous && w.isContinuous,
  }));

const MOST_CELLS = 20_000;
/** Cells are cut off centre, so that a periodic formula is not met only at its zeros. */
const CUT = 15 / 32;

export class EventLocator<A> {
  readonly brackets: Bracket<A>[] = [];
  private readonly D: Domain<Dual<A>>;
  private open: Bracket<A> | undefined;
  private sign = 0;
  private startsAtZero: boolean | undefined;
  private cells = 0;

  /** `isFinal` tells a bracket at which to stop looking. */
  constructor(
    private readonly K: Enclosing<A>,
    private readonly dynamics: Dynamics,
    readonly event: EventFunction,
    private readonly direction: number,
    private readonly tick: Tick,
    private readonly isFinal: (bracket: Bracket<A>) => boolean,
  ) {
    this.D = duals(K);
  }

  /** The bracket at which the flow stops, once it is found. */
  get stop(): Bracket<A> | undefined {
    const last = this.brackets.at(-1);
    return this.event.stops && last !== undefined && this.isFinal(last) ? last : undefined;
  }

  /** Arcs are given in order, without gaps. */
  scan(arc: Arc<A>): void {
    const { K } = this;
    if (this.startsAtZero === undefined) {
      // This throws if the formula is not even defined at the start.
      const g = this.dynamics.valuesAt(K, arc.time(K.zero), arc.state(K.zero))(this.event.expression);
      this.startsAtZero = K.isKnownZero(g);
    }
    this.cells = 0;
    const sign = this.signOf(this.value(arc, K.hull(K.zero, arc.length), arc.tube));
    if (sign !== 0) this.clear(arc, K.zero, sign);
    else this.visit(arc, K.zero, arc.length, 0);
  }

  /** Lists the distances from the point a < 0 up to 0 as a bracket, unless g has one sign there. */
  encloseBehind(arc: Arc<A>, a: A): void {
    const { K } = this;
    const u = K.hull(a, K.zero);
    if (this.signOf(this.value(arc, u)) !== 0) return;
    const near = Q.add(arc.from, K.bounds(a)[0]);
    this.brackets.push({
      near,
      far: arc.from,
      state: arc.state(u),
      before: 0,
      after: 0,
      trend: 0,
      isContinuous: false,
    });
  }

  /** All brackets, with one that is still open at the end. */
  all(): Bracket<A>[] {
    const { open, brackets } = this;
    return open === undefined || this.isOnlyTheStart(open) ? brackets : [...brackets, open];
  }

  private isOnlyTheStart({ before, trend }: Bracket<A>): boolean {
    return before === 0 && trend !== 0 && this.startsAtZero === true;
  }

  private signOf(a: A | undefined): number {
    return a === undefined || this.K.containsZero(a) ? 0 : this.K.isKnownLess(a, this.K.zero) ? -1 : 1;
  }

  private width(a: A | undefined): number {
    return a !== undefined && this.K.isFinite(a) ? this.K.log2Size(this.K.radius(a)) : Infinity;
  }

  private value(arc: Arc<A>, u: A, x: readonly A[] = arc.state(u)): A | undefined {
    return ifDefined(() => this.dynamics.valuesAt(this.K, arc.time(u), x)(this.event.expression));
  }

  /** The margin covers the gap that rounding leaves between the arcs of a plain flow. A proof needs only `trend`. */
  private isContinuousNear(arc: Arc<A>, u: A): boolean {
    const { K, dynamics, event } = this;
    const wider = (a: A): A => (K.isFinite(a) ? K.widen(a, K.scale2(a, 2 - K.bits)) : a);
    const near = K.widen(u, K.scale2(arc.length, 4 - K.bits));
    const g = ifDefined(() =>
      dynamics.valuesAt(continuous(K), wider(arc.time(near)), arc.state(near).map(wider))(event.expression),
    );
    return g !== undefined && K.isFinite(g);
  }

  /** dg/ds = ±(∂g/∂t + ∇g·f) */
  private slope(arc: Arc<A>, u: A, x: readonly A[] = arc.state(u)): A | undefined {
    const { K, dynamics } = this;
    return ifDefined(() => {
      const t = arc.time(u);
      const f = arc.velocity?.(u) ?? dynamics.field(K, t, x);
      const moving = x.map((value, i) => ({ value, slopes: [f[i]] }));
      const { slopes } = dynamics.valuesAt(this.D, { value: t, slopes: [K.one] }, moving)(this.event.expression);
      return K.mul(K.constant(this.direction), slopes[0] ?? K.zero);
    });
  }

  /** Classifies the cell between the points a and b. */
  private visit(arc: Arc<A>, a: A, b: A, depth: number): void {
    const { K } = this;
    if (this.stop !== undefined) return;
    this.tick();
    if (++this.cells > MOST_CELLS)
      throw new CotensorError(
        "limit",
        `the event ${this.event.text} has too many zeros, or is not defined on the way.`,
      );
    const u = K.hull(a, b);
    const x = arc.state(u);
    const g = this.value(arc, u, x);
    if (this.signOf(g) !== 0) return this.clear(arc, a, this.signOf(g));
    const m = K.midpoint(K.add(a, K.mul(K.constant(CUT), K.sub(b, a))));
    // A polynomial solution may take one vast step, which must not hide what happens near its start.
    const inside = K.isKnownLess(a, m) && K.isKnownLess(m, b) && depth < K.bits + Math.max(0, K.log2Size(arc.length));
    const [slope, atCut] = [this.slope(arc, u, x), inside ? this.value(arc, m) : undefined];
    const meanValue = slope === undefined || atCut === undefined ? undefined : K.add(atCut, K.mul(slope, K.sub(u, m)));
    if (this.signOf(meanValue) !== 0) return this.clear(arc, a, this.signOf(meanValue));
    const trend = this.signOf(slope);
    // On a thick set Newton's method stalls at the spread of the slope, so that is narrowed first.
    if (trend !== 0 && (!inside || depth > 5 || this.width(slope) < K.log2Size(slope as A) - 5))
      return this.contract(arc, a, b, slope as A);
    const isFlat = (): boolean =>
      this.signOf(atCut) === 0 &&
      (this.width(meanValue ?? g) < this.width(atCut) + 0.5 ||
        [a, b].every((end) => this.signOf(this.value(arc, end)) === 0));
    if (!inside || (trend === 0 && isFlat())) return this.enclose(arc, a, b, 0, this.isContinuousNear(arc, u));
    this.visit(arc, a, m, depth + 1);
    this.visit(arc, m, b, depth + 1);
  }

  /**
   * The interval Newton method where g is monotone. For u and m in the cell, g(u) = d·(u − z) with d a slope and
   * z = m − g(m)/d in the Newton image. So g has the sign of the trend beyond that image, and the other before it.
   */
  private contract(arc: Arc<A>, a: A, b: A, first: A): void {
    const { K } = this;
    const trend = this.signOf(first);
    let [c, d, slope] = [a, b, first];
    for (let round = 0; round < 64; round++) {
      const u = K.hull(c, d);
      const clamp = (p: A): A => (K.isKnownLess(p, c) ? c : K.isKnownLess(d, p) ? d : p);
      const m = clamp(K.midpoint(u));
      const g = this.value(arc, m);
      if (g === undefined || !K.isFinite(g) || !K.isFinite(slope)) break;
      const image = K.sub(m, K.div(g, slope));
      if (!K.isFinite(image)) break;
      if (round === 0 && K.isKnownLess(image, c)) return this.clear(arc, a, trend);
      if (round === 0 && K.isKnownLess(d, image)) return this.clear(arc, a, -trend);
      [c, d] = [clamp(K.lower(image)), clamp(K.upper(image))];
      if (!(this.width(K.hull(c, d)) < this.width(u) - 0.2)) break;
      const narrower = this.slope(arc, K.hull(c, d));
      if (this.signOf(narrower) === trend) slope = narrower as A;
    }
    if (K.isKnownLess(a, c)) this.clear(arc, a, -trend);
    if (this.stop !== undefined) return;
    this.enclose(arc, c, d, trend, true);
    if (K.isKnownLess(d, b)) this.clear(arc, d, trend);
  }

  /** Contains the states in the box where g = 0: for those, each xᵢ is in m − g(…, m, …)/∂ᵢg, by the mean value theorem. */
  private onSurface(t: A, box: readonly A[]): readonly A[] {
    const { K, D, dynamics, event } = this;
    if (!box.every(K.isFinite)) return box;
    const slopes = ifDefined(() => dynamics.valuesAt(D, fixed(t), independent(K, box))(event.expression).slopes) ?? [];
    return box.map((x, i) => {
      if (this.signOf(slopes[i]) === 0) return x;
      const m = K.midpoint(x);
      const g = ifDefined(() => dynamics.valuesAt(K, t, box.with(i, m))(event.expression));
      return g === undefined ? x : meet(K, x, K.sub(m, K.div(g, slopes[i])));
    });
  }

  private enclose(arc: Arc<A>, a: A, b: A, trend: number, isContinuous: boolean): void {
    const { K, open } = this;
    const state = this.onSurface(arc.time(K.hull(a, b)), arc.state(K.hull(a, b)));
    const [near, far] = [Q.add(arc.from, K.bounds(a)[0]), Q.add(arc.from, K.bounds(b)[1])];
    const cell = { near, far, state, before: this.sign, after: 0, trend, isContinuous };
    this.open = open === undefined ? cell : joined(K, [open, cell]);
  }

  /** A clear cell begins at the point a. */
  private clear(arc: Arc<A>, a: A, sign: number): void {
    // The arcs of a plain flow meet only up to rounding, so its sign can change between them.
    if (this.open === undefined && this.sign === -sign) this.enclose(arc, a, a, sign, this.isContinuousNear(arc, a));
    const { open } = this;
    const isEmpty = open === undefined || (open.trend !== 0 && open.before === sign) || this.isOnlyTheStart(open);
    if (!isEmpty) this.brackets.push({ ...open, after: sign });
    [this.open, this.sign] = [undefined, sign];
  }
}
