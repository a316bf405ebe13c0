import { type FlowError, flow } from "cotensor";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { orThrow } from "../../src/common/error.js";
import { cotensor, json } from "../support/cli.js";
import { failure } from "../support/errors.js";
import { LORENZ, OSCILLATOR, SOLVED, expectToContain, truth, widthOf } from "./support.js";

const certified = (text: string, options: any) =>
  orThrow(flow(text, { ...options, certify: true } as { to: 0; certify: true }));

describe("a certified flow", () => {
  it.each(SOLVED)("encloses %s at %s within a few roundings", (text, to, y) => {
    const { state } = certified(text, { to });
    expectToContain(state.y, y);
    expect(widthOf(state.y)).toBeLessThan(1e-13 * Math.max(1, truth(y)));
  });

  it("encloses the Riccati solution for any start and end, at 53 bits and above", () => {
    fc.assert(
      fc.property(
        fc.integer({ min: -9, max: 9 }),
        fc.integer({ min: -8, max: 8 }),
        fc.constantFrom(53, 90),
        (a, t, bits) => {
          const { state } = certified(`y' = 1 + y^2; y(0) = ${a}/10`, { to: `${t}/11`, bits });
          expectToContain(state.y, `tan(${t}/11 + atan(${a}/10))`);
        },
      ),
      { numRuns: 20 },
    );
  });

  it("is tighter than CAPD on the Lorenz system", () => {
    const { x } = certified(LORENZ, { to: 20 }).state;
    expectToContain(x, "14.3041462512760208207285232515843415753606");
    expect(widthOf(x)).toBeLessThan(5.86e-4);
  });

  it("raises the precision to meet a tolerance, also past the range of binary64", () => {
    const { state, bits } = certified(OSCILLATOR, { to: "10*pi + 1", tolerance: "1e-50" });
    expectToContain(state.y, "sin(1)");
    expect([widthOf(state.y) < 1e-50, bits < 300]).toEqual([true, true]);
    expectToContain(certified("y' = y; y(0) = 1e305", { to: 20, bits: 70 }).state.y, "1e305*exp(20)");
  });

  it.each([true, false])("encloses every time on the way (trajectory: %s)", (trajectory) => {
    const result = certified(OSCILLATOR, { to: 10, trajectory });
    for (const t of ["0", "0.1", "pi", "7.7", "10"]) {
      const { y } = orThrow(result.at(t)).state;
      expectToContain(y, `sin(${t})`);
      expect(widthOf(y)).toBeLessThan(1e-14);
    }
    for (const { time, state } of result.trajectory ?? []) expectToContain(state.y, `sin((${time.lo} + ${time.hi})/2)`);
    for (const end of ["1", "-1"]) expectToContain(result.bounds.y, end);
    expect(widthOf(result.bounds.y)).toBeLessThan(2.4);
  });

  it("does not wrap on an eccentric rotation", () => {
    const { y } = certified("y'' = -100*y; y(0) = 1; y'(0) = 0", { to: 30 }).state;
    expectToContain(y, "cos(300)");
    expect(widthOf(y)).toBeLessThan(1e-11);
  });

  it("keeps an invariant plane exact, however unstable", () => {
    expect(String(certified("x' = cos(x); y' = 5*y*(2 + x); x(0) = 0; y(0) = 0", { to: 30 }).state.y)).toBe("0");
  });

  it("fails at a blow-up, with what was proved", () => {
    const { code, reached } = failure(() => certified("y' = y^2; y(0) = 1", { to: 2 })) as FlowError<any>;
    const time = String(reached.time);
    expect([code, 0.9999 < Number(time) && Number(time) < 1]).toEqual(["uncertified", true]);
    expectToContain(reached.state.y, `1/(1 - ${time})`);
  });

  it.each([
    ["y' = 1/(1 - t); y(0) = 0", { to: 2 }],
    ["y' = 0/(1 - t); y(0) = 0", { to: 2 }],
    ["y' = atan2(1 - t, -1); y(0) = 0", { to: 2 }],
    ["y' = 0^(y^2); y(0) = 0", { to: 1 }],
    ["y' = y; y(0) = 1", { to: "[-9, 9]" }],
    ["y' = y^2; y(0) = 1", { to: 2, tolerance: "1e-3" }],
    ["y' = y^2; y(0) = [0.5, 1.5]", { to: 1, splits: 2 }],
    ["y' = y; y(0) = [1, 2]", { to: 1, tolerance: "1e-3" }],
    ["y' = y; y(0) = 1", { to: 1, tolerance: "1e-30", bits: 53 }],
  ])("proves nothing of %s with %o", (text, options) => {
    expect(failure(() => certified(text, options)).code).toBe("uncertified");
  });

  it("does not take one solution for all where they are not unique", () => {
    const result: any = flow("y' = 3*cbrt(y)^2; y(0) = 0", { to: 1, certify: true, steps: 50 });
    if (result._tag === "Right") expectToContain(result.right.state.y, "1");
    else expect(["uncertified", "limit"]).toContain(result.left.code);
  });
});

