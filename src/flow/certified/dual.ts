/**
 * Values with their first derivatives. Over enclosures, the slopes of a result contain its partial derivatives at every
 * member of the arguments, and a function that may not be differentiable there throws a `domain` error.
 */
import type { Domain } from "../../number/domain.js";
import { derivativeOver } from "../../number/functions/facts.js";
import type { Enclosing } from "../../number/enclosing.js";
import { applyFunction, functionsFrom } from "../../number/functions/index.js";
import { checkOffCut } from "../../number/functions/cut.js";

/** A constant has no slopes. All other values have the same number. */
export interface Dual<A> {
  readonly value: A;
  readonly slopes: readonly A[];
}

const NONE: readonly never[] = [];

export const fixed = <A>(value: A): Dual<A> => ({ value, slopes: NONE });

/** Each component of x as an independent variable. */
export const independent = <A>(K: Domain<A>, x: readonly A[]): Dual<A>[] =>
  x.map((value, i) => ({ value, slopes: x.map((_, j) => (i === j ? K.one : K.zero)) }));

const isFixed = <A>(a: Dual<A>): boolean => a.slopes.length === 0;

interface Arithmetic<A> extends Pick<Domain<Dual<A>>, "add" | "sub" | "mul" | "div" | "neg" | "dot"> {
  /** The value, with c times the slopes of a. */
  readonly scaled: (value: A, a: Dual<A>, c: A) => Dual<A>;
}

const arithmetic = <A>(K: Enclosing<A>): Arithmetic<A> => {
  type D = Dual<A>;
  const scaled = (value: A, a: D, c: A): D => ({ value, slopes: a.slopes.map((s) => K.mul(c, s)) });
  const neg = (a: D): D => ({ value: K.neg(a.value), slopes: a.slopes.map(K.neg) });

  const add = (a: D, b: D): D => ({
    value: K.add(a.value, b.value),
    slopes: isFixed(a) ? b.slopes : isFixed(b) ? a.slopes : a.slopes.map((s, j) => K.add(s, b.slopes[j])),
  });

  const sub = (a: D, b: D): D => ({
    value: K.sub(a.value, b.value),
    slopes: isFixed(b) ? a.slopes : b.slopes.map((s, j) => K.sub(a.slopes[j] ?? K.zero, s)),
  });

  const dot = (a: readonly D[], b: readonly D[]): D => {
    const [left, right, factors]: A[][] = [[], [], []];
    const varying: (readonly A[])[] = [];
    for (let i = 0; i < a.length; i++) {
      left.push(a[i].value);
      right.push(b[i].value);
      if (!isFixed(a[i])) {
        factors.push(b[i].value);
        varying.push(a[i].slopes);
      }
      if (!isFixed(b[i])) {
        factors.push(a[i].value);
        varying.push(b[i].slopes);
      }
    }
    const column = factors.slice();
    const slopes = (varying[0] ?? NONE).map((_, j) => {
      for (let i = 0; i < column.length; i++) column[i] = varying[i][j];
      return K.dot(factors, column);
    });
    return { value: K.dot(left, right), slopes };
  };

  const mul = (a: D, b: D): D => {
    if (isFixed(a)) return scaled(K.mul(a.value, b.value), b, a.value);
    return isFixed(b) ? scaled(K.mul(a.value, b.value), a, b.value) : dot([a], [b]);
  };

  /** q = a/b has q′ = (a′ − q·b′)/b. */
  const div = (a: D, b: D): D => {
    const value = K.div(a.value, b.value);
    const { slopes } = isFixed(b) ? a : sub(a, scaled(value, b, value));
    return { value, slopes: slopes.map((s) => K.div(s, b.value)) };
  };

  return { add, sub, mul, div, neg, dot, scaled };
};

export const duals = <A>(K: Enclosing<A>): Domain<Dual<A>> => {
  type D = Dual<A>;
  const { scaled, ...operations } = arithmetic(K);
  const { add, sub } = operations;
  const chain = (value: A, a: D, slope: () => A): D => (isFixed(a) ? fixed(value) : scaled(value, a, slope()));

  const powInteger = (a: D, n: number): D =>
    chain(K.powInteger(a.value, n), a, () => (n === 0 ? K.zero : K.mul(K.constant(n), K.powInteger(a.value, n - 1))));

  /** (aᵇ)′ = aᵇ·(b·a′/a + b′·log a) */
  const pow = (a: D, b: D): D => {
    const value = K.pow(a.value, b.value);
    const byBase = chain(value, a, () => K.div(K.mul(value, b.value), a.value));
    return add(
      byBase,
      chain(K.zero, b, () => K.mul(value, K.log(a.value))),
    );
  };

  const atan2 = (y: D, x: D): D => {
    const value = K.atan2(y.value, x.value);
    if (isFixed(y) && isFixed(x)) return fixed(value);
    checkOffCut(K, y.value, x.value);
    const square = K.add(K.powInteger(x.value, 2), K.powInteger(y.value, 2));
    return sub(scaled(value, y, K.div(x.value, square)), scaled(K.zero, x, K.div(y.value, square)));
  };

  return {
    ...functionsFrom<D>((name, a) => chain(applyFunction(K, name, a.value), a, () => derivativeOver(K, name, a.value))),
    name: `Dual(${K.name})`,
    zero: fixed(K.zero),
    one: fixed(K.one),
    constant: (c) => fixed(K.constant(c)),
    pi: () => fixed(K.pi()),
    ...operations,
    powInteger,
    pow,
    atan2,
    equals: (a, b) => a === b,
    isKnownZero: (a) => K.isKnownZero(a.value) && a.slopes.every(K.isKnownZero),
    isFinite: (a) => K.isFinite(a.value) && a.slopes.every(K.isFinite),
    show: (a) => K.show(a.value),
    // The derivative of Taylor coefficient k by the centre is k + 1 times the next one.
    liftTaylor: (rule, c) => {
      const s = rule(K, c.value);
      return (k) => chain(s(k), c, () => K.mul(K.constant(k + 1), s(k + 1)));
    },
  };
};
