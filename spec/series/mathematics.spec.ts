import { describe, expect, it } from "vitest";
import * as C from "../../src/index.js";

const { Complex, Interval, Rational, Real, cos, divergence, exp, gradient, laplacian, orThrow, sin, space } = C;
const S = space(Rational, ["x", "y", "t"]);
const [{ x, y, t }, { math }] = [S.variables, S];
const same = (f: any, g: any) => expect(f.print(5)).toBe(g.print(5));
const [u, v] = [exp(x.add(y.mul(t))), sin(x.mul(2).sub(y).add(t))];

describe("a template is the series that it writes", () => {
  it.each<[string, () => any, () => any]>([
    ["subscripts", () => math`${u}_xx - ${u}*${u}_x`, () => u.diff("x", 2).sub(u.mul(u.diff("x")))],
    ["a derivative of an expression", () => math`(${u}^2/2)_xt`, () => u.mul(u.diff("x")).diff("t")],
    [
      "products without a sign",
      () => math`2${u}${v} + x${v}^1 (1 - ${u})`,
      () =>
        u
          .mul(v)
          .mul(2)
          .add(x.mul(v).mul(u.neg().add(1))),
    ],
    [
      "a negative constant as one operand",
      () => math`${-2}^2 - ${"1/3"}^${2n}*${u}^${-1}`,
      () => u.pow(-1).div(-9).add(4),
    ],
    ["LaTeX", () => math`\frac{\partial^2 ${u}}{\partial x^2} \cdot \sin ${v}`, () => u.diff("x", 2).mul(sin(v))],
    ["a Laplacian, which leaves the time out", () => math`Δ${u} + ∇²${v}`, () => laplacian(u.add(v), ["x", "y"])],
    ["functions", () => math`cos(${v})/${u}`, () => cos(v).div(u)],
  ])("with %s", (_, written, built) => same(written(), built()));

  it("reads no coefficient", () => {
    const f = S.fromCoefficients(() => expect.fail("read"));
    expect(String(math`sin(${f}_x)/${f}`)).toContain("sin(diff(");
  });

  it("keeps decimals exact for a proof, and a variable called e", () => {
    const R = space(Real, ["e"]);
    const proof = orThrow(C.certify(R.math`0.1*e`, { on: "e=0..1", order: 1, bits: 200 }));
    expect(Number(proof.enclose([1]).lo)).toBeLessThan(0.1);
  });

  it("takes primes, values of the domain and uncertain constants", () => {
    const J = space(Interval, ["t"]);
    const f = J.math`(${Interval.of(1, 2)} t^2)' + [3, 4] ${J.variables.t}'`;
    expect(
      f
        .truncate(1)
        .terms()
        .map(({ value }) => [value.lo, value.hi]),
    ).toEqual([
      [3, 4],
      [2, 4],
    ]);
  });

  it("never takes two uncertain constants for one", () => {
    const [J, c] = [space(Interval, ["t"]), "[0, 1]"];
    const { min, max } = orThrow(C.range(J.math`t + ${c} - ${c}`, { on: "t=0..0", tolerance: 3 }));
    expect([Number(min.lo) <= -1, Number(max.hi) >= 1]).toEqual([true, true]);
  });

  it.each<[() => any, RegExp]>([
    [() => math`a*x`, /a is not among the variables \(x, y, t\)/],
    [() => math`arg1 + ${u}`, /arg1 is not among/],
    [() => math`${u}(x)`, /product or a composition/],
    [() => math`${u}_x(0)`, /product or a composition/],
    [() => math`i*x`, /only over Complex/],
    [() => math`${u}_z`, /subscript z/],
    [() => math`${space(Rational, ["x"]).variables.x as any}`, /cannot mix/],
    [() => math`${undefined as any}`, /neither a constant/],
    [() => (math as any)("x"), /tag of a template/],
  ])("refuses a mistake: %#", (write, message) => expect(write).toThrow(message));
});

describe("a system", () => {
  it("ties its knots by name", () => {
    const { s, c } = S.system(["s", "c"], ({ s, c }) => ({ s: c.integrate("t"), c: s.neg().integrate("t").add(1) }));
    same(s, sin(t));
    same(c, cos(t));
  });

  it.each<[any, any, RegExp]>([
    [["a", "b"], () => ({ a: x }), /no definition of b/],
    [["a"], () => ({ a: x, b: x }), /defines b/],
    [["a", "a"], () => ({ a: x }), /a is named twice/],
    [["a"], ({ a }: any) => ({ a: S.constant(a.value()) }), /forced inside/],
  ])("refuses a mistake: %#", (names, f, message) => expect(() => S.system(names, f)).toThrow(message));
});

describe("vector calculus", () => {
  it("obeys ∇·(u∇v) = ∇u·∇v + uΔv, over the named variables alone", () => {
    const [[p, q], [r, s]] = [gradient(u, ["x", "y"]), gradient(v, ["x", "y"])];
    same(
      divergence([u.mul(r), u.mul(s)], ["x", "y"]),
      p
        .mul(r)
        .add(q.mul(s))
        .add(u.mul(laplacian(v, ["x", "y"]))),
    );
    same(laplacian(v, ["x", "y"]), v.mul(-5));
  });

  it("refuses a field of the wrong length", () => {
    expect(() => divergence([u] as any, ["x", "y"])).toThrow(/one component for each of x, y/);
  });
});

