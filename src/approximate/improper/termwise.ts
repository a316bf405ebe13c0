/** The integral of a germ over (0, δ], term by term. Each remainder is bounded by an integral that converges. */
import { CotensorError, ifDefined } from "../../common/error.js";
import type { BoundedGerm } from "../../model/germ/near.js";
import type { Reach, Remainder } from "../../model/germ/reach.js";
import type { Sum, Sums } from "../../model/germ/sums.js";
import type { Ball } from "../../number/ball.js";
import * as Q from "../../number/fraction.js";
import { type Block, germOf } from "../../singular/germ.js";
import { Undecided } from "../../singular/numbers.js";
import { LOGARITHM, type Scale, type Summand, compareScales, growthOf, merged, summand } from "../../singular/scale.js";

/** The integral lies within `error` of `value`. Only the error falls with δ. */
export interface Estimate {
  readonly value: Ball;
  readonly error: Ball;
}

/** No smaller δ would help: the integral diverges, or seems to. */
export class Divergent extends CotensorError {}

const notIntegrable = (): CotensorError => new CotensorError("domain", "a term of its expansion is not integrable.");

/**
 * ∫ hᵖ⁻ᶜ·ℓᵏ dh, for an irrational c or none. With P = p − c + 1 > 0, parts give I(k) = (δᴾ·ℓᵏ + k·I(k − 1))/P, and for
 * k < 0 the integral lies between 0 and δᴾ·ℓᵏ/P. With P = 0 it is −ℓᵏ⁺¹/(k + 1), if k < −1.
 */
const ofScale = (reach: Reach, { power, log }: Scale, c?: Ball): Estimate => {
  const [{ K }, next] = [reach, Q.add(power, Q.ONE)];
  if (c === undefined && Q.sign(next) === 0) {
    const k = Q.add(log, Q.ONE);
    if (Q.sign(k) >= 0) throw notIntegrable();
    return { value: K.div(reach.at({ power: Q.ZERO, log: k }), K.constant(Q.neg(k))), error: K.zero };
  }
  const P = K.sub(K.constant(next), c ?? K.zero);
  if (!K.isKnownLess(K.zero, P)) throw notIntegrable();
  let [value, weight] = [K.zero, K.div(c ? K.pow(reach.end, P) : reach.at({ power: next, log: Q.ZERO }), P)];
  for (let k = log; ; k = Q.sub(k, Q.ONE)) {
    const term = Q.sign(k) === 0 ? weight : K.mul(weight, reach.at({ power: Q.ZERO, log: k }));
    if (Q.sign(k) < 0) return { value, error: term };
    value = K.add(value, term);
    if (Q.sign(k) === 0) return { value, error: K.zero };
    weight = K.div(K.mul(weight, K.constant(k)), P);
  }
};

class Total {
  value: Ball;
  error: Ball;

  constructor(private readonly R: Sums) {
    this.value = this.error = R.reach.K.zero;
  }

  /** Adds the integral of a function whose size is at most that of a remainder. The scale is positive. */
  bound(rest: Remainder | undefined, c?: Ball): void {
    if (rest === undefined) return;
    const { reach } = this.R;
    const { value, error } = ofScale(reach, rest, c);
    this.error = reach.K.widen(this.error, reach.K.mul(rest.value, reach.K.widen(value, error)));
  }

  sum({ terms, rest }: Sum, c?: Ball): void {
    const { reach, numbers } = this.R;
    const { K } = reach;
    for (const t of terms) {
      const [{ value, error }, factor] = [ofScale(reach, t, c), numbers.valueOf(t.value)];
      this.value = K.add(this.value, K.mul(factor, value));
      this.error = K.widen(this.error, K.mul(factor, error));
    }
    // A bound that is only known not to be integrable may hide a sum that is.
    if (
      terms.length === 0 &&
      rest &&
      Q.compare(rest.power, Q.neg(Q.ONE)) <= 0 &&
      !ifDefined(() => ofScale(reach, rest, c))
    )
      throw new Undecided("domain", "no bound on it is integrable.");
    this.bound(rest, c);
  }

