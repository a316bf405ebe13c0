export { type SpectralErrorOptions, spectralError } from "./error.js";
export type { SpectralPiece, SpectralSolution, SpectralValidation } from "./solution.js";
export { type LinearProblemOptions, type SpectralOptions, spectral } from "./spectral.js";
