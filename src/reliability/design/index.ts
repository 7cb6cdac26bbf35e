export type { PartialFactor } from './partial-factors.js';
export type { Sensitivity } from './sensitivity.js';
export { type SobolIndicesOptions, type SobolIndicesResult, sobolIndices } from './sobol-indices.js';
export type { SobolIndex } from './sobol-sums.js';
export { type SolveForBetaOptions, type SolveForBetaResult, solveForBeta } from './solve-for-beta.js';
