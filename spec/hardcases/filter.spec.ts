import { Rational as Q } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { valueAt } from "../../src/hardcases/scheme/binomial-basis.js";
import { filter } from "../../src/hardcases/search/filter.js";
import { lefevre } from "../../src/hardcases/search/lefevre.js";
import { Sieve } from "../../src/hardcases/search/sieve.js";

const M = 2 ** 52;
const word = fc.noBias(fc.bigInt(0n, BigInt(M - 1))).map(Number);
/** Slopes at or beside a simple fraction have huge quotients, and points that repeat. */
const nearFraction = fc
  .tuple(fc.nat(12), fc.integer({ min: 1, max: 12 }), fc.integer({ min: -3, max: 3 }), fc.nat(40))
  .map(([p, q, nudge, shift]) => (Math.floor((M * (p % q)) / q) + nudge * 2 ** shift + M) % M);
const slope = fc.oneof(word, nearFraction);

const least = (a: number, b: number, n: number) => {
  let d = b;
  for (let i = 1, at = b; i < n; i++) d = Math.min(d, (at = (at - a + M) % M));
  return d;
};

describe("Lefèvre's test", () => {
  it("never exceeds the least distance, and is no less than that over four times the points", () =>
    fc.assert(
      fc.property(slope, slope, fc.integer({ min: 1, max: 300 }), (a, b, n) => {
        const d = lefevre(a, b, n);
        return least(a, b, 4 * n) <= d && d <= least(a, b, n);
      }),
      { numRuns: 10_000 },
    ));

  it("holds for every line on a circle of 32 points", () => {
    for (let a = 0; a < M; a += M / 32)
      for (let b = 0; b < M; b += M / 32)
        for (let n = 1; n < 40; n++) if (lefevre(a, b, n) > least(a, b, n)) expect.fail(`${a} ${b} ${n}`);
  });

  it("clears a line of tiny slope that stays clear", () => expect(lefevre(3, M / 2, 1000)).toBe(M / 2 - 3 * 999));
});

describe("the sieve", () => {
  it("keeps a point that lies on the very edge of the window", () =>
    fc.assert(
      fc.property(
        fc.integer({ min: 4, max: 20 }),
        slope,
        word,
        word,
        fc.nat(40),
        fc.boolean(),
        (log, a, bend, place, flat, below) => {
          const [N, window] = [2 ** log, 1000];
          const m = place % N;
          // c has 30 bits after the point, and b is rounded toward the integer.
          const c = BigInt(Math.trunc((2 * bend - M) / 2 ** (2 * log + Math.max(flat, log - 8) - 30)));
          const rest = ((BigInt(a) * BigInt(m)) << 30n) + c * BigInt((m * (m - 1)) / 2);
          const b = below ? -BigInt(window) - (rest >> 30n) : BigInt(window) + (-rest >> 30n);
          let kept = false;
          new Sieve(N, window, (i) => (kept ||= i === m)).sift(Number(BigInt.asUintN(52, b)), a, Number(c) / 2 ** 30);
          return kept;
        },
      ),
      { numRuns: 1000 },
    ));
});

describe("the filter", () => {
  const BITS = 300;
  const power = (e: number) => Q.powInteger(Q.constant(2), e);
  const noise = fc.noBias(fc.bigInt(-(1n << BigInt(BITS)), 1n << BigInt(BITS)));
  /** Like a smooth function on floats of some precision: each difference is that many bits below the one before. */
  const smooth = fc
    .tuple(fc.integer({ min: 6, max: 53 }), fc.array(noise, { minLength: 6, maxLength: 6 }))
    .map(([p, c]) => ({ a: c.map((x, j) => x >> BigInt(p * (j - 1))), count: 2 ** Math.floor(p / 2 - 1) + 77 }));
  const candidates = (a: bigint[], count: number, run: number, error: Q) => {
    const offered: number[] = [];
    filter({ a, bits: BITS, count, error }, power(-run), { candidate: (m) => offered.push(m), reached: () => {} });
    return offered;
  };

  it("offers an index whose value is the window and the error away from an integer", () =>
    fc.assert(
      fc.property(smooth, word, fc.integer({ min: 16, max: 60 }), fc.boolean(), ({ a, count }, place, run, below) => {
        const m = place % count;
        const edge = (1n << BigInt(BITS - run)) + (1n << BigInt(BITS - run - 1));
        const planted = [a[0] - valueAt(a, m) + (below ? -edge : edge), ...a.slice(1)];
        const offered = candidates(planted, count, run, power(-run - 1));
        expect(offered).toContain(m);
        expect(offered.every((i, k) => i < count && (k === 0 || i > offered[k - 1]))).toBe(true);
      }),
      { numRuns: 400 },
    ));

  it("offers little that is far from the integers", () =>
    fc.assert(
      fc.property(smooth, ({ a, count }) =>
        candidates(a, count, 18, Q.zero).every((m) => {
          const offset = BigInt.asIntN(BITS, valueAt(a, m)) >> BigInt(BITS - 17);
          return offset === 0n || offset === -1n;
        }),
      ),
      { numRuns: 40 },
    ));
});
