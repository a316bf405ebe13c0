/** Following an ODE over a long time. */
import { type Result, attempt } from "../common/error.js";
import type { CertifiedFlow } from "./certified/result.js";
import { certifiedFlow } from "./certified/certified.js";
import { Dynamics } from "./dynamics.js";
import { checkOptions } from "./segment.js";
import type { EquationsInput } from "../formula/equations/input.js";
import type { FlowOptions, StateName, WithParameters } from "./options.js";
import { type Flow, plainFlow } from "./plain/plain.js";

/**
 * The solution of an initial value problem at the time `to`, or with `certify` an enclosure of all its solutions. The
 * problem is a text such as `y'' = -y; y(0) = 1; y'(0) = 0`, a lazy value or a record of them. A flow that stops on the
 * way gives a `FlowError`, which holds the part before.
 */
export function flow<Input extends EquationsInput, Parameter extends string = never>(
  equations: Input,
  options: FlowOptions & WithParameters<Parameter> & { readonly certify: true },
): Result<CertifiedFlow<StateName<Input, Parameter>>>;
export function flow<Input extends EquationsInput, Parameter extends string = never>(
  equations: Input,
  options: FlowOptions & WithParameters<Parameter> & { readonly certify?: false },
): Result<Flow<StateName<Input, Parameter>>>;
export function flow<Input extends EquationsInput, Parameter extends string = never>(
  equations: Input,
  options: FlowOptions & WithParameters<Parameter>,
): Result<Flow<StateName<Input, Parameter>> | CertifiedFlow<StateName<Input, Parameter>>>;
export function flow(equations: string, options: FlowOptions): Result<Flow | CertifiedFlow>;
export function flow(equations: EquationsInput, options: FlowOptions): Result<Flow | CertifiedFlow> {
  return attempt(() => {
    checkOptions(options);
    return (options.certify ? certifiedFlow : plainFlow)(new Dynamics(equations, options), options);
  });
}
