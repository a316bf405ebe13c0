import {
  Ball,
  Complex,
  CentredErrors,
  Interval,
  IntervalErrors,
  Rational,
  Real,
  certify,
  exp,
  orThrow,
  sin,
  space,
} from "cotensor";
import { describe, expect, it } from "vitest";
import { claimOf } from "../../src/certify/claim.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { closedForm, expanded, expectContains, size, solved } from "./support.js";

const airy = (domain: any = Real) => {
  const S: any = space(domain, ["x"]);
  const f = S.lazy(() => df.integrate("x").add("0.35"), "f");
  const df = S.lazy(() => S.variables.x.mul(f).integrate("x").sub("0.26"));
  return f;
};
const AIRY = "f'' = x*f; f(0) = 0.35; f'(0) = -0.26";
const on = "x=-0.75..0.75";
const boundOf = (result: any) => size(orThrow<any>(result).bound);

describe("a lazy value", () => {
  it("has the bound of its equations, in any domain", () => {
    const expected = boundOf(solved(AIRY, { on, order: 10 }));
    for (const domain of [Real, Rational, Interval, Ball(100)])
      expect(boundOf(certify(airy(domain), { on, order: 10 })) / expected).toBeCloseTo(1, 2);
  });

  it("for Airy has the bounds that the paper's rules give, and by default nearly the true errors", () => {
    // The rules of §7 and the true errors were both evaluated with mpmath.
    for (const [order, rules, error] of [
      [1, 0.3977, 0.03105],
      [5, 6.472e-3, 4.126e-4],
      [15, 9.602e-11, 1.518e-12],
    ]) {
      expect(boundOf(certify(airy(), { on, order, method: "fixpoint" })) / rules).toBeCloseTo(1.005, 2);
      expect(boundOf(certify(airy(), { on, order })) / error).toBeCloseTo(1.03, 1);
    }
  });

  it("for heat keeps exact coefficients over the rationals", () => {
    const S = space(Rational, ["x", "t"]);
    const u = S.fix((u) => sin(S.variables.x).add(u.diff("x", 2).integrate("t")));
    const certificate = orThrow(certify(u, { on: { x: [-1, 1], t: [0, "1/2"] }, order: 15 }));
    expect(String(certificate.polynomial().coefficient([3, 2]))).toBe("-1/12");
    expectContains(certificate, closedForm("sin(x)*exp(-t)", ["x", "t"]));
  });

  it("for Burgers encloses the solution of u = sin(x − ut)", () => {
    const S = space(Real, ["x", "t"]);
    const u = S.fix((u) => sin(S.variables.x).sub(u.mul(u.diff("x")).integrate("t")));
    const B = Ball(450);
    const truth = (point: Rational[]) => {
      const [x, t] = point.map(B.constant);
      // The value lies in [−1, 1], and each step shrinks an enclosure tenfold.
      let value = B.constant("[-1, 1]");
      for (let k = 0; k < 130; k++) value = B.sin(B.sub(x, B.mul(value, t)));
      return B.bounds(value);
    };
    expect(expectContains(orThrow(certify(u, { on: "x=-0.3..0.3,t=-0.1..0.1", order: 10 })), truth)).toBeLessThan(2);
  });

  it("with no integral is certified inside its radius and no further", () => {
    const S = space(Rational, ["x"]);
    const c = S.fix((c) => c.mul(c).lift("x").add(1));
    for (const method of ["best", "fixpoint"] as const) {
      expectContains(
        orThrow(certify(c, { on: "x=-0.2..0.2", order: 8, method })),
        closedForm("2/(1 + sqrt(1 - 4x))", ["x"]),
      );
      expect(failure(() => certify(c, { on: "x=0..0.26", order: 8, method })).code).toBe("uncertified");
    }
  });

  it("may be a composition, or a sum built in a long loop", () => {
    const S = space(Real, ["x"]);
    const { x } = S.variables;
    expectContains(orThrow(certify(exp(x).compose([sin(x)]), { on, order: 6 })), closedForm("exp(sin(x))", ["x"]));
    const sum = Array.from({ length: 4000 }).reduce<typeof x>((s) => s.add(x), exp(x));
    expectContains(orThrow(certify(sum, { on, order: 3 })), closedForm("exp(x) + 4000x", ["x"]));
  });

  it("keeps its replay when the order rises, and shares it with no other", () => {
    const f = airy();
    orThrow(certify(f, { on, order: 5 }));
    const kept = claimOf(f, []).replayIn(Interval);
    const forced = kept.replayed.roots[0].series;
    orThrow(certify(f, { on: "x=0..0.5", order: 9, method: "fixpoint" }));
    expect(claimOf(f, []).replayIn(Interval).replayed.roots[0].series).toBe(forced);
    expect(claimOf(f, []).replayIn(Interval).taylorModel(CentredErrors)).toBe(kept.taylorModel(CentredErrors));
    expect(claimOf(airy(), []).replayIn(Interval)).not.toBe(kept);
  });
});

