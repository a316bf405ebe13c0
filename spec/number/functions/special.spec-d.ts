import { describe, expectTypeOf, it } from "vitest";
import {
  type Domain,
  type FunctionName,
  type GenericFunction,
  Interval,
  Real,
  besselj,
  gamma,
  max,
  space,
} from "../../../src/index.js";

describe("a special function", () => {
  it("keeps the type of a series, and takes any algebra first", () => {
    const { x } = space(Real, ["x"]).variables;
    expectTypeOf([gamma(x), besselj("1/3", x), max(x, 2), max(2, x)]).toEqualTypeOf<(typeof x)[]>();
    const f: GenericFunction = (K, t) => max(K, gamma(K, t), besselj(K, 0, t));
    expectTypeOf(f(Interval, Interval.gamma(Interval.one))).toEqualTypeOf<Interval>();
  });

  it("leaves Real the type of any domain of numbers", () => {
    expectTypeOf(Real).toEqualTypeOf<Domain<number>>();
  });

  it("is no FunctionName, so that every domain still has a member of each such name", () => {
    expectTypeOf<Domain<string>[FunctionName]>().toEqualTypeOf<(x: string) => string>();
  });
});
