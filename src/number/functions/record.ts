/**
 * What the library knows of a function of one argument. Evaluators read these facts and never a function's name.
 *
 * Every fact is required. `null` states that there is none, or that none is claimed, and where it is a claim about the
 * function (no edges, no singular points) proofs rest on it like on any other.
 */
import type { Algebra, CoreFunctionName, SpecialFunctionName } from "../algebra.js";
import type { ComplexKernel } from "../complex/kernel.js";
import type { Complex } from "../complex/value.js";
import type { TaylorRule } from "../domain.js";
import type { Enclosing } from "../enclosing.js";
import type { Fraction } from "../fraction.js";
import type { KernelFormula } from "./kernel.js";

/** A function of one argument, written once for every algebra. */
export type Formula = <A>(K: Algebra<A>, x: A) => A;

/** A function that is in no list and so carries its record, such as a Bessel function of one order. */
export interface Unlisted {
  readonly record: () => FunctionRecord;
  /** Its name in messages. Different functions have different names. */
  readonly toString: () => string;
  /** The text of a call. */
  readonly call: (argument: string) => string;
}

export type ListedName = CoreFunctionName | SpecialFunctionName;

/** Any function of one argument. `recordOf` gives its record. */
export type FunctionName = ListedName | Unlisted;

export interface FunctionRecord {
  readonly value: {
    /** In binary64, to a few last places. Outside the domain it is not finite. */
    readonly real: (x: number) => number;
    /** The principal branch, in binary64. */
    readonly complex: (c: ComplexKernel, z: Complex) => Complex;
    /** A whole x and the whole f(x), which every domain then knows. */
    readonly exact: readonly [number, number] | null;
    /** f(x) for an x in the domain, if that is rational. With `null`, only `exact` is known. */
    readonly rational: ((x: Fraction) => Fraction | undefined) | null;
  };
  readonly kernel: {
    /** Encloses f(x) for a point x in the domain, other than that of `exact`. It must not cancel. */
    readonly at: KernelFormula;
    /**
     * Whether `at` also holds for a narrow enclosure, and passes its radius on without overestimating it.
     * With "positive" it holds for a positive one, and may lose a few bits.
     */
    readonly passesRadius: boolean | "positive";
  };
  /** f is analytic at every real number strictly between the edges, other than the singular points. */
  readonly domain: { readonly edges: Edges | null; readonly singular: Singular | null };
  readonly range: {
    /** Monotone means on every interval within the domain, so between poles. Any other function gives a rule. */
    readonly shape: "increasing" | "decreasing" | RangeRule;
    /** Encloses a number that |f| never exceeds. */
    readonly bound: (<A>(K: Algebra<A>) => A) | null;
    /** The limits at −∞ and +∞, rounded to nearest. There is none where f oscillates, or past an edge. */
    readonly limits: readonly [number | null, number | null];
    /** From this size of x on, f(x) stays strictly between the same two neighbours in binary64, infinity included. */
    readonly saturation: number | null;
  };
  readonly derivative: Slope | TaylorCoefficients | Kink | Step;
  readonly growth: {
    /** For an entire function, a bound on all its derivatives at every member of v. */
    readonly majorant: (<A>(K: Enclosing<A>, v: A) => Majorant<A>) | null;
    /** Whether f(x)/x lies in [1/2, 2] for 0 < |x| ≤ 1/2. */
    readonly likeIdentity: boolean;
    /** Where |f(x)| lies between a quarter of exp|x| and all of it: for x ≥ 1, or for |x| ≥ 1. */
    readonly likeExp: "right" | "both" | null;
  };
  readonly form: ClosedForm | null;
  /**
   * f in terms of other functions, for an argument that tends to an edge or a singular point (`near`), or to infinity
   * (`far`). A closed form, a kink and a quotient need none. Where one is missing, f is not expanded.
   */
  readonly identities: { readonly near?: Identity; readonly far?: Identity } | null;
}

/** f(x), where `sign` is that of the limit of x. It holds wherever x has that sign and both sides are defined. */
export type Identity = <A>(K: AsymptoticAlgebra<A>, x: A, sign: number) => A;

/** Coefficient k of a series, from those before it. */
export type Sequence = (k: number, before: readonly Fraction[]) => Fraction;

/** Functions that are expanded at a point where they may be singular. */
export interface AsymptoticAlgebra<A> extends Algebra<A> {
  /** The sine or the cosine of an x that tends to infinity. */
  readonly wave: (x: A, isSine: boolean) => A;
  /**
   * A function with the asymptotic series Σ cₖuᵏ as u falls to 0. For 0 < u ≤ 1/4 and n ≥ `from`, the sum of n terms errs by
   * at most twice the next term. That is Infinity where no such bound is claimed.
   */
  readonly series: (coefficient: Sequence, u: A, from: number) => A;
}

