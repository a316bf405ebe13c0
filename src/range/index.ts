export type { RangeFormName } from "./forms/forms.js";
export { type RangeFormBounds, type RangeFormOptions, rangeForm } from "./forms/range-form.js";
export { type Extrema, type RangeOptions, type Region, range } from "./range.js";
