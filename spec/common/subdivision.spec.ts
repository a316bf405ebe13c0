import fc from "fast-check";
import { expect, it } from "vitest";
import { subdivide } from "../../src/common/subdivision.js";

const plain = { before: (a: number, b: number) => a > b, tick: () => undefined };

it("pieces are split from the most urgent down", () =>
  fc.assert(
    fc.property(fc.array(fc.integer()), (start) => {
      const seen: number[] = [];
      subdivide({ ...plain, start, split: (n) => (seen.push(n), []), budget: Infinity });
      expect(seen).toEqual(start.toSorted((a, b) => b - a));
    }),
  ));

it("a budget that runs out loses no piece", () => {
  const { pieces, done, splits } = subdivide({ ...plain, start: [1], split: (n) => [n / 2, n / 2], budget: 100 });
  expect([done, splits, pieces.length, pieces.reduce((a, b) => a + b)]).toEqual([false, 100, 101, 1]);
});
