export type { BoxInput, PointInput } from "./box.js";
export { type Expansion, type ExpansionOptions, expand } from "./expansion.js";
export { type Formula, type FunctionInput, type ParseOptions, parseFormula, parseSeries } from "./formula.js";
export { solve } from "./equations/solve.js";
export type { EquationsInput, LazyValue } from "./equations/input.js";