describe("conj", () => {
  const Z = space(Complex, ["x", "t"]);
  const near = (f: any, g: any) => {
    for (const { value } of f.sub(g).truncate(6).terms()) expect(Math.hypot(value.re, value.im)).toBeLessThan(1e-12);
  };

  it("gives the soliton of the nonlinear Schrödinger equation", () => {
    near(
      Z.fix((u) => Z.math`i (${u}_xx + 2 ${u}^2 conj(${u}))`.integrate("t").add(Z.math`1/cosh(x)`)),
      Z.math`exp(i t)/cosh(x)`,
    );
  });

  it("does not commute with a complex substitution", () => {
    near(Z.math`exp(i x)`.conj().substitute("x", Z.math`i t`), Z.math`exp(t)`);
  });

  it("passes through the zero test and an implicit equation", () => {
    const f = Z.math`x + i x^2`;
    near(f.mul(f.conj()).div(f), Z.math`x - i x^2`);
    near(
      Z.implicit((w) => w.sub(f.conj()).add(w.conj().mul(f).mul(0)), 0),
      Z.math`x - i x^2`,
    );
  });

  it("is the identity in a real domain, and needs to be given in a user's", () => {
    expect(u.conj()).toBe(u);
    const { add, sub, mul, div, equals } = Complex;
    const own = { name: "own", fromInteger: (n: bigint) => Complex.of(n), add, sub, mul, div, equals };
    expect(() => space(C.defineDomain(own), ["x"]).constant(1).conj()).toThrow(/no conjugate/);
    expect(
      space(C.defineDomain({ ...own, conj: Complex.conj }), ["x"])
        .constant(Complex.i)
        .conj()
        .value().im,
    ).toBe(-1);
  });
});

describe("map", () => {
  it("takes each coefficient to another domain, once and on demand", () => {
    const asked: string[] = [];
    const f = u.map(Real, (c, index) => (asked.push(index.join()), Number(c)));
    expect([f.coefficient([2, 0, 0]), f.coefficient([2, 0, 0])]).toEqual([0.5, 0.5]);
    expect(asked.sort()).toEqual(["0,0,0", "1,0,0", "2,0,0"]);
    expect(f.add(space(Real, ["x", "y", "t"]).variables.x).coefficient([1, 0, 0])).toBe(2);
  });

  it("maps zeros too, and gives nothing to certify", () => {
    const f = space(Rational, ["x"])
      .constant(0)
      .map(Real, () => 1);
    expect(f.print(2)).toBe("1 + x + x^2 + O(x^3)");
    expect(() => orThrow(C.certify(f, { on: "x=0..0.1", order: 2 }))).toThrow(/nothing is known of the tail/);
  });
});

describe.each<any>([Rational, Real])("an order for each variable in $name", (K) => {
  const P = space(K, ["t", "e"]);

  it("keeps just the terms within both", () => {
    const f = P.math`1/(1 - t - e)`;
    const within = f
      .truncate(5)
      .terms()
      .filter(({ index }) => index[0] <= 3 && index[1] <= 2);
    expect(f.truncate({ t: 3, e: 2 }).terms()).toEqual(within);
    expect(P.math`t*e^3`.truncate({ t: 3, e: 2 }).terms()).toEqual([]);
  });

  it("forces nothing beyond them", () => {
    const asked: number[][] = [];
    const g = P.fromCoefficients((index) => (asked.push([...index]), 1));
    P.fix((y) => y.pow(2).mul(g).integrate("t").add(1)).truncate({ t: 12, e: 1 });
    expect([0, 1].map((k) => Math.max(...asked.map((index) => index[k])))).toEqual([11, 1]);
  });

  it("is saved without an order term, and refuses a bad order", () => {
    const f = P.math`exp(t + e)`;
    expect(JSON.parse(C.savePolynomial(f.truncate({ t: 2, e: 1 })))).not.toHaveProperty("order");
    expect(() => f.truncate({ t: 2 } as any)).toThrow(/no entry for e/);
    expect(() => f.truncate({ t: 2, e: -1 })).toThrow(/whole number/);
    expect(() => f.truncate({ t: 90_000, e: 90_000 })).toThrow(/limit/);
  });
});

describe("a centred series", () => {
  const T = space(Rational, ["t"]);
  const solved = orThrow(C.solve(T, "y' = y; y(1) = 1"));
  const { y } = solved.functions;

  it("prints its centre, and reads back as the same function", () => {
    const p = y.truncate(2);
    expect(y.print(2)).toBe("1 + (t - 1) + 1/2*(t - 1)^2 + O((t - 1)^3)");
    expect([p.at([3]), p.at({ t: 3 }), p.evaluate([2])].map(String)).toEqual(["5", "5", "5"]);
    expect(String(orThrow(C.parseFormula(String(p))).evaluate(Rational, { t: Rational.constant(3) }))).toBe("5");
  });

  it("hands its centre to what is made of it, but not to its inverse", () => {
    const certified = orThrow(C.certify(solved, { on: "t=1..1.5", order: 2 })).polynomial();
    const loaded = orThrow(C.loadPolynomial(Rational, C.savePolynomial(y.truncate(2))));
    for (const p of [certified, loaded, y.map(Real, Number).truncate(2)]) expect(Number(p.at([3]))).toBe(5);
    expect(String(y.pade(1, 1).at([2]))).toBe("3");
    expect(y.sub(1).invert().print(1)).toBe("t + O(t^2)");
  });

  it("is certified in absolute points in a record, and in offsets, with a warning, on its own", () => {
    const [named, alone] = [
      orThrow(C.certify({ y }, { on: "t=1..2", order: 20 })),
      orThrow(C.certify(y, { on: "t=0..1", order: 20 })),
    ];
    for (const value of [named.enclose([2], "y"), alone.enclose([1])]) expect(Number(value)).toBeCloseTo(Math.E, 12);
    expect([named.warnings, alone.warnings]).toEqual([[], [expect.stringContaining("centred at t = 1")]]);
  });
});
