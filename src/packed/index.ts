import type { Engine } from "../cotensor/engine.js";
import { TreeEngine } from "../cotensor/tree-engine.js";
import type { Domain } from "../number/domain.js";
import { Interval } from "../number/interval.js";
import { Real } from "../number/real.js";
import { PackedEngine } from "./engine.js";
import { intervalPacking } from "./interval.js";
import type { Packing } from "./packing.js";
import { REAL_PACKING } from "./real.js";

const PACKINGS: ReadonlyMap<object, (dimension: number) => object> = new Map<object, (dimension: number) => object>([
  [Real, (): object => REAL_PACKING],
  [Interval, intervalPacking],
]);

/** The fastest engine for the domain: typed arrays for values of a fixed width, and the tree for all others. */
export const engineFor = <A>(domain: Domain<A>, dimension: number): Engine<A> => {
  const packing = PACKINGS.get(domain)?.(dimension) as Packing<A> | undefined;
  return packing === undefined ? new TreeEngine(domain, dimension) : new PackedEngine(domain, dimension, packing);
};
