import { approx, flow, hardcases, integral, orThrow, range, roots } from "cotensor";
import { type PlotOptions, plot } from "cotensor/plot";
import { describe, expect, it } from "vitest";
import { draw, farthest, panelsOf, wordsOf } from "./reading.js";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 1.5));
const drawOf = (routine: any, f: string, on: string, more: object = {}) =>
  draw(orThrow(routine(f, { on, ...more })), { f, on });
const refusal = (subject: any, options?: PlotOptions) => (plot(subject, options) as any).left?.message;

describe("a graph", () => {
  it("has a dot at each root, and no line across a pole", () => {
    const [{ dots, lines }] = panelsOf(drawOf(roots, "tan(x)", "x=-1..7"));
    expect(dots[0]).toEqual([near(0, 0), near(Math.PI, 0), near(2 * Math.PI, 0)]);
    for (const stroke of lines[1])
      expect(Math.round(stroke[0][0] / Math.PI)).toBeCloseTo(Math.round(stroke.at(-1)![0] / Math.PI));
  });

  it("does not call an undecided place a root", () => {
    const svg = drawOf(roots, "sin(x)^2", "x=3..4");
    expect(wordsOf(svg)).toContain("0 roots are isolated, and any other lies where it is undecided");
    expect(panelsOf(svg)[0].boxes[0].slice(0, 2)).toEqual(near(Math.PI, Math.PI));
  });

  it("shows a peak that is narrower than its samples are apart", () => {
    const [{ lines, dots }] = panelsOf(drawOf(range, "exp(-1e10*(x - 0.3)^2) + x/10", "x=0..1"));
    expect(Math.max(...lines[0].flat().map(([, y]) => y))).toBeCloseTo(1.03, 2);
    expect(dots[1]).toEqual([near(0.3, 1.03)]);
  });

  it("marks the extrema on a heat map", () => {
    const [{ dots }] = panelsOf(drawOf(range, "(x - 1)^2 + (y + 0.5)^2", "x=0..3,y=-1..1"));
    expect(dots).toEqual([[near(1, -0.5)], [near(3, 1)]]);
  });

  it("shades an area equal to the integral, and states an enclosure of it", () => {
    const svg = drawOf(integral, "sin(x)", "x=0..5");
    const area = (band: number[][]) =>
      band.reduce((sum, [x, y], k) => sum + ((x - band.at(k - 1)![0]) * (y + band.at(k - 1)![1])) / 2, 0);
    expect(panelsOf(svg)[0].bands.map(area)).toEqual(near(2, -1 - Math.cos(5)));
    const [lo, hi] = JSON.parse(/lie in (\[.*?\])/.exec(wordsOf(svg))![1]);
    expect(lo <= 1 - Math.cos(5) && 1 - Math.cos(5) <= hi && hi - lo < 1e-10).toBe(true);
  });

  it("says so when its samples cannot follow the function", () => {
    expect(wordsOf(drawOf(range, "sin(3000*x)", "x=0..1", { tolerance: 0.1 }))).toContain("faster than the samples");
    expect(wordsOf(drawOf(range, "sin(100*x)", "x=0..1", { tolerance: 0.1 }))).not.toContain("faster");
  });

  it("needs the function and the box", () => {
    expect(refusal(orThrow(roots("x", { on: "x=-1..1" })))).toMatch(/needs the function and the box/);
  });
});

describe("an approximation", () => {
  it.each(["chebyshev", "newton"])("in the %s basis has its error swing between its bounds", (basis) => {
    const [top, { lines, dashed, pixel }] = panelsOf(drawOf(approx, "exp(x)", "x=0..1", { degree: 16, basis }));
    expect(farthest(top.lines[0].flat(), Math.exp)).toBeLessThan(top.pixel);
    const [errors, bound] = [lines[0].flat().map(([, y]) => y), dashed[0][0][0][1]];
    for (const peak of [Math.max(...errors), -Math.min(...errors)])
      expect(peak > bound / 2 && peak < bound + pixel).toBe(true);
  });
});

describe("a flow", () => {
  const spring = "y'' = -y; y(0) = 1; y'(0) = 0";

  it("is drawn against time, with its crossings", () => {
    const path = orThrow(flow(spring, { to: -6, trajectory: true, events: ["y"] }));
    const [{ lines, dots, pixel }] = panelsOf(draw(path, { names: ["y"] }));
    expect(farthest(lines[0].flat(), Math.cos)).toBeLessThan(pixel);
    expect(dots[0]).toEqual([near(-Math.PI / 2, 0), near((-3 * Math.PI) / 2, 0)]);
  });

  it("of a spring is a circle in the phase plane", () => {
    const [{ lines }] = panelsOf(draw(orThrow(flow(spring, { to: 7, trajectory: true })), { view: "phase" }));
    expect(lines[0].flat().length).toBeGreaterThan(20);
    for (const [y, v] of lines[0].flat()) expect(Math.hypot(y, v)).toBeCloseTo(1, 2);
  });

  it("that is certified has a pipe that holds its outermost solutions, and their spread below", () => {
    const pipe = orThrow(flow("y' = -y; y(0) = [1, 2]", { to: 2, certify: true, trajectory: true }));
    const [{ boxes, pixel }, { lines }] = panelsOf(draw(pipe));
    for (let t = 0.01; t < 2; t += 0.07)
      for (const y of [Math.exp(-t), 2 * Math.exp(-t)])
        expect(boxes.some(([a, b, lo, hi]) => a <= t && t <= b && lo - pixel <= y && y <= hi + pixel)).toBe(true);
    expect(farthest(lines[0].flat(), (t) => -t / Math.LN10)).toBeLessThan(0.05);
  });

  it("over no time has a picture, and one that kept no path says what to do", () => {
    for (const certify of [false, true])
      expect(wordsOf(draw(orThrow(flow(spring, { to: 0, trajectory: true, certify } as any))))).toContain("against t");
    expect(refusal(orThrow(flow(spring, { to: 1 })))).toMatch(/trajectory: true/);
  });
});

it("each hard case is a dot at its input and its run", () => {
  const found = orThrow(hardcases("exp", { format: "binary16", from: 1, to: 2, run: 7 }));
  const dots = panelsOf(draw(found))[0]
    .dots.flat()
    .sort(([a], [b]) => a - b);
  expect(dots.length).toBeGreaterThan(3);
  expect(dots).toEqual(found.cases.map(({ x, run }) => near(x, run)));
});
