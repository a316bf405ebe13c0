/**
 * A long Chebyshev polynomial q on parts of its interval, in time about linear in its length n. On a part, q is within
 * rounding of a polynomial whose degree is in proportion to the part's arc, so it is interpolated there at that many
 * nodes. Its value at a node comes from a few neighbours on a fine grid of angles, which one fast transform gives. Let
 * S = ‖q‖₁.
 *
 * (1) f(θ) = q(cos θ) has |f⁽ᵏ⁾| ≤ nᵏS. Interpolate it at 2L points that are π/m apart, and evaluate between the middle
 *     two. In units of that spacing, the product of the distances to all points but any one is at most (L − 1)!·L!. So
 *     no Lagrange polynomial exceeds 1, and the error is at most S·(nπ/m)²ᴸ·L!²/(2L)! ≤ S·(2L + 1)·(nπ/2m)²ᴸ.
 * (2) The barycentric formula is Σ rⱼfⱼ/Σ rⱼ, where |Σ rⱼ| ≥ 2 for the weights ±C(2L − 1, j). Rounding each rⱼ to a
 *     unit of 2^−bits thus moves it by less than (2L + 1)² units of the values, which are at most 2^bits.
 * (3) Bernstein's ellipse of radius ρ about the part lies within that of some radius R about [−1, 1], where |q| ≤ S·Rⁿ.
 *     So the coefficients of q on the part are at most 2S·Rⁿ·ρ⁻ᵏ, and its interpolant at N nodes errs by at most
 *     4S·Rⁿ·ρ⁻ᴺ/(1 − 1/ρ).
 * (4) An error E in the values moves each of the N coefficients by at most 2E.
 */
import type { Tick } from "../../common/budget.js";
import { Ball } from "../../number/ball.js";
import { type Enclosing, larger, log2Largest } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import type { Fraction } from "../../number/fraction.js";
import { convert } from "../../number/precision.js";
import * as C from "../chebyshev.js";
import { type Uniform, centred, chopped } from "../remainder.js";
import { ofFixed, toFixed } from "./fixed-point.js";
import { interpolateFast, valuesFast } from "./transform.js";

/** The bits that the bounds on rounding take, which are crude. */
const SPARE_BITS = 64;
/** The grid has at least this many points for each coefficient. A finer one needs fewer neighbours. */
const OVERSAMPLING = 4;
/** The values of ρ that are tried. */
const RADII = [1.0625, 1.25, 1.5, 2, 4, 16];

/** From about this many coefficients on, resampling is quicker than a recurrence on all of them. */
export const resampledFrom = (bits: number): number => Math.max(4096, 40 * bits);

const powerOfTwoFrom = (x: number): number => 2 ** Math.ceil(Math.log2(x));

/** The sum of the distances from ±1 is convex, so on the rectangle about the ellipse it is largest at a corner. */
const outerRadius = (L: Enclosing<Ball>, [lo, hi]: readonly Fraction[], rho: number): Ball => {
  const [middle, h] = [Q.add(lo, hi), Q.sub(hi, lo)].map((x) => L.scale2(L.constant(x), -1));
  const [a, b] = [L.add, L.sub].map((op) => L.mul(h, L.scale2(op(L.constant(rho), L.div(L.one, L.constant(rho))), -1)));
  const x = L.add(L.magnitude(middle), a);
  const [far, near] = [L.add, L.sub].map((op) => L.sqrt(L.add(L.powInteger(op(x, L.one), 2), L.powInteger(b, 2))));
  const s = larger(L, L.scale2(L.add(far, near), -1), L.one);
  return L.add(s, L.sqrt(L.magnitude(L.sub(L.powInteger(s, 2), L.one))));
};

export class Resampling<A> {
  readonly #L: Enclosing<Ball>;
  readonly #bits: number;
  /** Fixed point numbers count multiples of 2^unit, and S is below 2^(bits − 1) of them. */
  readonly #unit: number;
  /** log₂ of the error that is aimed for, in units. */
  readonly #goal: number;
  readonly #length: number;
  readonly #grid: readonly bigint[];
  readonly #weights: readonly bigint[];
  /** The distance of f from q. */
  readonly #remainder: A;

