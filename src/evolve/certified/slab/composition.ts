/** A function of a slab: its certified polynomial on the slab's range, summed by Clenshaw's recurrence. */
import { bestWithin, boundOf } from "../../../approximate/polynomial/best.js";
import { directWithin } from "../../../approximate/polynomial/direct.js";
import { segmentOver } from "../../../box/segments.js";
import { readBoxFunction } from "../../../box/function.js";
import { Evaluator } from "../../../box/values.js";
import type { Tick } from "../../../common/budget.js";
import { CotensorError, ifDefined, unless } from "../../../common/error.js";
import type { GenericFunction } from "../../../number/algebra.js";
import { readExact } from "../../../number/constant.js";
import { fromNumber, toNumber, twoTo } from "../../../number/fraction/binary64.js";
import { Graph } from "../../../graph/graph.js";
import { Interval } from "../../../number/interval.js";
import { addUp, divUp } from "../../../number/interval/rounding.js";
import { ofBall } from "../../../number/interval/value.js";
import { clenshaw } from "../../../polynomial/chebyshev.js";
import { ofFixed } from "../../../polynomial/chebyshev/fixed-point.js";
import { listOf, totalDegree } from "../../../polynomial/coefficient.js";
import type { Cells } from "./cells.js";
import { type Slab, type SlabRing, ZERO_SLAB, isConstant, polynomialOf, roundedTo, supOf, widened } from "./slab.js";

/** f is within `error` of ΣpₖTₖ on `range`, which is mapped to [−1, 1]. */
interface Approximant {
  readonly range: Interval;
  readonly coefficients: readonly Slab[];
  readonly error: number;
}

/** A polynomial is this many bits less accurate than the ring, as the rounding of its sum will be. */
const SPARE_BITS = 16;
const MOST_DEGREE = { direct: 100, best: 400 };
/** A range is widened by this share on each side, so that the next steps can use the same polynomial. */
const MARGIN = 1 / 16;
/** How finely the range is found: first quickly, and again if the function may be singular in it. */
const SHARES = [1 / 32, 1 / 1024];

/** ΣpₖTₖ(y), for a function y with values in [−1, 1]. The errors of the steps then only add up: see `clenshaw`. */
export const chebyshevSum = (R: SlabRing, p: readonly Slab[], y: Slab, tick: Tick): Slab => {
  const unit = R.unitFor(p.reduce((sum, c) => sum + c.size, 0));
  let error = 0;
  const sum = clenshaw<Slab>(R, p, y, (b) => {
    tick();
    const rounded = roundedTo(b, b.unit, b.remainder, unit);
    error = addUp(error, rounded.remainder);
    return polynomialOf(rounded);
  });
  return widened(sum, error);
};

/** The values of f, if it is analytic at every member of the range. */
const analyticValues = (f: GenericFunction, range: Interval): Interval | undefined => {
  const graph = new Graph(["y"]);
  const e = graph.record(f);
  const values = new Evaluator(Interval, graph).on([segmentOver(Interval, range)]);
  return ifDefined(() => (values.isSmooth(e) && Interval.isFinite(values.value(e)) ? values.value(e) : undefined));
};

const notAnalytic = (name: string, range: Interval): CotensorError =>
  new CotensorError("domain", `${name} is not analytic at every value of its argument, in ${String(range)}.`);

export class Composer {
  readonly #known = new Map<string, Approximant[]>();

  constructor(
    private readonly R: SlabRing,
    private readonly cells: Cells,
    private readonly tick: Tick,
  ) {}