describe("a certificate", () => {
  it("is pinched at the centre", () => {
    for (const method of ["best", "fixpoint"] as const) {
      const certificate = orThrow(certify(airy(), { on, order: 3, method }));
      const [centre, near, far] = [0, 0.075, 0.75]
        .map((x) => certificate.enclose([x]))
        .map(({ lo, hi }) => size(Rational.sub(hi, lo)));
      expect(centre).toBeLessThan(1e-15);
      expect(near).toBeLessThan(far / 500);
    }
  });

  it("is tighter with interval errors on a box to one side", () => {
    const options = { on: "t=0..0.5", order: 8, method: "fixpoint" };
    const [centred, signed] = [undefined, IntervalErrors].map((errors) =>
      boundOf(solved("y' = -y; y(0) = 1", { ...options, errors })),
    );
    expect(signed).toBeLessThan(0.8 * centred);
  });

  it("encloses nothing outside its box", () => {
    const certificate = orThrow(certify(airy(), { on, order: 3 }));
    expect(failure(() => certificate.enclose([1])).message).toMatch(/outside/);
    expect(failure(() => certificate.enclose([0], "g")).message).toMatch(/no function g/);
  });

  it("for a tolerance has the least order that meets it", () => {
    for (const [tolerance, method] of [
      ["1e-6", "best"],
      ["1e-40", "best"],
      ["1e-8", "fixpoint"],
    ]) {
      const options = { on: "t=-0.5..0.5", method };
      const certificate = orThrow(solved("y' = cos(t)*y; y(0) = 1", { ...options, tolerance }));
      expectContains(certificate, closedForm("exp(sin(t))", ["t"]));
      expect(size(certificate.bound)).toBeLessThanOrEqual(Number(tolerance));
      const below = solved("y' = cos(t)*y; y(0) = 1", { ...options, order: certificate.order - 1 });
      expect(boundOf(below)).toBeGreaterThan(0.9 * Number(tolerance));
    }
  });

  it("takes the precision that the terms past its order need", () => {
    // The quotient is 2·exp(−x), and the widths of its coefficients grow as if it had a pole at log 2.
    const [formula, on] = ["2/(cosh(x) + sinh(x))", "x=-2..2"];
    const certificate = orThrow(solved(`y' = ${formula}; y(0) = -2`, { on, order: 14 }));
    expect(expectContains(certificate, closedForm("-2*exp(-x)", ["x"]))).toBeLessThan(1.1);
  });

  it("can be stopped during one long forcing", () => {
    const S = space(Interval, ["x"]);
    const stop = new AbortController();
    let forced = 0;
    const g = S.fromCoefficients(([n]) => {
      forced = Math.max(forced, n);
      // Progress is reported at most every 100 ms.
      if (n === 5) for (const start = performance.now(); performance.now() < start + 110;) stop.abort();
      return 0;
    });
    const assume = [{ series: g, bound: 1, radius: 1 }];
    expect(failure(() => certify(g, { on, order: 500, assume, signal: stop.signal })).code).toBe("limit");
    expect(forced).toBeLessThan(100);
  });

  it("takes the precision that its order needs, unless that is fixed", () => {
    expect(boundOf(expanded("exp(x)", { on: "x=-1..1", order: 40 }))).toBeLessThan(4e-50);
    const fixed = orThrow(expanded("exp(x)", { on: "x=-1..1", order: 40, bits: 53 }));
    expect(expectContains(fixed, closedForm("exp(x)", ["x"]))).toBeLessThan(100);
    expect(size(fixed.bound)).toBeGreaterThan(1e-19);
  });
});

