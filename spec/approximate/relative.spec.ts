import { Rational as Q, Real, approx, orThrow } from "cotensor";
import { describe, expect, it } from "vitest";
import { failure } from "../support/errors.js";
import { mpfr } from "../support/mpfr.js";

/** The printed polynomial at x, exactly. */
const printedAt = ({ basis, box: [ends], functions }: any, x: Q): Q => {
  const [a, b] = ends.map((end: string) => Q.constant(end));
  const h = Q.sub(x, Q.div(Q.add(a, b), Q.constant(2)));
  const t = Q.div(Q.add(h, h), Q.sub(b, a));
  const T = [Q.one, t];
  const basisAt = (k: number): Q => (T[k] ??= Q.sub(Q.mul(Q.add(t, t), basisAt(k - 1)), basisAt(k - 2)));
  const term = ({ index: [k], value }: any) =>
    Q.mul(Q.constant(value), basis === "taylor" ? Q.powInteger(h, k) : basisAt(k));
  return functions.f.terms.map(term).reduce(Q.add);
};

const relativeError = (name: string, x: number, p: Q): number =>
  Real.constant(Q.sub(Q.div(p, mpfr(name, [x], 160)[0]), Q.one));

describe("a relative approximation", () => {
  it.each([
    ["exp", -8, 8, 12, "chebyshev", undefined],
    ["log", 0.5, 2, 7, "chebyshev", 1],
    ["sin", -0.75, 0.75, 7, "taylor", 0],
  ] as const)(
    "of %s is within its bound, which the error reaches with alternating signs",
    (name, lo, hi, order, basis, zero) => {
      const result = orThrow(approx(`${name}(x)`, { on: { x: [lo, hi] }, order, basis, relative: true }));
      const [stored, bound] = [result.toJSON(), Real.constant(result.relativeBound!)];
      const points = Array.from(
        { length: 201 },
        (_, j) => (lo + hi) / 2 + ((hi - lo) / 2) * Math.cos((Math.PI * j) / 200) + (j === 100 ? 1e-9 : 0),
      );
      const errors = points.map((x) => relativeError(name, x, printedAt(stored, Q.constant(x))));
      expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(bound);
      // By de la Vallée Poussin, no polynomial of this degree does better than these alternating errors.
      const signs = errors.filter((e) => Math.abs(e) > 0.97 * bound).map(Math.sign);
      expect(signs.filter((s, i) => s !== signs[i - 1]).length).toBeGreaterThanOrEqual(
        order + (zero === undefined ? 2 : 1),
      );
      if (zero !== undefined) expect(String(printedAt(stored, Q.constant(zero)))).toBe("0");
    },
  );

  it("meets a relative tolerance across a triple zero", () => {
    const { relativeBound, degree } = orThrow(
      approx("x - sin(x)", { on: "x=-1..1", tolerance: "1e-6", relative: true }),
    );
    expect([degree, Real.constant(relativeBound!) <= 1e-6]).toEqual([7, true]);
  });

  it("emits code that keeps its relative error beside the zero", () => {
    const code = orThrow(approx("log(x)", { on: "x=0.875..1.125", order: 10, relative: true })).emit("ts");
    const bound = Number(/relative error is proved to be at most (\S+)\. /.exec(code)![1]);
    const f = new Function(code.replace("export", "return").replaceAll(": number", ""))();
    for (const x of [0.875, 1 - 2 ** -53, 1 + 2 ** -30, 1.1])
      expect(Math.abs(relativeError("log", x, Q.constant(f(x))))).toBeLessThanOrEqual(bound);
    expect(bound).toBeLessThan(1e-12);
  });

  it.each([
    ["cos(x)", "x=0..2", "domain", "no simple fraction"],
    ["sqrt(x)", "x=0..1", "domain", "as no polynomial does"],
    ["sin(pi*x)", "x=0..4", "domain", "more zeros"],
    ["x + y", "x=1..2,y=1..2", "usage", "one variable"],
  ])("of %s on %s is refused", (f, on, code, cause) => {
    expect(failure(() => orThrow(approx(f, { on, order: 3, relative: true })))).toMatchObject({
      code,
      message: expect.stringContaining(cause),
    });
  });
});
