import { describe, expect, it } from "vitest";
import { Rational, Real, defineDomain, exp, log, sin, space, sqrt } from "cotensor";
import { failure } from "../support/errors.js";

describe.each([Rational, Real] as any[])("over $name", (domain) => {
  const line: any = space(domain, ["x"]);
  const plane: any = space(domain, ["x", "t"]);
  const { x } = line.variables;
  const list = (f: any, count: number) => Array.from({ length: count }, (_, k) => Number(String(f.coefficient([k]))));
  const watched = (S: any, value = (_: number[]) => 1) => {
    const seen: string[] = [];
    return { seen, f: S.fromCoefficients((index: number[]) => (seen.push(index.join()), value(index))) };
  };

  describe("demand", () => {
    it("building reads nothing, not even to divide", () => {
      const { seen, f } = watched(plane);
      sqrt(log(f).div(f).pow(-2)).diff("x").integrate("t").hadamard(f);
      expect(seen).toEqual([]);
    });

    it("a coefficient of a function reads only the box below it", () => {
      const { seen, f } = watched(plane);
      log(f).coefficient([2, 1]);
      expect(seen.sort()).toEqual(["0,0", "0,1", "1,0", "1,1", "2,0", "2,1"]);
    });

    it("raising the order reads only what is new", () => {
      const { seen, f } = watched(plane);
      const g = sqrt(f).mul(f);
      g.truncate(2);
      expect(seen).toHaveLength(6);
      g.truncate(4);
      g.coefficient([1, 3]);
      expect(seen).toHaveLength(15);
    });

    it("a product does not read what a zero factor makes irrelevant", () => {
      const { seen, f } = watched(line);
      f.mul(x.pow(3)).truncate(4);
      f.mul(0).truncate(9);
      expect(seen).toEqual(["0", "1"]);
    });

    it("the heat equation reads its data only to twice the order", () => {
      const { seen, f } = watched(plane, ([, j]) => (j === 0 ? 1 : 0));
      plane.fix((u: any) => f.add(u.diff("x", 2).integrate("t"))).truncate(3);
      const weights = seen.map((index) => index.split(",").map(Number)).map(([i, j]) => i + 2 * j);
      expect(Math.max(...weights)).toBe(6);
    });

    it("an aborted truncation stops, and the next one continues", () => {
      const controller = new AbortController();
      const { seen, f } = watched(line, ([k]) => (k === 3 && controller.abort(), 1));
      expect(failure(() => f.truncate(9, { signal: controller.signal })).code).toBe("limit");
      expect(seen).toHaveLength(4);
      f.truncate(9);
      expect(seen).toHaveLength(10);
    });

    it("a callback that throws loses nothing", () => {
      let broken = true;
      const f = line.fromCoefficients(([k]: number[]) => {
        if (k === 2 && broken) throw new Error("not now");
        return 1;
      });
      const g = f.mul(f);
      expect(() => g.truncate(3)).toThrow("not now");
      broken = false;
      expect(list(g, 4)).toEqual([1, 2, 3, 4]);
    });
  });

  describe("recursion", () => {
    it("goes through a factor that vanishes, however that is written", () => {
      const catalan = [1, 1, 2, 5, 14, 42];
      expect(
        list(
          line.fix((c: any) => c.mul(c).mul(x).add(1)),
          6,
        ),
      ).toEqual(catalan);
      expect(
        list(
          line.fix((c: any) => x.add(x).div(2).mul(c.pow(2)).add(1)),
          6,
        ),
      ).toEqual(catalan);
      const parts = line.fromCoefficients(([k]: number[]) => (k > 0 ? 1 : 0));
      expect(
        list(
          line.fix((c: any) => parts.mul(c).add(1)),
          6,
        ),
      ).toEqual([1, 1, 2, 4, 8, 16]);
      expect(
        list(
          line.fix((c: any) => exp(x).sub(1).mul(c).add(1)),
          3,
        ).slice(0, 2),
      ).toEqual([1, 1]);
    });

    it("goes through a divisor that is still being defined", () => {
      expect(
        list(
          line.fix((f: any) => x.div(f.neg().add(1))),
          6,
        ),
      ).toEqual([0, 1, 1, 2, 5, 14]);
      expect(failure(() => line.fix((f: any) => x.div(f)).coefficient([0])).code).toBe("domain");
    });

    it("may be mutual", () => {
      const even: any = line.lazy(() => odd.lift("x").add(1));
      const odd: any = line.lazy(() => even.lift("x"));
      expect(list(odd, 5)).toEqual([0, 1, 0, 1, 0]);
    });

    it("may unfold for ever, as a continued fraction does", () => {
      const fraction = (): any => line.lazy(() => line.constant(1).div(x.mul(fraction()).neg().add(1)));
      expect(list(fraction(), 6)).toEqual([1, 1, 2, 5, 14, 42]);
      const from = (k: number): any =>
        line.lazy(() =>
          from(k + 1)
            .lift("x")
            .add(k),
        );
      expect(String(from(0).coefficient([1100]))).toBe("1100");
    });

    it("may go through a callback", () => {
      const f: any = line.fromCoefficients(([k]: number[]) => (k === 0 ? 1 : square.coefficient([k - 1])));
      const square = f.mul(f);
      expect(String(square.truncate(4))).toBe("1 + 2*x + 5*x^2 + 14*x^3 + 42*x^4");
    });

    it.each<[string, (u: any) => any, RegExp]>([
      ["u = u + 1", (u) => u.add(1), /by the cycle u\[0, 0\] → u\[0, 0\]/],
      ["u = u", (u) => u, /cycle u/],
      ["u = ∂u/∂x", (u) => u.diff("x"), /cycle u\[0, 0\] → u/],
      ["u = ∂u/∂t", (u) => u.diff("t"), /cycle u\[0, 0\] → u/],
      ["u = sin u", (u) => sin(u), /cycle u/],
      ["u = ∫ u_tt dt", (u) => u.diff("t", 2).integrate("t"), /cycle u/],
      ["u = ∫ u_x dt + ∫ u_t dx", (u) => u.diff("x").integrate("t").add(u.diff("t").integrate("x")), /cycle u/],
      ["u = ∫ u_xx dt + ∫ u_tt dx", (u) => u.diff("x", 2).integrate("t").add(u.diff("t", 2).integrate("x")), /cycle u/],
    ])("%s is not causal", (_, f, message) => {
      for (const force of [(u: any) => u.coefficient([300, 200]), (u: any) => u.truncate(20)]) {
        const error = failure(() => force(plane.fix(f)));
        expect(error.code).toBe("not-causal");
        expect(error.message).toMatch(message);
      }
    });

    it("names every series on a cycle", () => {
      const f: any = line.lazy(() => g.add(1), "f");
      const g: any = line.lazy(() => f.mul(2), "g");
      expect(failure(() => f.coefficient([0])).message).toMatch(/f\[0\] → g\[0\] → f\[0\]/);
    });

    it("refuses to be forced inside its own definition", () => {
      expect(failure(() => line.fix((u: any) => u.add(u.coefficient([0])))).code).toBe("not-causal");
    });
  });

  describe("depth costs no stack", () => {
    it("coefficient 50,000 may be asked for first", () => {
      expect(String(line.constant(1).div(x.neg().add(1)).diff("x").coefficient([50_000]))).toBe("50001");
      expect(String(plane.fix((u: any) => u.lift("x").add(1)).coefficient([50_000, 0]))).toBe("1");
    });

    it("a sum, a product and a quotient may be built in a long loop", () => {
      let [sum, product, quotient] = [line.constant(0), line.constant(1), x];
      for (let k = 0; k < 20_000; k++) sum = sum.add(x);
      for (let k = 0; k < 5000; k++) [product, quotient] = [product.mul(x.add(1)), quotient.div(x.add(1))];
      expect([list(sum, 2)[1], list(product, 2)[1], list(quotient, 3)[2]]).toEqual([20_000, 5000, -5000]);
    });

    it("70 variables work at low order", () => {
      const S: any = space(
        domain,
        Array.from({ length: 70 }, (_, k) => `v${k}`),
      );
      const f = exp(Object.values<any>(S.variables).reduce((a, b) => a.add(b)));
      expect(f.truncate(2).terms()).toHaveLength(2556);
      expect(String(f.coefficient(S.names.map((_: string, k: number) => (k % 14 === 0 ? 1 : 0))))).toBe("1");
    });
  });
});

describe("a coefficient is computed once", () => {
  it("so a second order costs only its own multiplications", () => {
    let products = 0;
    const Counted = defineDomain<number>({
      name: "Counted",
      fromInteger: Number,
      add: (a, b) => a + b,
      sub: (a, b) => a - b,
      mul: (a, b) => (products++, a * b),
      div: (a, b) => a / b,
      equals: (a, b) => a === b,
    });
    const ones = space(Counted, ["x"]).fromCoefficients(() => 1);
    const square = ones.mul(ones);
    square.truncate(9);
    square.truncate(19);
    square.coefficient([7]);
    expect(products).toBe((20 * 21) / 2);
  });
});
