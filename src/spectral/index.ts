export { type SpectralErrorOptions, spectralError } from "./error.js";
export type { LinearProblemOptions } from "./setting.js";
export type { SpectralPiece, SpectralSolution, SpectralValidation } from "./solution.js";
export { type SpectralOptions, spectral } from "./spectral.js";
