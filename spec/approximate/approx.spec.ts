import { type ApproxOptions, Rational, approx, orThrow } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { errorOverBound, formulas, sides } from "../model/oracle.js";
import { BASES, TABLE_1 } from "../model/table.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { atMost, mpfr } from "../support/mpfr.js";

const stored = (f: string, on: string, options: Partial<ApproxOptions>) =>
  orThrow(approx(f, { on, ...options })).toJSON();
const boundOf = (s: ReturnType<typeof stored>) => Number(s.functions.f.bound);

describe("the best approximation", () => {
  it.each(TABLE_1)("of $f on $range is within 1% of the minimax error", ({ f, on, degree, minimax }) => {
    const s = stored(f, on, { degree });
    expect(boundOf(s) / minimax).toBeLessThan(1.01);
    expect(boundOf(s) / minimax).toBeGreaterThan(0.999);
    expect(errorOverBound(f, s)).toBeLessThanOrEqual(1);
  });

  it("takes the limit from inside the box where a kink cancels at an end", () => {
    const mirror = boundOf(stored("sin(x)/x", "x=0..1", { degree: 8 }));
    for (const on of ["x=-1..0", "x=0..1"]) {
      const bound = boundOf(stored("sin(abs(x))/x", on, { degree: 8 }));
      expect(Math.abs(bound / mirror - 1)).toBeLessThan(0.03);
    }
  });

  it("holds for any formula in any basis", () =>
    fc.assert(
      fc.property(formulas("x"), sides, fc.nat(8), fc.constantFrom(...BASES), (f, side, degree, basis) => {
        fc.pre(basis !== "taylor" || !f.includes("abs"));
        const s = stored(f, `x=${side}`, { degree, basis });
        expect(errorOverBound(f, s, ["0", "0.1", "0.37", "0.8", "1"])).toBeLessThanOrEqual(1);
      }),
      { numRuns: 30 },
    ));

  it.each([
    ["sin(x)/x", "x=-1..1", 10],
    ["x/(exp(x) - 1)", "x=-1..2", 8],
    ["1/x - 1/sin(x)", "x=-1..1", 7],
    ["(sin(x) - x + x^3/6)/x^5", "x=-1..1", 4],
    ["sin(x - 0.1)/(x - 0.1)", "x=-1..1", 6],
    ["abs(x - 1/3)", "x=-1..1", 9],
    ["sqrt(x - x^2)", "x=0..1", 4],
    ["cos(x)", "x=-1..1", 0],
    ["cos(x)", "x=-1..1", 7],
    ["sin(x)", "x=0..pi", 6],
    ["exp(-x)", "x=1000..1001", 5],
    ["log(x)", "x=1e300..1e301", 5],
    ["exp(x)", "x=0..1e-30", 4],
    ["1/(1 + 25x^2)", "x=-1..1", 100],
  ])("of %s on %s at degree %i has a true and tight bound", (f, on, degree) => {
    const ratio = errorOverBound(f, stored(f, on, { degree }));
    expect(ratio).toBeLessThanOrEqual(1);
    expect(ratio).toBeGreaterThan(0.9);
  });

  it("of x⁶ by degree 5 has Chebyshev's error 2⁻⁵, and only even terms", () => {
    const s = stored("x^6", "x=-1..1", { degree: 5 });
    expect(boundOf(s) * 32).toBeGreaterThanOrEqual(1);
    expect(boundOf(s) * 32).toBeLessThan(1.005);
    expect(s.functions.f.terms.map(({ index }) => index[0])).toEqual([0, 2, 4]);
  });

  it("never misses a spike, and halves it", () => {
    for (const f of ["exp(-1e12*(x - 0.3141)^2)", "x + exp(-1e12*(x - 0.3141)^2)"]) {
      const s = stored(f, "x=0..1", { degree: 3 });
      expect(errorOverBound(f, s, ["0.3141"])).toBeLessThanOrEqual(1);
      expect(boundOf(s)).toBeLessThan(0.52);
    }
  });

  it("sees the jump of atan2", () =>
    expect(boundOf(stored("atan2(x, -1)", "x=-1..2", { degree: 3 }))).toBeGreaterThan(3.14));

  it("sees a kink that the Taylor series at the centre does not", () =>
    expect(boundOf(stored("abs(x + 0.5)", "x=-1..1", { degree: 3, basis: "taylor" }))).toBeGreaterThanOrEqual(1));

  it.each(BASES)("of a rational polynomial is itself, in the %s basis", (basis) => {
    const s = stored("x^3 - x/3", "x=0..0.7", { degree: 8, basis });
    expect([s.functions.f.bound, errorOverBound("x^3 - x/3", s)]).toEqual(["0", 0]);
  });

  it("on a point is the value there", () => {
    const p = orThrow(approx("exp(x)", { on: "x=1..1", degree: 3 }));
    const [{ lo, hi }, [below, above]] = [p.evaluate([1]), mpfr("exp", [1], 4000)];
    expect([p.degree, atMost(lo, below), atMost(above, hi)]).toEqual([0, true, true]);
    expect(boundOf(p.toJSON())).toBeLessThan(1e-30);
  });

  it("keeps the Taylor polynomial in several variables, with a tight bound", () => {
    const s = stored("exp(x*y)", "x=-1..1,y=-1..1", { degree: 4 });
    expect(s.functions.f.terms.map(({ index, value }) => `${index}: ${value}`)).toEqual([
      "0,0: 1",
      "1,1: 1",
      "2,2: 0.5",
    ]);
    expect(boundOf(s) / (Math.E - 2.5)).toBeGreaterThanOrEqual(1);
    expect(boundOf(s) / (Math.E - 2.5)).toBeLessThan(1.005);
  });
});

