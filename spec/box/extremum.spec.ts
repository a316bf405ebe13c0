/** The one branch and bound, on functions whose extrema are known exactly. */
import { Ball, Interval } from "cotensor";
import fc from "fast-check";
import { expect, it } from "vitest";
import { ExtremumSearch } from "../../src/box/extremum.js";
import { polynomialRange } from "../../src/range/forms/polynomial-range.js";
import { largestValue } from "../../src/spectral/largest-value.js";

const I = Interval;
const senses = fc.constantFrom("max" as const, "min" as const);
const tables = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 40 });

/** The search on a table. A piece is a run of entries, and its bound errs by its length less one, or is absent. */
const searchOn = (table: number[], sense: "max" | "min", longestBounded = Infinity) => {
  const search = new ExtremumSearch(I, sense);
  const pieceOn = (from: number, to: number) => {
    const run = table.slice(from, to);
    search.attain(I.of(run[0]));
    const range = I.widen(I.of(Math.min(...run), Math.max(...run)), I.of(run.length - 1));
    return { from, to, bound: run.length > longestBounded ? undefined : search.outer(range) };
  };
  const split = ({ from, to }: { from: number; to: number }) =>
    to - from === 1 ? undefined : [pieceOn(from, (from + to) >> 1), pieceOn((from + to) >> 1, to)];
  return { search, start: [pieceOn(0, table.length)], split, extremum: Math[sense](...table) };
};

it("however early the search ends, and in any order, it brackets the extremum and keeps every place of it", () =>
  fc.assert(
    fc.property(tables, senses, fc.nat(30), fc.boolean(), (table, sense, budget, isLeftFirst) => {
      const { search, start, split, extremum } = searchOn(table, sense);
      const before = isLeftFirst ? (a: any, b: any) => a.from < b.from : undefined;
      const { bound, open, kept, splits } = search.run({ start, split, budget, before });
      const [lo, hi] = sense === "max" ? [search.attained!, bound!] : [bound!, search.attained!];
      expect(lo.lo <= extremum && extremum <= hi.hi).toBe(true);
      expect(splits).toBeLessThanOrEqual(budget);
      const isCovered = (k: number) => [...open, ...kept].some(({ from, to }) => from <= k && k < to);
      expect(table.every((value, k) => value !== extremum || isCovered(k))).toBe(true);
    }),
  ));

it("a search that runs to its end finds the extremum, and keeps only its places", () =>
  fc.assert(
    fc.property(tables, senses, fc.constantFrom(2, Infinity), (table, sense, longestBounded) => {
      const { search, start, split, extremum } = searchOn(table, sense, longestBounded);
      const { bound, open, kept, done } = search.run({ start, split, budget: Infinity });
      expect([done, open.length, bound!.lo + 0, search.attained!.lo + 0]).toEqual([true, 0, extremum, extremum]);
      expect(kept.map(({ from }) => table[from])).toEqual(table.filter((value) => value === extremum));
    }),
  ));

it("one peak among 1024 entries costs one split for each halving", () => {
  const table = Array.from({ length: 1024 }, (_, k) => (k === 700 ? 5000 : 0));
  const { search, start, split } = searchOn(table, "max");
  const isDone = (first: any) => search.isWithin(first, I.zero);
  const { splits, open } = search.run({ start, split, isDone, budget: Infinity });
  expect([splits, open.map(({ from }) => from)]).toEqual([10, [700]]);
});

it("a piece that is left without a bound leaves the extremum without one", () => {
  const { search, start, split } = searchOn([1, 2, 3, 4, 5, 6, 7, 8], "max", 2);
  expect(search.run({ start, split, budget: 2 }).bound).toBeUndefined();
});

it("an enclosure is attained only at its inner end, and an estimate prunes nothing", () => {
  const search = new ExtremumSearch(I, "max");
  search.attain(I.of(1, 5));
  search.estimate(I.of(9));
  expect([0.5, 1, 3].map((x) => search.excludes(I.of(x)))).toEqual([true, false, false]);
  expect(search.isWithin({ bound: I.of(10) }, I.one)).toBe(true);
});

it("a part keeps the tighter of its own bound and its piece's", () => {
  const search = new ExtremumSearch(I, "min");
  const parts = [{ bound: I.of(1) }, { bound: I.of(3) }, {}];
  expect(parts.map((part) => search.inherit({ bound: I.of(2) }, part).bound!.lo)).toEqual([2, 3, 2]);
});

it("the range of the Chebyshev polynomial T₈ is found to the error asked for", () => {
  const T8 = [1, 0, -32, 0, 160, 0, -256, 0, 128].map((c) => I.of(c));
  const range = polynomialRange(I, T8, I.of(1e-9));
  expect([I.contains(range, I.of(-1, 1)), I.contains(I.of(-1 - 2e-9, 1 + 2e-9), range)]).toEqual([true, true]);
});

it("the uniform norm of a Chebyshev sum is above its values, and is enclosed to 2%", () => {
  const K = Ball(80);
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 1, maxLength: 14 }), (c) => {
      const norm = largestValue(K, { coefficients: c.map((a) => K.constant(a)), remainder: K.zero });
      const [lo, hi] = [K.toNumber(K.lower(norm)), K.toNumber(K.upper(norm))];
      const at = (angle: number) => Math.abs(c.reduce((sum, a, k) => sum + a * Math.cos(k * angle), 0));
      // These samples come within 1e-4 of the maximum.
      const seen = Math.max(...Array.from({ length: 2001 }, (_, j) => at((Math.PI * j) / 2000)));
      expect([seen <= hi * (1 + 1e-12), lo <= seen * 1.0001, hi <= lo * 1.02]).toEqual([true, true, true]);
    }),
    { numRuns: 40 },
  );
});
