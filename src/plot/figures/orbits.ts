/** A periodic orbit in the plane of two names, or against time over one period. */
import type { Orbit } from "../../orbit/result.js";
import { describeEnclosure } from "../captions/statements.js";
import type { PlotOptions } from "../options.js";
import { ALERT, colorOf } from "../svg/colors.js";
import { ASPECT, type Axis, type Figure, dots, line, pointsOf } from "../svg/figure.js";
import { extent, padded } from "../svg/range.js";
import { flowNames } from "./flows.js";

const MOST_POINTS = 20_000;

export const orbitFigure = ({ sketch, period, verdict }: Orbit, options: PlotOptions): Figure => {
  const { view = "phase" } = options;
  const names = flowNames(sketch.names, { ...options, view });
  const stride = Math.ceil(sketch.samples.length / MOST_POINTS);
  const samples = sketch.samples.filter((_, k, { length }) => k % stride === 0 || k === length - 1);
  const valuesOf = (name: string): number[] => samples.map(({ point }) => point[sketch.names.indexOf(name)]);
  const axis = (...over: string[]): Axis => ({ label: over.join(", "), range: padded(extent(over.flatMap(valuesOf))) });
  const notes = [`The period is proved to lie in ${describeEnclosure(period)}.`, verdict];
  if (view === "phase") {
    const [x, y] = names;
    const points = pointsOf(valuesOf(x), valuesOf(y));
    const marks = [line(points, colorOf(0), "orbit, sampled"), dots([points[0]], ALERT, "proved point")];
    return {
      title: `A periodic orbit, ${y} against ${x}`,
      notes,
      panels: [{ x: axis(x), y: axis(y), marks, aspect: 0.62 }],
    };
  }
  const times = samples.map(({ time }) => time);
  const marks = names.map((name, k) => line(pointsOf(times, valuesOf(name)), colorOf(k), name));
  const x: Axis = { label: sketch.time, range: [0, times[times.length - 1]] };
  return {
    title: "A periodic orbit over one period",
    notes,
    panels: [{ x, y: axis(...names), marks, aspect: ASPECT.main }],
  };
};
