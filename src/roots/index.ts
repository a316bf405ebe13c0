export { type Roots, type RootsOptions, roots } from "./roots.js";
export type { SystemRoots } from "./system/result.js";