describe("a certified flow of a box", () => {
  it("does not grow under a rotation", () => {
    const { x } = certified("x' = y; y' = -x; x(0) = [0.9, 1.1]; y(0) = [-0.1, 0.1]", { to: "20*pi" }).state;
    for (const end of ["0.9", "1.1"]) expectToContain(x, end);
    expect(widthOf(x)).toBeLessThan(0.2 + 1e-12);
  });

  it.each([
    ["y' = -a*y; a = [0.9, 1.1]; y(0) = 1", 3, "exp(-3.3)", "exp(-2.7)"],
    ["y' = y*(1 - y); y(0) = [0.1, 0.9]", 2, "1/(1 + 9*exp(-2))", "1/(1 + exp(-2)/9)"],
    ["y' = a - y; a = [1, 2]; y(0) = a", 2, "1", "2"],
    ["y' = 0; a = [-1, 2]; y(0) = a^2", 1, "0", "4"],
    ["y' = -sin(y); y(0) = [pi/4, 1]", -1, "2*atan(tan(pi/8)*e)", "2*atan(tan(1/2)*e)"],
  ])("encloses the range of %s within 3%%", (text, to, lo, hi) => {
    const { y } = certified(text, { to }).state;
    for (const end of [lo, hi]) expectToContain(y, end);
    expect(widthOf(y)).toBeLessThan(1.03 * truth(`(${hi}) - (${lo})`));
  });

  it("contains the flow of each corner", () => {
    const text = (x: string, y: string) => `x' = 2x*(1 - y); y' = -y*(1 - x); x(0) = ${x}; y(0) = ${y}`;
    const { state } = certified(text("[0.95, 1.05]", "[2.95, 3.05]"), { to: 2 });
    for (const x of ["0.95", "1.05"])
      for (const y of ["2.95", "3.05"])
        for (const [name, value] of Object.entries(orThrow(flow(text(x, y), { to: 2, bits: 80 })).toJSON().state))
          expectToContain(state[name], value);
  });
});

