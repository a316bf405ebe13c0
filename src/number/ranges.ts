/** The range of each elementary function over a set, from its values at points and from where it turns. */
import { CotensorError } from "../common/error.js";
import { FUNCTION_NAMES, type FunctionName, type Functions } from "./algebra.js";
import { ELEMENTARY, checkRealDomain } from "./elementary.js";
import type { Enclosing } from "./enclosing.js";

type Derived = FunctionName | "pow" | "atan2";

/** A domain of enclosures before it has functions. */
export type Sets<A> = Omit<Enclosing<A>, Derived>;

/** Enclosures of values at points. An end of an unbounded set counts as a point, where the value is the limit. */
export interface Points<A> {
  /** The two ends, which are one object for a point. */
  readonly ends: (a: A) => readonly [A, A];
  readonly value: (name: FunctionName, x: A) => A;
  readonly sinCos: (x: A) => readonly [A, A];
  /** Off both axes. */
  readonly angle: (y: A, x: A) => A;
  /** For a > 0. */
  readonly power: (a: A, b: A) => A;
  /** The one member, if it is whole. A large one may be replaced by any unsafe number. */
  readonly whole: (a: A) => { readonly value: number; readonly odd: boolean } | undefined;
  /** The range over a set within the function's domain, where there is a quicker way to it than by the ends. */
  readonly shortcut: (name: FunctionName, a: A) => A | undefined;
}

