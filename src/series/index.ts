export * from "./calculus/functions.js";
export * from "./calculus/special.js";

export { getEq, getRing, getShow } from "./instances.js";
export { compose, invert, jacobian } from "./compose/maps.js";
export { divergence, gradient, laplacian } from "./vector-calculus.js";
export type { Pade } from "./pade.js";
export type { Monomial, Polynomial } from "./polynomial.js";
export type { Output } from "./text/print.js";
export type { Operand, Series, Space } from "./series.js";
export { type SpaceOptions, space } from "./space.js";
export type { ByName, ForEach, Named, Given, Index, Variables } from "./variables.js";
