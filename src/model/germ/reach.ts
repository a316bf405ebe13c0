/** The interval (0, δ] on which a germ is bounded, and the arithmetic of remainders there. */
import { CotensorError } from "../../common/error.js";
import type { Ball } from "../../number/ball.js";
import type { Enclosing } from "../../number/enclosing.js";
import * as Q from "../../number/fraction.js";
import { type Scale, type Summand, compareScales, growthOf, ratio, summand, times } from "../../singular/scale.js";

/** The scale times some function of h whose values lie in the ball. Where one is left out, it is 0. */
export type Remainder = Summand<Ball>;

export class Reach {
  readonly #known = new Map<string, Ball>();
  #logarithm?: Ball;

  /** δ is a positive member of `end`, and all that is said holds for each such δ. */
  constructor(
    readonly K: Enclosing<Ball>,
    readonly end: Ball,
  ) {}

  /** ℓ at δ, which is its least value. Logarithms are used only where that is at least 1. */
  logarithm(): Ball {
    const { K } = this;
    if (K.isKnownAtMost(K.one, (this.#logarithm ??= K.neg(K.log(this.end))))) return this.#logarithm;
    throw new CotensorError("domain", "a logarithm is expanded only near its singular point.");
  }

  /** The value of a scale at δ. */
  at({ power, log }: Scale): Ball {
    const { K } = this;
    const value = K.pow(this.end, K.constant(power));
    return Q.sign(log) === 0 ? value : K.mul(value, K.pow(this.logarithm(), K.constant(log)));
  }

  /** Contains the values of a scale that tends to 0. hᵖ·ℓᵏ rises with h while ℓ ≥ k/p, and there is (k/(e·p))ᵏ. */
  #range(scale: Scale): Ball {
    const [{ K }, key] = [this, `${scale.power} ${scale.log}`];
    let range = this.#known.get(key);
    if (range !== undefined) return range;
    const turn = Q.sign(scale.log) > 0 ? K.constant(Q.div(scale.log, scale.power)) : undefined;
    const isRising = turn === undefined || K.isKnownAtMost(turn, this.logarithm());
    range = K.hull(K.zero, isRising ? this.at(scale) : K.pow(K.div(turn, K.exp(K.one)), K.constant(scale.log)));
    this.#known.set(key, range);
    return range;
  }

  /** Contains the values of a remainder, which must be bounded. */
  values(r: Remainder | undefined): Ball {
    if (r === undefined) return this.K.zero;
    if (growthOf(r) > 0) throw new CotensorError("domain", "the function may be unbounded.");
    return growthOf(r) === 0 ? r.value : this.K.mul(r.value, this.#range(r));
  }

  /** The sum, at the larger of the two scales. */
  add(a: Remainder | undefined, b: Remainder | undefined): Remainder | undefined {
    if (a === undefined || b === undefined) return a ?? b;
    if (compareScales(a, b) > 0) return this.add(b, a);
    return summand(this.K.add(a.value, this.values(summand(b.value, ratio(b, a)))), a);
  }

  mul(a: Remainder, b: Remainder | undefined): Remainder | undefined {
    return b && summand(this.K.mul(a.value, b.value), times(a, b));
  }
}