export const withFunctions = <A>(K: Sets<A>, P: Points<A>): Enclosing<A> => {
  const { zero, one } = K;
  const unit = K.hull(K.neg(one), one);
  const clamp = (a: A): A => K.intersect(a, unit) ?? a;
  const refuse = (message: string): CotensorError => new CotensorError("domain", message);

  const abs = (a: A): A => {
    if (K.isKnownAtMost(zero, a)) return a;
    if (K.isKnownAtMost(a, zero)) return K.neg(a);
    const [lo, hi] = P.ends(a);
    return K.hull(K.hull(zero, K.neg(lo)), hi);
  };

  const monotone = (name: FunctionName, a: A): A => {
    const [lo, hi] = P.ends(a);
    return lo === hi ? P.value(name, lo) : K.hull(P.value(name, lo), P.value(name, hi));
  };

  /**
   * The slope of sin or cos changes sign every π. So over at most π, a turn inside shows as strictly opposite slopes at
   * the ends. Over at most 2π, strictly opposite slopes mean exactly one turn.
   */
  const wave = (cosine: boolean, a: A): A => {
    if (!K.isFinite(a)) return unit;
    const [lo, hi] = P.ends(a);
    const width = K.sub(hi, lo);
    const short = K.isKnownAtMost(width, K.pi());
    if (!short && !K.isKnownAtMost(width, K.scale2(K.pi(), 1))) return unit;
    const [s, c] = P.sinCos(lo);
    if (lo === hi) return clamp(cosine ? c : s);
    const [t, d] = P.sinCos(hi);
    const values = clamp(cosine ? K.hull(c, d) : K.hull(s, t));
    const [first, last] = cosine ? [K.neg(s), K.neg(t)] : [c, d];
    if (short) {
      const top = K.isKnownAtMost(first, zero) || K.isKnownAtMost(zero, last) ? values : K.hull(values, one);
      return K.isKnownAtMost(zero, first) || K.isKnownAtMost(last, zero) ? top : K.hull(top, K.neg(one));
    }
    if (K.isKnownLess(zero, first) && K.isKnownLess(last, zero)) return K.hull(values, one);
    return K.isKnownLess(first, zero) && K.isKnownLess(zero, last) ? K.hull(values, K.neg(one)) : unit;
  };

  const tan = (a: A): A => {
    if (K.containsZero(P.shortcut("cos", a) ?? wave(true, a)))
      throw refuse(`tan: the argument is ${K.show(a)}, which may hold a pole.`);
    return monotone("tan", a);
  };

  /**
   * sinc is even. On x > 0 it turns at the xₖ = kπ + atan xₖ ∈ (kπ, kπ + π/2) for k ≥ 1, where it is
   * (−1)ᵏ/√(1 + xₖ²). These shrink, so only the first two in the set count. With lo/π known to 1/4, five k cover them.
   */
  const sinc = (a: A): A => {
    const x = abs(a);
    const [lo, hi] = P.ends(x);
    if (lo === hi && K.isFinite(x)) return clamp(P.value("sinc", lo));
    if (K.isKnownLess(x, K.constant(4))) return clamp(monotone("sinc", x));
    if (!K.isFinite(lo)) return unit;
    const periods = K.div(lo, K.pi());
    if (!K.isKnownLess(K.radius(periods), K.constant(0.125)) || !K.isKnownLess(periods, K.constant(1e14)))
      return K.div(wave(false, x), K.isFinite(x) ? x : lo);
    let range = K.hull(P.value("sinc", lo), K.isFinite(hi) ? P.value("sinc", hi) : zero);
    const first = Math.max(Math.floor(K.toNumber(periods)) - 1, 1);
    for (let k = first; k < first + 5; k++) {
      const base = K.mul(K.constant(k), K.pi());
      let turn = K.hull(base, K.add(base, K.constant(2)));
      // Each step keeps xₖ and gains over four bits.
      for (let step = 0; step < Math.min(K.bits / 4, 40) && K.intersect(turn, x) !== undefined; step++)
        turn = K.add(base, monotone("atan", turn));
      if (K.intersect(turn, x) === undefined) continue;
      // The slope vanishes at xₖ and |sinc″| ≤ 1/3, so the value there is within r² of that at the midpoint.
      const near = K.widen(P.value("sinc", K.midpoint(turn)), K.powInteger(K.radius(turn), 2));
      const closed = K.div(K.constant(k % 2 === 0 ? 1 : -1), monotone("sqrt", K.add(one, K.powInteger(turn, 2))));
      range = K.hull(range, K.intersect(near, closed) ?? near);
    }
    return clamp(range);
  };

  const rule = (name: FunctionName): ((a: A) => A) => {
    switch (name) {
      case "abs":
        return abs;
      case "sin":
      case "cos":
        return (a) => wave(name === "cos", a);
      case "tan":
        return tan;
      case "sinc":
        return sinc;
      case "cosh":
        return (a) => {
          const y = monotone(name, abs(a));
          return K.isFinite(y) ? (K.intersect(y, K.hull(one, K.upper(y))) ?? y) : y;
        };
      case "tanh":
      case "erf":
        return (a) => clamp(monotone(name, a));
      default:
        return (a) => monotone(name, a);
    }
  };

  const checked = (name: FunctionName): ((a: A) => A) => {
    const { domain } = ELEMENTARY[name];
    const range = rule(name);
    if (domain === undefined) return (a) => P.shortcut(name, a) ?? range(a);
    const precedes = domain.open ? K.isKnownLess : K.isKnownAtMost;
    const [lo, hi] = [K.constant(domain.lo), domain.hi === Infinity ? undefined : K.constant(domain.hi)];
    return (a) => {
      if (!precedes(lo, a) || (hi !== undefined && !precedes(a, hi)))
        checkRealDomain(
          name,
          () => -1,
          () => K.show(a),
        );
      return P.shortcut(name, a) ?? range(a);
    };
  };

  /** The hull of f at the corners of a box. */
  const corners = (f: (x: A, y: A) => A, a: A, b: A): A => {
    const [[aLo, aHi], [bLo, bHi]] = [P.ends(a), P.ends(b)];
    const side = (x: A): A => (bLo === bHi ? f(x, bLo) : K.hull(f(x, bLo), f(x, bHi)));
    return aLo === aHi ? side(aLo) : K.hull(side(aLo), side(aHi));
  };

  /** xʸ is monotone in each argument while the other is fixed. */
  const pow = (a: A, b: A): A => {
    const n = P.whole(b);
    if (n !== undefined && Number.isSafeInteger(n.value)) return K.powInteger(a, n.value);
    const power = (x: A, y: A): A =>
      K.isKnownZero(x) ? zero : K.equals(x, one) || K.isKnownZero(y) ? one : P.power(x, y);
    if (K.containsZero(a) && !K.isKnownLess(zero, b))
      throw refuse(`the base of (${K.show(a)})^(${K.show(b)}) may be zero, so the exponent must be positive.`);
    if (n !== undefined) {
      const signed = (x: A, y: A): A =>
        n.odd && K.isKnownLess(x, zero) ? K.neg(power(K.neg(x), y)) : power(abs(x), y);
      return corners(signed, n.odd ? a : abs(a), b);
    }
    if (!K.isKnownAtMost(zero, a))
      throw refuse(
        `the base of (${K.show(a)})^(${K.show(b)}) may be negative, so the exponent must be a whole number.`,
      );
    const rising = K.isKnownAtMost(zero, b);
    if (!rising && !K.isKnownAtMost(b, zero)) return corners(power, a, b);
    // The sign of b says at which end of a the least value lies, and that end's side of 1 says at which end of b.
    const [[aLo, aHi], [bLo, bHi]] = [P.ends(a), P.ends(b)];
    if (aLo === aHi && bLo === bHi) return power(a, b);
    const [x, y] = rising ? [aLo, aHi] : [aHi, aLo];
    return K.hull(power(x, K.isKnownLess(x, one) ? bHi : bLo), power(y, K.isKnownLess(y, one) ? bLo : bHi));
  };

  /** A box that misses the origin and does not cross the negative x-axis has its extreme angles at corners. */
  const atan2 = (y: A, x: A): A => {
    if (K.containsZero(y) && K.containsZero(x))
      throw refuse(`atan2: the point (${K.show(x)}, ${K.show(y)}) may be the origin, which has no angle.`);
    const crosses = K.containsZero(y) && !K.isKnownAtMost(zero, y) && K.isKnownLess(x, zero);
    if (crosses) return K.hull(K.neg(K.pi()), K.pi());
    const angle = (v: A, u: A): A => {
      if (K.isKnownZero(v)) return K.isKnownLess(u, zero) ? K.pi() : zero;
      if (K.isKnownZero(u)) return K.scale2(K.isKnownLess(v, zero) ? K.neg(K.pi()) : K.pi(), -1);
      return P.angle(v, u);
    };
    return corners(angle, y, x);
  };

  const functions = Object.fromEntries(FUNCTION_NAMES.map((name) => [name, checked(name)]));
  return { ...K, ...(functions as Functions<A>), pow, atan2 };
};
