export type { ModelBasis } from "./basis.js";
export type { Model, ModelOperand, ModelSpace } from "./model.js";
export { type ModelOptions, models } from "./space.js";