  /** The coefficients must not all be 0. */
  constructor(
    private readonly K: Enclosing<A>,
    f: Uniform<A>,
    private readonly tick: Tick,
  ) {
    const [middle, radii] = centred(K, f.coefficients);
    const n = (this.#length = middle.length);
    const bits = (this.#bits = K.bits + SPARE_BITS);
    const S = C.norm(K, middle);
    let exponent = Math.floor(K.log2Size(S));
    while (!K.isKnownAtMost(S, K.scale2(K.one, exponent))) exponent++;
    const unit = (this.#unit = exponent + 2 - bits);
    this.#L = Ball(bits + 32);
    this.#goal = log2Largest(K, middle) - K.bits - 6 - unit;
    this.#remainder = K.add(K.add(f.remainder, radii), ofFixed(K, BigInt(2 * n), unit));
    const m = powerOfTwoFrom(OVERSAMPLING * Math.max(n, bits));
    this.#grid = valuesFast(
      middle.map((x) => toFixed(K, x, unit)),
      m,
      bits,
    );
    const count = 2 * Math.ceil((bits - this.#goal + Math.log2(n) + 10) / Math.log2((2 * m) / (n * Math.PI)) / 2);
    const weights = [1n << BigInt(2 * bits)];
    for (let j = 1; j < count; j++) weights.push((-weights[j - 1] * BigInt(count - j)) / BigInt(j));
    this.#weights = weights;
  }

  /** The number of nodes that a part takes, with the ρ for it. */
  nodesOn(part: readonly Fraction[]): { readonly count: number; readonly rho: number } {
    const L = Ball(64);
    const needs = RADII.map((rho) => {
      const growth = this.#length * Math.log2(L.toNumber(outerRadius(L, part, rho)));
      return { rho, count: (growth + this.#bits - this.#goal + 6) / Math.log2(rho) };
    });
    const { rho, count } = needs.reduce((a, b) => (a.count < b.count ? a : b));
    return { rho, count: powerOfTwoFrom(Math.min(count, this.#length)) };
  }

  /** τ ↦ f(u) for the affine u(τ) that takes [−1, 1] to the part, which must be wider than 2⁻³². */
  on(part: readonly Fraction[]): Uniform<A> {
    const [L, bits, n, m, points] = [this.#L, this.#bits, this.#length, this.#grid.length, this.#weights.length];
    const { count, rho } = this.nodesOn(part);
    const [middle, h] = [Q.add(part[0], part[1]), Q.sub(part[1], part[0])].map((x) => L.scale2(L.constant(x), -1));
    const [perAngle, half] = [L.div(L.constant(m), L.pi()), L.constant(0.5)];
    let blur = L.zero;
    const coefficients = interpolateFast(count, bits, (tau) => {
      this.tick();
      const t = L.midpoint(L.add(middle, L.mul(h, ofFixed(L, tau, -bits))));
      const position = L.sub(L.mul(L.acos(t), perAngle), half);
      blur = larger(L, blur, L.radius(position));
      return this.#valueAt(toFixed(L, L.midpoint(position), -bits));
    });

    const [S, whole] = [L.scale2(L.one, bits - 1), (x: number): Ball => L.constant(x)];
    const ratio = L.div(L.mul(whole(n), L.pi()), whole(2 * m));
    const ofValues = [
      L.mul(L.mul(S, whole(points + 1)), L.powInteger(ratio, points)), // (1)
      L.scale2(whole(points * m), 15), // The transform to the grid, through (1).
      whole((points + 1) * (points + 1) + 1), // (2)
      L.add(L.mul(S, blur), L.one), // The position, where f has a slope of at most S·nπ/m < S.
      L.scale2(whole(n * n), 8), // The node, which is within 2⁹ units, where q has a slope of at most n²S (Markov).
    ].reduce(L.add);
    const decay = L.div(L.powInteger(outerRadius(L, part, rho), n), L.powInteger(whole(rho), count));
    const aliasing = count >= n ? L.zero : L.div(L.mul(L.scale2(S, 2), decay), L.sub(L.one, L.div(L.one, whole(rho)))); // (3)
    const error = L.add(L.mul(whole(count), L.add(L.scale2(ofValues, 1), whole(1 << 17))), aliasing); // (4)

    const { K } = this;
    const remainder = K.add(this.#remainder, convert(L, K, L.scale2(L.magnitude(error), this.#unit)));
    const p = coefficients.map((c) => ofFixed(K, c, this.#unit));
    return chopped(K, { coefficients: p, remainder }, this.#goal + this.#unit + 2);
  }

  /** f at the angle (position + ½)π/m. Past its ends the grid repeats in reverse. */
  #valueAt(position: bigint): bigint {
    const [grid, weights, point] = [this.#grid, this.#weights, BigInt(this.#bits)];
    const first = Number(position >> point) - weights.length / 2 + 1;
    const one = 1n << point;
    let [sum, total, offset] = [0n, 0n, position - (BigInt(first) << point)];
    for (let j = 0, i = first; j < weights.length; j++, i++, offset -= one) {
      const value = grid[i < 0 ? -1 - i : i < grid.length ? i : 2 * grid.length - 1 - i];
      if (offset === 0n) return value;
      const r = weights[j] / offset;
      sum += r * value;
      total += r;
    }
    return sum / total;
  }
}
