/** What a flow is asked for, and how it fails. */
import type { Control } from "../common/budget.js";
import { CotensorError, type ErrorCode } from "../common/error.js";
import type { NamesOf } from "../formula/equations/input.js";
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
  readonly budget?: number;
  /** The same as `budget`. */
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

/** The names of the state: each series of the input with its lower derivatives, and the parameters. */
export type StateName<Input, Parameter extends string = never> =
  string extends NamesOf<Input> ? string : NamesOf<Input> | `${NamesOf<Input>}'${string}` | Parameter;

/** The parameters among the options, for the compiler to find their names. */
export interface WithParameters<Parameter extends string> {
  readonly parameters?: Readonly<Record<Parameter, Constant>>;
}

type Assignment<Name extends string> = string extends Name
  ? Readonly<Record<string, Constant>>
  : Readonly<Partial<Record<Name, Constant>>>;

export interface FlowContinuation<Name extends string = string> extends FlowLegOptions {
  /** New values for parts of the state, all at once. Each is a constant, or a formula in the time and the old state. */
  readonly set?: Assignment<Name>;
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
