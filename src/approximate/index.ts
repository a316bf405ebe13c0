export { type ApproxOptions, approx } from "./polynomial/approx.js";
export type { Approximation } from "./polynomial/approximation.js";
export type { EmitLanguage } from "./polynomial/emit.js";
export { type Integral, type IntegralOptions, integral } from "./integral.js";
export { type SupNormOptions, supNorm } from "./norm/sup-norm.js";
