import { describe, expect, it } from "vitest";
import {
  Interval,
  Real,
  approx,
  certify,
  flow,
  models,
  orThrow,
  roots,
  sin,
  space,
  spectral,
} from "../../src/index.js";
import { cotensor, json } from "../support/cli.js";

const on = "x=0..1";

describe("an option means the same under both its names", () => {
  it.each<[string, (options: any) => any, string, string, unknown]>([
    ["approx", (o) => approx("exp(x)", { on, ...o }), "order", "degree", 3],
    ["certify", (o) => certify(sin(space(Real, ["x"]).variables.x), { on, ...o }), "order", "degree", 3],
    ["spectral", (o) => spectral("y' = y; y(0) = 1", { on, ...o }), "order", "degree", 3],
    ["roots", (o) => roots("x^2 - 1/2", { on, ...o }), "tolerance", "width", "1e-20"],
    ["flow", (o) => flow("y' = y; y(0) = 1", { to: 1, ...o }), "budget", "steps", 50],
  ])("in %s", (_, solve, name, alias, value) => {
    expect(JSON.stringify(orThrow(solve({ [name]: value })))).toBe(JSON.stringify(orThrow(solve({ [alias]: value }))));
    expect(solve({ [name]: value, [alias]: 1 }).left.message).toMatch(`\`${alias}\` is another name for \`${name}\``);
  });

  it("in models", () => expect(models(Interval, { on, order: 3 }).degree).toBe(3));

  it.each([
    ["approx exp(x) --on x=0..1", "--order", "--degree", "3"],
    ["expand exp(x)", "--order", "--degree", "3"],
    ["roots x^2-1/2 --on x=0..1", "--tolerance", "--width", "1e-20"],
  ])("in the command %s", async (command, name, alias, value) => {
    const args = command.split(" ");
    expect(await json(...args, name, value)).toEqual(await json(...args, alias, value));
    expect(await json(...args, name, value)).not.toEqual(await json(...args, name, "1"));
  });
});

describe("the library names options and the command names flags", () => {
  it("in a failure", async () => {
    expect(() => orThrow(flow("y' = y; y(0) = [1, 2]", { to: 1 }))).toThrow("Use `certify: true` to");
    expect((await cotensor("flow", "y' = y; y(0) = [1, 2]", "--to", "1")).err).toMatch("Use --certify to");
    const { err } = await cotensor("flow", "y' = y; y(0) = 1", "--to", "1", "--max-step", "1e-3", "--budget", "5");
    expect(err).toMatch(/--max-step asks .* or --budget/);
  });

  it("in a warning", async () => {
    expect((await json("expand", "exp(i*x)")).warnings).toEqual([expect.stringContaining("--domain complex")]);
  });
});
