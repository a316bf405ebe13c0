export * from "./functions.js";
export { getEq, getRing, getShow } from "./instances.js";
export type { Monomial, Polynomial } from "./polynomial.js";
export type { Output } from "./print.js";
export type { Operand, Series } from "./series.js";
export { type Space, type SpaceOptions, space } from "./space.js";
export type { ForEach, Index, Variables } from "./variables.js";
