import { Interval, Rational, Real, compose, cos, exp, invert, jacobian, log, sin, space, tan } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { dense, expectEqual, listed, seeds, spaceIn, watched } from "./support.js";

const dimension = fc.integer({ min: 1, max: 3 });
const RUNS = { numRuns: 20 };
const mapIn = (S: any, count: number, seed: number) =>
  Array.from({ length: count }, (_, k) => dense<Rational>(S, seed + 97 * k, 1));

describe("composition", () => {
  it("is the sum of the coefficients times the powers", () =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 4 }), dimension, seeds(2), (m, n, [a, b]) => {
        const [f, T] = [dense(spaceIn(m), a), spaceIn(n)];
        const g = mapIn(T, m, b);
        const terms = f.truncate(4).terms();
        const powers = terms.map(({ index, value }) =>
          index.reduce((p, k, i) => p.mul(g[i].pow(k)), T.constant(value)),
        );
        const expected = powers.reduce((sum, p) => sum.add(p), T.constant(0));
        expectEqual(f.compose(g), expected, 4);
        expectEqual(compose([f.neg(), f], g)[1], expected, 4);
      }),
      RUNS,
    ));

  it("associates", () =>
    fc.assert(
      fc.property(dimension, dimension, dimension, seeds(3), (l, m, n, [a, b, c]) => {
        const [f, g, h] = [dense(spaceIn(l), a), mapIn(spaceIn(m), l, b), mapIn(spaceIn(n), m, c)];
        expectEqual(f.compose(g).compose(h), f.compose(compose(g, h)), 4);
      }),
      RUNS,
    ));

  it("obeys the chain rule", () =>
    fc.assert(
      fc.property(dimension, dimension, seeds(2), (m, n, [a, b]) => {
        const [f, g] = [dense(spaceIn(m), a), mapIn(spaceIn(n), m, b)];
        const parts = f.space.names.map((name, i) => f.diff(name).compose(g).mul(g[i].diff("x")));
        expectEqual(
          f.compose(g).diff("x"),
          parts.reduce((p, q) => p.add(q)),
          3,
        );
      }),
      RUNS,
    ));

  it("agrees with the differential method, for inner series of any shape", () => {
    const [S, T] = [space(Rational, ["a", "b", "c"]), space(Rational, ["x", "y"])];
    const [{ a, b, c }, { x, y }] = [S.variables, T.variables];
    const shapes = [T.constant(0), x, y.mul(3), x.mul(y), y.pow(3), sin(x.add(y)), cos(y).sub(1)];
    const f = (p: any, q: any, r: any) =>
      exp(p.add(q.mul(r)))
        .mul(p.add(r).pow(2))
        .mul(log(q.add(1)).add(1));
    const shape = fc.constantFrom(...shapes);
    fc.assert(
      fc.property(shape, shape, shape, (p, q, r) => expectEqual(f(a, b, c).compose([p, q, r]), f(p, q, r), 6)),
      { numRuns: 60 },
    );
  });

  it("gives the same on typed arrays, and an enclosure in intervals", () => {
    const [exact, real, interval] = [Rational, Real, Interval].map((K: any) => {
      const S = space<any, string[]>(K, ["x", "y", "z"]);
      return dense(S, 1)
        .compose([2, 3, 4].map((seed) => dense(S, seed, 1).div(4)))
        .truncate(6);
    });
    for (const { index, value } of exact.terms()) {
      expect(real.coefficient(index)).toBe(Real.constant(value));
      expect(Interval.contains(interval.coefficient(index), Interval.constant(value))).toBe(true);
    }
  });

  it.each([Rational, Real])("reads nothing until forced, and then nothing above the degree (%#)", (K: any) => {
    for (const names of [["x"], ["x", "y", "z"]]) {
      const S = space<any, string[]>(K, names);
      const [f, g] = [watched(S, () => 1), watched(S, (index) => Number(index.some((n) => n > 0)))];
      const h = f.series.compose(names.map(() => g.series));
      expect([f.highest(), g.highest()]).toEqual([-1, -1]);
      h.truncate(4);
      expect([f.highest(), g.highest()]).toEqual([4, 4]);
    }
  });

  it("takes a constant term only where the outer series is a polynomial", () => {
    const S = space(Rational, ["x", "y"]);
    const { x, y } = S.variables;
    expectEqual(
      exp(x)
        .mul(y.pow(2))
        .compose([y, x.add(2)]),
      exp(y).mul(x.add(2).pow(2)),
      5,
    );
    expectEqual(
      y
        .mul(x.pow(2))
        .add(sin(y))
        .compose([x.add(2), y]),
      y.mul(x.add(2).pow(2)).add(sin(y)),
      5,
    );
    expect(
      failure(() =>
        exp(x)
          .compose([y.add(1), x])
          .value(),
      ).message,
    ).toMatch(/put for x has the constant term 1/);
  });

  it("refuses a wrong length or domain", () => {
    const { x } = space(Rational, ["x"]).variables as any;
    for (const inner of [[], [x, x], [1], [space(Real, ["x"]).variables.x]])
      expect(failure(() => x.compose(inner)).code).toBe("usage");
  });
});

