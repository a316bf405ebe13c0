export { type AsymptoticOptions, asymptotic, frobenius } from "./asymptotic.js";
export { type Limit, limit, residue } from "./limit.js";
export type { Asymptotic } from "./series.js";
export type { AsymptoticTerm } from "./terms.js";
