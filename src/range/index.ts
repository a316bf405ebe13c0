export type { RangeFormName } from "./forms/forms.js";
export type { Region } from "./extrema/locations.js";
export { type RangeFormBounds, type RangeFormOptions, rangeForm } from "./forms/range-form.js";
export { type Extrema, type RangeOptions, range } from "./range.js";
