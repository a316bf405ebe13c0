/**
 * The range forms of Hormann, Yap and Zhang (CASC 2023), behind one interface.
 *
 * An interval is x = m + rt with −1 ≤ t ≤ 1. A form reads derivatives in t, each times a weight of its own, and bounds
 * f and df/dt. Every form is f = g + R, with the range of the polynomial g found exactly or to within the bound on R.
 */
import { CotensorError } from "../../common/error.js";
import { type Limits, checkLimit, checkNatural } from "../../common/limits.js";
import type { Enclosing } from "../../number/enclosing.js";
import { cubicRange, polynomialRange, sumOfSizes } from "./polynomial-range.js";

/** `taylor2`, `taylor3` and so on have that order of convergence. */
export type RangeFormName = `taylor${number}` | "lagrange3" | "lagrange4" | "hermite4" | "hermite4-cheap";

/** The weighted Taylor coefficients that a form reads. */
export interface Samples<A> {
  readonly left: readonly A[];
  readonly middle: readonly A[];
  readonly right: readonly A[];
  /** The coefficient of order `Form.remainder`, over the whole interval. */
  readonly rest: A;
}

export interface Bounds<A> {
  readonly value: A;
  readonly slope: A;
}

export interface Form<A> {
  /** The orders read at each point that is used. */
  readonly orders: readonly number[];
  readonly usesEnds: boolean;
  readonly usesMiddle: boolean;
  readonly remainder: number;
  /** The weight of order k over that of order k − 1. Order 0 has weight 1. */
  readonly weightRatio: (k: number) => A;
  readonly enclose: (samples: Samples<A>) => Bounds<A>;
}

const upTo = (n: number): number[] => Array.from({ length: n }, (_, k) => k);

const derivativeOf = <A>(K: Enclosing<A>, c: readonly A[]): A[] =>
  c.slice(1).map((x, i) => K.mul(K.constant(i + 1), x));

/**
 * g is the Taylor polynomial of degree `order` − 1, and R the next `level` terms and Lagrange's remainder. The same sum,
 * differentiated term by term, is Taylor's formula for f′. Past order 4 the range of g has no closed form, and this is
 * the generalised Cornelius–Lohner form (§2.1): by Theorem B an error of |R| in that range keeps the order.
 */
const taylor = <A>(K: Enclosing<A>, order: number, level: number): Form<A> => {
  const bound = (c: readonly A[], kept: number): A => {
    const error = sumOfSizes(K, c.slice(kept));
    return K.widen(polynomialRange(K, c.slice(0, kept), error), error);
  };
  return {
    orders: upTo(order + level),
    usesEnds: false,
    usesMiddle: true,
    remainder: order + level,
    weightRatio: () => K.one,
    enclose: ({ middle, rest }) => {
      const c = [...middle, rest];
      return { value: bound(c, order), slope: bound(derivativeOf(K, c), order - 1) };
    },
  };
};

/**
 * hⱼ interpolates Ωʲf⁽³ʲ⁾ at −1, 0 and 1, where Ω = √3/27 is the most of |t³ − t|/3!. So |Ωʲf⁽³ʲ⁾ − hⱼ| ≤ |Ωʲ⁺¹f⁽³ʲ⁺³⁾|, and
 * |f − h₀| ≤ |Ωf‴| ≤ T, the sum of the later |hⱼ| and the rest. By Shadrin's bound |f′ − h₀′| ≤ |f‴|/3 ≤ 3√3·T.
 *
 * Order 4: f − h₀ = f‴(ξ)(t³ − t)/6. For any constant d, adding d(t³ − t)/6Ω to h₀ leaves at most |Ωf‴ − d|.
 */
const lagrange = <A>(K: Enclosing<A>, quartic: boolean, level: number): Form<A> => {
  const root27 = K.sqrt(K.constant(27));
  const omega = K.div(root27, K.constant(81));
  return {
    orders: upTo(level + 1).map((j) => 3 * j),
    usesEnds: true,
    usesMiddle: true,
    remainder: 3 * level + 3,
    weightRatio: (k) => (k % 3 === 0 ? K.mul(K.constant(k), omega) : K.constant(k)),
    enclose: ({ left, middle, right, rest }) => {
      const h = middle.map((m, j) => [
        m,
        K.scale2(K.sub(right[j], left[j]), -1),
        K.sub(K.scale2(K.add(right[j], left[j]), -1), m),
      ]);
      const [d, ...others] = [...h.slice(1).flat(), rest];
      const later = sumOfSizes(K, others);
      const T = K.add(K.magnitude(d), later);
      const [c0, c1, c2] = h[0];
      const slope = K.widen(K.widen(c1, K.scale2(c2, 1)), K.mul(root27, T));
      if (!quartic) return { value: K.widen(cubicRange(K, h[0]), T), slope };
      const c3 = K.mul(K.scale2(root27, -1), K.midpoint(d));
      return { value: K.widen(cubicRange(K, [c0, K.sub(c1, c3), c2, c3]), K.add(K.radius(d), later)), slope };
    },
  };
};

