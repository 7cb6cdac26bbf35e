// Which plots suit a result.
import { AnalysisError, InputError } from '../base/errors.js';
import { isObject } from '../base/schema.js';
import type { RunOptions } from '../engine/run.js';
import type { DesignFigures } from '../reliability/design/design-options.js';
import type { EvaluateResult } from '../reliability/evaluate.js';
import type { PreparedProblem } from '../reliability/prepare.js';
import type { Estimate } from '../reliability/result.js';
import type { FragilityResult } from '../seismic/index.js';
import { type Figures, Gallery, MOST_OF_A_KIND } from './gallery.js';
import { addDetails } from './model-figures.js';
import { limitStatesOnSlab, plotSlabReliability } from './plots/dam.js';
import { plotBetaSearch, plotPartialFactors, plotSobolIndices } from './plots/design.js';
import { plotFit, plotFloodFrequency, plotReturnLevels, plotSpillwayRisk } from './plots/fitting.js';
import { plotStereonet } from './plots/geotechnics.js';
import { drawLimitState } from './plots/limit-state.js';
import { plotHinges, plotMomentCurvature, plotPushover } from './plots/pushover.js';
import {
  plotComponents,
  plotConvergence,
  plotHistogram,
  plotImportance,
  plotSubsetLevels,
} from './plots/reliability.js';
import { plotCapacity, plotFragility, plotHysteresis, plotIda, plotSpectrum } from './plots/seismic.js';
import { plotAmplification, plotSiteMotions, plotSiteProfile } from './plots/site.js';
import { affordableCalls, LEAST_CALLS, probeDetails, probeHistogram, probeSection, withProbe } from './probe.js';
import type { AnyResult } from './summary.js';

const AT_MEANS = 'With every variable at its mean.';

async function addEvaluation(gallery: Gallery, study: unknown, result: EvaluateResult, options: RunOptions) {
  let details = result.details ?? [];
  if (details.some(({ type, history }) => type === 'sdof' && !history))
    details = await withProbe(study, options, probeDetails).catch(() => details);
  addDetails(gallery, details);
}

async function addProbed(gallery: Gallery, prepared: PreparedProblem, result: Estimate, hasHistogram: boolean) {
  const { limitState } = prepared;
  if (limitState && affordableCalls(limitState) >= LEAST_CALLS) {
    await probeSection(limitState, result).then(
      (section) => gallery.add('limit-state', () => drawLimitState(section)),
      (error) => gallery.omit('limit-state', error),
    );
    if (!hasHistogram) {
      await probeHistogram(limitState, result.seed ?? 1).then(
        (data) =>
          gallery.add(
            'histogram',
            () => plotHistogram(data),
            'From a small sample drawn for this plot, which has no part in the answer.',
          ),
        (error) => gallery.omit('histogram', error),
      );
    }
  }
  await probeDetails(prepared).then(
    (details) => addDetails(gallery, details, AT_MEANS),
    (error) => gallery.omit('model', error),
  );
}

type Analysed = Exclude<Extract<AnyResult, { kind: 'reliability' }>, EvaluateResult>;

async function addReliability(gallery: Gallery, study: unknown, result: Analysed, options: RunOptions) {
  if (result.components && [...limitStatesOnSlab(study).values()].some((states) => states.length > 1))
    gallery.add('slab-reliability', () => plotSlabReliability(study, result));
  if (result.components) gallery.add('components', () => plotComponents(result));
  if (result.importance) gallery.add('importance', () => plotImportance(result));
  if ('history' in result && result.history.length > 1) gallery.add('convergence', () => plotConvergence(result));
  if ((result as DesignFigures).partialFactors)
    gallery.add('partial-factors', () => plotPartialFactors(result as DesignFigures));
  if ('levels' in result) gallery.add('levels', () => plotSubsetLevels(result));
  const statistics = Object.entries(('statistics' in result && result.statistics) || {});
  for (const [name, one] of statistics.slice(0, MOST_OF_A_KIND))
    gallery.add('histogram', () => plotHistogram(one, name));
  const hasHistogram = statistics.some(([name]) => name === 'g');
  await withProbe(study, options, (prepared) => addProbed(gallery, prepared, result, hasHistogram)).catch((error) =>
    gallery.omit('model', error),
  );
}

