/** What a record writes its complex value with. */
import { ELEMENTARY } from "./elementary.js";
import { digamma, lambertw, lgamma, zeta } from "./special.js";

export const COMPLEX_KERNEL = { ...ELEMENTARY, lgamma, digamma, zeta, lambertw };

export type ComplexKernel = typeof COMPLEX_KERNEL;
