export { evolve } from "./evolve.js";
export type { EvolveContinuation, EvolveOptions, EvolveSettings, SideConditions } from "./options.js";
export { type Evolution, EvolutionError, type GridOptions, type Profile, type StoredProfile } from "./result.js";
