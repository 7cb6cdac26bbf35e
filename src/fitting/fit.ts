// The `fit` kind: distributions for a sample, ranked, with return levels.
import * as v from 'valibot';
import { InputError, type Warning } from '../base/errors.js';
import { about, fields, finite } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { StudyKind } from '../model/catalog.js';
import type { DistributionSpec } from '../probability/families.js';
import { type FamilyName, familyNamed } from './families.js';
import type { Estimator } from './family.js';
import { fitToData, plausibleMembers } from './fitted.js';
import { type Goodness, goodnessOfFit } from './goodness.js';
import { type Observation, plottingPositions } from './plotting-positions.js';
import { checkResamples, type ExcludedFamily, fitEach, fittingFields, intervalOf } from './ranking.js';
import { columnFields, dataSchema, readSample, type SampleStatistics } from './sample.js';

const USUAL_FAMILIES: FamilyName[] = [
  'normal',
  'lognormal',
  'gumbel',
  'gev',
  'gamma',
  'weibull',
  'pearson3',
  'log-pearson3',
];

const returnPeriod = v.pipe(v.number(), v.gtValue(1), v.maxValue(1e15));

const entries = {
  data: dataSchema,
  ...columnFields,
  ...fittingFields,
  bounds: v.optional(about('[min, max] of the beta family; [0, 1] by default.', v.strictTuple([finite, finite]))),
  returnPeriods: v.optional(
    about('The level for T is exceeded by one value in T.', v.pipe(v.array(returnPeriod), v.maxLength(100))),
    [],
  ),
};
const inputSchema = fields(entries);
const studySchema = fields({ kind: v.literal('fit'), ...entries });

export type FitInput = Omit<v.InferInput<typeof inputSchema>, 'data'> & {
  data: string | readonly (number | null)[] | Float64Array | Float32Array;
};

export interface FamilyFit extends Goodness {
  family: FamilyName;
  /** Ready to be an entry of `variables`. */
  distribution: DistributionSpec;
  /** The AIC above the best family's. Under 2, the data hardly tell them apart. */
  deltaAic: number;
  returnLevels: { period: number; value: number | null; interval: [low: number, high: number] | null }[];
}

export interface FitResult {
  kind: 'fit';
  estimator: Estimator;
  confidence: number;
  resamples: number;
  seed: number;
  sample: SampleStatistics;
  /** The best first. */
  fits: FamilyFit[];
  excluded: ExcludedFamily[];
  /** The sorted data with Cunnane's plotting positions, for a probability plot. A long sample is thinned. */
  observed: Observation[];
  warnings: Warning[];
}

async function prepare(study: v.InferOutput<typeof inputSchema>, run: Run): Promise<() => Promise<FitResult>> {
  const { bounds, returnPeriods, confidence, seed, estimator = 'maximum-likelihood' } = study;
  if (bounds && bounds[0] >= bounds[1])
    throw new InputError('bounds', `expected min under max, found [${bounds.join(', ')}]`);
  const { sorted, statistics } = await readSample(study, 'data', run);
  const resamples = returnPeriods.length > 0 ? study.resamples : 0;
  checkResamples(sorted.length, { resamples, confidence });

  return async () => {
    const { fits: ranked, excluded } = fitEach(
      study.families ?? [...USUAL_FAMILIES, ...(bounds ? ['beta' as const] : [])],
      (family) => {
        const fitted = fitToData(familyNamed(family, bounds), estimator, sorted);
        return { family, fitted, goodness: goodnessOfFit(fitted.distribution, fitted.family.parameterCount, sorted) };
      },
    );
    ranked.sort((a, b) => a.goodness.aic - b.goodness.aic);
    const fits: FamilyFit[] = [];
    for (const { family, fitted, goodness } of ranked) {
      const members = await plausibleMembers(fitted, family, { resamples, seed }, run);
      const returnLevels = returnPeriods.map((period) => {
        const value = fitted.distribution.isf(1 / period);
        const interval = intervalOf(members, confidence, (member) => member.isf(1 / period));
        return { period, value: Number.isFinite(value) ? value : null, interval };
      });
      const deltaAic = goodness.aic - ranked[0].goodness.aic;
      fits.push({ family, distribution: fitted.distribution.spec, ...goodness, deltaAic, returnLevels });
    }
    const settings = { estimator, confidence, resamples, seed };
    const observed = plottingPositions(sorted);
    return { kind: 'fit', ...settings, sample: statistics, fits, excluded, observed, warnings: run.warnings };
  };
}

export const fitKind: StudyKind<typeof studySchema, FitResult> = { kind: 'fit', schema: studySchema, prepare };

/** Fits families of distributions to a sample, and ranks them. */
export async function fit(input: FitInput, options: RunOptions = {}): Promise<FitResult> {
  const data = input?.data;
  const study = validate(inputSchema, ArrayBuffer.isView(data) ? { ...input, data: Array.from(data) } : input);
  return withRun(validate(fields(runOptionFields), options, 'options'), async (run) => (await prepare(study, run))());
}
