/** Round places on an axis, and what is written at them. */
import { scaleLinear } from "d3-scale";
import type { Axis } from "./figure.js";
import type { Range } from "./range.js";

export interface AxisTick {
  readonly at: number;
  readonly text: string;
  readonly power?: string;
}

export const roundPlaces = (range: Range, count: number): number[] => scaleLinear().domain(range).ticks(count);

const withMinus = (digits: string): string => digits.replace(/-/g, "−").replace("e+", "e");

/** About `count` ticks. Where their labels would share many digits, the axis is labelled with an offset instead. */
export const ticksOf = ({ label, range, scale }: Axis, count: number): { label: string; ticks: AxisTick[] } => {
  const [lo, hi] = range;
  if (scale !== undefined) {
    const whole = roundPlaces(range, Math.min(count, Math.max(hi - lo, 1))).filter(Number.isInteger);
    const tick = (at: number): AxisTick =>
      scale === "log" ? { at, text: "10", power: withMinus(String(at)) } : { at, text: withMinus(String(at)) };
    return { label, ticks: whole.map(tick) };
  }
  const isNarrow = hi - lo < 1e-4 * Math.max(-lo, hi);
  const offset = isNarrow ? Number((roundPlaces(range, 2)[0] ?? lo).toPrecision(15)) : 0;
  const room = isNarrow ? (hi - lo) / 200 : 0;
  const places = roundPlaces([lo - offset - room, hi - offset + room], count);
  const most = Math.max(...places.map(Math.abs));
  const written = (x: number): string => {
    const short = Number(x.toPrecision(8));
    return withMinus(x !== 0 && (most >= 1e6 || most < 1e-3) ? short.toExponential() : String(short));
  };
  return {
    label: offset === 0 ? label : `${label} ${offset > 0 ? "−" : "+"} ${Math.abs(offset)}`,
    ticks: places.map((x) => ({ at: x + offset, text: written(x) })),
  };
};
