import { describe, expect, it } from "vitest";
import { Rational, Real, exp, sin, space } from "cotensor";
import { failure } from "../support/errors.js";

const S: any = space(Rational, ["x", "y"]);
const { x, y } = S.variables;

describe("constants", () => {
  it("are exact: a number is that binary64, and a string is what it says", () => {
    const value = (c: unknown) => String(S.constant(c).coefficient([0, 0]));
    expect([0.1, "0.1", "1/3", 2n ** 70n].map(value)).toEqual([
      "3602879701896397/36028797018963968",
      "1/10",
      "1/3",
      `${2n ** 70n}`,
    ]);
  });
});

describe("a polynomial", () => {
  const p = x.sub(y.mul("1/2")).add(1).pow(2).truncate(2);

  it("prints by rising degree", () => expect(String(p)).toBe("1 + 2*x - y + x^2 - x*y + 1/4*y^2"));
  it("evaluates in its domain", () => expect(String(p.evaluate(["1/3", 4]))).toBe("4/9"));
  it("is zero above its order", () => expect(String(exp(x).truncate(2).coefficient([3, 0]))).toBe("0"));
  it("lists only terms that are not zero", () =>
    expect(
      sin(x)
        .truncate(4)
        .terms()
        .map((t: any) => t.index),
    ).toEqual([
      [1, 0],
      [3, 0],
    ]));
});

describe("a mistake that the compiler would catch is also an error at run time", () => {
  it.each<[() => unknown, string, RegExp]>([
    [() => x.coefficient([3]), "usage", /one entry for each of x, y/],
    [() => x.coefficient([1, -1]), "usage", /whole number/],
    [() => x.truncate(1.5), "usage", /whole number/],
    [() => x.diff("z"), "usage", /no variable z/],
    [() => x.add(space(Rational, ["x"]).constant(1)), "usage", /Rational in x cannot mix/],
    [() => x.add(space(Real, ["x", "y"]).constant(1)), "usage", /Real in x, y cannot mix/],
    [() => x.add(undefined), "usage", /neither a constant/],
    [() => x.add(NaN), "usage", /finite/],
    [() => x.add("one"), "syntax", /not a number/],
    [() => S.lazy(() => 1).truncate(0), "usage", /expected a series/],
    [() => sin(1 as any), "usage", /takes a series/],
    [() => space(Real, []), "usage", /variable names/],
    [() => space(Real, ["x", "x"]), "usage", /twice/],
    [() => exp(x.add(y)).truncate(100_000), "limit", /number of coefficients/],
    [() => x.div(0).truncate(0), "domain", /division by zero/],
  ])("%s", (work, code, message) => {
    expect(failure(work).code).toBe(code);
    expect(failure(work).message).toMatch(message);
  });

  it("but spaces with the same domain and names mix", () => {
    const [A, B] = [space(Real, ["x"]), space(Real, ["x"])];
    expect(String(exp(A.variables.x).mul(exp(B.variables.x)).truncate(2))).toBe("1 + 2*x + 2*x^2");
  });
});
