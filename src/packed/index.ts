import type { Clock, Engine } from "../cotensor/engine.js";
import { TreeEngine } from "../cotensor/tree-engine.js";
import { type Domain, nativeOf } from "../number/domain.js";
import { isEnclosing } from "../number/enclosing.js";
import { boxedPacking } from "./boxed.js";
import { PackedEngine } from "./engine.js";
import { DenseTerms } from "./products/dense.js";

/** The fastest engine for the domain: arrays if it brings a packing or holds enclosures, and else the tree. */
export const engineFor = <A, N extends number>(domain: Domain<A>, dimension: N): Engine<A, N> => {
  const clock: Clock = {};
  const packing =
    nativeOf(domain)?.packing?.(dimension, () => new DenseTerms(dimension)) ??
    (isEnclosing(domain) ? boxedPacking(domain, clock) : undefined);
  return packing === undefined
    ? new TreeEngine(domain, dimension)
    : new PackedEngine(domain, dimension, packing, clock);
};
