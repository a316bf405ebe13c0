export type { Multiplier } from "./multipliers.js";
export { orbit } from "./orbit.js";
export type { OrbitOptions } from "./problem.js";
export type { Orbit } from "./result.js";
