/** Division and the elementary functions on models, by composition with basic functions. */
import { ifDefined } from "../common/error.js";
import { type Algebra, powerBySquaring } from "../number/algebra.js";
import { type Enclosing, checkWhole, meet } from "../number/enclosing.js";
import { isInteger } from "../number/fraction.js";
import { linearPiece } from "../number/functions/facts.js";
import { type FunctionName, applyFunction, functionsFrom, recordOf } from "../number/functions/index.js";
import type { Formula } from "../number/functions/record.js";
import type { Arithmetic, Enclosed } from "./arithmetic.js";
import { type Basic, basicOf, powerOf } from "./basic.js";
import type { Basis } from "./basis.js";

/** The one member of p, if it is a safe integer. */
const wholeValue = <A>(K: Enclosing<A>, p: A): number | undefined => {
  if (!K.isFinite(p) || K.log2Size(p) > 52 || !K.isKnownZero(K.radius(p))) return undefined;
  const [value] = K.bounds(p);
  return isInteger(value) ? Number(value.numerator) : undefined;
};

/** A power of two, so that the cuts are exact. */
const PIECES = 64;

export const modelAlgebra = <A>(K: Enclosing<A>, basis: Basis<A>, M: Arithmetic<A>): Algebra<Enclosed<A>> => {
  type F = Enclosed<A>;
  const isFlat = (g: F): boolean => g.coefficients.length === 1 || K.isKnownZero(K.radius(g.range));
  const within = (g: F, range: A): F => M.make(g.coefficients, g.remainder, range);

  /** In one variable, the values on pieces that cover [−1, 1] give a range that is tighter, and dearer. */
  const narrowed = (g: F): F => {
    if (basis.index(0).length !== 1 || isFlat(g)) return g;
    const cut = (i: number): A => K.constant((2 * i) / PIECES - 1);
    const on = (i: number): A => basis.evaluate(g.coefficients, [K.hull(cut(i), cut(i + 1))]);
    const values = Array.from({ length: PIECES }, (_, i) => on(i)).reduce(K.hull);
    return within(g, meet(K, g.range, K.add(values, g.remainder)));
  };

  /** The range comes first, and throws outside the domain. Where f is defined but not analytic, it is the whole model. */
  const compose = (f: Basic<A>, given: F): F => {
    const first = ifDefined(() => f.value(given.range));
    const g = first === undefined ? narrowed(given) : given;
    const range = first ?? f.value(g.range);
    return (isFlat(g) ? undefined : ifDefined(() => basis.compose(M, f, g))) ?? M.flat(range);
  };

  const reciprocal = powerOf(K, K.constant(-1), (y) => K.div(K.one, y));
  const basics = new Map<string, Basic<A>>();
  const basicFor = (name: FunctionName): Basic<A> => {
    const { form } = recordOf(name);
    const f: Formula = (R, y) => applyFunction(R, name, y);
    return form?.kind === "root" ? powerOf(K, K.constant(`1/${form.degree}`), (y) => f(K, y)) : basicOf(K, f);
  };

  const apply = (name: FunctionName, g: F): F => {
    const { derivative } = recordOf(name);
    if (derivative.kind === "slope" || derivative.kind === "taylor") {
      const basic = basics.get(String(name)) ?? basicFor(name);
      basics.set(String(name), basic);
      return compose(basic, g);
    }
    const sign = derivative.kind === "kink" ? linearPiece(K, derivative, g.range) : undefined;
    return sign === undefined ? M.flat(applyFunction(K, name, g.range)) : sign > 0 ? g : M.neg(g);
  };

  const div = (f: F, g: F): F => M.mul(f, compose(reciprocal, g));

  const powInteger = (g: F, n: number): F => {
    const power = (y: A): A => K.powInteger(y, n);
    if (checkWhole(n) < 0) return compose(powerOf(K, K.constant(n), power), g);
    return within(powerBySquaring({ ...M, div }, g, n), power(g.range));
  };

  /** A flat exponent may vary within its range. At each point it is one member, and `powerOf` holds for them all. */
  const pow = (g: F, p: F): F => {
    const n = wholeValue(K, p.range);
    if (n !== undefined) return powInteger(g, n);
    const power = (y: A): A => K.pow(y, p.range);
    if (isFlat(p)) return compose(powerOf(K, p.range, power), g);
    const range = power(g.range);
    return K.containsZero(g.range) ? M.flat(range) : within(apply("exp", M.mul(p, apply("log", g))), range);
  };

  /** The angle is atan(y/x) right of the y-axis, and ±π/2 − atan(x/y) above and below the x-axis. */
  const atan2 = (y: F, x: F): F => {
    const range = K.atan2(y.range, x.range);
    if (K.isKnownLess(K.zero, x.range)) return within(apply("atan", div(y, x)), range);
    if (K.containsZero(y.range)) return M.flat(range);
    const quarter = K.mul(K.pi(), K.constant(K.isKnownLess(K.zero, y.range) ? 0.5 : -0.5));
    return within(M.sub(M.flat(quarter), apply("atan", div(x, y))), range);
  };

  const { constant, add, sub, mul, neg } = M;
  const pi = (): F => M.flat(K.pi());
  return { ...functionsFrom(apply), constant, pi, add, sub, mul, neg, div, powInteger, pow, atan2 };
};