/**
 * §3: hⱼ matches Ωʲf⁽⁴ʲ⁾ and its slope at ±1, where Ω = 1/24 is the most of (t² − 1)²/4!. As above |f − h₀| ≤ S, the sum of
 * the later |hⱼ| and the rest, and |f′ − h₀′| ≤ 8√3·S/9. The cheap form bounds |hⱼ| by the sizes of its coefficients.
 */
const hermite = <A>(K: Enclosing<A>, cheap: boolean, level: number): Form<A> => {
  const slopeFactor = K.div(K.constant(8), K.sqrt(K.constant(27)));
  const [half, quarter] = [K.constant(0.5), K.constant(0.25)];
  return {
    orders: upTo(level + 1).flatMap((j) => [4 * j, 4 * j + 1]),
    usesEnds: true,
    usesMiddle: false,
    remainder: 4 * level + 4,
    weightRatio: (k) => K.div(K.constant(k), K.constant(k % 4 === 0 ? 24 : 1)),
    enclose: ({ left, right, rest }) => {
      const interpolant = (j: number): A[] => {
        const [a, da, b, db] = [left[2 * j], left[2 * j + 1], right[2 * j], right[2 * j + 1]];
        const rise = K.sub(b, a);
        const [c2, c3] = [K.mul(quarter, K.sub(db, da)), K.mul(quarter, K.sub(K.add(da, db), rise))];
        return [K.sub(K.mul(half, K.add(a, b)), c2), K.sub(K.mul(half, rise), c3), c2, c3];
      };
      let S = K.magnitude(rest);
      for (let j = 1; j <= level; j++)
        S = K.add(S, cheap ? sumOfSizes(K, interpolant(j)) : K.magnitude(cubicRange(K, interpolant(j))));
      const h = interpolant(0);
      return {
        value: K.widen(cubicRange(K, h), S),
        slope: K.widen(cubicRange(K, derivativeOf(K, h)), K.mul(slopeFactor, S)),
      };
    },
  };
};

export interface FormChoice {
  /** The default is `hermite4-cheap`, the fastest. */
  readonly form?: RangeFormName;
  /** The recursion level. By default a polynomial gets the level that leaves no remainder, and any other function 1. */
  readonly level?: number;
}

/** A form costs the square of its highest derivative, so that is held to this share of the limit on orders. */
const ORDER_SHARE = 100;

/** The chosen form, for a function whose degree is at most `degree`, which may be infinite. */
export const formOf = <A>(K: Enclosing<A>, choice: FormChoice, degree: number, limits: Limits): Form<A> => {
  const { form: name = "hermite4-cheap", level: asked } = choice;
  if (asked !== undefined) checkNatural(asked, "the level");
  const level = (first: number, stride: number): number => {
    const maximal = Math.max(Math.ceil((degree + 1 - first) / stride), 0);
    const chosen = Math.min(asked ?? (degree === Infinity ? 1 : maximal), maximal);
    const highest = first + stride * chosen;
    checkLimit(limits, "order", ORDER_SHARE * highest, `${ORDER_SHARE} times the form's highest order`);
    return chosen;
  };
  if (name === "lagrange3" || name === "lagrange4") return lagrange(K, name === "lagrange4", level(3, 3));
  if (name === "hermite4" || name === "hermite4-cheap") return hermite(K, name !== "hermite4", level(4, 4));
  const order = Number(/^taylor(\d+)$/.exec(name)?.[1]);
  if (order >= 2) return taylor(K, order, level(order, 1));
  throw new CotensorError(
    "usage",
    `the form is one of taylor2 (or a higher order), lagrange3, lagrange4, hermite4, hermite4-cheap, not ${name}.`,
  );
};
