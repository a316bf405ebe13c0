export { type SpectralErrorOptions, spectralError } from "./error.js";
export type { SpectralGuess } from "./nonlinear/search/guess.js";
export type { SpectralSolution } from "./solution.js";
export { type SpectralOptions, spectral } from "./spectral.js";
export type { SpectralPiece, SpectralValidation } from "./validation.js";
export type { LinearProblemOptions } from "./written.js";
