import { describe, expect, it } from "vitest";
import { EvolutionError } from "../../src/index.js";
import { json } from "../support/cli.js";
import { CIRCLE, COLD, UNIT, failure, solved } from "./support.js";

describe("a problem that is not well posed is refused with the reason", () => {
  it.each([
    ["u_t = u_xx; u(x,0) = 1", /too few.*periodic/],
    [`u_t = u_xx; u(x,0) = 0; ${COLD}; u_x(1,t) = 0`, /too many.*Drop one at x = 1/],
    ["u_t + u_x = 0; u(x,0) = 0; u(1,t) = 0", /1 condition at x = 0 and no condition at x = 1/],
    [`u_t + u_xxx = 0; u(x,0) = 0; ${COLD}; u_x(0,t) = 0`, /1 condition at x = 0 and 2 conditions at x = 1/],
    ["i*u_t = u_xx; u(x,0) = 0; u(0,t) = 0", /have 1 and 0/],
    [`u_t = -u_xxxx; u(x,0) = 0; ${COLD}; ${COLD}`, /repeat or contradict/],
    [`u_t = -u_xx; u(x,0) = sin(pi*x); ${COLD}`, /ill-posed/],
    [`u_tt = -u_xx; u(x,0) = 0; u_t(x,0) = 0; ${COLD}`, /ill-posed/],
    [`u_t = (x - 0.5)*u_xx; u(x,0) = 0; ${COLD}`, /ill-posed/],
    [`u_t = u_xx; u(x,2) = 0; ${COLD}`, /direction of time/],
  ])("%s", (text, message) => {
    expect(failure(text, { ...UNIT, to: 1 })).toMatchObject({
      code: "conditions",
      message: expect.stringMatching(message),
    });
  });
});

describe("a solution that ends is followed to near its end", () => {
  const options = { ...CIRCLE, to: 2, tolerance: 1e-5, resolution: 256 };

  it.each([
    ["u_t = u_xx + u^2; u(x,0) = 1", /blows up near t = /, 0.9999],
    ["u_t + u*u_x = 0; u(x,0) = sin(x)", /a shock forms/, 0.75],
    ["u_t = u_xx + sqrt(1 - t); u(x,0) = 0", /no step can be taken/, 0.9999],
  ])("%s", (text, message, least) => {
    const error = failure(text, options) as EvolutionError;
    expect(error).toBeInstanceOf(EvolutionError);
    expect(error.message).toMatch(message);
    expect(error.reached.time).toBeGreaterThan(least);
    expect(error.reached.time).toBeLessThan(1.0001);
  });
});

it("a solution that keeps a jump is an error with a tolerance, and has a warning without", () => {
  const [text, options] = ["u_t = u_x; u(x,0) = x", { ...CIRCLE, to: 1, resolution: 64 }];
  expect(failure(text, { ...options, tolerance: 1e-3 }).message).toMatch(/not resolved[^]*not periodic/);
  expect(solved(text, options).warnings.join()).toMatch(/not resolved/);
});

it.each([
  ["u(x,0) = log(x - 1)", {}, /no value/],
  ["u(x,0) = 1/(x - 1)", {}, /pole/],
  ["u(x,0) = sin(x)", { budget: 2 }, /2 steps reach only/],
  ["u(x,0) = sin(x)", { bits: 53, tolerance: "1e-30" }, /out of reach/],
  ["u(x,0) = sin(x)", { signal: AbortSignal.abort() }, /aborted/],
  ["u(x,0) = sin(x)", { on: "x=0..1,t=0..1" }, /but the time/],
])("%s with %j is refused", (data, options, message) => {
  expect(failure(`u_t = u_xx; ${data}`, { ...CIRCLE, to: 1, ...options }).message).toMatch(message);
});

it.each([
  ["flow", "--to", "1"],
  ["solve", "--order", "3"],
  ["spectral", "--on", "x=0..1"],
])("%s sends the rod to evolve", async (command, ...flags) => {
  expect((await json(command, `u_t = u_xx; u(x,0) = sin(pi*x); ${COLD}`, ...flags)).error.message).toMatch(/evolve/);
});
