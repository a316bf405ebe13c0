export type { Stored, StoredFunction, StoredNumber, StoredTerm } from "./format.js";
export { printExpansion, printStored } from "./print.js";
export { StoredCodec, numberCodec, polynomialCodec } from "./codecs.js";
export type { CertifiedFunction } from "./certified-function.js";
export { evaluateStored } from "./evaluate.js";
export type { EvaluateStoredOptions } from "./value.js";
export { loadPolynomial, loadStored, saveExpansion, savePolynomial, saveStored } from "./file.js";
