import { Interval } from "cotensor";
import { describe, expect, it } from "vitest";
import { reset, shift } from "../../src/certify/fixpoint/continuation.js";
import { magnitudes } from "../../src/certify/fixpoint/error-domain.js";
import { fixpoint, untie } from "../../src/certify/fixpoint/fixpoint.js";
import { failure } from "../support/errors.js";

const K = Interval;
const solver = (rule: (self: any, key: any) => Generator<any, any, any>) =>
  fixpoint<any, Interval>(
    magnitudes(K),
    (self) => (key) => rule(self, key),
    () => undefined,
  );
const affine = (a: number, x: Interval, b: number) => K.add(K.mul(K.of(a), x), K.of(b));

describe("shift and reset", () => {
  it("shift captures the rest of the computation up to reset", () => {
    function* sum(): Generator<any, number, number> {
      return (
        1 + (yield* shift<number, string>((k) => `<${k(10)}>`)) + (yield* shift<number, string>((k) => `[${k(100)}]`))
      );
    }
    expect(reset(sum(), String)).toBe("<[111]>");
  });

  it("an untied error is a request that resumes with the answer", () => {
    const outcome: any = reset(untie<string, number>("e"), (value) => ({ tag: "Done" as const, value }));
    expect([outcome.tag, outcome.key, outcome.resume(3)]).toEqual(["Request", "e", { tag: "Done", value: 3 }]);
  });
});

describe("the fixpoint engine", () => {
  it("finds mutually dependent errors itself, just above their least fixpoint", () => {
    // a = b/2 + 1 and b = a/2 + c, with c = 1/4: a = 3/2 and b = 1.
    const solve = solver(function* (self, key) {
      if (key === "c") return K.of(0.25);
      return key === "a" ? affine(0.5, yield* self("b"), 1) : K.add(affine(0.5, yield* self("a"), 0), yield* self("c"));
    });
    for (const [key, least] of [
      ["a", 1.5],
      ["b", 1],
    ] as const) {
      expect(solve(key).hi).toBeGreaterThanOrEqual(least);
      expect(solve(key).hi).toBeLessThan(1.02 * least);
    }
  });

  it("solves e = c + e² exactly when c is below 1/4, and otherwise gives a reason", () => {
    const quadratic = (c: number) =>
      solver(function* (self) {
        return K.add(K.of(c), K.powInteger(yield* self(0), 2));
      })(0);
    expect(quadratic(0.1875).hi).toBeGreaterThanOrEqual(0.25);
    expect(failure(() => quadratic(0.2501))).toMatchObject({
      code: "uncertified",
      message: expect.stringMatching(/no fixpoint/),
    });
  });

  it("accepts no guess for e = e, which every error satisfies", () => {
    const solve = solver(function* (self) {
      return yield* self(0);
    });
    expect(failure(() => solve(0)).code).toBe("uncertified");
  });

  it("computes an error that is on no cycle once, at any depth", () => {
    let calls = 0;
    const solve = solver(function* (self, n) {
      calls++;
      return n === 0 ? K.zero : affine(1, K.hull(yield* self(n - 1), yield* self(n - 1)), 1);
    });
    expect([solve(20_000).hi, solve(7).hi, calls]).toEqual([20_000, 7, 20_001]);
  });
});