describe.each([Rational, Real])("composition inside fix (%#)", (K: any) => {
  const [S, T] = [space<any, ["x"]>(K, ["x"]), space<any, ["x", "y"]>(K, ["x", "y"])];
  const { x } = S.variables;

  it("counts 2-3 trees, with the unknown outside", () => {
    const trees = S.fix((t) =>
      x.add(
        t
          .set("x")
          .lift("x")
          .compose([x.pow(2).add(x.pow(3))]),
      ),
    );
    expect(listed(trees, 12)).toBe("0 1 1 1 1 2 2 3 4 5 8 14 23");
  });

  it("counts binary trees, with the unknown inside", () => {
    const geometric = S.fromCoefficients(() => 1);
    expect(
      listed(
        S.fix((t) => geometric.compose([t]).lift("x")),
        7,
      ),
    ).toBe("0 1 1 2 5 14 42 132");
  });

  it("solves an equation with the unknown on both sides", () => {
    const f = S.fix((f) => f.compose([f]).add(1).lift("x"));
    expect(listed(f, 7)).toBe("0 1 1 2 6 23 104 531");
  });

  it("sees that a linear part cancels", () => {
    const g = x.add(1).pow(2).sub(x.mul(2)).sub(1);
    expect(
      listed(
        S.fix((f) => x.add(f.set("x").lift("x").compose([g]))),
        8,
      ),
    ).toBe("0 1 1 0 1 0 0 0 1");
  });

  it("follows a cycle through another space", () => {
    const u = T.fix((u) => u.restrict(S).embed(T).mul(u).mul(T.variables.x).add(1));
    expect(listed(u.restrict(S), 6)).toBe("1 1 2 5 14 42 132");
    const v = S.fix((v) =>
      v
        .embed(T)
        .compose([x, sin(x)])
        .mul(v)
        .mul(x)
        .add(1),
    );
    expect(listed(v, 6)).toBe("1 1 2 5 14 42 132");
  });

  it("counts Dyck paths by the kernel equation, with a substitution", () => {
    const { x, y } = T.variables;
    const walks = T.fix((w) => x.mul(w.mul(y).add(w.sub(w.substitute("y", 0)).div(y))).add(1));
    expect(listed(walks.restrict(S), 8)).toBe("1 0 1 0 2 0 5 0 14");
  });

  it("reports a coefficient that needs itself", () => {
    for (const g of [x, sin(x)])
      expect(failure(() => S.fix((f) => x.add(f.diff("x").compose([g]))).truncate(3)).code).toBe("not-causal");
  });
});

