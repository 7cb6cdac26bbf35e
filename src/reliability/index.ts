export { type AutoOptions, type AutoResult, auto } from './auto/auto.js';
export * from './design/index.js';
export { type EvaluateResult, evaluate } from './evaluate.js';
export { type FormOptions, type FormResult, form } from './form.js';
export { type FosmResult, fosm } from './fosm.js';
export { type ActiveLearningOptions, type ActiveLearningResult, activeLearning } from './learning/active-learning.js';
export type { LimitStateSpec, Problem, System, Variables } from './problem.js';
export type { ReliabilityResult } from './result.js';
export { type ImportanceSamplingResult, importanceSampling } from './sampling/importance-sampling.js';
export { type MonteCarloOptions, type MonteCarloResult, monteCarlo } from './sampling/monte-carlo.js';
export {
  type LatinHypercubeResult,
  latinHypercube,
  type SobolSamplingResult,
  sobolSampling,
} from './sampling/stratified.js';
export { type SormResult, sorm } from './sorm.js';
export { type SubsetOptions, type SubsetResult, subset } from './subset.js';
export { type ImprovedResponseSurfaceResult, improvedResponseSurface } from './surfaces/improved-response-surface.js';
export { type ResponseSurfaceResult, responseSurface } from './surfaces/response-surface.js';
