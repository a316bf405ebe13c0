/** How the command names a failure, and the status with which it then exits. */
import { CotensorError, EXIT_STATUS, type ErrorCode } from "../common/error.js";
import { withFlags } from "./flags.js";

export interface Failure {
  readonly code: ErrorCode | "internal";
  readonly message: string;
}

/** An exhausted stack, array or BigInt is a limit of the engine. */
export const failureOf = (error: unknown): Failure => {
  if (error instanceof CotensorError) return { code: error.code, message: withFlags(error.message) };
  if (error instanceof RangeError) return { code: "limit", message: `the problem is too large: ${error.message}.` };
  return { code: "internal", message: `a bug in cotensor, which is worth reporting: ${String(error)}` };
};

export const statusOf = (code: Failure["code"]): number => (code === "internal" ? 70 : EXIT_STATUS[code]);
