import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { cotensor, json } from "../support/cli.js";

describe("expand and solve", () => {
  it("print readable mathematics", async () => {
    expect((await cotensor("expand", "log(x)", "--at", "x=1", "--order", "2", "--domain", "rational")).out).toBe(
      "f(x) = (x - 1) - 1/2*(x - 1)^2 + O((x - 1)^3)\n",
    );
    expect((await cotensor("solve", "u_t = u_xx; u(x,0) = sin(x)", "--order", "2")).out).toBe(
      "u(x, t) = x - x*t + O(|x, t|^3)\n",
    );
  });

  it("print the stored format, centred where the conditions are", async () => {
    expect(await json("solve", "y' = y/x; y(2.5) = 5", "--order", "3", "--domain", "rational")).toEqual({
      format: 1,
      variables: ["x"],
      basis: "taylor",
      center: ["2.5"],
      order: 3,
      functions: {
        y: {
          terms: [
            { index: [0], value: "5" },
            { index: [1], value: "2" },
          ],
        },
      },
    });
  });

  it("take a formula that starts with a minus sign", async () => {
    expect((await cotensor("expand", "-x^2", "--order", "2")).out).toBe("f(x) = -x^2 + O(x^3)\n");
  });

  it("stop when their time is up", async () => {
    expect((await json("expand", "exp(x)", "--order", "9999", "--seconds", "1e-9")).error.code).toBe("limit");
  });

  it.runIf(existsSync("/dev/full"))("print the result even if its picture cannot be saved", async () => {
    const out = await json("expand", "x", "--plot", "/dev/full");
    expect([out.error.code, out.functions.f.terms]).toEqual(["usage", [{ index: [1], value: "1" }]]);
  });

  it.each([
    [["expand", "sin(x"], "syntax", 2],
    [["expand", "x", "--order", "-1"], "usage", 2],
    [["expand", "x", "--nonsense"], "usage", 2],
    [["expand"], "usage", 2],
    [["expand", "--file", "no-such-file"], "usage", 2],
    [["solve", "y' = y"], "conditions", 2],
    [["expand", "exp(x + y + z)", "--order", "100000"], "limit", 2],
    [["expand", "log(x)"], "domain", 1],
    [["expand", "exp(1 + x)", "--domain", "rational"], "inexact", 1],
    [["solve", "u_t = u_xt; u(x,0) = x"], "not-causal", 1],
  ])("%j fails with %s and status %i", async (args, code, status) => {
    const result = await cotensor(...args, "--json");
    const { error } = JSON.parse(result.out);
    expect([error.code, result.status]).toEqual([code, status]);
    expect(result.err).toBe(`cotensor: ${error.message}\n`);
  });
});
