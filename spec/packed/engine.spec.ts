import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { Ball, Rational, Real, exp, sin, space } from "cotensor";
import { toNumber } from "../../src/number/fraction/binary64.js";
import { PackedEngine } from "../../src/packed/engine.js";
import { Simd } from "../../src/packed/products/simd.js";
import { failure } from "../support/errors.js";
import { encloses } from "../support/mpfr.js";
import { indices, namesOf, programs, scrambled } from "../support/programs.js";

const shape = fc.constantFrom([1, 9], [2, 5], [3, 4], [4, 3]);

/** A space that has done enough products to have started its kernels and built its tables. */
const warmed = (dimension: number, order: number) => {
  const S = space(Real, namesOf(dimension));
  const f = S.fromCoefficients(scrambled(1));
  for (let k = 0; k < 40; k++) f.mul(f).truncate(order);
  return S;
};

const irregular = (seed: number) => (index: readonly number[]) =>
  Math.sin(seed + scrambled(seed)(index) + index[0] + 0.5);

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

describe("the packed engine", () => {
  it("is what Real runs on, and Rational does not", () => {
    expect(space(Real, ["x"]).engine).toBeInstanceOf(PackedEngine);
    expect(space(Rational, ["x"]).engine).not.toBeInstanceOf(PackedEngine);
  });

  it("agrees with the exact tree on every definition", () => {
    fc.assert(
      fc.property(programs, shape, (program, [n, order]) => {
        const exact = program(space(Rational, namesOf(n))).truncate(order);
        const packed = program(space(Real, namesOf(n))).truncate(order);
        const scale = Math.max(1, ...exact.terms().map(({ value }: any) => Math.abs(toNumber(value))));
        for (const index of indices(n, order))
          expect(Math.abs(packed.coefficient(index) - toNumber(exact.coefficient(index)))).toBeLessThan(1e-9 * scale);
      }),
      { numRuns: 300 },
    );
  });

  it("encloses the exact tree in balls, narrowly, and the same in any order of access", () => {
    const K = Ball(128);
    fc.assert(
      fc.property(programs, shape, (program, [n, order]) => {
        const exact = program(space(Rational, namesOf(n))).truncate(order);
        const [whole, single] = [program(space(K, namesOf(n))).truncate(order), program(space(K, namesOf(n)))];
        for (const index of indices(n, order).reverse()) {
          const [ball, value] = [whole.coefficient(index), exact.coefficient(index)];
          expect(encloses(K, ball, [value, value])).toBe(true);
          expect(K.toNumber(K.radius(ball))).toBeLessThan(1e-20);
          expect(K.equals(single.coefficient(index), ball)).toBe(true);
        }
      }),
      { numRuns: 80 },
    );
  });

  it("gives the same bits in any order of access, with or without its kernels", () => {
    const warm = new Map([2, 3, 4].map((n) => [n, warmed(n, 6)]));
    fc.assert(
      fc.property(programs, shape, fc.array(fc.nat(), { maxLength: 6 }), (program, [n, order], picks) => {
        const all = indices(n, order);
        const inBlocks = program(warm.get(n) ?? space(Real, namesOf(n))).truncate(order);
        const f = program(space(Real, namesOf(n)));
        for (const pick of picks) {
          if (pick % 3 === 0) f.truncate(pick % order);
          else expect(f.coefficient(all[pick % all.length])).toBe(inBlocks.coefficient(all[pick % all.length]));
        }
        expect(f.truncate(order).terms()).toEqual(inBlocks.terms());
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    [2, 21],
    [3, 12],
    [4, 9],
    [6, 6],
  ])("sums by table, by rows and in plain code to the same bits, in %i variables to order %i", (n, order) => {
    const results = (S: any) => {
      const [a, b] = [S.fromCoefficients(irregular(1)), S.fromCoefficients(irregular(2))];
      const cubic = S.variables.t.add(S.variables.x).mul(0.3).add(1).pow(3);
      return [a.mul(b), exp(a), sin(b), a.div(b), cubic.mul(a), a.lift("x").lift("t").lift("t").mul(b)].map((f) =>
        f.truncate(order).terms(),
      );
    };
    const [table, rows] = [vi.spyOn(Simd.prototype, "byTable"), vi.spyOn(Simd.prototype, "byRows")];
    const cold = results(space(Real, namesOf(n)));
    expect(rows).toHaveBeenCalled();
    const warm = results(warmed(n, order));
    expect(table).toHaveReturnedWith(true);
    vi.stubGlobal("WebAssembly", undefined);
    rows.mockClear();
    const plain = results(space(Real, namesOf(n)));
    expect(rows).not.toHaveBeenCalled();
    expect(cold).toEqual(plain);
    expect(warm).toEqual(plain);
  });

  it("reaches a coefficient whose degree no array could hold, reading each source once", () => {
    const S = space(Real, ["x", "y", "z"]);
    const seen: string[] = [];
    const ones = S.fromCoefficients((index) => (seen.push(index.join()), 1));
    const f = ones.div(S.variables.x.neg().add(1));
    expect(f.coefficient([3, 0, 0])).toBe(4);
    expect(f.coefficient([5000, 0, 0])).toBe(5001);
    expect(new Set(seen).size).toBe(seen.length);
  });

  it("keeps a coefficient of a substitution that waits for one of a higher degree", () => {
    const S = space(Real, ["x", "t"]);
    const { x } = S.variables;
    // u_t = (u + s)_xx, where s = u(x³, t) has no term in x² or x⁴. So u(0, t) = 1 + t + t²/2 + …
    const u: any = S.lazy(() => exp(x).add(u.add(s).diff("x", 2).integrate("t")));
    const s = u.substitute("x", x.pow(3));
    expect(s.coefficient([0, 2])).toBeCloseTo(0.5, 14);
  });

  it("finds only zeros past the end of a polynomial, whichever copy of the space forces it", () => {
    const { x, t } = space(Real, ["x", "t"]).variables;
    const { a, b } = space(Real, ["a", "b"]).variables;
    const composed = exp(a)
      .mul(b)
      .compose([x.add(t), x.add(t)]);
    const p = space(Real, ["x", "t"]).constant(0).add(composed).truncate(5);
    // (x + t)·exp(x + t) has (i + j)/(i!·j!) at xⁱtʲ.
    expect(p.coefficient([2, 1])).toBeCloseTo(3 / 2, 14);
    expect(p.coefficient([3, 2])).toBeCloseTo(5 / 12, 14);
  });

  it("reports an overflow, and still gives the coefficients below it", () => {
    const S = space(Real, ["x"]);
    const f = S.constant(1).div(S.variables.x.mul(-1e100).add(1));
    expect(failure(() => f.truncate(5)).code).toBe("inexact");
    expect(f.mul(f).coefficient([2]) / 3e200).toBeCloseTo(1, 14);
  });
});
