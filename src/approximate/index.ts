export { type ApproxOptions, approx } from "./approx.js";
export type { Approximation } from "./approximation.js";
export type { EmitLanguage } from "./emit.js";
export { type Integral, type IntegralOptions, integral } from "./integral.js";
export { type SupNormOptions, supNorm } from "./sup-norm.js";
