/** Enclosures of a recorded function and of its partial derivatives over a box, each step computed at most once. */
import { hasCode } from "../common/error.js";
import { twoTo } from "../number/fraction/binary64.js";
import type { Enclosing } from "../number/enclosing.js";
import type { Fraction } from "../number/fraction.js";
import { FUNCTIONS } from "../number/functions/index.js";
import type { TaylorCoefficients } from "../number/functions/record.js";
import { exactValueAt } from "./exact.js";
import { type Step, perform } from "./program.js";

/** One real number: an enclosure, and the number itself unless the enclosure is a point. */
export interface End<A> {
  readonly value: A;
  readonly exact?: Fraction | Step;
}

/** All reals between two ends, which are one object for a single number. */
export interface Span<A> {
  readonly lo: End<A>;
  readonly hi: End<A>;
}

export const spanAt = <A>(end: End<A>): Span<A> => ({ lo: end, hi: end });

export const hullOf = <A>(K: Enclosing<A>, { lo, hi }: Span<A>): A =>
  lo === hi ? lo.value : K.hull(lo.value, hi.value);

/** What all boxes of one program share in one domain. */
export class Evaluator<A> {
  /** The values of the steps without variables. */
  readonly constants: (A | undefined)[] = [];
  /** Contains every number from 1 up. */
  readonly large: A;
  readonly whole: A;

  constructor(
    readonly K: Enclosing<A>,
    readonly partial: (f: Step, i: number) => Step | undefined,
  ) {
    this.large = K.hull(K.one, K.scale2(K.one, twoTo(52)));
    this.whole = K.hull(K.neg(this.large), this.large);
  }

  on(box: readonly Span<A>[]): BoxValues<A> {
    return new BoxValues(this, box);
  }
}

export class BoxValues<A> {
  readonly #values: (A | undefined)[];

  constructor(
    private readonly shared: Evaluator<A>,
    private readonly box: readonly Span<A>[],
    known: readonly (A | undefined)[] = shared.constants,
  ) {
    this.#values = known.slice();
  }

  /** Contains f on the box. It throws a `domain` error unless f is proved to be defined on all of it. */
  value(f: Step): A {
    return this.#values[f.id] ?? this.#run(f, true);
  }

  /** Contains the divided differences of f along coordinate i. It may be unbounded. `value(f)` must have succeeded. */
  slope(f: Step, i: number): A {
    const d = this.shared.partial(f, i);
    return d === undefined ? this.shared.K.zero : (this.#values[d.id] ?? this.#run(d, false));
  }

  /** Contains ∂ᵢ∂ⱼf, if `isSmooth(f)`. */
  curvature(f: Step, i: number, j: number): A {
    const d = this.shared.partial(f, i);
    return d === undefined ? this.shared.K.zero : this.slope(d, j);
  }

  /** True only if f is analytic at every point of the box. `value(f)` must have succeeded. */
  isSmooth(f: Step): boolean {
    const { K } = this.shared;
    return f.plan.every(({ op, operands: [a, b], degree }) => {
      if (degree === 0 || a === undefined) return true;
      const x = this.value(a);
      if (op === "abs" || op === "sqrt" || op === "cbrt" || op === "pow") return !K.containsZero(x);
      if (op === "asin" || op === "acos") return K.isKnownLess(K.abs(x), K.one);
      if (op === "acosh") return K.isKnownLess(K.one, x);
      return op !== "atan2" || this.#missesCut(x, this.value(b));
    });
  }

  #missesCut(y: A, x: A): boolean {
    const { K } = this.shared;
    return !K.containsZero(y) || K.isKnownLess(K.zero, x);
  }

  #run(f: Step, strict: boolean): A {
    const values = this.#values;
    for (const step of f.plan) {
      if (values[step.id] !== undefined) continue;
      try {
        values[step.id] = this.#compute(step);
        if (step.degree === 0) this.shared.constants[step.id] = values[step.id];
      } catch (error) {
        if (!hasCode(error, "domain")) throw error;
        if (strict && !this.#tighten(step)) throw error;
        values[step.id] = strict ? this.#compute(step) : this.shared.whole;
      }
    }
    return values[f.id] as A;
  }

  #compute(step: Step): A {
    const { K, whole, large } = this.shared;
    const { operands } = step;
    const a = (operands.length > 0 ? this.#values[operands[0].id] : K.zero) as A;
    const b = (operands.length > 1 ? this.#values[operands[1].id] : K.zero) as A;
    switch (step.op) {
      case "variable":
        return hullOf(K, this.box[step.n]);
      case "sign":
        if (K.isKnownAtMost(K.zero, a)) return K.one;
        return K.isKnownAtMost(a, K.zero) ? K.neg(K.one) : K.hull(K.neg(K.one), K.one);
      case "steep":
        if (!K.containsZero(a)) return K.div(K.one, a);
        if (K.isKnownZero(a) || !K.isFinite(a)) return whole;
        if (K.isKnownAtMost(K.zero, a)) return K.div(large, K.upper(a));
        return K.isKnownAtMost(a, K.zero) ? K.div(large, K.lower(a)) : whole;
      case "jump":
        return this.#missesCut(a, b) ? K.zero : whole;
      case "sincTerm":
        return K.isFinite(a) ? (FUNCTIONS.sinc.derivative as TaylorCoefficients).coefficients(K, a)(step.n) : whole;
      default:
        return perform(K, step, a, b);
    }
  }

  /**
   * An argument g may reach the edge of a closed domain, as x − x² does under a square root, and then no subdivision
   * keeps its enclosure inside. Along a coordinate in which g is monotone, its extremes lie on the two faces, where
   * its value may be known exactly. Returns whether the step is worth a second try.
   */
  #tighten({ op, operands: [g] }: Step): boolean {
    const { K } = this.shared;
    if (!["sqrt", "pow", "asin", "acos", "acosh"].includes(op)) return false;
    // Slopes forgive a failed step, so they are taken on a copy: a later step of f must not pass for defined.
    const copy = new BoxValues(this.shared, this.box, this.#values);
    const directions = this.box.map(({ lo, hi }, i) => {
      const slope = lo === hi ? K.zero : copy.slope(g, i);
      return K.isKnownAtMost(K.zero, slope) ? 1 : K.isKnownAtMost(slope, K.zero) ? -1 : 0;
    });
    const extreme = (way: number): A => {
      const face = this.box.map((span, i) => {
        return directions[i] === 0 ? span : spanAt(directions[i] === way ? span.hi : span.lo);
      });
      const exact = exactValueAt(
        g,
        face.map(({ lo, hi }) => (lo === hi ? (lo.exact ?? K.bounds(lo.value)[0]) : undefined)),
      );
      return exact === undefined ? this.shared.on(face).value(g) : K.constant(exact);
    };
    this.#values[g.id] = K.intersect(this.value(g), K.hull(extreme(-1), extreme(1)));
    return true;
  }
}
