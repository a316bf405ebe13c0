/** A true zero cancels or is a pole, whatever rounding leaves of it. */
import {
  Ball,
  Complex,
  Interval,
  Rational,
  Real,
  certify,
  expand,
  flow,
  orThrow,
  roots,
  sin,
  solve,
  space,
  spectral,
  tan,
} from "cotensor";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";

const { PI, SQRT2, LN2 } = Math;
const expectTerms = (K: any, f: any, expected: number[]) =>
  expected.forEach((c, n) => {
    const index = f.space.names.map((_: string, k: number) => (k === 0 ? n : 0));
    expect(K.size(K.sub(f.coefficient(index), K.constant(c)))).toBeLessThan(1e-11);
  });
const solved = (K: any, text: string) => orThrow(solve(K, text)).functions.y;

describe.each<any>([Real, Complex, Interval, Ball(100)].map((K) => [K.name, K]))("in %s", (_name, K: any) => {
  it.each<[string, string, number[]]>([
    ["sin(11*x)/sin(x)", "x=pi", [11, 0, -220]],
    ["(1 - x)*tan(pi*x/2)", "x=1", [2 / PI, 0, -PI / 6]],
    ["1/sin(x) - 1/(pi - x)", "x=pi", [0, -1 / 6]],
    ["(1 + cos(x))/sin(x)^2", "x=pi", [1 / 2, 0, 1 / 8]],
    ["(x - 0.1)/(x^2 - 0.01)", "x=0.1", [5, -25]],
    ["(x - sqrt(2))/(x^2 - 2)", "x=sqrt(2)", [SQRT2 / 4, -1 / 8]],
    ["(2^x - 8)/(x - 3)", "x=3", [8 * LN2]],
    ["(sin(tan(x)) - tan(sin(x)))/x^7", "x=0", [-1 / 30, 0, -29 / 756]],
    ["x^5/(sin(x) - x + x^3/6)", "x=0", [120]],
    ["(x^2 - y^2)/(x - y)", "x=0.1,y=0.1", [0.2, 1, 0]],
    ["x + sqrt(2 - sqrt(2)^2)", "x=0", [0, 1]],
    ["x/(x + (1 + 1e-20)*cos(0) - 1)", "x=0", [0]],
  ])("%s cancels at %s", (text, at, expected) =>
    expectTerms(K, orThrow(expand(K, text, { at })).functions.f, expected),
  );

  it.each([
    ["tan(x)", "x=pi/2"],
    ["1/(x^2 - 0.01)", "x=0.1"],
    ["1/(1e20*sin(x))", "x=pi"],
    ["sin(x)^-2", "x=pi"],
    ["x/sin(pi)", "x=1"],
    ["sqrt(sin(x))", "x=pi"],
    ["sin(x)^0.3", "x=pi"],
    ["log(cos(x))", "x=pi/2"],
    ["asin(x^2/2)", "x=sqrt(2)"],
    ["(x^2 - y^2 + x^3 - 0.001)/(x - y)", "x=0.1,y=0.1"],
  ])("%s is singular at %s", (text, at) =>
    expect(failure(() => orThrow(expand(K, text, { at })).functions.f.truncate(2)).code).toBe("domain"),
  );

  it.each<[string, number[]]>([
    ["sin(y) = cos(x); y(0) = pi/2; y'(0) = 1", [PI / 2, 1, 0, 0]],
    ["(0.49 - x^2)*y'' - 2*x*y' + 6*y = 0; y(0.7) = 1; y'(0.7) = 30/7", [1, 30 / 7, 150 / 49, 0]],
    ["sin(x)*y'' + cos(x)*y' + 6*sin(x)*y = 0; y(pi) = 1; y'(pi) = 0", [1, 0, -1.5, 0, 0.5]],
    ["y'' - tan(x)*y' + 6*y = 0; y(pi/2) = 1; y'(pi/2) = 0", [1, 0, -1.5, 0, 0.5]],
    ["y' = y*sin(2*x)/sin(x); y(pi) = 1", [1, -2, 2]],
  ])("%s is solved at its singular point", (text, expected) => expectTerms(K, solved(K, text), expected));

  it.each([
    "cos(y) = -1 + x; y(0) = pi",
    "y' = tan(y); y(0) = pi/2",
    "y' = 1/sin(y); y(0) = pi",
    "cos(y)*y' = 1; y(0) = pi/2",
  ])("%s has no series", (text) =>
    expect(["domain", "conditions"]).toContain(failure(() => solved(K, text).truncate(2)).code),
  );

  it("a series that is written with methods has the same zeros", () => {
    const S = space<any, ["x"]>(K, ["x"]);
    const [{ x }, pi] = [S.variables, S.algebra.pi()];
    expectTerms(K, sin(x.add(pi).mul(3)).div(sin(x.add(pi))), [3, 0, -4]);
    const poles = [
      x.add("0.1").pow(2).sub("0.01").pow(-1),
      S.fix((y) => tan(y).integrate("x").add(pi.div(2))),
      S.fix((y) => sin(y).pow(-1).integrate("x").add(pi)),
    ];
    for (const f of poles) expect(failure(() => f.truncate(1)).code).toBe("domain");
  });
});