/** The ends of the real domain, of which `hi` may be infinite. f has a value at a finite end unless it is `open`. */
export interface Edges {
  readonly lo: number;
  readonly hi: number;
  readonly open: boolean;
  /** The lower end, where it is irrational. `lo` is then the binary64 just below it. */
  readonly exactLo: (<A>(K: Algebra<A>) => A) | null;
}

export type Singular =
  /** f is continuous at this binary64 number, but not analytic. */
  | { readonly kind: "point"; readonly at: number }
  /** f is a quotient of two entire functions, and has no value where the denominator vanishes. */
  | { readonly kind: "poles"; readonly numerator: Formula; readonly denominator: Formula }
  /**
   * f has no value at 0, −1, −2, …, where it has a pole or a logarithm. For x < 1 it equals `reflection`, which shows
   * the singularity in core functions of x, and applies others only to 1 − x.
   */
  | { readonly kind: "reflected"; readonly reflection: Formula }
  /** f has a value at 0, or at every whole number, but is not continuous there. Its derivative is a `Step`. */
  | { readonly kind: "jumps"; readonly at: "zero" | "integers" };

/** What a rule for a range may ask of its domain. An end of an unbounded set is a point, where f has its limit. */
export interface AtPoints<A> {
  /** The two ends, which are one object for a point and for a ball without bounds. */
  readonly ends: (a: A) => readonly [A, A];
  /** Encloses the function itself at a point. */
  readonly value: (x: A) => A;
  readonly sinCos: (x: A) => readonly [A, A];
  /** Encloses any function at a point of its domain, to some 40 bits. */
  readonly roughly: (f: FunctionRecord, x: A) => A;
}

/** Encloses f over a set within its domain, which may be unbounded. The result is cut to `bound` afterwards. */
export type RangeRule = <A>(K: Enclosing<A>, P: AtPoints<A>, a: A) => A;

/** f solves a differential equation, so its series costs a product or two. */
export interface Slope {
  readonly kind: "slope";
  /** f′(x) from x, y = f(x) and the partner's value z. It fails, or divides by zero, wherever f is not analytic. */
  readonly rule: <A>(K: Algebra<A>, x: A, y: A, z: A) => A;
  /** Whether `rule` gives 1/f′(x). A series then divides once rather than inverting and multiplying. */
  readonly reciprocal: boolean;
  /** A function that the slope reads. If that has a partner too, it is f, and series make the two together. */
  readonly partner: FunctionName | null;
  /** f′ at a number, where `rule` would cancel. */
  readonly stable: Formula | null;
}

/** f solves no differential equation that is regular on its whole domain. Its series costs a product for each degree. */
export interface TaylorCoefficients {
  readonly kind: "taylor";
  /** Call it through `taylorAt`, which lets a domain of duals or models answer for itself. */
  readonly coefficients: TaylorRule;
  /** f′(x) from x and y = f(x), in other functions. It may be 0/0 where the differential equation is singular. */
  readonly slope: <A>(K: Algebra<A>, x: A, y: A) => A;
  /**
   * f(x) is the mean of this over u in [0, 1], and it uses only functions that have a slope. So a convex bound that
   * holds of it for every such u holds of f. Without one, `slope` must be defined wherever f is analytic.
   */
  readonly integrand: (<A>(K: Algebra<A>, u: A, x: A) => A) | null;
  /** |f′| is at most this on the whole line. */
  readonly steepest: number | null;
}

/** f(x) is left·x for x ≤ 0 and right·x for x ≥ 0. Off the real line it is nowhere analytic. */
export interface Kink {
  readonly kind: "kink";
  readonly left: -1 | 0 | 1;
  readonly right: -1 | 1;
}

/** f is constant between its jumps, which `singular` lists. It has no meaning off the real line. */
export interface Step {
  readonly kind: "step";
}

/**
 * As a series in h, f(v + h) is at most (size + linear·h)·exp(rate·h + square·h²), coefficient by coefficient. Where
 * `linear` and `square` are zero, that says |f⁽ⁿ⁾(v)| ≤ size·rateⁿ.
 */
export interface Majorant<A> {
  readonly size: A;
  readonly linear: A;
  readonly rate: A;
  readonly square: A;
}

/** f is the real root x^(1/degree), baseˣ, or the logarithm to the base, and obeys the laws of those. */
export type ClosedForm =
  | { readonly kind: "root"; readonly degree: number }
  | { readonly kind: "exponential" | "logarithm"; readonly base: 2 | 10 | "e" };
