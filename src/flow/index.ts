export type { CertifiedCrossing, CertifiedFlow, FlowEnclosure, FlowWindow } from "./certified/result.js";
export { flow } from "./flow.js";
export { type FlowContinuation, FlowError, type FlowLegOptions, type FlowOptions } from "./options.js";
export type { Flow, FlowCrossing, FlowPoint } from "./plain/plain.js";
export { type TransitionMap, type TransitionOptions, transitionMap } from "./plain/transition.js";
