import { Rational, type Series, type Space, space } from "cotensor";
import fc from "fast-check";
import { expect } from "vitest";

export const NAMES = ["x", "y", "z", "w"];
export const spaceIn = (n: number) => space<Rational, string[]>(Rational, NAMES.slice(0, n));

/** Seeds of dense series. */
export const seeds = (count: number) => fc.array(fc.nat(10_000), { minLength: count, maxLength: count });

/** A dense series with small whole coefficients from a degree on. */
export const dense = <A>(S: Space<A, string[]>, seed: number, from = 0) =>
  S.fromCoefficients((index) =>
    index.reduce((a, b) => a + b) < from ? 0 : (index.reduce((h, n) => (h * 31 + n * 17 + 5) % 1009, seed) % 7) - 3,
  );

export const expectEqual = (f: Series<any, any>, g: Series<any, any>, order: number) => {
  expect(f.print(order)).toBe(g.print(order));
};

/** The coefficients of a series in one variable, as text. */
export const listed = (f: Series<any, any>, order: number) =>
  Array.from({ length: order + 1 }, (_, k) => String(f.coefficient([k]))).join(" ");

/** A series that records the degrees it is asked for. */
export const watched = <A>(S: Space<A, any>, coefficient: (index: readonly number[]) => number) => {
  const degrees: number[] = [];
  const series = S.fromCoefficients((index: any) => {
    degrees.push(index.reduce((a: number, b: number) => a + b));
    return coefficient(index);
  });
  return { series, highest: () => Math.max(-1, ...degrees) };
};
