/** The default method hides a tail under the terms before it. Here tails are taken early, and compared with long sums. */
import { Interval, certify, exp, expand, orThrow, solve, space } from "cotensor";
import { describe, expect, it } from "vitest";
import { entireTails } from "../../src/certify/tail/entire.js";
import { replay } from "../../src/certify/replay/replay.js";
import { growthOfData } from "../../src/certify/tail/growth.js";
import { normsByDegree, normsFor } from "../../src/certify/tail/norm.js";
import { regionOf, total, tryProof } from "../../src/certify/region.js";
import { tailsByLevel, tailsIn } from "../../src/certify/tail/tail.js";
import { failure } from "../support/errors.js";
import { closedForm, expectContains, solved } from "./support.js";

const K = Interval;
const tick = () => undefined;
const setUp = (text: string, radii: number[]) => {
  const { functions, space: S } = orThrow(text.includes("=") ? solve(K, text) : expand(K, text));
  const graph = replay(
    K,
    S as any,
    Object.values(functions).map((f) => f.expression),
  );
  return {
    graph,
    region: regionOf(
      K,
      radii.map((r) => K.of(-r, r)),
    ),
  };
};
const summed = (root: any, norm: any, N: number, M: number) =>
  total(K, normsByDegree(K, norm, M)(root.series.truncate(M).terms()).slice(N + 1)).lo;

describe("a proved tail is at least the sum of its first terms", () => {
  it.each<[string, number[], number]>([
    ["y' = y; y(0) = 1", [2], 1.2],
    ["y' = y^2; y(0) = 1", [0.5], 1.5],
    ["y' = exp(y); y(0) = 0", [0.5], 2],
    ["y' = 1/(1 - y); y(0) = 0", [0.3], 4],
    ["y' = y*sinh(x)/x; y(0) = 1", [1], 3],
    ["1/(1 - x)", [0.7], 8],
    ["1/(1 - x)^3", [0.5], 100],
    ["exp(x + x^2)", [0.8], 1.5],
    ["log(1 - x)", [0.6], 8],
    ["sinc(x + x^2)", [0.7], 30],
    ["atan2(x, 1 - x)", [0.3], 60],
    ["exp(x + y)", [1, 0.5], 1.5],
    ["u_xy = u^2; u(x,0) = 1; u(0,y) = 1", [0.4, 0.4], 5],
    ["u_t = u_x; u(x,0) = 1/(1 - x)", [0.2, 0.1], 20],
    ["u_t = u*u_x; u(x,0) = exp(x)", [0.1, 0.03], 20],
    ["u_t = u_x^2; u(x,0) = exp(x)", [0.1, 0.02], 40],
    ["u_tt = u_xx + exp(u); u(x,0) = exp(x); u_t(x,0) = 1", [0.2, 0.1], 200],
  ])("%s, in every norm", (text, radii, factor) => {
    const { graph, region } = setUp(text, radii);
    const ratios = [5, 8].flatMap((N) =>
      normsFor(graph, region).flatMap((norm) => {
        const tails = tryProof(() => tailsIn(graph, norm, N, (node) => node.series.truncate(N).terms(), tick));
        return Array.isArray(tails) ? [tails[0].hi / summed(graph.roots[0], norm, N, radii.length > 1 ? 22 : 80)] : [];
      }),
    );
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(1);
    expect(Math.min(...ratios)).toBeLessThan(factor);
  });

  it.each<[string, number[]]>([
    ["u_t = u_xx; u(x,0) = exp(2x)", [1, 0.3]],
    ["u_t = 3u_xx + u_x + u + exp(x + t); u(x,0) = cosh(x + 1)", [0.5, 0.2]],
    ["u_t = u_xxx; u(x,0) = x^3*exp(x)", [1, 1]],
    ["u_t = u_xx; u(x,0) = exp(x^2)", [0.5, 0.1]],
    ["u_t = u_xx; u(x,0) = exp(x^2/1000 + 3x)", [0.5, 0.005]],
    ["u_t = u_xx; u(x,0) = erf(2x + 1)", [0.2, 0.005]],
    ["u_t = u_xx; u(x,0) = sinh(x)/(x/4)", [1, 0.3]],
    ["u_t = u_xx + u_x; u(x,0) = x*cosh(x^2 + x)", [0.5, 0.03]],
    ["u_t = 9t*u_xx; u(x,0) = exp(x)", [0.1, 1]],
    ["u_t = (1 + 5t^3)*u_xxx + t*u + t*exp(x); u(x,0) = cosh(x)", [0.5, 0.8]],
    ["u_t = exp(t)*u_xx; u(x,0) = exp(x)", [0.1, 0.7]],
    ["u_t = (1 + 40t)*u_xx; u(x,0) = exp(x^2)", [0.2, 0.03]],
  ])("%s, from entire data", (text, radii) => {
    const { graph, region } = setUp(text, radii);
    const tails = entireTails(graph, region, tick)!;
    for (const N of [8, 14, 24])
      expect(tails(N)[0].hi).toBeGreaterThan(summed(graph.roots[0], { kind: "polydisc", radii: region.radii }, N, 36));
    expect(tails(120)[0].hi).toBeLessThan(1e-6);
  });

  it("for heat from exp(x²) shortly before it blows up, where u(0, t) = 1/√(1 − 4t)", () => {
    const { graph, region } = setUp("u_t = u_xx; u(x,0) = exp(x^2)", [0.001, 0.2]);
    // The coefficient of tⁿ is C(2n, n), which is at least 4ⁿ/(2n + 1).
    expect(entireTails(graph, region, tick)!(299)[0].hi).toBeGreaterThan(0.8 ** 300 / 601);
  });

  it("at every level, and is attained by a monomial just past the head", () => {
    const { x } = space(K, ["x"]).variables;
    const past = x.pow(3).mul(x.pow(3));
    const cases: [any, number, number][] = [
      [past.integrate("x"), 7, 1 / 7],
      [x.pow(5).integrate("x"), 6, 1 / 6],
      [past.mul(x.pow(4)), 10, 1],
      [x.pow(4).mul(past), 10, 1],
      [past.mul(past), 12, 1],
    ];
    for (const [f, degree, coefficient] of cases) {
      const graph = replay(K, f.space, [f.expression]);
      const termsOf = (node: any) => node.series.truncate(5).terms();
      const tailOf = tailsByLevel(graph, { kind: "simplex", radii: [K.one] }, 5, termsOf, tick);
      for (const level of [0, 1, 2, 3])
        expect(tailOf(graph.roots[0], level).hi / (coefficient * degree ** level)).toBeCloseTo(1, 10);
    }
  });
});

