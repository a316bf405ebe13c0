/**
 * The functions beyond the core ones. Each takes a series or a model, as in `gamma(x)`. The type `Algebra` does not list
 * them, so in a function that is written for every algebra each takes that algebra first: `(K, x) => gamma(K, x)`.
 */
import { CotensorError } from "../../common/error.js";
import type { Algebra, SpecialFunctionName, SpecialFunctions } from "../../number/algebra.js";
import { type Constant, isConstant, readBounds } from "../../number/constant.js";
import { besselOf } from "../../number/functions/bessel.js";
import { applyFunction } from "../../number/functions/index.js";
import { extremum } from "../../number/functions/piecewise.js";
import { type WithAlgebra, algebraOf } from "./with-algebra.js";

interface Unary {
  <T extends WithAlgebra<T>>(x: T): T;
  <A>(K: Algebra<A>, x: A): A;
}

interface OfOrder {
  <T extends WithAlgebra<T>>(order: Constant, x: T): T;
  <A>(K: Algebra<A>, order: Constant, x: A): A;
}

interface Binary {
  <T extends WithAlgebra<T>>(a: T, b: NoInfer<T> | Constant): T;
  <T extends WithAlgebra<T>>(a: Constant, b: T): T;
  <A>(K: Algebra<A>, a: A, b: A): A;
}

const isAlgebra = (K: unknown): K is Algebra<unknown> => typeof K === "object" && K !== null && "powInteger" in K;

/** The algebra, which comes first or is that of the last argument that is no constant, and then `count` arguments. */
const read = (name: string, count: number, given: readonly unknown[]): readonly [Algebra<unknown>, ...unknown[]] => {
  const [first, ...rest] = given;
  if (isAlgebra(first) && rest.length === count) return [first, ...rest];
  if (given.length < count)
    throw new CotensorError("usage", `${name} takes ${count === 1 ? "an argument" : "two arguments"}.`);
  const args = given.slice(0, count);
  return [algebraOf(name, args.findLast((x) => !isConstant(x)) as WithAlgebra<unknown>), ...args];
};

/* @__NO_SIDE_EFFECTS__ */
const unary =
  (name: SpecialFunctionName): Unary =>
  (...given: unknown[]) => {
    const [K, x] = read(name, 1, given);
    return applyFunction(K, name, x);
  };

/* @__NO_SIDE_EFFECTS__ */
const ofOrder =
  (name: string, isModified: boolean): OfOrder =>
  (...given: unknown[]) => {
    const [K, order, x] = read(name, 2, given);
    return applyFunction(K, besselOf(isModified, order as Constant), x);
  };

/** A constant goes last, where it keeps the enclosures tight. A domain of numbers has the exact function as a member. */
/* @__NO_SIDE_EFFECTS__ */
const binary =
  (name: "min" | "max"): Binary =>
  (...given: unknown[]) => {
    const [K, a, b] = read(name, 2, given);
    if (K !== given[0]) {
      const [x, c] = isConstant(a) ? [b, a] : [a, b];
      if (!isConstant(c)) return extremum(K, name, x, c);
      const limit = K.constant(c);
      const [lo, hi] = readBounds(c);
      return extremum(K, name, x, limit, name === "min" ? lo : hi);
    }
    const own = "applySpecial" in K ? (K as Partial<SpecialFunctions<unknown>>)[name] : undefined;
    return own === undefined ? extremum(K, name, a, b) : own(a, b);
  };

export const cot: Unary = unary("cot");
export const sec: Unary = unary("sec");
export const csc: Unary = unary("csc");
export const coth: Unary = unary("coth");
export const sech: Unary = unary("sech");
export const csch: Unary = unary("csch");
export const erfc: Unary = unary("erfc");
export const gamma: Unary = unary("gamma");
/** log|Γ(x)| */
export const lgamma: Unary = unary("lgamma");
export const digamma: Unary = unary("digamma");
/** The principal branch. */
export const lambertw: Unary = unary("lambertw");
export const airyai: Unary = unary("airyai");
export const airybi: Unary = unary("airybi");
export const sign: Unary = unary("sign");
export const floor: Unary = unary("floor");
/** The order is an exact number, such as `2` or `"1/3"`. */
export const besselj: OfOrder = ofOrder("besselj", false);
export const besseli: OfOrder = ofOrder("besseli", true);
export const min: Binary = binary("min");
export const max: Binary = binary("max");
