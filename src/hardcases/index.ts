export type { HardCase } from "./search/findings.js";
export { type FloatFormat, hexFloat } from "./format.js";
export { hardcases } from "./hardcases.js";
export type { HardCases } from "./result.js";
export type { HardCasesOptions } from "./search/search.js";
export { type TwoLevel, type TwoLevelErrors, type TwoLevelOptions, twoLevel } from "./scheme/two-level.js";
