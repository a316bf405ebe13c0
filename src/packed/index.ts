import type { Engine } from "../cotensor/engine.js";
import { TreeEngine } from "../cotensor/tree-engine.js";
import type { Domain } from "../number/domain.js";

/** The fastest engine for the domain. */
export const engineFor = <A>(domain: Domain<A>, dimension: number): Engine<A> => new TreeEngine(domain, dimension);