describe("a bound for an equation of heat type holds at low orders", () => {
  it.each([
    ["u_xx", "1/(2*exp(x))", "exp(t - x)/2"],
    ["u_xx", "2^x", "2^x*exp(log(2)^2*t)"],
    ["u_xx", "exp(x)^-2", "exp(4t - 2x)"],
    ["u_xx", "sqrt(exp(x)) - exp(x)^0.3", "exp(x/2 + t/4) - exp(0.3x + 0.09t)"],
    ["u_xx", "sin(x)/cbrt(-8exp(3x))", "-exp(-x)*sin(x - 2t)/2"],
    ["t*u_xx", "sin(x)", "sin(x)*exp(-t^2/2)"],
    ["(1 + 3t^2)*u_xx + t*u", "exp(2x)", "exp(2x + 4t + 4t^3 + t^2/2)"],
    ["cos(t)*u_xx", "cosh(x)", "cosh(x)*exp(sin(t))"],
    ["t*u_xx", "1/sqrt(exp(x^2))", "exp(-x^2/(2 + 2t^2))/sqrt(1 + t^2)"],
  ])("u_t = %s from %s", (rate, datum, solution) => {
    const u = orThrow(solve(K, `u_t = ${rate}; u(x,0) = ${datum}`));
    const certificate = orThrow(certify(u, { on: "x=-0.5..0.5,t=0..0.25", order: 2 }));
    expect(expectContains(certificate, closedForm(solution, ["x", "t"]))).toBeLessThan(3);
  });

  it.each(["1/(2*exp(x))", "1/sqrt(4*exp(2x))", "(8*exp(3x))^(-1/3)"])(
    "and is as small from %s as from exp(-x)/2 at a high order",
    (datum) => {
      const bound = (text: string) =>
        Number(orThrow(solved(`u_t = u_xx; u(x,0) = ${text}`, { on: "x=-1..1,t=0..0.5", order: 22 })).bound);
      expect(bound(datum) / bound("exp(-x)/2")).toBeLessThan(1.2);
    },
  );

  it.each([
    "u_t = x*u_xx; u(x,0) = sin(x)",
    "u_t = u_xx; u(x,0) = 1/(1 + exp(x))",
    "u_t = u_xx; u(x,0) = sqrt(exp(x^3))",
  ])("and %s, which is outside the class, gets none", (text) =>
    expect(failure(() => solved(text, { on: "x=-0.1..0.1,t=0..0.01", order: 3 })).code).toBe("uncertified"),
  );
});

describe("the pieces of a proof", () => {
  it("every diamond holds the box", () => {
    const { graph, region } = setUp("u_t = u*u_x + u_y; u(x,y,0) = x", [0.3, 0.01, 0.2]);
    for (const { radii } of normsFor(graph, region)) {
      const shares = radii.map((r, k) => K.div(region.radii[k], r));
      expect(total(K, shares).lo).toBeLessThanOrEqual(1);
    }
  });

  it("a datum is majorised by its growth, coefficient by coefficient", () => {
    const S = space(K, ["x", "y"]);
    const { x, y } = S.variables;
    const z = x.add(y);
    const gaussian = exp(x.mul(x).mul(3).add(y.mul(x).mul(7)).add(y.mul(2)).add(1));
    const data = [exp(x.mul(5)).diff("x"), exp(x.mul(5)).set("x"), gaussian.diff("x", 2), z.pow(3).integrate("y")];
    data.push(gaussian.mul(-3).pow(-2), S.algebra.sqrt(gaussian), exp(x.mul(5).sub(y)).pow("0.3"));
    for (const f of [...data, z.pow(4).diff("y"), S.algebra.erf(x.mul(3).add(1)), S.algebra.cosh(z.add(2)).mul(x)]) {
      const graph = replay(K, f.space as any, [f.expression]);
      const { size, degree, rates, square } = growthOfData(graph)!.get(graph.roots[0])!;
      const exponent = x.mul(rates[0]).add(y.mul(rates[1])).add(z.mul(z).mul(square));
      const majorant = z.add(1).pow(degree).mul(exp(exponent)).mul(size);
      for (const { index, value } of f.truncate(10).terms())
        expect(K.abs(value).lo).toBeLessThanOrEqual(majorant.coefficient(index).hi);
    }
  });
});
