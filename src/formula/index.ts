export type { BoxInput, PointInput } from "./box.js";
export { type Expansion, type ExpansionOptions, expand } from "./expansion.js";
export {
  type Formula,
  type FormulaInput,
  type FunctionInput,
  type ParseOptions,
  parseFormula,
  parseSeries,
} from "./formula.js";
export { solve } from "./equations/solve.js";
export type { EquationsInput } from "./equations/input.js";
export type { LazyValue } from "./lazy-value.js";
