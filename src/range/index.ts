export type { RangeFormName } from "./forms.js";
export { type Roots, type RootsOptions, roots } from "./roots.js";
export type { Region } from "./locations.js";
export { type RangeFormBounds, type RangeFormOptions, rangeForm } from "./range-form.js";
export { type Extrema, type RangeOptions, range } from "./range.js";
