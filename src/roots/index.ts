export { type Roots, type RootsOptions, roots } from "./roots.js";
