import { describe, expect, it } from "vitest";
import { evolve, orThrow } from "cotensor";
import { plot } from "cotensor/plot";
import { draw, farthest, panelsOf, wordsOf } from "./reading.js";

const circle = { on: "x=0..2*pi", periodic: true, to: 1, tolerance: 1e-5 };
const heat = orThrow(evolve("u_t = u_xx; u(x,0) = sin(x)", circle));
const curvesOf = (svg: string, panel = 0) => panelsOf(svg)[panel].lines.map(([points]) => points);

describe("the picture of a PDE", () => {
  it("has a profile at each time, also from a result without a history", () => {
    const svg = draw(heat, { view: "profiles" });
    expect(curvesOf(svg)).toHaveLength(6);
    curvesOf(svg).forEach((points, k) =>
      expect(farthest(points, (x) => Math.exp(-k / 5) * Math.sin(x))).toBeLessThan(0.01),
    );
    expect(wordsOf(svg)).toMatch(/No bound on the error is proved.*t = 0\.4/s);
  });

  it("follows one place in time, and shows one time alone", () => {
    expect(farthest(curvesOf(draw(heat, { on: "x=1..1" }))[0], (t) => Math.exp(-t) * Math.sin(1))).toBeLessThan(0.01);
    for (const svg of [draw(orThrow(heat.at(0.5))), draw(heat, { times: ["1/2"] })])
      expect(farthest(curvesOf(svg)[0], (x) => Math.exp(-0.5) * Math.sin(x))).toBeLessThan(0.01);
  });

  it("maps space and time, with the time upward", () => {
    const wave = orThrow(evolve("u_t = -u_x; u(x,0) = cos(x - 2)", circle));
    const crest = [...draw(wave).matchAll(/<path d="M([\d.]+) ([\d.]+)l([^"]*)z" fill="[^"]*" fill-rule/g)].at(-1)!;
    const [, width, height] = /<svg width="(\d+)" height="(\d+)">/.exec(draw(wave))!.map(Number);
    const steps = crest[3].match(/-?[\d.]+/g)!.map(Number);
    // The highest band is where cos(x − 2 − t) ≥ 0.9.
    for (let k = 0, [x, y] = [+crest[1], +crest[2]]; k < steps.length; x += steps[k++], y += steps[k++])
      expect(Math.cos((2 * Math.PI * x) / width - 2 - (1 - y / height))).toBeGreaterThan(0.89);
  });

  it("shows the modulus and the real part of a complex unknown", () => {
    const svg = draw(orThrow(evolve("i*u_t + u_xx = 0; u(x,0) = exp(i*x)", circle)), { times: 1 });
    const [modulus, real] = curvesOf(svg);
    expect(
      Math.max(
        farthest(modulus, () => 1),
        farthest(real, (x) => Math.cos(x - 1)),
      ),
    ).toBeLessThan(0.01);
  });

  it("maps a rectangle at its end, or cuts it along a line", () => {
    const sheet = orThrow(
      evolve("u_t = u_xx + u_yy; u(x,y,0) = sin(x)*cos(y)", { ...circle, on: "x=0..2*pi,y=0..2*pi" }),
    );
    expect(wordsOf(draw(sheet))).toMatch(/u against x and y.*At t = 1\./s);
    const [points] = curvesOf(draw(sheet, { on: "x=1..1,t=1..1" }));
    expect(farthest(points, (y) => Math.exp(-2) * Math.sin(1) * Math.cos(y))).toBeLessThan(0.002);
  });

  it.each([
    [{ on: "t=0..2" }, /t = 2 is outside/],
    [{ on: "z=0..1" }, /no variable z/],
    [{ on: "x=1..1,t=1..1" }, /single point/],
    [{ times: [] }, /number of times/],
    [{ times: [3] }, /t = 3 is outside/],
    [{ view: "phase" }, /no view phase/],
    [{ view: "surface", times: 2 }, /two variables/],
    [{ names: ["v"] }, /there is no v/],
  ])("refuses %j", (options, message) => {
    expect((plot(heat, options as any) as any).left.message).toMatch(message);
  });
});
