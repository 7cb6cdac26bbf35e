// Importance sampling with a standard normal density moved to the design point (Melchers 1989).
import { add, exp, multiply, sum } from '../../engine/term.js';
import { normalVariate } from '../../probability/base-variates.js';
import { Z_95 } from '../../probability/standard-normal.js';
import { findDesignPoint } from '../design-point.js';
import { describeDesignPoint, searchOptions } from '../form.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { fromPf } from '../result.js';
import { dot, zeros } from '../vectors.js';
import { estimateBySampling, type SampledProbability, type SamplingEstimate, samplingOptions } from './estimate.js';
import { countedProbability } from './monte-carlo.js';
import type { Proposal, WeightSums } from './sample.js';

const options = { ...samplingOptions, ...searchOptions };

/** The mean of scale·w, with its normal interval. `safe` says that the weights are those of the safe samples. */
export function weightedProbability(
  { weights, squares }: WeightSums,
  count: number,
  scale: number,
  safe: boolean,
): SampledProbability {
  const mean = Math.min(1, (scale * weights) / count);
  const error = scale * Math.sqrt(Math.max(0, squares - weights ** 2 / count) / count / Math.max(1, count - 1));
  // With nothing counted, the weights that were missed are unknown, and so is any bound.
  const [low, high] =
    weights === 0 || count < 2 ? [0, 1] : [Math.max(0, mean - Z_95 * error), Math.min(1, mean + Z_95 * error)];
  const { beta } = fromPf(mean);
  const pf = safe ? 1 - mean : mean;
  return {
    pf,
    beta: safe && beta !== null ? -beta : beta,
    cov: pf > 0 ? error / pf : null,
    ci95: safe ? [1 - high, 1 - low] : [low, high],
  };
}

export const importanceSamplingMethod: Method<'importance-sampling', typeof options, SamplingEstimate> = {
  name: 'importance-sampling',
  options,
  async estimate(limitState, settings) {
    const { space, run } = limitState;
    const point = await findDesignPoint(limitState, settings);
    // A search that stalls on the surface, as at a kink, still gives a good centre.
    const usable = !point.trouble || Math.abs(point.g) < 0.1 * Math.hypot(...point.gradient);
    if (point.trouble) {
      run.warn(
        'no-design-point',
        `No design point: ${point.trouble}. The samples lie about ${usable ? 'its last point' : 'the medians, as in plain Monte Carlo'}.`,
      );
    }
    const centre = usable ? point.u : zeros(space.dimension);
    // φ(z + c)/φ(z) = exp(−c·z)·exp(−|c|²/2). The constant stays outside the sums, whose squares would underflow.
    const proposal: Proposal = (draw) => {
      const z = centre.map(() => normalVariate.draw(draw));
      const weight = usable ? exp(sum(z.map((value, i) => multiply(value, -centre[i])))) : 1;
      return { x: space.physicalTerms(z.map((value, i) => add(value, centre[i]))), weight };
    };
    const countSafe = usable && point.beta < 0;
    const scale = Math.exp(-dot(centre, centre) / 2);
    const { estimate } = await estimateBySampling(
      limitState,
      settings,
      { proposal, countSafe, usualSamples: 1e5 },
      (sums, count) =>
        usable ? weightedProbability(sums, count, scale, countSafe) : countedProbability(sums.weights, count),
    );
    const { designPoint, importance } = describeDesignPoint(space, point);
    return { ...estimate, ...(!point.trouble && { designPoint, importance }) };
  },
};

export type ImportanceSamplingResult = ResultOf<typeof importanceSamplingMethod>;

export const importanceSampling: Analysis<OptionsOf<typeof importanceSamplingMethod>, ImportanceSamplingResult> = (
  problem,
  settings,
) => analyse(importanceSamplingMethod, problem, settings);
