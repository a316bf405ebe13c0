import type { Engine } from "../cotensor/engine.js";
import { TreeEngine } from "../cotensor/tree-engine.js";
import type { Domain } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import { boxedPacking } from "./packings/boxed.js";
import { PackedEngine } from "./engine.js";
import { intervalPacking } from "./packings/interval.js";
import type { Packing } from "./packing.js";
import { REAL_PACKING } from "./packings/real.js";

const packingFor = <A>(domain: Domain<A>, dimension: number): object | undefined => {
  if (Object.is(domain, Real)) return REAL_PACKING;
  if (Object.is(domain, Interval)) return intervalPacking(dimension);
  return isEnclosing(domain) ? boxedPacking(domain) : undefined;
};

/** The fastest engine for the domain: arrays for `Real` and for enclosures, and the tree for all others. */
export const engineFor = <A>(domain: Domain<A>, dimension: number): Engine<A> => {
  const packing = packingFor(domain, dimension) as Packing<A, unknown> | undefined;
  return packing === undefined ? new TreeEngine(domain, dimension) : new PackedEngine(domain, dimension, packing);
};
