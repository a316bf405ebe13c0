/**
 * One proved Taylor step of a bundle.
 *
 * By `tube.ts`, the solution from x is Tτ(x) + ρ, where Tτ is its Taylor polynomial and ρ ∈ top·τᵖ. The map Tτ is
 * differentiable on the hull of the bundle, and the recurrence on duals encloses its Jacobian there. So `bundle.ts`
 * maps the bundle, with ρ added to the image of its centre.
 */
import { CotensorError, ifDefined } from "../../common/error.js";
import { meet } from "../../model/arithmetic.js";
import { twoTo } from "../../number/binary64.js";
import type { Recurrence } from "../../series/recurrence/recurrence.js";
import type { Bundle, Bundles } from "./bundle.js";
import { type Dual, fixed, independent } from "./dual.js";
import { quickDualTape, quickTape } from "./interval-tape.js";
import type { Times } from "../leg.js";
import { type Matrix, imageOf } from "./offsets.js";
import { orderFor, reachOf, scalesOf } from "../step-size.js";
import { type Footing, type Tube, Tubes, polynomialAt, shortened } from "./tube.js";

/** What one step learns for the next. */
export interface Pace {
  /** The last length, or 0 at the start. */
  length: number;
  /** The share of the length that the series proposes which a tube is likely to allow. */
  share: number;
  /** How many steps in a row were of the first order. */
  rough: number;
}

export interface Request {
  readonly times: Times;
  /** All times from here to the end of the leg. */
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
  readonly bundleAt: (u: A) => Bundle<A, C>;
  readonly stateAt: (u: A) => A[];
  /** A quicker and wider `stateAt`. */
  readonly boxAt: (u: C) => C[];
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

  /** A step's remainder need not be below 2^−`fineness` of the spread of the centre. */
  constructor(
    readonly bundles: Bundles<A, C, M>,
    private readonly fineness: number,
  ) {
    const { dynamics, centres, D, L } = bundles;
    this.series = dynamics.recurrence(centres.domain, quickTape(centres.domain, TIGHT_DEGREES));
    this.variations = dynamics.recurrence(D, quickDualTape(L, dynamics.dimension));
    this.tubes = new Tubes(L, dynamics);
  }

  /** The longest step that is found, or undefined if none is. */
  step(bundle: Bundle<A, C>, request: Request, pace: Pace): Step<A, C> | undefined {
    const { K, L, centres, dynamics } = this.bundles;
    const X = this.bundles.hull(bundle);
    const x = bundle.centre.map(centres.of);
    const scales = scalesOf(X.map(L.log2Size), K.bits);
    const spread = Math.max(...x.map((m, i) => K.log2Size(K.radius(centres.range(m))) - scales[i]));
    const accuracy = Math.min(K.bits + GUARD, this.fineness - spread);
    const base = {
      time: dynamics.autonomous ? L.zero : L.fromBounds(...request.times),
      unit: request.direction * twoTo(pace.length > 0 ? Math.max(-1000, Math.ceil(Math.log2(pace.length))) : 0),
      tolerances: scales.map((scale) => scale - accuracy),
      twoSided: request.twoSided,
    };
    const footing = ifDefined(() => this.expand(bundle, x, X, base, request.times, orderFor(accuracy)));
    const tube = footing && this.taylorTube(footing, request, pace);
    if (footing !== undefined && typeof tube === "object") return this.stepOf(bundle, x, footing, tube);
    if (++pace.rough > MOST_ROUGH_STEPS) return undefined;

    const tolerances = scales.map((scale) => Math.max(scale, -20) - Math.min(accuracy, L.bits));
    const ahead = L.fromBounds(...request.ahead());
    const first: Footing<C> = { ...base, tolerances, coefficients: X.map((c) => [c]) };
    for (let h = Math.min(request.most, pace.rough > 1 ? 4 * pace.length : Infinity); ; h = shortened(h / 4)) {
      const found = this.tubes.rough(first, h, ahead);
      if (found !== undefined) return ((pace.length = h), this.stepOf(bundle, x, first, found));
      // Steps that shrink to nothing can be finished off at a singular end, but not carried further.
      if (tube === "collapsed" || !(h > request.least)) return undefined;
    }
  }

