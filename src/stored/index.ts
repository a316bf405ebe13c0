export type { Stored, StoredFunction, StoredNumber, StoredTerm } from "./format.js";
export { printExpansion, printStored } from "./print.js";