describe("a number that is only near a zero", () => {
  it("is not taken for one", () => {
    const { x } = space(Real, ["x"]).variables;
    expect(sin(x.add(PI)).pow(-1).value() * Math.sin(PI)).toBeCloseTo(1, 14);
    expect(orThrow(expand(Real, "1/sin(x)", { at: "x=1e-30" })).functions.f.value() / 1e30).toBeCloseTo(1, 14);
  });

  it("is refused as a divisor where the zero test cannot tell and no digit is left", () => {
    const { f } = orThrow(expand(Real, "1/(2*cos(x) - (1 + sqrt(5))/2 + sin(pi))", { at: "x=pi/5" })).functions;
    expect(failure(() => f.value()).message).toMatch(/may be singular/);
  });
});

it("a proof cancels the pole of tan", () => {
  const expansion = orThrow(expand(Real, "(1 - x)*tan(pi*x/2)", { at: "x=1" }));
  const { lo, hi } = orThrow(certify(expansion, { on: "x=0.5..1.5", order: 10 })).enclose([0.5]);
  expect(Rational.size!(lo)).toBeLessThanOrEqual(0.5);
  expect(Rational.size!(hi)).toBeGreaterThanOrEqual(0.5);
  expect(Rational.size!(Rational.sub(hi, lo))).toBeLessThan(1e-6);
});

describe("an implicit equation", () => {
  it.each(["y'''(0) = 6", "y''''''(0) = 1"])("is contradicted by %s, however low the order", (condition) =>
    expect(failure(() => solved(Rational, `y^2 = x^2; y(0) = 0; y'(0) = 1; ${condition}`).truncate(1)).code).toBe(
      "conditions",
    ),
  );

  it("checks a given coefficient before it returns it", () => {
    const S = space(Rational, ["x"]);
    const y = S.implicit(
      (y) => y.pow(2).sub(S.variables.x.pow(2)),
      ([n]) => [0, 1, undefined, 1][n],
    );
    expect(failure(() => y.coefficient([3])).code).toBe("conditions");
  });

  it.each<any>([Real, Interval].map((K) => [K.name, K]))("does not pass the cut of atan2 in %s", (_name, K) =>
    expect(failure(() => solved(K, "atan2(y, -1) = pi + x; y(0) = 0").truncate(3)).code).toBe("domain"),
  );
});

