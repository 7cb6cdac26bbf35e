// The `fragility` kind: a building, records and levels of intensity in; a lognormal curve per damage state out.
import { AnalysisError, InputError } from '../../base/errors.js';
import { formatCount, formatNumber } from '../../base/format.js';
import type { Run, RunOptions } from '../../engine/run.js';
import type { StudyKind } from '../../model/catalog.js';
import { analyse } from '../analysis.js';
import { RULES } from '../oscillator/properties.js';
import { describeRecord, loadSuite } from '../records/index.js';
import { listOf } from '../series.js';
import { annualRate } from './annual-rate.js';
import { bootstrapBand } from './bootstrap.js';
import { type Building, loadBuilding } from './building.js';
import { analyseRecords, type RecordResponse } from './incremental-dynamic-analysis.js';
import { countExceeding, type DemandRatios, type Lognormal, percentileOf, probabilityAt } from './lognormal-fit.js';
import { fitMaximumLikelihood } from './maximum-likelihood.js';
import { fitProbabilityPaper } from './probability-paper.js';
import type { FragilityCurve, FragilityResult, IncrementalAnalysis } from './result.js';
import {
  bootstrapOf,
  type FitSpec,
  type FragilityInput,
  type FragilityStudy,
  fitOf,
  fragilitySchema,
  type Hazard,
} from './schema.js';

export type { FragilityResult } from './result.js';
export { fragilityFields, fragilitySchema } from './schema.js';

const MOST_ANALYSES = 5_000_000;
const FEW_RECORDS = 7;
const MOST_EXTRAPOLATED_RISK = 0.1;
/** In probability, between a line on probability paper and the points that it was drawn through. */
const LARGEST_MISFIT = 0.2;

/** From by record, then level, to by level, then record: over `threshold`, and with Infinity for a collapse. */
function byLevel(demands: number[][], collapsed: boolean[][], threshold = 1): DemandRatios {
  return demands[0].map((_, level) =>
    demands.map((ofRecord, record) =>
      collapsed[record][level] ? Number.POSITIVE_INFINITY : ofRecord[level] / threshold,
    ),
  );
}

function describeAnalyses(responses: RecordResponse[], { driftAt }: Building, percents: number[]): IncrementalAnalysis {
  const [peaks, collapsed] = [responses.map(({ peaks }) => peaks), responses.map(({ collapsed }) => collapsed)];
  const sortedPeaks = byLevel(peaks, collapsed).map((ofLevel) => new Float64Array(ofLevel).sort());
  const percentiles = percents.map((percent) => {
    const peakDisplacement = sortedPeaks
      .map((sorted) => percentileOf(sorted, percent / 100))
      .map((peak) => (Number.isFinite(peak) ? peak : null));
    return {
      percent,
      peakDisplacement,
      ...(driftAt && { drift: peakDisplacement.map((peak) => peak && driftAt(peak)) }),
    };
  });
  return {
    peakDisplacement: peaks,
    ...(driftAt && { drift: peaks.map((ofRecord) => ofRecord.map(driftAt)) }),
    collapsed,
    percentiles,
  };
}

function riskOf(name: string, curve: Lognormal, hazard: Hazard, run: Run): FragilityCurve['risk'] {
  const { rate, outside } = annualRate(curve, hazard);
  if (!Number.isFinite(rate))
    throw new AnalysisError(`${name}: the hazard curve is too steep at its low end; extend it.`);
  if (outside > MOST_EXTRAPOLATED_RISK) {
    const share = `${Math.round(100 * outside)}% of the annual rate comes from beyond the hazard curve's points`;
    run.warn('hazard-extrapolated', `${name}: ${share}. Extend the curve.`);
  }
  return { annualRate: rate, years: hazard.years, probabilityInYears: -Math.expm1(-rate * hazard.years) };
}

