// What `fit` and `spillway-risk` share: fitting several families, and intervals from the bootstrap.
import * as v from 'valibot';
import { AnalysisError, InputError } from '../base/errors.js';
import { formatCount } from '../base/format.js';
import { about, between, whole } from '../base/schema.js';
import type { Distribution } from '../probability/distribution.js';
import { FAMILY_NAMES, type FamilyName } from './families.js';
import { ESTIMATORS, UnfitError } from './family.js';
import { quantileOf } from './statistics.js';

const MOST_RESAMPLED_VALUES = 5e7;

export const fittingFields = {
  families: v.optional(v.pipe(v.array(v.picklist(FAMILY_NAMES)), v.minLength(1), v.maxLength(100))),
  estimator: v.optional(about('maximum-likelihood by default.', v.picklist(ESTIMATORS))),
  confidence: v.optional(about('Of the two-sided intervals.', between(0.5, 0.999)), 0.95),
  resamples: v.optional(about('Of the bootstrap; 0 for no intervals.', whole(0, 100_000)), 1000),
  seed: v.optional(whole(0), 1),
};

export interface ExcludedFamily {
  family: FamilyName;
  reason: string;
}

export function checkResamples(
  count: number,
  { resamples, confidence }: { resamples: number; confidence: number },
): void {
  const fewest = Math.round(4 / (1 - confidence));
  if (resamples > 0 && resamples < fewest) {
    throw new InputError(
      'resamples',
      `expected 0, or at least ${fewest} for a confidence of ${confidence}, found ${resamples}`,
    );
  }
  if (count * resamples > MOST_RESAMPLED_VALUES) {
    const limit = formatCount(MOST_RESAMPLED_VALUES);
    throw new InputError(
      'resamples',
      `${resamples} of ${formatCount(count)} values exceed the limit of ${limit}; give fewer, or 0`,
    );
  }
}

/** A family that cannot be fitted is set aside with its reason. It is an error only if none is left. */
export function fitEach<Fit>(
  names: readonly FamilyName[],
  fitOne: (name: FamilyName) => Fit,
): { fits: Fit[]; excluded: ExcludedFamily[] } {
  const fits: Fit[] = [];
  const excluded: ExcludedFamily[] = [];
  for (const family of new Set(names)) {
    try {
      fits.push(fitOne(family));
    } catch (error) {
      if (!(error instanceof UnfitError)) throw error;
      excluded.push({ family, reason: error.message });
    }
  }
  if (fits.length > 0) return { fits, excluded };
  throw new AnalysisError(`No family fits. ${excluded.map(({ family, reason }) => `${family}: ${reason}.`).join(' ')}`);
}

/** The central share of a figure over the plausible members; null if there are none, or an end is not finite. */
export function intervalOf(
  members: readonly Distribution[],
  confidence: number,
  figure: (member: Distribution) => number,
): [low: number, high: number] | null {
  const sorted = Float64Array.from(members, figure).sort();
  const [low, high] = [quantileOf(sorted, (1 - confidence) / 2), quantileOf(sorted, (1 + confidence) / 2)];
  return Number.isFinite(low) && Number.isFinite(high) ? [low, high] : null;
}
