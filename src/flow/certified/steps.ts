/**
 * One proved Taylor step of a set.
 *
 * By `tube.ts`, the solution from x is Tτ(x) + ρ, where Tτ is its Taylor polynomial and ρ ∈ top·τᵖ. The map Tτ is
 * differentiable on the hull of the set, and the recurrence on duals encloses its Jacobian there. So `state-set.ts`
 * maps the set, with ρ added to the image of its centre.
 */
import { CotensorError, ifDefined } from "../../common/error.js";
import { nodesOf } from "../../graph/walk.js";
import type { Matrix } from "../../linear/matrix.js";
import { twoTo } from "../../number/fraction/binary64.js";
import { meet } from "../../number/enclosing.js";
import { hornerList } from "../../polynomial/horner.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { StateSet, StateSets } from "./state-set.js";
import { type Dual, fixed, independent } from "./dual.js";
import { quickDualTape, quickTape } from "./interval-tape.js";
import type { Times } from "../segment.js";
import { imageOf } from "./offsets.js";
import { jumpsOf, singularPoints } from "../singular.js";
import { orderFor, reachOf, scalesOf } from "../step-size.js";
import { type StepStart, type Tube, Tubes, shortened } from "./tube.js";

/** What one step learns for the next. */
export interface StepHistory {
  /** The last length, or 0 at the start. */
  length: number;
  /** The share of the length that the series proposes which a tube is likely to allow. */
  share: number;
  /** How many steps in a row were of the first order. */
  rough: number;
}

export interface StepRequest {
  readonly times: Times;
  /** All times from here to the end of the segment. */
  readonly ahead: () => Times;
  readonly direction: number;
  /** The length wanted, and the one below which a step is given up. */
  readonly most: number;
  readonly least: number;
  readonly twoSided: boolean;
}

/** Its functions take distances up to `length`, and hold until the stepper's next step. */
export interface Step<A, C> {
  readonly length: number;
  readonly tube: readonly C[];
  /** log₂ of the largest remainder that was allowed. */
  readonly tolerance: number;
  readonly setAt: (u: A) => StateSet<A, C>;
  readonly stateAt: (u: A) => A[];
  /** A quicker and wider `stateAt`. */
  readonly boxAt: (u: C) => C[];
  /** The Taylor polynomial has the terms below this order, in τ = u/|unit|. */
  readonly order: number;
  readonly unit: number;
  /** Contains the Jacobian of that polynomial on the hull of the set, for each τ in the argument. */
  readonly jacobianAt: (tau: C) => Matrix<C>;
}

const MOST_ROUGH_STEPS = 2000;
/** A step's remainder stays this many bits below the last place of the state. */
const GUARD = 4;
/** The terms of the centre above this degree are so small that a few more roundings in them do not show. */
const TIGHT_DEGREES = 5;

export class CertifiedStepper<A, C, M> {
  private readonly series: Recurrence<M>;
  private readonly variations: Recurrence<Dual<C>>;
  private readonly tubes: Tubes<C>;
  /** Whether the field may stay bounded where its series have no radius. */
  private readonly hasSingularPoints: boolean;

  /** A step's remainder need not be below 2^−`fineness` of the spread of the centre. */
  constructor(
    readonly sets: StateSets<A, C, M>,
    private readonly fineness: number,
  ) {
    const { dynamics, centres, D, L } = sets;
    this.series = dynamics.recurrence(centres.domain, quickTape(centres.domain, TIGHT_DEGREES));
    this.variations = dynamics.recurrence(D, quickDualTape(L, dynamics.dimension));
    this.tubes = new Tubes(L, dynamics, sets.tick);
    this.hasSingularPoints = nodesOf(dynamics.rates).some(
      (e) => singularPoints(e).length > 0 || jumpsOf(e) !== undefined,
    );
  }

  /** The longest step that is found, or undefined if none is. */
  step(set: StateSet<A, C>, request: StepRequest, history: StepHistory): Step<A, C> | undefined {
    const { K, L, centres, dynamics } = this.sets;
    const X = this.sets.hull(set);
    const x = set.centre.map(centres.of);
    const scales = scalesOf(X.map(L.log2Size), K.bits);
    const spread = Math.max(...x.map((m, i) => K.log2Size(K.radius(centres.range(m))) - scales[i]));
    const accuracy = Math.min(K.bits + GUARD, this.fineness - spread);
    const base = {
      time: dynamics.autonomous ? L.zero : L.fromBounds(...request.times),
      unit: request.direction * twoTo(history.length > 0 ? Math.max(-1000, Math.ceil(Math.log2(history.length))) : 0),
      tolerances: scales.map((scale) => scale - accuracy),
      twoSided: request.twoSided,
    };
    const start = ifDefined(() => this.expand(set, x, X, base, request.times, orderFor(accuracy)));
    const tube = start && this.taylorTube(start, request, history);
    if (start !== undefined && typeof tube === "object") return this.stepOf(set, x, start, tube);
    if (++history.rough > MOST_ROUGH_STEPS) return undefined;

    const tolerances = scales.map((scale) => Math.max(scale, -20) - Math.min(accuracy, L.bits));
    const ahead = L.fromBounds(...request.ahead());
    const first: StepStart<C> = { ...base, tolerances, coefficients: X.map((c) => [c]) };
    for (let h = Math.min(request.most, history.rough > 1 ? 4 * history.length : Infinity); ; h = shortened(h / 4)) {
      const found = this.tubes.rough(first, h, ahead, h <= 16 * request.least);
      if (found !== undefined) return ((history.length = h), this.stepOf(set, x, first, found));
      // In any other field, steps that shrink to nothing mean a blow-up, unless the end is near enough to reach at once.
      if ((tube === "collapsed" && !this.hasSingularPoints) || !(h > request.least)) return undefined;
    }
  }

