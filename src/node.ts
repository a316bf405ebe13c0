/** `cotensor/node`: the parts that need threads, files or sockets. */
export { type ParallelHardCasesOptions, hardcasesInParallel } from "./hardcases/node/long-search.js";
export { type HardCasesWorker, type HardCasesWorkerOptions, startHardCasesWorker } from "./hardcases/node/worker.js";
