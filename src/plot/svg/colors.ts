/** Colours that show on white, and that readers with a colour deficiency can tell apart. */
import { scaleLinear } from "d3-scale";
import type { Range } from "./range.js";

export const INK = "#1f2430";
export const MUTED = "#5b6270";
export const GRID = "#e6e8ec";
export const ALERT = "#c2185b";

/** From the palette of Okabe and Ito. */
const CURVES = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];

export const colorOf = (k: number): string => CURVES[k % CURVES.length];

const RISING = ["#2b1a5e", "#2f5f9e", "#259a94", "#86cb68", "#fbee7a"];
const SIGNED = ["#1a4c8b", "#6aa9d2", "#f7f5f0", "#eb9468", "#a61c2b"];

/** For curves in an order, by a share from 0 to 1. It stops short of yellow, which is faint on white. */
export const orderedColor = (share: number): string => shading([0, 1], false)(0.8 * share);

/** Values well on both sides of zero go from blue through white to red. Others go from dark to light. */
export const shading = ([lo, hi]: Range, isLog: boolean): ((value: number) => string) => {
  const most = Math.max(-lo, hi);
  const isSigned = !isLog && Math.min(-lo, hi) > most / 4;
  const [from, to] = isSigned ? [-most, most] : [lo, hi];
  const ramp = scaleLinear([0, 1, 2, 3, 4], isSigned ? SIGNED : RISING).clamp(true);
  return (value) => ramp((4 * (value - from)) / (to - from));
};
