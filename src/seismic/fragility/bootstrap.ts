// Percentile bootstrap bands. Whole records are resampled, since one record's levels are not independent.
import type { Run } from '../../engine/run.js';
import { createRandom } from '../../probability/random.js';
import { type DemandRatios, type Fit, type Lognormal, percentileOf, probabilityAt } from './lognormal-fit.js';
import type { ConfidenceBand } from './result.js';
import type { BootstrapSpec } from './schema.js';

export async function bootstrapBand(
  {
    name,
    levels,
    demands,
    fit,
  }: { name: string; levels: number[]; demands: DemandRatios; fit(demands: DemandRatios): Fit },
  { samples, seed, confidence }: BootstrapSpec,
  run: Run,
): Promise<ConfidenceBand | undefined> {
  const random = createRandom(seed);
  const curves: Lognormal[] = [];
  for (let sample = 0; sample < samples; sample++) {
    const drawn = demands[0].map(() => random.below(demands[0].length));
    const curve = fit(demands.map((ratios) => drawn.map((record) => ratios[record])));
    if ('median' in curve) curves.push({ median: curve.median, dispersion: curve.dispersion });
    run.progress('resamples', sample + 1, samples);
    await run.pause();
  }
  const tail = (1 - confidence) / 2;
  const isUsable = curves.length >= samples / 2;
  if (curves.length < (1 - tail / 2) * samples) {
    const outcome = isUsable ? 'so its band is too narrow' : 'so it has no band';
    run.warn(
      'bootstrap-incomplete',
      `${name}: ${samples - curves.length} of ${samples} resamples gave no curve, ${outcome}.`,
    );
  }
  if (!isUsable) return undefined;

  const interval = (of: (curve: Lognormal) => number): [number, number] => {
    const sorted = Float64Array.from(curves, of).sort();
    return [percentileOf(sorted, tail), percentileOf(sorted, 1 - tail)];
  };
  const band = levels.map((level) => interval((curve) => probabilityAt(curve, level)));
  return {
    confidence,
    samples: curves.length,
    median: interval(({ median }) => median),
    dispersion: interval(({ dispersion }) => dispersion),
    lower: band.map(([lower]) => lower),
    upper: band.map(([, upper]) => upper),
  };
}
