// What the stages of `auto` share.
import type { DesignPoint } from '../design-point.js';
import type { LimitState } from '../limit-state.js';
import type { Estimate } from '../result.js';
import type { SampledProbability, SamplingEstimate } from '../sampling/estimate.js';
import type { Budget, Costs } from './budget.js';

export interface Task {
  limitState: LimitState;
  targetCov: number;
  seed: number;
  onNaN: 'error' | 'fail' | 'safe';
  budget: Budget;
  costs: Costs;
  /** What was done and why, a sentence or two for each stage. */
  steps: string[];
}

export type Strategy = 'monte-carlo' | 'importance-sampling' | 'subset' | 'active-learning';

export interface Answer extends SampledProbability {
  converged: boolean;
  /** The method that the figures come from. */
  strategy: Strategy;
  history: SamplingEstimate['history'];
  components?: Record<string, Estimate>;
  /** The design points, nearest first, if they have been searched for. */
  points?: DesignPoint[];
  /** Samples that `onNaN` counted, out of how many. */
  unknown?: [count: number, samples: number];
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
