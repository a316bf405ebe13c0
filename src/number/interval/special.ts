/**
 * Γ and its relatives on pairs, for positive points, by the formula of Euler and Maclaurin as in `ball/special/gamma.ts`.
 * Everything else fails, and is left to balls.
 */
import type { Kernel, SpecialKernel } from "../functions/kernel.js";
import { FAILED, type Pair, add, around, div, mul, of, plus, powInteger, size, sub } from "./pair.js";

/** B₂ₖ/(2k)! over that for k − 1, from k = 2 on, as exact quotients. */
// prettier-ignore
const RATIOS = [[-1, 60], [-1, 42], [-1, 40], [-5, 198], [-691, 27300], [-35, 1382], [-3617, 142800], [-219335, 8659098]];

/** From FAR + 2s on, those terms reach 60 bits. */
const FAR = 14;

export const specialOn = ({ log, exp, pi }: Pick<Kernel<Pair>, "log" | "exp" | "pi">): SpecialKernel<Pair> => {
  /** E(s, z). The last term is not added, but bounds the rest. */
  const correction = (s: number, z: Pair): Pair => {
    const step = div(of(1), mul(z, z));
    let [sum, term] = [of(0), div(of(1), of(12))];
    RATIOS.forEach(([n, d], j) => {
      sum = add(sum, term);
      term = div(mul(mul(term, step), of(n * (s + 2 * j + 1) * (s + 2 * j + 2))), of(d));
    });
    return around(sum.hi, sum.lo, sum.rad + size(term));
  };
  /** The first x + n that is far enough, and `first` combined with each x + j before it. */
  const shifted = (s: number, x: Pair, first: number, combine: (a: Pair, z: Pair) => Pair): readonly [Pair, Pair] => {
    let [z, total] = [x.hi > 0 && s < 1000 ? x : FAILED, of(first)];
    for (; z.hi < FAR + 2 * s; z = plus(z, 1)) total = combine(total, z);
    return [z, total];
  };
  const stirling = (z: Pair): Pair =>
    add(sub(mul(plus(z, -0.5), log(z)), z), add(mul(of(0.5), log(add(pi(), pi()))), div(correction(0, z), z)));
  const fails = (): Pair => FAILED;
  return {
    // Balls know the factorials exactly.
    gamma: (x) => {
      const [z, product] = shifted(0, Number.isInteger(x.hi) ? FAILED : x, 1, mul);
      return div(exp(stirling(z)), product);
    },
    lgamma: (x) => {
      const [z, product] = shifted(0, x, 1, mul);
      return sub(stirling(z), log(product));
    },
    digamma: (x) => {
      const [z, sum] = shifted(1, x, 0, (a, w) => add(a, div(of(1), w)));
      return sub(sub(log(z), div(plus(div(correction(1, z), z), 0.5), z)), sum);
    },
    zeta: (s, x) => {
      const power = (w: Pair): Pair => powInteger(div(of(1), w), s);
      const [z, sum] = shifted(s, x, 0, (a, w) => add(a, power(w)));
      return add(sum, mul(power(z), plus(add(div(z, of(s - 1)), div(mul(of(s), correction(s, z)), z)), 0.5)));
    },
    erfc: fails,
    lambertw: fails,
    airy: fails,
    bessel: fails,
  };
};
