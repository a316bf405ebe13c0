import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { Ball, Rational, Real, approx, expand, integral, orThrow, range, roots } from "../../src/index.js";
import { readExact } from "../../src/number/constant.js";

const limit = (pattern: RegExp) => expect.objectContaining({ code: "limit", message: expect.stringMatching(pattern) });
const manyVariables = (n: number) => `exp(${Array.from({ length: n }, (_, k) => `x${k}`).join(" + ")})`;

const command = (flags: string[], ...args: string[]) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...flags, "dist/cli/main.js", ...args, "--json"]);
  return { status, json: JSON.parse(String(stdout)), stderr: String(stderr) };
};

describe("the command", () => {
  it("ends at its time in a step that never looks at the clock", () => {
    const { status, json } = command(
      [],
      "expand",
      "erf(x)*atan(x)",
      "--at",
      "x=30/7",
      "--bits",
      "1000000",
      "--limit",
      "precision=1e6",
      "--seconds",
      "0.1",
    );
    expect([status, json.error]).toEqual([2, limit(/its 0.1 s/)]);
  });

  it("says so when it runs out of memory", () => {
    const { status, json, stderr } = command(["--max-old-space-size=48"], "expand", manyVariables(150), "--order", "3");
    expect([status, json.error]).toEqual([2, limit(/out of memory/)]);
    expect(stderr).not.toMatch(/FATAL/);
  });
});

describe("a library call", () => {
  it("is interrupted in a step that never ends", () => {
    const endless = (): never => {
      for (;;);
    };
    for (const call of [approx, range, roots, integral] as any[])
      expect(call(endless, { on: "x=0..1", degree: 2, seconds: 0.01 }).left).toEqual(limit(/its 0.01 s/));
  });

  it.each([Real, Rational, Ball(64)].map((K) => [K.name, K]))(
    "stops inside a degree in %s, and goes on later",
    (_, K: any) => {
      const { f }: any = orThrow(expand(K, "exp(x + y + z)")).functions;
      // The signal is raised at its fortieth reading, and there are only 12 degrees.
      let readings = 0;
      const signal: any = {
        get aborted() {
          return ++readings >= 40;
        },
      };
      expect(() => f.truncate(12, { signal })).toThrow(limit(/aborted/));
      const error = K.sub(K.mul(f.truncate(12).coefficient([4, 4, 4]), K.constant(24 ** 3)), K.one);
      expect(K.size(error)).toBeLessThan(1e-12);
    },
  );
});

describe("huge values", () => {
  const factorial = (n: bigint): bigint => (n === 0n ? 1n : n * factorial(n - 1n));
  const expectWithin = (found: any, least: string, most: string) => {
    const { lo, hi } = orThrow<any>(found).enclosure;
    const isAtMost = (a: any, b: any) => Rational.sub(b, a).numerator >= 0n;
    expect([isAtMost(lo, readExact(most)), isAtMost(readExact(least), hi)]).toEqual([true, true]);
    expect(Rational.size!(Rational.div(Rational.sub(hi, lo), hi))).toBeLessThan(2e-15);
  };

  it("give an integral a relative tolerance, even where samples miss them", () => {
    // The tail of Γ(301) past 1e6 is below 1.
    const whole = factorial(300n);
    expectWithin(integral("x^300*exp(-x)", { on: "x=0..1e6" }), `${whole - 1n}`, `${whole}`);
  });

  it.each([
    ["exp(x)", "x=0..300"],
    ["x^3", "x=0..1e400"],
  ])("leave the tolerance of %s on %s absolute", (f, on) => {
    const { lo, hi } = orThrow(integral(f, { on })).enclosure;
    expect(Rational.size!(Rational.sub(hi, lo))).toBeLessThanOrEqual(1e-15);
  });

  it("in a range do not slow an integral", () => {
    expectWithin(integral("exp(-x)", { on: "x=0..1e100" }), `0.${"9".repeat(60)}`, "1");
  });

  it("are refused with the reason when no bound can be written", () => {
    expect(() => orThrow(range("exp(exp(x))", { on: "x=0..40" }))).toThrow(limit(/overflows near x = /));
    expect(() => orThrow(range("exp(exp(x))", { on: "x=0..20" }))).toThrow(limit(/about 1e2107\d+/));
    expect(() => orThrow(integral("exp(exp(x))", { on: "x=0..20" }))).toThrow(limit(/about 1e2107\d+/));
  });

  it("hide no root", () => {
    const found = orThrow(roots("x^1000000000 - 2", { on: "x=0..3" }));
    expect(found.roots).toHaveLength(1);
    expect(Number(found.roots[0].toJSON()[0])).toBeCloseTo(2 ** 1e-9, 11);
  });
});
