export type { Stored, StoredFunction, StoredNumber, StoredTerm } from "./format.js";
export { printExpansion, printStored } from "./print.js";
export { StoredCodec, numberCodec, polynomialCodec } from "./codecs.js";
export { type EvaluateStoredOptions, evaluateStored } from "./evaluate.js";
export { loadPolynomial, loadStored, saveExpansion, savePolynomial, saveStored } from "./file.js";
