import type { DistributionSpec } from '../probability/families.js';
import type { LMoments, Moments } from './statistics.js';

export const ESTIMATORS = ['maximum-likelihood', 'l-moments', 'moments'] as const;
export type Estimator = (typeof ESTIMATORS)[number];

/** This family cannot describe these data. The message says why, and other families go on. */
export class UnfitError extends Error {}

/**
 * Every family is put in this form, so that one bootstrap serves all. A family of positive values may be so in
 * logarithms. `shape` is 0 where there is none.
 */
export interface Parameters {
  location: number;
  scale: number;
  shape: number;
}

export interface Family {
  readonly parameterCount: number;
  /** The data must lie strictly inside, or for a `closed` support may lie on its ends. */
  readonly support?: { low: number; high: number; closed?: boolean };
  /** Below this sd over mean it is the normal family in effect, and its tails take too long to work out. */
  readonly leastCov?: number;
  /** The shapes that the bootstrap may try. */
  readonly shapes?: readonly [low: number, high: number];
  /** True if the estimators below are given log10 of the data. */
  readonly fitsLogs?: boolean;
  spec(parameters: Parameters): DistributionSpec;
  fromMoments(moments: Moments): Parameters;
  fromLMoments(moments: LMoments): Parameters;
  maximizeLikelihood(sorted: Float64Array): Parameters;
}