  /**
   * With A/Φ′ = U + r, ∫ A·cos Φ = U·sin Φ − ∫ U′·sin Φ + ∫ r·Φ′·cos Φ, and likewise for the sine with the signs changed.
   * U must vanish at 0. Each step gains a power of h, and the last integral is only bounded.
   */
  wave({ phase, isSine, factor }: Block<Sum>): void {
    const [{ R }, { numbers: N, reach }] = [this, this.R];
    const { K } = reach;
    const derivative = (terms: readonly Summand[]): Sum => {
      const parts = terms.map(({ power, log, value }) =>
        [
          { power: Q.sub(power, Q.ONE), log, value: N.mul(value, N.constant(power)) },
          { power: Q.sub(power, Q.ONE), log: Q.sub(log, Q.ONE), value: N.mul(value, N.constant(Q.neg(log))) },
        ].filter((t) => !N.isKnownZero(t.value)),
      );
      return R.from(parts.reduce((a, b) => merged(N, a, b), []));
    };
    const atEnd = (terms: readonly Summand[]): Ball =>
      K.dot(
        terms.map((t) => N.valueOf(t.value)),
        terms.map((t) => reach.at(t)),
      );
    const [slope, angle] = [derivative(phase), atEnd(phase)];
    // The wave is cos(Φ − turns·π/2), and its antiderivative in Φ is a quarter of a turn further.
    const waves = [K.cos(angle), K.sin(angle), K.neg(K.cos(angle)), K.neg(K.sin(angle))];
    let A = factor;
    for (let step = 0; step < R.order && A.terms.length > 0; step++) {
      const { terms, rest } = R.div(A, slope);
      if (terms.some((t) => growthOf(t) >= 0))
        throw new Divergent("uncertified", "the integrand oscillates without dying down");
      this.bound(rest && reach.mul(rest, R.bound(slope)));
      const boundary = K.mul(atEnd(terms), waves[(step + (isSine ? 2 : 1)) % 4]);
      this.value = (step % 2 === 0 ? K.add : K.sub)(this.value, boundary);
      A = derivative(terms);
    }
    this.bound(R.bound(A));
  }

  block(block: Block<Sum>): void {
    const [{ R }, { exponent, phase, factor }] = [this, block];
    const isPower = exponent.every((t) => compareScales(t, LOGARITHM) === 0);
    const c = isPower && exponent.length > 0 ? R.numbers.valueOf(exponent[0].value) : undefined;
    if (isPower && phase.length === 0) return this.sum(factor, c);
    if (exponent.length === 0 && Q.sign(phase[0].power) < 0) return this.wave(block);
    const size = R.bound(factor);
    if (isPower || size === undefined) return this.bound(size, c);
    this.bound(R.reach.mul(size, R.bound(R.exponential(exponent, Q.sub(Q.neg(Q.ONE), size.power)))));
  }
}

/** A function that keeps its sign and is at least a multiple of 1/(hℓ) has no integral. */
const checkConvergence = ({ R, G, germ }: BoundedGerm): void => {
  const weight = (): Sum => R.from([summand(R.numbers.one, { power: Q.ONE, log: Q.ONE })]);
  const limit = ifDefined(() => G.limit(G.mul(germ, germOf(weight()))));
  if (
    typeof limit === "number" ? limit !== 0 : limit !== undefined && !R.reach.K.containsZero(R.numbers.valueOf(limit))
  )
    throw new Divergent("domain", "the integrand has a pole, or falls too slowly,");
};

/** ∫ f dh over the reach of R. The germ may have been made for a longer one. */
export const integrateGerm = (R: Sums, found: BoundedGerm): Estimate => {
  const total = new Total(R);
  try {
    for (const block of found.germ) total.block(block);
  } catch (error) {
    checkConvergence(found);
    throw error;
  }
  return total;
};
