import { Interval, models, spectral, spectralError } from "cotensor";
import { expect, it } from "vitest";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { orThrow } from "./support.js";

const GROWTH = "y' = y; y(0) = 1";
const short = models(Interval, { on: "x=0..1", degree: 1 }).constant(1);

it.each([
  ["y'' + y = 0; y(0) = 0", {}, "conditions", /needs 2 conditions, but it has 1/],
  ["y' = y; y(0) = 1; y(1) = 2", {}, "conditions", /needs 1 condition, but it has 2/],
  ["y' = y; y''(0) = 1", {}, "conditions", /up to the order/],
  ["y' = y; y(0) = x", {}, "conditions", /has x in it/],
  ["y'' + y = 0; y(0) = 0; y(pi) = 1", {}, "uncertified", /unique solution/],
  ["y'' = 0; y'(0) = 0; y'(1) = 0", {}, "uncertified", /unique solution/],
  ["y' = a*y; y(0) = 1", {}, "usage", /a has no value/],
  ["(x - 1)*y' = y; y(0) = 1", {}, "domain", /leading coefficient.*x = 1,/],
  ["(x - 1/3)^2*y' = y; y(0) = 1", {}, "domain", /leading coefficient.*0\.333333/],
  ["y' = tan(x)*y; y(0) = 1", {}, "domain", /1\.5708/],
  ["y'' + 1e30*y = 0; y(0) = 1; y(1) = 1", {}, "uncertified", /too stiff/],
  ["y' = sin(1e6*x)*y; y(0) = 1", {}, "uncertified", /too oscillatory/],
  ["y' = y; y(0) = [1, 2]", {}, "uncertified", /uncertain constants/],
  [GROWTH, { bits: 53, tolerance: "1e-30" }, "uncertified", /Raise `bits`/],
  [GROWTH, { degree: 3, tolerance: 1 }, "usage", /not both/],
  [GROWTH, { tolerance: 0 }, "usage", /positive/],
  [GROWTH, { tolerance: "1e-9000" }, "limit", /tolerance/],
  [GROWTH, { on: "x=0..200", tolerance: "1e-2000" }, "limit", /about \d+ bits.*`bits`/],
  ["y' = y; y(0) = 1e3000", { on: "x=0..1" }, "limit", /about \d+ bits.*`bits`/],
  [GROWTH, { degree: -1 }, "usage", /whole number/],
  [GROWTH, { degree: 1e9 }, "limit", /degree/],
  [GROWTH, { on: "x=1..1" }, "usage", /single point/],
  [GROWTH, { on: "x=0..1,t=0..1" }, "usage", /one range/],
  [GROWTH, { on: undefined }, "usage", /"on" is needed/],
  [GROWTH, { signal: AbortSignal.abort() }, "limit", /aborted/],
  ["y' = a*y; y(0) = 1", { models: { a: short } }, "usage", /holds on 0\.\.1/],
  ["y' = a*y; y(0) = 1", { models: { a: 3 } }, "usage", /Chebyshev model/],
  ["y' = x*y; y(0) = 1", { models: { x: short } }, "usage", /x is the variable/],
])("%s with %j is refused", (equations, options: any, code, message) => {
  const error = failure(() => spectral(equations, { on: "x=0..4", ...options }));
  expect([error.code, error.message]).toEqual([code, expect.stringMatching(message)]);
});

it("a derivative past the order, and a missing approximation, are refused", () => {
  expect(failure(() => orThrow(spectral(GROWTH, { on: "x=0..1" })).derivative(2)).code).toBe("usage");
  expect(failure(() => spectralError(GROWTH, { on: "x=0..1", approximation: [] })).code).toBe("usage");
});

it("a list of coefficients is refused where the ends of its basis are in doubt", () => {
  expect(failure(() => spectralError(GROWTH, { on: "x=0..pi", approximation: [1, 2] })).message).toMatch(/rational/);
});

it("the command prints the library's result, its derivatives and how it was proved", async () => {
  const args = ["spectral", GROWTH, "--on", "x=0..1", "--degree", "4"];
  expect(await json(...args)).toEqual(orThrow(spectral(GROWTH, { on: "x=0..1", degree: 4 })).toJSON());
  expect(Object.keys((await json(...args, "--derivatives", "1")).functions)).toEqual(["y", "y'"]);
  expect((await cotensor(...args)).out).toMatch(/Validated in (one piece|\d+ pieces) at \d+ bits: n = \d+/);
  expect((await cotensor(...args, "--check", "1")).status).toBe(2);
  const { enclosure } = await json("spectral", GROWTH, "--on", "x=0..1", "--check", "1");
  expect(Number(enclosure[0])).toBeCloseTo(Math.E - 1, 4);
});
