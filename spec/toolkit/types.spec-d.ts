import { describe, expectTypeOf, it } from "vitest";
import { Rational, Real, type Series, compose, invert, jacobian, space } from "../../src/index.js";

const [L, P, U] = [space(Real, ["x"]), space(Real, ["x", "y"]), space(Real, ["u", "v"])];
const [{ x: t }, { x, y }, { u, v }] = [L.variables, P.variables, U.variables];
type InU = Series<number, ["u", "v"]>;
type InP = Series<number, ["x", "y"]>;

describe("the compiler", () => {
  it("gives each result its space and its length", () => {
    expectTypeOf(x.compose([u, v])).toEqualTypeOf<InU>();
    expectTypeOf(t.compose([u])).toEqualTypeOf<InU>();
    expectTypeOf(compose([x, y, x], [u, v])).toEqualTypeOf<readonly [InU, InU, InU]>();
    expectTypeOf(invert([x, y], U)).toEqualTypeOf<readonly [InU, InU]>();
    expectTypeOf(invert([x, y])).toEqualTypeOf<readonly [InP, InP]>();
    expectTypeOf(t.invert()).toEqualTypeOf<Series<number, ["x"]>>();
    expectTypeOf(x.restrict(L)).toEqualTypeOf<Series<number, ["x"]>>();
    expectTypeOf(t.embed(P)).toEqualTypeOf<InP>();
    expectTypeOf(x.gradient()).toEqualTypeOf<readonly [number, number]>();
    expectTypeOf(jacobian([x])).toEqualTypeOf<readonly [readonly [number, number]]>();
    expectTypeOf(P.implicitSystem(([p, q]) => [p, q], [0, "1/3"])).toEqualTypeOf<readonly [InP, InP]>();
  });

  it("refuses a wrong dimension, variable or domain", () => {
    // @ts-expect-error two series are needed
    x.compose([u]);
    // @ts-expect-error they must share a space
    x.compose([u, y]);
    // @ts-expect-error another domain
    t.compose([space(Rational, ["x"]).variables.x]);
    // @ts-expect-error two series are needed
    compose([x, y], [u, v, u]);
    // @ts-expect-error the map is not square
    invert([x]);
    // @ts-expect-error the inverse has two variables
    invert([x, y], L);
    // @ts-expect-error one variable is needed
    x.invert();
    // @ts-expect-error one variable is needed
    x.pade(1, 1);
    // @ts-expect-error there is no such variable
    x.substitute("u", y);
    // @ts-expect-error that space is not smaller
    t.restrict(P);
    // @ts-expect-error that space lacks y
    x.embed(L);
    // @ts-expect-error two orders are needed
    x.derivative([1]);
    // @ts-expect-error two coordinates are needed
    x.truncate(1).recenter([1]);
    // @ts-expect-error there are two unknowns
    P.implicitSystem(([p, q, r]) => [p, q, r], [0, 0]);
  });
});
