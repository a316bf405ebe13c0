/**
 * Germs: functions of h on some interval (0, δ], as sums of blocks exp(E)·cos(Φ)·F and exp(E)·sin(Φ)·F.
 *
 * E and Φ are finite sums of terms that tend to infinity, and are empty for most functions. The factor F is an expansion
 * in the scale hᵖ·ℓᵏ. There are two kinds of factor, a lazy series and a finite sum with a proved remainder, and all that
 * is known of poles, branch points and cancellation is written once for both. Every rule is an identity.
 */
import { CotensorError } from "../common/error.js";
import type { Formula, Sequence } from "../number/functions/record.js";
import type { Numbers, Recorded } from "./numbers.js";
import { type Summand, merged, opposite, summand } from "./scale.js";

/** The arithmetic of one kind of factor. */
export interface Factors<F> {
  readonly numbers: Numbers;
  readonly from: (terms: readonly Summand[]) => F;
  readonly add: (a: F, b: F) => F;
  readonly mul: (a: F, b: F) => F;
  readonly div: (a: F, b: F) => F;
  /** The value, if the factor is plainly a constant. */
  readonly constantOf: (a: F) => Recorded | undefined;
  /** A term t for which a/t stays between two positive numbers near 0. There is none for 0. It may throw `Undecided`. */
  readonly leading: (a: F) => Summand | undefined;
  /** The sign that a has throughout, if it is known to keep one. */
  readonly sign: (a: F) => number | undefined;
  /** The terms that tend to infinity and the rest, if that is known to be bounded. */
  readonly split: (a: F) => { readonly large: readonly Summand[]; readonly bounded: F } | undefined;
  /** The limit of a bounded factor, if it is known to have one. */
  readonly limit: (a: F) => Recorded | undefined;
  /** f(a), for a bounded a and an f that is analytic at its limit. */
  readonly compose: (f: Formula, a: F) => F;
  /** As `series` of an `AsymptoticAlgebra`. */
  readonly series: (coefficient: Sequence, u: F, from: number) => F;
  /** Some function with values from lo to hi. A kind of factor that has no remainder throws the `refusal`. */
  readonly between: (lo: number, hi: number, refusal: () => CotensorError) => F;
  /** exp(E) as a factor, which at best is a remainder. */
  readonly exponential: (exponent: readonly Summand[]) => F;
}

export interface Block<F> {
  readonly exponent: readonly Summand[];
  /** Its first coefficient is positive. Without a phase the block is a cosine. */
  readonly phase: readonly Summand[];
  readonly isSine: boolean;
  readonly factor: F;
}

/** No two blocks differ in their factors alone. */
export type Germ<F> = readonly Block<F>[];

/** The formula has no real value on this side of the point. */
export class NotReal extends CotensorError {}

/** The function has no expansion in powers and logarithms. */
export class Essential extends CotensorError {}

export const essential = (how: string): CotensorError =>
  new Essential(
    "domain",
    `a part of the function has an essential singularity, where it ${how}. That has no series in powers and logarithms.`,
  );

export const oscillates = (): CotensorError => essential("oscillates without end");

/** A product with more blocks, as a high power of a sum of waves has, is refused. */
const MOST_BLOCKS = 200;

export const germOf = <F>(factor: F, exponent: readonly Summand[] = []): Germ<F> => [
  { exponent, phase: [], isSine: false, factor },
];

/** Sums and products of germs, and the ways back from a germ to a factor. */
export class Germs<F> {
  readonly #N: Numbers;

  constructor(readonly factors: Factors<F>) {
    this.#N = factors.numbers;
  }

  constant(c: Recorded): F {
    return this.factors.from(this.#N.isProvedZero(c) ? [] : [summand(c)]);
  }

  scaled(a: F, c: number): F {
    return c === 1 ? a : this.factors.mul(a, this.constant(this.#N.constant(c)));
  }

  /** E + sign·E′, for exponents or phases. */
  combine(a: readonly Summand[], sign: number, b: readonly Summand[]): readonly Summand[] {
    return b.length === 0 ? a : merged(this.#N, a, sign < 0 ? opposite(this.#N, b) : b, this.#N.isZero);
  }

  /** 1 if exp(E) tends to infinity, −1 if it tends to 0, and 0 if E is empty or only turns it. */
  direction(exponent: readonly Summand[]): number {
    return exponent.length === 0 ? 0 : this.#N.sign(exponent[0].value);
  }

  /** The block as a germ, with its phase made positive. */
  wave(block: Block<F>): Germ<F> {
    const { phase, isSine, factor } = block;
    if (phase.length === 0) return isSine ? [] : [block];
    if (this.direction(phase) >= 0) return [block];
    return [{ ...block, phase: opposite(this.#N, phase), factor: this.scaled(factor, isSine ? -1 : 1) }];
  }

  sum(blocks: readonly Block<F>[]): Germ<F> {
    const sum: Block<F>[] = [];
    const agree = (a: readonly Summand[], b: readonly Summand[]): boolean => this.combine(a, -1, b).length === 0;
    for (const b of blocks) {
      const k = sum.findIndex((a) => a.isSine === b.isSine && agree(a.exponent, b.exponent) && agree(a.phase, b.phase));
      if (k < 0) sum.push(b);
      else sum[k] = { ...b, factor: this.factors.add(sum[k].factor, b.factor) };
    }
    if (sum.length > MOST_BLOCKS) throw essential("is a sum of very many exponentials or waves");
    return sum.filter(({ exponent, phase, factor }) => {
      const c = sum.length > 1 || exponent.length + phase.length > 0 ? this.factors.constantOf(factor) : undefined;
      return c === undefined || !this.#N.isProvedZero(c);
    });
  }

  mul(a: Germ<F>, b: Germ<F>): Germ<F> {
    return this.sum(a.flatMap((p) => b.flatMap((q) => this.#product(p, q))));
  }

  /** A product of two waves is half the sum or the difference of those of Φ + Ψ and Φ − Ψ. */
  #product(p: Block<F>, q: Block<F>): Germ<F> {
    const [exponent, factor] = [this.combine(p.exponent, 1, q.exponent), this.factors.mul(p.factor, q.factor)];
    if (p.phase.length === 0 || q.phase.length === 0) return [{ ...(p.phase.length === 0 ? q : p), exponent, factor }];
    const part = (sign: number, weight: number): Germ<F> => {
      const phase = this.combine(p.phase, sign, q.phase);
      return this.wave({ exponent, phase, isSine: p.isSine !== q.isSine, factor: this.scaled(factor, weight) });
    };
    return [...part(1, p.isSine && q.isSine ? -0.5 : 0.5), ...part(-1, q.isSine && !p.isSine ? -0.5 : 0.5)];
  }

  /** The germ over exp(E), as a factor. */
  over(a: Germ<F>, exponent: readonly Summand[]): F {
    const R = this.factors;
    const parts = a.map((block) => {
      const left = this.combine(block.exponent, -1, exponent);
      const factor = left.length === 0 ? block.factor : R.mul(block.factor, R.exponential(left));
      return block.phase.length === 0 ? factor : R.mul(factor, R.between(-1, 1, oscillates));
    });
    return parts.length === 0 ? R.from([]) : parts.reduce(R.add);
  }

  /** The germ as exp(E)·F, for the largest of its exponentials. */
  dominant(a: Germ<F>): Pick<Block<F>, "exponent" | "factor"> {
    const exponent = a
      .map((block) => block.exponent)
      .reduce((best, E) => (this.direction(this.combine(E, -1, best)) > 0 ? E : best), a[0]?.exponent ?? []);
    return { exponent, factor: this.over(a, exponent) };
  }
}
