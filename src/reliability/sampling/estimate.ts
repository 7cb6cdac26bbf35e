// What Monte Carlo and importance sampling share: their options, when to stop, and the shape of their answer.
import * as v from 'valibot';
import { formatCount, formatNumber } from '../../base/format.js';
import { about, between, whole } from '../../base/schema.js';
import type { LimitState } from '../limit-state.js';
import type { MethodOptions } from '../method.js';
import type { Estimate } from '../result.js';
import { onNaNField, type SamplingPlan, type Sums, sample, type WeightSums } from './sample.js';
import type { SampleStatistics } from './statistics.js';
import { effectiveCount } from './weighted.js';

export const samplingOptions = {
  samples: v.optional(about('How many to draw; with targetCov, the most to draw.', whole(1, 1e15))),
  targetCov: v.optional(about('Stop once the coefficient of variation of pf is this small.', between(1e-6, 1))),
  onNaN: onNaNField,
};

export interface SampledProbability {
  pf: number;
  beta: number | null;
  cov: number | null;
  ci95: [low: number, high: number];
}

export interface SamplingEstimate extends Estimate, SampledProbability {
  cov: number | null;
  ci95: [low: number, high: number];
  seed: number;
  samples: number;
  /** The estimate as the samples grew. */
  history: { samples: number; pf: number; ci95: [low: number, high: number] }[];
  /** The samples that `onNaN` counted as failed or safe. */
  nanCount?: number;
}

/** Fewer failures than this say little about their own scatter. */
export const FEWEST_FAILURES = 10;
/** With no count given, as many samples as take about this long, by the model's own estimate. */
const DEFAULT_SECONDS = 60;

export function defaultSamples({ secondsPerCall }: LimitState, most: number): number {
  return Math.max(1000, Math.min(most, 10 ** Math.floor(Math.log10(DEFAULT_SECONDS / secondsPerCall))));
}

export function warnOfNaN({ run }: LimitState, nanCount: number, samples: number, onNaN: string): void {
  if (nanCount === 0) return;
  run.warn(
    'nan-counted',
    `The limit state had no value in ${formatCount(nanCount)} of ${formatCount(samples)} samples, which count as ${onNaN === 'fail' ? 'failed' : 'safe'}.`,
  );
}

export function warnOfSampling(
  limitState: LimitState,
  { pf, cov, converged, samples, nanCount = 0 }: SamplingEstimate,
  { targetCov, onNaN }: { targetCov?: number; onNaN: string },
  failures: number,
): void {
  const { run } = limitState;
  const drawn = `${formatCount(samples)} samples`;
  if (!converged)
    run.warn(
      'target-not-reached',
      `The c.o.v. is ${formatNumber(cov, 2)} after ${drawn}, not ${targetCov}. Allow more samples.`,
    );
  if (pf === 0) run.warn('no-failures', `No failure in ${drawn}: pf is not zero, only below the upper end of ci95.`);
  else if (failures < FEWEST_FAILURES)
    run.warn('few-failures', `Only a few failures carry the estimate from ${drawn}: trust ci95, not pf.`);
  warnOfNaN(limitState, nanCount, samples, onNaN);
}

export async function estimateBySampling(
  limitState: LimitState,
  { samples: given, targetCov, onNaN, seed }: MethodOptions<typeof samplingOptions>,
  plan: Pick<SamplingPlan, 'proposal' | 'countSafe' | 'observed' | 'stream'> & { usualSamples: number },
  probabilityOf: (sums: WeightSums, count: number) => SampledProbability,
): Promise<{ estimate: SamplingEstimate; sums: Sums; statistics: (SampleStatistics | null)[] }> {
  const { system } = limitState;
  const samples = given ?? defaultSamples(limitState, targetCov === undefined ? plan.usualSamples : 1e9);
  const history: SamplingEstimate['history'] = [];
  const reached = (sums: Sums): boolean =>
    effectiveCount(sums) >= FEWEST_FAILURES && (probabilityOf(sums, sums.count).cov ?? Infinity) <= (targetCov ?? -1);
  const note = (sums: Sums): void => {
    const { pf, ci95 } = probabilityOf(sums, sums.count);
    history.push({ samples: sums.count, pf, ci95 });
  };
  const { sums, statistics } = await sample(limitState, {
    ...plan,
    samples,
    seed,
    onNaN,
    expected: targetCov === undefined ? undefined : 1000 / targetCov ** 2,
    enough(soFar) {
      if (soFar.count >= 1.5 * (history.at(-1)?.samples ?? 0)) note(soFar);
      return targetCov !== undefined && reached(soFar);
    },
  });
  if (history.at(-1)?.samples !== sums.count) note(sums);

  const found = probabilityOf(sums, sums.count);
  const converged = targetCov === undefined || reached(sums);
  const components = system?.names.map((name, k) => [
    name,
    { ...probabilityOf(sums.components[k], sums.count), converged },
  ]);
  const estimate = {
    ...found,
    converged,
    seed,
    samples: sums.count,
    history,
    ...(onNaN !== 'error' && { nanCount: sums.nanCount }),
    ...(components && { components: Object.fromEntries(components) }),
  };
  warnOfSampling(limitState, estimate, { targetCov, onNaN }, plan.countSafe ? Infinity : effectiveCount(sums));
  return { estimate, sums, statistics };
}
