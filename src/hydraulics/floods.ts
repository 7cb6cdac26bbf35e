// A record of annual floods: the values themselves, or only their published statistics.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { about, between, fields, positive, whole } from '../base/schema.js';
import type { Run } from '../engine/run.js';
import { type FamilyName, familyNamed } from '../fitting/families.js';
import type { Estimator } from '../fitting/family.js';
import { type Fitted, fitToData, fitToMoments } from '../fitting/fitted.js';
import { goodnessOfFit } from '../fitting/goodness.js';
import { type Observation, plottingPositions } from '../fitting/plotting-positions.js';
import { type ExcludedFamily, fitEach } from '../fitting/ranking.js';
import { columnFields, dataSchema, readSample, warnIfShort } from '../fitting/sample.js';

export const floodSchema = about(
  'The largest flow of each year: data, or mean, sd and years.',
  fields({
    data: v.optional(dataSchema),
    ...columnFields,
    mean: v.optional(positive),
    sd: v.optional(positive),
    skew: v.optional(between(-20, 20)),
    years: v.optional(about('The length of the record.', whole(3, 100_000))),
  }),
);

export interface FloodRecord {
  years: number;
  mean: number;
  sd: number;
  skew?: number;
  /** Of data: the cells that were blank or marked as missing. */
  missing?: number;
  /** Of data: the floods in rising order, as in the result of `fit`. */
  observed?: Observation[];
}

interface Floods {
  record: FloodRecord;
  fit(): { fits: { family: FamilyName; fitted: Fitted; aic?: number }[]; excluded: ExcludedFamily[] };
}

interface Choices {
  flood: v.InferOutput<typeof floodSchema>;
  families?: FamilyName[];
  estimator?: Estimator;
}

const TWO_PARAMETERS: FamilyName[] = ['normal', 'gumbel', 'lognormal'];
const WITH_SKEW: FamilyName[] = [...TWO_PARAMETERS, 'pearson3', 'gev'];
const CHOICE = 'give data, or mean, sd and years';

function fromStatistics({ flood, families, estimator }: Choices, run: Run): Floods {
  const [mean, sd, years] = (['mean', 'sd', 'years'] as const).map((name) => {
    if (flood[name] !== undefined) return flood[name];
    throw new InputError(`flood.${name}`, `is missing; ${CHOICE}`);
  });
  if (estimator && estimator !== 'moments') throw new InputError('estimator', `${estimator} needs flood.data`);
  const { skew } = flood;
  warnIfShort(years, run);
  if (Math.abs(skew ?? 0) > Math.sqrt(years)) {
    const most = formatNumber(Math.sqrt(years), 3);
    run.warn(
      'impossible-skew',
      `No ${years} values have a skew of ${skew}: at most ${most}. It is used as a regional skew.`,
    );
  }
  const record = { years, mean, sd, ...(skew !== undefined && { skew }) };
  const names = families ?? (skew === undefined ? TWO_PARAMETERS : WITH_SKEW);
  return {
    record,
    fit: () => fitEach(names, (family) => ({ family, fitted: fitToMoments(familyNamed(family), record, years) })),
  };
}

export async function readFloods(choices: Choices, run: Run): Promise<Floods> {
  const { flood, families = [...WITH_SKEW, 'log-pearson3'], estimator = 'maximum-likelihood' } = choices;
  if (flood.data === undefined) return fromStatistics(choices, run);
  const extra = (['mean', 'sd', 'skew', 'years'] as const).find((name) => flood[name] !== undefined);
  if (extra) throw new InputError(`flood.${extra}`, `cannot be given with data; ${CHOICE}`);
  const { sorted, statistics } = await readSample({ ...flood, data: flood.data }, 'flood.data', run);
  const { count, mean, sd, skew, missing } = statistics;
  return {
    record: { years: count, mean, sd, skew, missing, observed: plottingPositions(sorted) },
    fit() {
      const { fits, excluded } = fitEach(families, (family) => {
        const fitted = fitToData(familyNamed(family), estimator, sorted);
        return { family, fitted, aic: goodnessOfFit(fitted.distribution, fitted.family.parameterCount, sorted).aic };
      });
      return { fits: fits.sort((a, b) => a.aic - b.aic), excluded };
    },
  };
}