describe("certified events", () => {
  it("enclose each crossing once, and do not count a zero at the start", () => {
    const { crossings, undecided } = certified(OSCILLATOR, { to: -10, events: ["y"] });
    expect([crossings.map(({ rising }) => rising), undecided]).toEqual([[false, true, false], []]);
    crossings.forEach(({ time, state }, k) => {
      expectToContain(time, `-${k + 1}*pi`);
      expectToContain(state["y'"], `cos(${k + 1}*pi)`);
      expect(widthOf(time)).toBeLessThan(1e-13);
    });
  });

  it("leave a touch, and a zero at the very end, undecided", () => {
    const { crossings, undecided } = certified(OSCILLATOR, { to: "pi", events: ["y - 1", "y"] });
    expect([crossings.length, undecided.length]).toEqual([0, 2]);
    expectToContain(undecided[0].time, "pi/2");
    expectToContain(undecided[1].time, "pi");
  });

  it("do not take three close zeros for one crossing", () => {
    const { crossings, undecided } = certified("y' = 1; y(0) = [-1.1, -0.9]", { to: 2, events: ["y^3 - y/10000"] });
    expect([crossings.length, undecided.length > 0]).toEqual([0, true]);
  });

  it("stop every solution of a box at its own crossing", () => {
    const { time, state, stopped } = certified("y'' = -2; y(0) = [1, 4]; y'(0) = 0", { to: 9, until: "y" });
    for (const end of [1, 2]) {
      expectToContain(time, `${end}`);
      expectToContain(state["y'"], `-2*${end}`);
    }
    expect([stopped, widthOf(time) < 1.05]).toEqual([true, true]);
  });

  it("are listed on both sides of an uncertain start", () => {
    // The solutions stop between t = 1 and 3. The last of them go back to t = 2, through y = 1/2.
    const spread = certified("y' = -1; y(0) = [1, 3]", { to: 9, until: "y" });
    const { undecided, trajectory } = orThrow(spread.continue({ to: 2, events: ["y - 0.5"], trajectory: true }));
    expect(undecided).toHaveLength(1);
    expectToContain(undecided[0].time, "2.5");
    expectToContain(undecided[0].state.y, "0.5");
    expect(Math.max(...trajectory!.map(({ state }) => truth(`${state.y.hi}`)))).toBeGreaterThanOrEqual(1);
  });

  it("let a ball bounce, with bounds that end at the floor", () => {
    const fall = certified("y'' = -2; y(0) = 2; y'(0) = 0", { to: 100, until: "y" });
    const bounce = orThrow(fall.continue({ to: 100, until: "y", set: { y: 0, "y'": "-y'/2" } }));
    expectToContain(bounce.time, "2*sqrt(2)");
    expect([widthOf(bounce.time) < 1e-13, widthOf(bounce.bounds.y) < 2.2, bounce.undecided]).toEqual([true, true, []]);
  });
});

describe("a continued flow", () => {
  it.each(["1", "[1, 1.001]"])("carries a wide new value that is no variable of the centre, from %s", (start) => {
    const first = certified(`y' = y^2; y(0) = ${start}`, { to: 0 });
    const { state, bounds } = orThrow(first.continue({ to: 0.5, set: { y: "[0.9, 1.1]" } }));
    for (const end of ["0.9/0.55", "1.1/0.45"]) for (const { y } of [state, bounds]) expectToContain(y, end);
  });

  it("keeps what a new parameter has in common with the state", () => {
    // y' = u with u = −y/2 sampled at whole times halves y each time. Boxing y and u apart would grow it by 3/2.
    let result = certified("y' = u; y(0) = [1, 2]", { to: 0, parameters: { u: 0 } });
    for (let k = 1; k <= 10; k++) result = orThrow(result.continue({ to: k, set: { u: "-y/2" } }));
    for (const end of ["1/1024", "2/1024"]) expectToContain(result.state.y, end);
    expect(widthOf(result.state.y)).toBeLessThan(1.0001 / 1024);
    expectToContain(result.bounds.y, "2");
    expect(failure(() => result.continue({ to: 11, set: { v: 1 } })).code).toBe("usage");
  });
});

describe("the flow command", () => {
  it("prints values, enclosures and derivatives", async () => {
    expect(Number((await json("flow", OSCILLATOR, "--to", "-1")).state["y'"])).toBeCloseTo(Math.cos(1), 15);
    const [lo, hi] = (await json("flow", OSCILLATOR, "--to", "1", "--certify")).state.y;
    expect(Number(lo) <= Math.sin(1) && Math.sin(1) <= Number(hi)).toBe(true);
    expect(await cotensor("flow", OSCILLATOR)).toMatchObject({ status: 2, err: expect.stringContaining("--to") });
  });
});