describe("a factor of zero hides no singular point", () => {
  const equations = [
    "z' = 0; y' = 1 + log(1 - t)*z'; y(0) = 0; z(0) = 1",
    "y' = 1 + (y' - y')*log(1 - t); y(0) = 0",
    "y' = 1 + 0*y'/(1 - t); y(0) = 0",
    "log(1 - t)^0*y' = 1; y(0) = 0",
  ];
  it.each(equations)("in %s", (text) => {
    const proofs = (to: number) => [
      certify(orThrow(solve(Real, text)), { on: { t: [0, to] }, order: 1 }),
      flow(text, { to, certify: true }),
      ...(text.includes("z") ? [] : [spectral(text, { on: { t: [0, to] }, degree: 2 })]),
    ];
    for (const proof of proofs(2)) expect(proof._tag).toBe("Left");
    for (const proof of proofs(0.5)) expect(proof._tag).toBe("Right");
  });
});

describe("a rounded number that a program passes in", () => {
  const S = space(Real, ["x"]);
  const { x } = S.variables;

  it("cancels where binary64 says that it does", () => {
    const divisor = x.add(0.3).pow(2);
    expectTerms(Real, x.div(divisor.sub(0.3 * 0.3)), [1 / 0.6, -1 / 0.36]);
    expectTerms(Real, x.div(divisor.sub(divisor.value())), [1 / 0.6, -1 / 0.36]);
    const large = x.add(1e17).div(3);
    expectTerms(Real, x.div(large.sub(large.value())), [3, 0]);
    const { f } = orThrow(expand(Real, "(x - 0.3)/(x^2 - 0.09)", { at: { x: 0.3 } })).functions;
    expectTerms(Real, f, [1 / 0.6, -1 / 0.36]);
  });

  it("fits an implicit equation that it solves to within rounding", () => {
    const root = (c: number, given: number) => S.implicit((u) => u.mul(u).sub(x.add(c)), given);
    expectTerms(Real, root(2, SQRT2), [SQRT2, SQRT2 / 4]);
    expectTerms(Real, root(0.01, 0.1), [0.1, 5]);
    expectTerms(Real, solved(Real, "y^2 = 2 + x; y(0) = 1.4142135623730951"), [SQRT2, SQRT2 / 4]);
  });
});

describe("an enclosure stays one", () => {
  const S = space(Interval, ["x"]);
  const { x } = S.variables;

  it("past a cancelled zero that only the enclosure shows", () => {
    const pi = S.algebra.pi();
    const ratio = x.div(S.algebra.atan2(x, pi));
    // The ratio starts with π. So the first divisor vanishes, and the second quotient has a pole.
    expect(() => S.constant(1).div(ratio.div(pi).sub(1)).value()).toThrow(/pole/);
    expect(() => ratio.mul("1e-30").add("1/3").sub("1/3").div(x).value()).toThrow(/remainder/);
  });

  it("through sinc in an implicit equation", () => {
    const u = S.implicit((u) => u.sub(S.algebra.sinc(x.add(0.5))));
    // sinc″(c)/2 = (2 sin c − 2c cos c − c² sin c)/2c³, at c = 1/2.
    const K = Ball(200);
    const c = K.constant(0.5);
    const expected = K.sub(K.mul(K.constant(7), K.sin(c)), K.mul(K.constant(4), K.cos(c)));
    expect(Interval.contains(u.coefficient([2]), Interval.fromBounds(...K.bounds(expected)))).toBe(true);
  });
});

it("a proof finds the zero at the end of a long chain of constants", () => {
  const S = space(Real, ["x"]);
  const { x } = S.variables;
  let c = S.constant("1/3");
  for (let k = 0; k < 4000; k++) c = c.add("1/3");
  const f = sin(x).div(x.add(c.sub("4001/3")));
  expect(Real.constant(orThrow(certify(f, { on: "x=-1..1", order: 3, bits: 53 })).bound)).toBeLessThan(0.01);
});

it("a polynomial has no root if a constant in it does not exist", () => {
  expect(roots("log(-1)^0 + x", { on: "x=-2..2" })).toMatchObject({ left: { code: "domain" } });
});
