export type { ModelBasis } from "./basis.js";
export type { Model, ModelOperand } from "./model.js";
export { type ModelOptions, type ModelSpace, models } from "./space.js";