describe("substitution, restriction and re-expansion", () => {
  it("substitution is composition with the other variables kept", () =>
    fc.assert(
      fc.property(seeds(2), ([a, b]) => {
        const S = spaceIn(3);
        const [f, g, { x, z }] = [dense(S, a), dense(S, b, 1), S.variables];
        expectEqual(f.substitute("y", g), f.compose([x, g, z]), 4);
      }),
      { numRuns: 8 },
    ));

  it("restriction undoes embedding, and goes by name", () => {
    const [S, T] = [space(Rational, ["y", "x"]), space(Rational, ["x", "z", "y"])];
    const f = exp(S.variables.x).mul(sin(S.variables.y));
    expectEqual(f.embed(T), exp(T.variables.x).mul(sin(T.variables.y)), 6);
    expectEqual(f.embed(T).mul(cos(T.variables.z)).restrict(S), f, 6);
    expect(failure(() => (f as any).restrict(T)).message).toMatch(/no variable z/);
  });

  it("a re-expanded polynomial is the same function", () =>
    fc.assert(
      fc.property(seeds(1), fc.integer({ min: -9, max: 9 }), ([seed], c) => {
        const S = spaceIn(2);
        const p = dense(S, seed).truncate(5);
        const q = p.recenter([c, "1/3"]);
        expect(q.evaluate([2, "2/3"])).toEqual(p.evaluate([c + 2, 1]));
        const shifted = S.fromPolynomial(p).compose([S.variables.x.add(c), S.variables.y.add("1/3")]);
        expect(String(shifted.truncate(7))).toBe(String(q));
      }),
      RUNS,
    ));
});

describe("inversion", () => {
  it("composes to the identity on both sides", () =>
    fc.assert(
      fc.property(dimension, seeds(1), (n, [seed]) => {
        const S = spaceIn(n);
        const identity = S.names.map((name) => S.variables[name]);
        // The diagonal dominates, after a rotation of the rows that makes the elimination pivot.
        const f = mapIn(S, n, seed).map((g, k) => g.add(identity[(k + 1) % n].mul(10)));
        const h = invert(f);
        for (const both of [compose(f, h), compose(h, f)]) both.forEach((g, k) => expectEqual(g, identity[k], 4));
      }),
      { numRuns: 12 },
    ));

  it.each([Rational, Real])("inverts a map into another space (%#)", (K: any) => {
    const { x, y } = space<any, ["x", "y"]>(K, ["x", "y"]).variables;
    const [first] = invert([x.add(y.pow(2)), y.add(x.pow(2))], space<any, ["u", "v"]>(K, ["u", "v"]));
    expect(String(first.truncate(4))).toBe("u - v^2 + 2*u^2*v - u^4 - 4*u*v^3");
  });

  const S = space(Rational, ["x"]);
  const { x } = S.variables;

  it("turns exp(x) − 1 into log(1 + x)", () => expectEqual(exp(x).sub(1).invert(), log(x.add(1)), 25));

  it("is lazy, also inside fix", () => {
    const f = watched(S, ([k]) => k);
    const h = f.series.invert();
    expect(f.highest()).toBe(-1);
    h.truncate(5);
    expect(f.highest()).toBe(5);
    const g = S.fix((g) => g.invert().add(1).lift("x"));
    expectEqual(g, g.invert().mul(x).add(x), 7);
  });

  it("says why there is no inverse", () => {
    expect(failure(() => cos(x).invert().value()).message).toMatch(/constant term 1/);
    expect(failure(() => tan(x).sub(x).invert().value()).message).toMatch(/slope/);
    const { u, v } = space(Real, ["u", "v"]).variables;
    const row = u.mul(0.1).add(v.mul(0.3));
    expect(failure(() => invert([row, row.mul(0.7)])[0].value()).message).toMatch(/singular/);
  });
});

describe("derivatives", () => {
  const { x, y } = space(Rational, ["x", "y"]).variables;
  const f = exp(x.mul(2).add(y.mul(3))).add(x.mul(y));

  it("are the coefficients times factorials", () => {
    expect(String([f.value(), f.gradient(), f.derivative([3, 2])])).toBe("1,2,3,72");
    expect(f.hessian().map(String)).toEqual(["4,7", "7,9"]);
    expect(jacobian([f, x, sin(y)]).map(String)).toEqual(["2,3", "1,0", "0,1"]);
  });

  it("overflow with an error", () => {
    const g = space(Real, ["x"]).fromCoefficients(() => 1);
    expect(failure(() => g.derivative([200])).code).toBe("inexact");
  });
});