  /** Runs both recurrences below the order, in a unit of time in which they do not overflow. */
  private expand(
    bundle: Bundle<A, C>,
    x: readonly M[],
    X: readonly C[],
    base: Omit<Footing<C>, "coefficients">,
    times: Times,
    order: number,
  ): Footing<C> {
    const { series, variations } = this;
    const { K, L, D, centres, dynamics, shape, down } = this.bundles;
    for (let unit = base.unit, fitted = false; Math.abs(unit) > 1e-300; unit /= 2 ** 32) {
      variations.start([...independent(L, X), fixed(base.time), D.constant(unit)]);
      variations.extend(order - 1);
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
      series.extend(order - 1);
      // On a wide hull the mean value form of a coefficient is far narrower than its interval value.
      const meanValue = (c: Dual<C>, i: number, k: number): C =>
        L.add(down(centres.range(series.coefficient(i, k))), L.dot(this.bundles.gradient(c), bundle.offsets.box));
      const coefficients = jets.map((jet, i) =>
        jet.map((c, k) => (shape.variables === 0 ? c.value : meet(L, c.value, meanValue(c, i, k)))),
      );
      return { ...base, unit, coefficients };
    }
    throw new CotensorError("inexact", "the series overflows.");
  }

  /** A long tube, or why there is none: the remainders stay too large, or the field is not analytic just ahead. */
  private taylorTube(footing: Footing<C>, { most, least }: Request, pace: Pace): Tube<C> | "collapsed" | "singular" {
    const { L } = this.bundles;
    const { coefficients, tolerances, unit } = footing;
    const p = coefficients[0].length;
    const proposed = Math.abs(unit) * reachOf((i, k) => L.log2Size(coefficients[i][k]), tolerances, p - 2, p - 1);
    const guess = Math.min(proposed * pace.share, pace.length > 0 && proposed < Infinity ? 4 * pace.length : Infinity);
    for (let h = guess < most ? shortened(guess) : most; ;) {
      const tube = this.tubes.taylor(footing, h);
      // A tube that had to be cut much was too wide to judge by.
      if (tube !== undefined && tube.length >= 0.7 * h && (tube.length > least || tube.length === most)) {
        if (proposed < Infinity)
          pace.share = Math.min(1.5, Math.max(0.02, ((tube.length < h ? 1.02 : 1.15) * tube.length) / proposed));
        [pace.length, pace.rough] = [tube.length, 0];
        return tube;
      }
      h = shortened(tube === undefined ? h / 4 : Math.max(h / 8, Math.sqrt(0.7 * h) * Math.sqrt(tube.length)));
      if (tube === undefined && !(h > Math.min(most, least * 2 ** (this.bundles.K.bits - 36)) / 8)) return "singular";
      if (!(h > least)) return "collapsed";
    }
  }

  private stepOf(
    bundle: Bundle<A, C>,
    x: readonly M[],
    footing: Footing<C>,
    { length, box, top }: Tube<C>,
  ): Step<A, C> {
    const { series, variations, bundles } = this;
    const { K, L, centres, up, down } = bundles;
    const { domain: R, flat, range } = centres;
    const { coefficients, tolerances } = footing;
    const [p, unit] = [coefficients[0].length, Math.abs(footing.unit)];
    const remainders = (tau: C): C[] => {
      const power = L.powInteger(tau, p);
      return top.map((c) => L.mul(c, power));
    };
    /** What is added to the centre, and the Jacobian. At the first order the polynomial is the identity. */
    const mapAt = (u: A): [M[], Matrix<C>] => {
      const tau = K.div(u, K.constant(unit));
      const [fine, coarse] = [flat(tau), fixed(down(tau))];
      const change = remainders(coarse.value).map((rho, i) =>
        p === 1 ? flat(up(rho)) : R.add(series.increment(i, p - 1, fine), flat(up(rho))),
      );
      const jacobian = x.map((_, i) =>
        bundles
          .gradient(p === 1 ? fixed(L.zero) : variations.increment(i, p - 1, coarse))
          .map((c, j) => (i === j ? L.add(L.one, c) : c)),
      );
      return [change, jacobian];
    };
    return {
      length,
      tube: box,
      tolerance: Math.max(...tolerances),
      bundleAt: (u) => bundles.mapped(bundle.offsets, x, ...mapAt(u)),
      stateAt: (u) => {
        const [change, jacobian] = mapAt(u);
        return imageOf(L, jacobian, bundle.offsets).map((e, i) => K.add(range(R.add(x[i], change[i])), up(e)));
      },
      boxAt: (u) => {
        const tau = L.div(u, L.constant(unit));
        return remainders(tau).map((rho, i) => meet(L, L.add(polynomialAt(L, coefficients[i], tau), rho), box[i]));
      },
    };
  }
}
