import { describe, expect, it } from "vitest";
import { Ball, Complex, Interval, Rational, Real, orThrow, solve, space } from "../../src/index.js";

const DOMAINS: any[] = [Real, Rational, Complex, Interval, Ball(80)];

describe.each(DOMAINS.map((K) => [K.name, K]))("a cycle that settling cannot see, in %s", (_, K: any) => {
  const S: any = space(K, ["t"]);
  const { t } = S.variables;
  const expectNear = (value: any, truth: number) =>
    expect(K.size(K.sub(value, K.constant(String(truth))))).toBeLessThan(1e-9);
  const ring = (n: number, rule: (own: any, next: any) => any) => {
    const u: any[] = Array.from({ length: n }, (_, k) => S.lazy(() => rule(u[k], u[(k + 1) % n])));
    return u;
  };

  // With all members equal, each rule has the solution 1/(1 − t).
  const RULES: [string, (own: any, next: any) => any][] = [
    ["a product", (y, z) => y.mul(z).integrate("t").add(1)],
    ["a quotient", (y, z) => y.pow(3).div(z).integrate("t").add(1)],
    [
      "a logarithm",
      (y, z) =>
        S.algebra
          .exp(S.algebra.log(y).add(S.algebra.log(z)))
          .integrate("t")
          .add(1),
    ],
    ["a factor that vanishes by cancellation", (_, z) => t.add(1).sub(1).mul(z).add(1)],
  ];

  it.each(RULES)("is causal round more definitions than are settled at once, through %s", (_, rule) => {
    const u = ring(1100, rule);
    for (const k of [7, 1000, 1099]) expectNear(u[k].truncate(3).coefficient([3]), 1);
  });

  it.each(RULES)("is causal through a rule for coefficients and %s, whichever is forced first", (_, rule) => {
    for (const first of [0, 1]) {
      const f = S.fromCoefficients((k: number[]) => y.coefficient(k));
      const y: any = S.fix((y: any) => rule(y, f));
      for (const series of first === 0 ? [y, f] : [f, y]) expectNear(series.coefficient([6]), 1);
    }
  });

  it("is causal through a rule in two variables", () => {
    const P: any = space(K, ["x", "t"]);
    const f = P.fromCoefficients((k: number[]) => y.coefficient(k));
    // y = 1/(1 − x − t)
    const y: any = P.fix((y: any) =>
      y
        .mul(f)
        .integrate("t")
        .add(P.constant(1).div(P.variables.x.neg().add(1))),
    );
    expectNear(y.truncate(5).coefficient([2, 3]), 10);
  });

  it.runIf(K === Real || K === Rational)("lets an endless hierarchy of equations unfold", () => {
    const known: any[] = [];
    const u = (k: number): any => (known[k] ??= S.lazy(() => RULES[0][1](u(k), u(k + 1))));
    expectNear(u(0).coefficient([4]), 1);
    expect(known.length).toBeLessThan(10_000);
  });

  it("is not causal if a coefficient needs itself", () => {
    const code = expect.objectContaining({ code: "not-causal" });
    expect(() => ring(1100, (_, z) => z.mul(2).add(1))[0].coefficient([1])).toThrow(code);
    for (const rule of [(y: any, f: any) => y.mul(f).add(1), (_: any, f: any) => S.algebra.log(f)]) {
      const y: any = S.fix((u: any) =>
        rule(
          u,
          S.fromCoefficients((k: number[]) => y.coefficient(k)),
        ),
      );
      expect(() => y.coefficient([2])).toThrow(code);
    }
    const ahead: any = S.fix(() => S.fromCoefficients(([k]: number[]) => ahead.coefficient([k + 1])).integrate("t"));
    expect(() => ahead.coefficient([2])).toThrow(code);
  });

  it.runIf(K === Real || K === Rational)("is solved in 700 coupled equations", () => {
    const text = Array.from({ length: 700 }, (_, k) => `x${k}' = x${(k + 1) % 700}*x${k}; x${k}(0) = 1`).join("\n");
    const { functions } = orThrow(solve(K, text));
    for (const name of ["x7", "x500"]) expectNear(functions[name].coefficient([3]), 1);
  });
});