  /** f∘g. Equal names stand for equal functions. It throws a `domain` error unless f is analytic at all values of g. */
  compose(name: string, f: GenericFunction, g: Slab): Slab {
    const { R } = this;
    const { K } = R;
    if (g.size === 0 || isConstant(g)) {
      // The remainder may hide a function that varies, so a kink or a jump counts here too.
      const values = K.widen(ofFixed(K, g.cos[0]?.[0] ?? 0n, g.unit), K.constant(g.remainder));
      if (analyticValues(f, ofBall(values)) === undefined) throw notAnalytic(name, ofBall(values));
      return R.constant(f(K, values));
    }
    const { range, coefficients, error } = this.#approximant(name, f, g);
    const [lo, hi] = [K.constant(range.lo), K.constant(range.hi)];
    const y = R.scale(R.sub(g, R.constant(K.scale2(K.add(lo, hi), -1))), K.div(K.constant(2), K.sub(hi, lo)));
    return widened(chebyshevSum(R, coefficients, y, this.tick), error);
  }

  /**
   * Newton's iteration v ← v·(2 − g·v) squares 1 − g·v at each step. Whatever v results, 1/g − v is (1 − g·v)/g, which
   * is bounded afterwards.
   */
  reciprocal(g: Slab): Slab {
    const { R } = this;
    const quick = this.cells.range(g, SHARES[0]);
    const range = Interval.containsZero(quick) ? this.cells.range(g, SHARES[1]) : quick;
    if (Interval.containsZero(range))
      throw new CotensorError(
        "domain",
        `a divisor may be zero, as its values are only known to lie in ${String(range)}.`,
      );
    const { lo, hi } = range;
    const one = R.constant(R.K.one);
    let v = polynomialOf(R.constant(R.K.constant(2 / (lo + hi))));
    for (let left = Math.abs((hi - lo) / (hi + lo)); left > twoTo(-R.K.bits); left *= left) {
      this.tick();
      v = polynomialOf(R.add(v, R.mul(v, polynomialOf(R.sub(one, R.mul(polynomialOf(g), v))))));
    }
    return widened(v, divUp(supOf(R.sub(one, R.mul(g, v))), Interval.mignitude(range).lo));
  }

  #approximant(name: string, f: GenericFunction, g: Slab): Approximant {
    const known = this.#known.get(name) ?? [];
    this.#known.set(name, known);
    let reached = Interval.zero;
    for (const share of SHARES) {
      const { lo, hi } = (reached = this.cells.range(g, share));
      const fits = ({ range }: Approximant): boolean =>
        range.lo <= lo && hi <= range.hi && range.hi - range.lo <= 2 * (hi - lo);
      const earlier = known.find(fits);
      if (earlier !== undefined) return earlier;
      const margin = MARGIN * (hi - lo);
      // The margin is kept only if the function is analytic well beyond it, or else it would raise the degree.
      const isFree = analyticValues(f, Interval.of(lo - 4 * margin, hi + 4 * margin)) !== undefined;
      const range = isFree ? Interval.of(lo - margin, hi + margin) : reached;
      const values = isFree || share === SHARES.at(-1) ? analyticValues(f, range) : undefined;
      if (values === undefined) continue;
      known.unshift(this.#within(name, f, range, Interval.magnitude(values).hi));
      return known[0];
    }
    throw notAnalytic(name, reached);
  }

  #within(name: string, f: GenericFunction, range: Interval, size: number): Approximant {
    const { R, tick } = this;
    const subject = { ...readBoxFunction(f, { on: { y: [range.lo, range.hi] } }, name), tick: () => tick() };
    const tolerance = fromNumber(twoTo(R.unitFor(size) + SPARE_BITS));
    const stored = unless(["uncertified", "limit"], () => {
      const direct = unless(["uncertified"], () => directWithin(subject, "chebyshev", tolerance, MOST_DEGREE.direct));
      return direct ?? bestWithin(subject, "chebyshev", tolerance, MOST_DEGREE.best);
    });
    if (stored === undefined)
      throw new CotensorError("domain", `${name} is too close to a singularity on ${String(range)}.`);
    const terms = stored.functions.f.terms.map(({ index, value }) => ({
      index,
      value: R.constant(R.K.constant(readExact(value as string))),
    }));
    return {
      range,
      coefficients: listOf(ZERO_SLAB, terms, totalDegree(terms)),
      error: toNumber(boundOf(stored), "up"),
    };
  }
}