  /** Runs both recurrences below the order, in a unit of time in which they do not overflow. */
  private expand(
    set: StateSet<A, C>,
    x: readonly M[],
    X: readonly C[],
    base: Omit<StepStart<C>, "coefficients">,
    times: Times,
    order: number,
  ): StepStart<C> {
    const { series, variations } = this;
    const { K, L, D, centres, dynamics, shape, down } = this.sets;
    for (let unit = base.unit, fitted = false; Math.abs(unit) > 1e-300; unit /= 2 ** 32) {
      variations.start([...independent(L, X), fixed(base.time), D.constant(unit)]);
      variations.extend(order - 1, this.sets.tick);
      const jets = X.map((_, i) => variations.coefficients(i, order - 1));
      if (!jets.every((jet) => jet.every(D.isFinite))) continue;
      // Powers of a tiny τ would underflow, so the unit is brought near the step.
      const reach = Math.log2(reachOf((i, k) => L.log2Size(jets[i][k].value), base.tolerances, order - 2, order - 1));
      if (!fitted && reach * order < -300 && reach > -900) {
        [unit, fitted] = [unit * twoTo(Math.ceil(reach) + 32), true];
        continue;
      }
      const t = dynamics.autonomous ? K.zero : K.fromBounds(...times);
      series.start([...x, centres.flat(t), centres.flat(K.constant(unit))]);
      series.extend(order - 1, this.sets.tick);
      // On a wide hull the mean value form of a coefficient is far narrower than its interval value.
      const meanValue = (c: Dual<C>, i: number, k: number): C =>
        L.add(down(centres.range(series.coefficient(i, k))), L.dot(this.sets.gradient(c), set.offsets.box));
      const coefficients = jets.map((jet, i) =>
        jet.map((c, k) => (shape.variables === 0 ? c.value : meet(L, c.value, meanValue(c, i, k)))),
      );
      return { ...base, unit, coefficients };
    }
    throw new CotensorError("inexact", "the series overflows.");
  }

  /** A long tube, or why there is none: the remainders stay too large, or the field is not analytic just ahead. */
  private taylorTube(
    start: StepStart<C>,
    { most, least }: StepRequest,
    history: StepHistory,
  ): Tube<C> | "collapsed" | "singular" {
    const { L } = this.sets;
    const { coefficients, tolerances, unit } = start;
    const p = coefficients[0].length;
    const proposed = Math.abs(unit) * reachOf((i, k) => L.log2Size(coefficients[i][k]), tolerances, p - 2, p - 1);
    const guess = Math.min(
      proposed * history.share,
      history.length > 0 && proposed < Infinity ? 4 * history.length : Infinity,
    );
    for (let h = guess < most ? shortened(guess) : most; ;) {
      const tube = this.tubes.taylor(start, h);
      // A tube that had to be cut much was too wide to judge by.
      if (tube !== undefined && tube.length >= 0.7 * h && (tube.length > least || tube.length === most)) {
        if (proposed < Infinity)
          history.share = Math.min(1.5, Math.max(0.02, ((tube.length < h ? 1.02 : 1.15) * tube.length) / proposed));
        [history.length, history.rough] = [tube.length, 0];
        return tube;
      }
      h = shortened(tube === undefined ? h / 4 : Math.max(h / 8, Math.sqrt(0.7 * h) * Math.sqrt(tube.length)));
      if (tube === undefined && !(h > Math.min(most, least * 2 ** (this.sets.K.bits - 36)) / 8)) return "singular";
      if (!(h > least)) return "collapsed";
    }
  }

  private stepOf(set: StateSet<A, C>, x: readonly M[], start: StepStart<C>, { length, box, top }: Tube<C>): Step<A, C> {
    const { series, variations, sets } = this;
    const { K, L, centres, up, down } = sets;
    const { domain: R, flat, range } = centres;
    const { coefficients, tolerances } = start;
    const [p, unit] = [coefficients[0].length, Math.abs(start.unit)];
    const remainders = (tau: C): C[] => {
      const power = L.powInteger(tau, p);
      return top.map((c) => L.mul(c, power));
    };
    /** At the first order the polynomial is the identity. */
    const jacobianAt = (tau: C): Matrix<C> =>
      x.map((_, i) =>
        sets
          .gradient(p === 1 ? fixed(L.zero) : variations.increment(i, p - 1, fixed(tau)))
          .map((c, j) => (i === j ? L.add(L.one, c) : c)),
      );
    /** What is added to the centre, and the Jacobian. */
    const mapAt = (u: A): [M[], Matrix<C>] => {
      const tau = K.div(u, K.constant(unit));
      const [fine, coarse] = [flat(tau), down(tau)];
      const change = remainders(coarse).map((rho, i) =>
        p === 1 ? flat(up(rho)) : R.add(series.increment(i, p - 1, fine), flat(up(rho))),
      );
      return [change, jacobianAt(coarse)];
    };
    return {
      length,
      tube: box,
      order: p,
      unit: start.unit,
      jacobianAt,
      tolerance: Math.max(...tolerances),
      setAt: (u) => sets.mapped(set.offsets, x, ...mapAt(u)),
      stateAt: (u) => {
        const [change, jacobian] = mapAt(u);
        return imageOf(sets.matrices, jacobian, set.offsets).map((e, i) => K.add(range(R.add(x[i], change[i])), up(e)));
      },
      boxAt: (u) => {
        const tau = L.div(u, L.constant(unit));
        return remainders(tau).map((rho, i) => meet(L, L.add(hornerList(L, coefficients[i], tau), rho), box[i]));
      },
    };
  }
}
