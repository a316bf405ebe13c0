export type { Stored, StoredFunction, StoredNumber, StoredTerm } from "./format.js";
