/**
 * WebAssembly kernels for the inner loops of `evolve`. Their memory is scratch space: a caller copies in all that a
 * kernel reads, and copies its result out at once, so no call depends on an earlier one. It has 16 MB, of which only
 * the part in use takes memory.
 */
import { once } from "../common/once.js";
import { moduleOf } from "../common/webassembly.js";
import { BINARY } from "./binary.js";

/** Arguments and results are addresses and lengths in bytes, as `assembly/kernels.ts` describes them. */
type Kernels = {
  readonly memory: WebAssembly.Memory;
  readonly combine: (
    out: number,
    m: number,
    x: number,
    length: number,
    count: number,
    terms: number,
    width: number,
  ) => void;
  readonly toValues: (length: number) => number;
  readonly toCoefficients: (length: number) => number;
};

export interface Scratch {
  readonly kernels: Kernels;
  readonly numbers: Float64Array;
}

const scratch = once((): Scratch | undefined => {
  try {
    const kernels = new WebAssembly.Instance(moduleOf(BINARY)).exports as Kernels;
    return { kernels, numbers: new Float64Array(kernels.memory.buffer) };
  } catch {
    return undefined;
  }
});

/** Undefined if so many numbers do not fit, and where WebAssembly or its SIMD is missing or forbidden. */
export const scratchFor = (count: number): Scratch | undefined => {
  const found = scratch();
  return found !== undefined && count <= found.numbers.length ? found : undefined;
};