describe("a tolerance", () => {
  it.each([{}, { basis: "taylor" }, { basis: "newton", method: "direct" }] as const)(
    "is met by the least degree, with %o",
    (options) => {
      const p = orThrow(approx("exp(x)", { on: "x=0..1", tolerance: "1e-25", ...options }));
      expect(atMost(p.bound, Rational.constant("1e-25"))).toBe(true);
      expect(errorOverBound("exp(x)", p.toJSON())).toBeLessThanOrEqual(1);
      expect(boundOf(stored("exp(x)", "x=0..1", { degree: p.degree - 1, ...options }))).toBeGreaterThan(1e-25);
    },
  );

  it("that cannot be met is refused with its cause", () => {
    const cause = (f: string, more = {}) =>
      failure(() => approx(f, { on: "x=-1..1", tolerance: "1e-30", ...more })).message;
    expect(cause("abs(x)")).toMatch(/not met by degree 500/);
    expect(cause("exp(x)", { bits: 64 })).toMatch(/rounding at 64 bits/);
    expect(cause("[1, 2]*exp(x)")).toMatch(/uncertain constants/);
  });
});

describe("bad input", () => {
  it.each([
    ["tan(x)", "x=1..2", /x = 1\.57079/],
    ["1/(x - 1/3)", "x=0..1", /x = 0\.33333/],
    ["log(x)", "x=0..1", /x = 0: log/],
    ["sin(x)/x^2", "x=-1..1", /x = 0/],
    ["(sin(x) + 1e-60)/x", "x=-1..1", /x = 0/],
    ["(sin(x) + [0, 1e-60])/x", "x=-1..1", /x = 0/],
    ["abs(x)/x", "x=0..0", /x = 0/],
  ])("%s on %s is refused, and the place is named", (f, on, place) => {
    for (const method of ["best", "direct"] as const) {
      const { code, message } = failure(() => approx(f, { on, degree: 4, method }));
      expect([code, message]).toEqual(["domain", expect.stringMatching(place)]);
    }
  });

  it.each([
    [{}, "usage"],
    [{ degree: 2, tolerance: 1 }, "usage"],
    [{ degree: -1 }, "usage"],
    [{ degree: 1.5 }, "usage"],
    [{ tolerance: 0 }, "usage"],
    [{ degree: 2, basis: "legendre" }, "usage"],
    [{ degree: 2, method: "fast" }, "usage"],
    [{ degree: 2, bits: 1 }, "usage"],
    [{ degree: 50_000 }, "limit"],
    [{ degree: 5, signal: AbortSignal.abort() }, "limit"],
  ])("%o is a %s error", (options, code) =>
    expect(failure(() => approx("exp(x)", { on: "x=0..1", ...(options as object) })).code).toBe(code),
  );
});

describe("the command", () => {
  it("prints what the library returns", async () => {
    expect(await json("approx", "exp(x)", "--on", "x=0..1", "--degree", "3")).toEqual(
      stored("exp(x)", "x=0..1", { degree: 3 }),
    );
    expect((await cotensor("approx", "exp(x)", "--degree", "3")).err).toMatch(/--on is needed/);
  });
});