describe("no bound is given", () => {
  it.each([
    ["y' = y^2; y(0) = 1", "t=0..1.5"],
    ["y' = y^2; y(0) = 1", "t=0..1"],
    ["y' = -1/(2y); y(0) = 1", "t=0..2"],
    ["u_t + u*u_x = 0; u(x,0) = sin(x)", "x=-4..4,t=0..1.5"],
  ])("for %s on %s, but a smaller box that works is named", (equations, box) => {
    const error = failure(() => solved(equations, { on: box, order: 8 }));
    expect(error.code).toBe("uncertified");
    expect(solved(equations, { on: /smaller box (\S+)\.$/.exec(error.message)![1], order: 8 })._tag).toBe("Right");
  });

  it.each([
    ["u_t = u_xx; u(x,0) = 1/(1 + x^2)", "x=-0.1..0.1,t=0..0.001"],
    ["u_t = u_xx; u(x,0) = exp(x^3)", "x=-0.1..0.1,t=0..0.001"],
    ["u_t = u_xxx; u(x,0) = exp(-x^2)", "x=-0.1..0.1,t=0..0.001"],
    ["u_t = u_xx; u(x,0) = exp(-x^2)", "x=-0.1..0.1,t=-0.26..0"],
    ["u_t = u_xx + u^2; u(x,0) = 1 + 1e-30*x^40", "x=-0.1..0.1,t=0..0.001"],
  ])("for %s on %s, by either method", (equations, box) => {
    for (const method of ["best", "fixpoint"])
      expect(failure(() => solved(equations, { on: box, order: 6, method })).code).toBe("uncertified");
  });

  it("for Euler's divergent series, however small the box", () => {
    const S = space(Real, ["x"]);
    const u = S.fix((u) => u.diff("x").lift("x").lift("x").add(S.variables.x));
    for (const method of ["best", "fixpoint"] as const)
      expect(failure(() => certify(u, { on: "x=0..1e-9", order: 4, method })).code).toBe("uncertified");
  });

  it("for a definition that is not causal, even if it contracts or its first terms exist", () => {
    const S = space(Real, ["x"]);
    const { x } = S.variables;
    const bodies = [
      (u: any) => u.div(2).add(1),
      (u: any) => u.diff("x"),
      (u: any) => u.diff("x").mul(x).div(1000).add(1),
    ];
    // Coefficient n needs itself from n = 60 on, far past anything that is forced.
    const late = (u: any) => u.diff("x", 60).integrate("x", 60).div(1000).add(1);
    expect(S.fix(late).truncate(40).toString()).toBe("1");
    for (const body of [...bodies, late])
      expect(failure(() => certify(S.fix(body), { on, order: 2 })).code).toBe("not-causal");
  });

  it("for a definition that unfolds for ever", () => {
    const S = space(Real, ["x"]);
    const fraction = (): any => S.lazy(() => S.constant(1).div(fraction().lift("x").add(1)));
    expect(failure(() => certify(fraction(), { on, order: 2 })).message).toMatch(/finitely many/);
  });

  it("for bad options", () => {
    const bad: any[] = [
      undefined,
      { order: 3 },
      { on },
      { on, order: 3, tolerance: 1 },
      { on, order: -1 },
      { on, tolerance: 0 },
      { on: "y=0..1", order: 1 },
      { on, order: 1, method: "x" },
      { on, order: 1, assume: [3] },
    ];
    for (const options of bad) expect(failure(() => certify(airy(), options)).code).toBe("usage");
    expect(failure(() => certify(airy(Complex), { on, order: 1 })).code).toBe("usage");
    expect(failure(() => certify("sin(x)" as any, { on, order: 1 })).code).toBe("usage");
    expect(failure(() => certify(airy(), { on, order: 1e9 })).code).toBe("limit");
    expect(failure(() => certify(airy(), { on, order: 1, signal: AbortSignal.abort() })).code).toBe("limit");
  });
});

describe("a series from a callback", () => {
  const S = space(Rational, ["x"]);
  const g = S.fromCoefficients(([n]) => `3/${2n ** BigInt(n)}`);
  const y = S.fix((y) => y.mul(g).integrate("x").add(1));

  it("is refused without a bound", () => {
    expect(failure(() => certify(y, { on, order: 4 }))).toMatchObject({
      code: "uncertified",
      message: expect.stringMatching(/callback/),
    });
  });

  it("is certified with one, also inside an equation", () => {
    for (const method of ["best", "fixpoint"] as const) {
      const options = { on: "x=-0.2..0.2", order: 6, method, assume: [{ series: g, bound: 3, radius: 2 }] };
      expect(expectContains(orThrow(certify(g, options)), closedForm("3/(1 - x/2)", ["x"]))).toBeLessThan(20);
      expectContains(orThrow(certify(y, options)), closedForm("(1 - x/2)^(-6)", ["x"]));
    }
  });

  it("has the worst tail that the bound allows", () => {
    const late = S.fromCoefficients(([n]) => (n > 3000 ? 1 : 0));
    const result = certify(late, { on: "x=0..0.999", order: 2, assume: [{ series: late, bound: 1, radius: 1 }] });
    expect(boundOf(result)).toBeGreaterThan(0.999 ** 3001 / 0.001);
  });

  it("is refused if a coefficient contradicts the bound, or the box leaves its radius", () => {
    const assuming = (radius: number) => [{ series: g, bound: 3, radius }];
    expect(failure(() => certify(g, { on, order: 4, assume: assuming(3) })).message).toMatch(/assumed bound is false/);
    expect(failure(() => certify(g, { on, order: 4, assume: assuming(0.5) })).code).toBe("uncertified");
  });
});

describe("the commands", () => {
  it("print the certificate of the library", async () => {
    const expected = orThrow(solved(AIRY, { on, order: 10 })).toJSON();
    expect(await json("solve", AIRY, "--order", "10", "--on", on)).toEqual(expected);
  });

  it("take a tolerance, exact coefficients and uncertain constants", async () => {
    const { functions } = await json(
      "expand",
      "exp(x)",
      "--on",
      "x=0..1",
      "--tolerance",
      "1e-3",
      "--domain",
      "rational",
    );
    expect(functions.f.terms.at(-1)).toEqual({ index: [6], value: "1/720" });
    expect((await json("expand", "[1, 3]*x", "--on", "x=0..1")).functions.f.bound).toMatch(/^1(\.001)?$/);
  });

  it("refuse options of a bound without a box", async () => {
    expect(await cotensor("solve", AIRY, "--method", "fixpoint")).toMatchObject({
      status: 2,
      err: expect.stringMatching(/--on/),
    });
  });
});
