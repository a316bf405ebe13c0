import { describe, expect, it } from "vitest";
import { settle } from "../../src/cotensor/settle.js";
import { coefficientIn, sparseTerms } from "../../src/cotensor/sparse.js";
import { monomialsOfDegree } from "../../src/cotensor/monomial.js";
import { Ball, Complex, Interval, Rational, Real, expand, orThrow, solve, space } from "../../src/index.js";

const limit = (pattern: RegExp) => expect.objectContaining({ code: "limit", message: expect.stringMatching(pattern) });
const sumOf = (n: number, term: (k: number) => string) => Array.from({ length: n }, (_, k) => term(k)).join(" + ");
const seriesOf = (K: any, text: string, limits?: object): any => orThrow(expand(K, text, { limits })).functions.f;

describe("sparse lists", () => {
  const DEFINITIONS: [string, (S: any, x: any, y: any, z: any) => any][] = [
    [
      "sums and differences",
      (_, x, y, z) =>
        x
          .sub(y.mul("0.3").sub(z.add(x.add(y.pow(2)))))
          .neg()
          .pow(3),
    ],
    ["functions", ({ algebra: K }, x, y, z) => K.exp(x.mul("0.7").add(y.mul(z))).mul(K.sinc(y.sub(z.div(3))))],
    ["quotients", ({ algebra: K }, x, y, z) => K.sin(x.mul(y)).div(x).div(z.add(y).add(3))],
    [
      "shifts",
      ({ algebra: K }, x, y, z) =>
        K.cos(x.add(y.mul(z)))
          .diff("y")
          .integrate("z")
          .set("x")
          .lift("y"),
    ],
    ["a Hadamard product", ({ algebra: K }, x, y, z) => K.exp(x.add(z)).hadamard(K.atan(x.add(y).sub(z)))],
    ["a substitution", ({ algebra: K }, x, y, z) => K.exp(x.add(y)).substitute("x", z.mul(y)).substitute("z", 0)],
    ["a recursion", (S, x, y) => S.fix((u: any) => u.mul(u).add(y).integrate("x").add(x.add(1)))],
    ["a rule", (S, x) => S.fromCoefficients(([i, j, k]: number[]) => i - j + 2 * k).mul(x.add(2))],
  ];

  it.each(DEFINITIONS)("equal the engines' coefficients, to the bit in Real, for %s", (_, define) => {
    for (const K of [Real, Rational] as any[]) {
      const make = () => {
        const S: any = space(K, ["x", "y", "z"]);
        return define(S, S.variables.x, S.variables.y, S.variables.z);
      };
      const [f, g] = [make(), make()];
      const entries = sparseTerms(f.space.engine, settle(f.space.engine, f.term), 6, Infinity)!;
      expect(entries.length).toBeGreaterThan(1);
      for (let degree = 0; degree <= 6; degree++)
        for (const index of monomialsOfDegree(degree, [0, 0, 0], [6, 6, 6]))
          expect(coefficientIn(K.zero, entries, index)).toEqual(g.coefficient(index));
    }
  });

  it("give up where a degree needs a higher one", () => {
    const { u }: any = orThrow(solve(Real, "u_t = u_xx; u(x,0) = sin(x)")).functions;
    expect(sparseTerms(u.space.engine, settle(u.space.engine, u.term), 4, Infinity)).toBeUndefined();
    expect(u.truncate(4).coefficient([1, 1])).toBe(-1);
  });
});

describe("a polynomial", () => {
  it.each([Real, Rational, Complex, Interval, Ball(64)].map((K) => [K.name, K]))(
    "in many variables has only its own terms in %s",
    (_, K: any) => {
      const f = seriesOf(
        K,
        sumOf(400, (k) => `${k + 1}*x${k}^2`),
      );
      const terms = f.truncate(2).terms();
      expect(terms).toHaveLength(400);
      const { index, value } = terms[7];
      expect(index[7]).toBe(2);
      for (const found of [value, f.coefficient(index)]) expect(K.equals(found, K.constant(8))).toBe(true);
    },
  );

  it("from a long sum encloses its exact coefficients", () => {
    const text = sumOf(200, (k) => `exp(x${k}/3)*cos(x${(k + 1) % 200}/7)`);
    const [exact, enclosed] = [Rational, Interval].map((K) => seriesOf(K, text).truncate(2).terms());
    expect(enclosed).toHaveLength(401);
    exact.forEach(({ value }: any, k: number) => {
      const [lo, hi] = Interval.bounds(enclosed[k].value);
      expect([Rational.sub(value, lo), Rational.sub(hi, value)].every(({ numerator }) => numerator >= 0n)).toBe(true);
      expect(Interval.size!(Interval.radius(enclosed[k].value))).toBeLessThan(1e-10);
    });
  });

  it("of a high degree has only its own terms", () => {
    const p = seriesOf(
      Real,
      sumOf(4000, (k) => `${k}*x^${k}`),
    ).truncate(4000);
    expect([p.terms().length, p.coefficient([3210])]).toEqual([3999, 3210]);
  });

  it("is refused past the limits of variables and exponents", () => {
    const text = `exp(${sumOf(20, (k) => `x${k}`)})`;
    expect(() => seriesOf(Real, text, { variables: 19 })).toThrow(limit(/variables is 20/));
    const p = seriesOf(Real, text, { exponents: 1000 }).truncate(2);
    expect(() => p.terms()).toThrow(limit(/over 50 terms in 20 variables/));
    expect(p.coefficient(Array.from({ length: 20 }, (_, k) => (k === 3 ? 2 : 0)))).toBe(0.5);
  });
});