function addFragility(gallery: Gallery, result: FragilityResult): void {
  const { capacity } = result;
  if (Object.keys(result.curves).length > 0) gallery.add('fragility', () => plotFragility(result));
  gallery.add('ida', () => plotIda(result));
  if (capacity) gallery.add('capacity', () => plotCapacity(capacity));
}

function withConstant(study: unknown, name: string, value: number): unknown {
  return isObject(study) ? { ...study, variables: { ...(study.variables as object), [name]: value } } : study;
}

async function addAll(gallery: Gallery, study: unknown, result: AnyResult, options: RunOptions): Promise<void> {
  switch (result.kind) {
    case 'reliability':
      return result.method === 'evaluate'
        ? addEvaluation(gallery, study, result, options)
        : addReliability(gallery, study, result, options);
    case 'spectrum':
      gallery.add('spectrum', () => plotSpectrum(result));
      return gallery.add('displacement-spectrum', () => plotSpectrum(result, 'sd'));
    case 'hysteresis':
      return gallery.add('hysteresis', () => plotHysteresis(result));
    case 'fragility':
      return addFragility(gallery, result);
    case 'site-response':
      gallery.add('motions', () => plotSiteMotions(result));
      gallery.add('amplification', () => plotAmplification(result));
      gallery.add('strain-profile', () => plotSiteProfile(result));
      return gallery.add('acceleration-profile', () => plotSiteProfile(result, 'pga'));
    case 'pushover':
      gallery.add('pushover', () => plotPushover(result));
      gallery.add('hinges', () => plotHinges(result));
      return result.fragility && addFragility(gallery, result.fragility);
    case 'moment-curvature':
      return gallery.add('moment-curvature', () => plotMomentCurvature(result));
    case 'kinematics':
      return gallery.add('stereonet', () => plotStereonet(result));
    case 'spillway-risk':
      gallery.add('spillway-risk', () => plotSpillwayRisk(result));
      return gallery.add('flood-frequency', () => plotFloodFrequency(result));
    case 'sobol-indices':
      for (const [quantity, { indices }] of Object.entries(result.quantities).slice(0, MOST_OF_A_KIND))
        if (Object.keys(indices).length > 0) gallery.add('sobol-indices', () => plotSobolIndices(result, quantity));
      return;
    case 'solve-for-beta':
      gallery.add('beta-search', () => plotBetaSearch(result));
      return addReliability(gallery, withConstant(study, result.solveFor, result.value), result.reliability, options);
    case 'fit':
      gallery.add('fit', () => plotFit(result));
      return gallery.add('return-levels', () => plotReturnLevels(result));
  }
}

/** Every plot that suits a result. It may evaluate the study's model a little more, through `options.files`. */
export async function plotStudy(study: unknown, result: AnyResult, options: RunOptions = {}): Promise<Figures> {
  if (!isObject(result) || !Array.isArray(result.warnings))
    throw new InputError('result', 'expected the result of a study');
  const gallery = new Gallery();
  await addAll(gallery, study, result, options);
  options.signal?.throwIfAborted();
  return { figures: gallery.figures, omitted: gallery.omitted };
}

/** g = 0 in the plane of the two most important variables, through the design point. It evaluates g on a grid. */
export function plotLimitState(study: unknown, result: Estimate, options: RunOptions = {}): Promise<string> {
  return withProbe(study, options, async ({ limitState }) => {
    if (!limitState) throw new InputError('limitState', 'must be a formula: a plot does not call a function');
    if (affordableCalls(limitState) < LEAST_CALLS)
      throw new AnalysisError('the limit state is too costly to evaluate on a grid');
    return drawLimitState(await probeSection(limitState, result));
  });
}
