/** What a flow is asked for, and how it fails. */
import type { Control } from "../common/budget.js";
import { CotensorError, type ErrorCode } from "../common/error.js";
import type { Constant } from "../number/constant.js";

/** The options of one segment of time. */
export interface FlowLegOptions extends Control {
  /** The end time, before or after the start. It may be a formula such as `"2*pi"`. */
  readonly to: Constant;
  /** Formulas in the time and the state, whose zeros on the way are listed. */
  readonly events?: readonly string[];
  /** A formula at whose first crossing of zero the flow stops, if that comes before `to`. */
  readonly until?: string;
  /** Whether to keep the path. It takes memory for each step, and makes `at` quick. */
  readonly trajectory?: boolean;
  /** The most steps. */
  readonly steps?: number;
  /** The greatest length of a step. */
  readonly maxStep?: Constant;
  /** The most times that a box of uncertain constants is split. */
  readonly splits?: number;
}

export interface FlowOptions extends FlowLegOptions {
  /** Whether to prove an enclosure. */
  readonly certify?: boolean;
  /** Certified, the greatest width of the final state. Plain, the relative error to aim at. */
  readonly tolerance?: Constant;
  readonly bits?: number;
  /** The name of the time, where the equations leave it open. */
  readonly variables?: readonly string[];
  /** Names that are constant on each segment, with their first values. They are part of the state. */
  readonly parameters?: Readonly<Record<string, Constant>>;
}

export interface FlowContinuation extends FlowLegOptions {
  /** New values for parts of the state, all at once. Each is a constant, or a formula in the time and the old state. */
  readonly set?: Readonly<Record<string, Constant>>;
}

/** A flow that stopped before its end. */
export class FlowError<T> extends CotensorError {
  /** @internal */
  constructor(
    code: ErrorCode,
    message: string,
    /** The flow up to the time reached. If it is certified, all of it was proved. */
    readonly reached: T,
  ) {
    super(code, message);
  }
}
