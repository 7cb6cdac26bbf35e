// From sums of weights to a probability, and how far those sums can be trusted.
import { Z_95 } from '../../probability/standard-normal.js';
import { fromPf } from '../result.js';
import type { SampledProbability } from './estimate.js';
import type { WeightSums } from './sample.js';

/** The mean of scale·w, with its normal interval. `safe` says that the weights are those of the safe samples. */
export function weightedProbability(
  { weights, squares }: Pick<WeightSums, 'weights' | 'squares'>,
  count: number,
  scale: number,
  safe: boolean,
): SampledProbability {
  const mean = Math.min(1, (scale * weights) / count);
  const error = scale * Math.sqrt(Math.max(0, squares - weights ** 2 / count) / count / Math.max(1, count - 1));
  // With nothing counted, the weights that were missed are unknown, and so is any bound.
  const [low, high] =
    weights === 0 || count < 2 ? [0, 1] : [Math.max(0, mean - Z_95 * error), Math.min(1, mean + Z_95 * error)];
  const counted: SampledProbability = { ...fromPf(mean), cov: mean > 0 ? error / mean : null, ci95: [low, high] };
  return safe ? complementOf(counted) : counted;
}

/** The probability of the opposite outcome. β keeps the digits that 1 − pf loses. */
export function complementOf({ pf, beta, cov, ci95: [low, high] }: SampledProbability): SampledProbability {
  return {
    pf: 1 - pf,
    beta: beta === null ? null : 0 - beta,
    cov: pf < 1 ? ((cov ?? 0) * pf) / (1 - pf) : null,
    ci95: [1 - high, 1 - low],
  };
}

/** As many equal weights would give the same scatter. */
export const effectiveCount = ({ weights, squares }: WeightSums): number => weights ** 2 / squares || 0;

/**
 * The relative variance of the estimated variance, Σw⁴/(Σw²)². Above about 0.1 a few samples carry the variance, and
 * larger weights are likely still unseen (Forster, Pederson and Booth 1994).
 */
export const varianceOfVariance = ({ squares, fourths }: WeightSums): number => fourths / squares / squares || 0;