async function fitCurve(
  { name, limit, threshold }: Building['limits'][number],
  { study, levels, ida, run }: { study: FragilityStudy; levels: number[]; ida: IncrementalAnalysis; run: Run },
): Promise<FragilityCurve> {
  // Collapse has no demand to take moments of, only counts.
  const method: FitSpec = limit.collapse ? { method: 'maximum-likelihood' } : fitOf(study.fit);
  const fit = (demands: DemandRatios) =>
    method.method === 'probability-paper'
      ? fitProbabilityPaper(levels, demands, method)
      : fitMaximumLikelihood(levels, demands);
  const demands = byLevel((limit.drift && ida.drift) || ida.peakDisplacement, ida.collapsed, threshold);
  const curve = fit(demands);
  if ('refusal' in curve)
    throw new AnalysisError(`No ${method.method} curve can be fitted for "${name}": ${curve.refusal}.`);
  const { median, dispersion, estimates } = curve;
  if (median < levels[0] || median > levels[levels.length - 1]) {
    run.warn('extrapolated', `${name}: the median, ${formatNumber(median)}, lies outside the levels that were run.`);
  }
  const probabilities = levels.map((level) => probabilityAt(curve, level));
  const misfit = Math.max(...probabilities.map((probability, i) => Math.abs(probability - estimates[i])));
  if (method.method === 'probability-paper' && misfit > LARGEST_MISFIT) {
    const advice = 'Levels far from the limit bend the line; leave them out, or fit by maximum-likelihood';
    run.warn('poor-fit', `${name}: the curve misses a level's probability by ${formatNumber(misfit, 2)}. ${advice}.`);
  }
  const resampling = bootstrapOf(study.bootstrap);
  const bootstrap = resampling && (await bootstrapBand({ name, levels, demands, fit }, resampling, run));
  return {
    limit,
    method: method.method,
    median,
    dispersion,
    exceedances: demands.map(countExceeding),
    estimates,
    probabilities,
    ...(bootstrap && { bootstrap }),
    ...(study.hazard && { risk: riskOf(name, curve, study.hazard, run) }),
  };
}

export async function prepareFragility(study: FragilityStudy, run: Run): Promise<() => Promise<FragilityResult>> {
  const { intensity } = study;
  const levels = [...new Set(listOf(study.levels))].sort((a, b) => a - b);
  const building = await loadBuilding(study, run);
  const { records, ignored } = await loadSuite(study.records, run);
  const analyses = records.length * levels.length;
  if (analyses > MOST_ANALYSES) {
    throw new InputError(
      'levels',
      `gives ${formatCount(analyses)} analyses; the limit is ${formatCount(MOST_ANALYSES)}`,
    );
  }
  if (records.length < FEW_RECORDS) {
    run.warn('few-records', `With ${records.length} of them, the scatter between records is poorly known.`);
  }

  return async () => {
    const { newmark, refinement, hysteresis } = study.oscillator;
    const setup = { rule: RULES[hysteresis.type], row: building.row, intensity, levels, newmark, refinement };
    const responses = await analyseRecords(setup, records, run);
    const count = (holds: (peak: number, collapsed: boolean) => boolean) =>
      responses.reduce(
        (sum, { peaks, collapsed }) => sum + peaks.filter((peak, i) => holds(peak, collapsed[i])).length,
        0,
      );
    const beyondTable = building.driftAt ? count((peak, collapsed) => !collapsed && peak > building.tableEnd) : 0;
    if (beyondTable > 0) {
      run.warn(
        'beyond-pushover',
        `${beyondTable} of ${analyses} analyses go past the pushover table; their drifts are extrapolated.`,
      );
    }
    const ida = describeAnalyses(responses, building, study.percentiles);
    const curves: [string, FragilityCurve][] = [];
    for (const limit of building.limits) curves.push([limit.name, await fitCurve(limit, { study, levels, ida, run })]);
    return {
      kind: 'fragility',
      analyses,
      collapses: count((_, collapsed) => collapsed),
      intensity,
      levels,
      oscillator: building.oscillator,
      ...(building.capacity && { capacity: building.capacity }),
      curves: Object.fromEntries(curves),
      ida,
      records: records.map((record, i) => ({ ...describeRecord(record), intensity: responses[i].intensity })),
      ignored,
      engine: run.engine,
      warnings: run.warnings,
    };
  };
}

export const fragilityKind = {
  kind: 'fragility',
  schema: fragilitySchema,
  prepare: prepareFragility,
} as const satisfies StudyKind<typeof fragilitySchema, FragilityResult>;

/** Fragility curves by incremental dynamic analysis of an oscillator under a suite of records. */
export const fragility = (input: FragilityInput, options: RunOptions = {}): Promise<FragilityResult> =>
  analyse(fragilityKind, input, options);
