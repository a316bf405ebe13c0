/** What `evolve` is asked for. */
import type { Control } from "../common/budget.js";
import type { BoxInput } from "../formula/box.js";
import type { LazyValue } from "../formula/equations/input.js";
import type { Constant } from "../number/constant.js";

/** What vanishes on one side: a series made of the lazy values, or a text such as `"u_x + u = sin(t)"`, or a list of these. */
export type SideConditions = string | LazyValue | readonly (string | LazyValue)[];

export interface EvolveContinuation extends Control {
  /** The end time. It may be a formula such as `"2*pi"`. */
  readonly to: Constant;
  /** Whether to keep every step. That takes memory for each, and makes earlier times quick to read. */
  readonly history?: boolean;
  /** The most steps of one run. */
  readonly budget?: number;
}

/** The options that do not describe the problem. */
export interface EvolveSettings extends EvolveContinuation {
  /** The largest error at the end, anywhere in the box. The default is 1e-8, or 1e-6 on a rectangle, times the solution's size if that is above 1. */
  readonly tolerance?: Constant;
  /** Whether to prove that the solution exists, and a bound on its error. */
  readonly certify?: boolean;
  /** The working precision. */
  readonly bits?: number;
  /** The most coefficients along each variable. */
  readonly resolution?: number;
}

/** `X` are the names of the variables. */
export interface EvolveOptions<X extends string = string> extends EvolveSettings {
  /** The interval or the rectangle, which has every variable but the time. */
  readonly on: BoxInput;
  /** Whether the solution is periodic in every variable of the box, or those in which it is. */
  readonly periodic?: boolean | readonly X[];
  /** The conditions at the low and the high end of each variable, or a text such as `"u(0,t) = 0; u(1,t) = 0"`. */
  readonly boundary?: string | { readonly [Name in X]?: readonly [SideConditions, SideConditions] };
  /** The variables of a text, where it leaves their order open. */
  readonly variables?: readonly string[];
}
