/** Following an ODE over a long time. */
import { type Result, attempt } from "../common/error.js";
import type { CertifiedFlow } from "./certified/result.js";
import { certifiedFlow } from "./certified/certified.js";
import { Dynamics } from "./dynamics.js";
import { checkOptions } from "./segment.js";
import type { FlowOptions } from "./options.js";
import { type Flow, plainFlow } from "./plain/plain.js";

/**
 * The solution of an initial value problem such as `y'' = -y; y(0) = 1; y'(0) = 0` at the time `to`, or with `certify`
 * an enclosure of all its solutions. A flow that stops on the way gives a `FlowError`, which holds the part before.
 */
export function flow(equations: string, options: FlowOptions & { readonly certify: true }): Result<CertifiedFlow>;
export function flow(equations: string, options: FlowOptions & { readonly certify?: false }): Result<Flow>;
export function flow(equations: string, options: FlowOptions): Result<Flow | CertifiedFlow>;
export function flow(equations: string, options: FlowOptions): Result<Flow | CertifiedFlow> {
  return attempt(() => {
    checkOptions(options);
    return (options.certify ? certifiedFlow : plainFlow)(new Dynamics(equations, options), options);
  });
}
