// Which plots suit a result.
import { AnalysisError, InputError, messageOf } from '../base/errors.js';
import { isObject } from '../base/schema.js';
import type { CfrdDetails } from '../dam/details.js';
import type { RunOptions } from '../engine/run.js';
import type { FeDetails } from '../fe/results/details.js';
import type { SlicesDetails } from '../geotechnics/slices/details.js';
import type { EvaluateResult } from '../reliability/evaluate.js';
import type { PreparedProblem } from '../reliability/prepare.js';
import type { Estimate } from '../reliability/result.js';
import type { FragilityResult, SdofDetails } from '../seismic/index.js';
import { limitStatesOnSlab, plotDam, plotDamHistory, plotSlabReliability, plotSlabStresses } from './plots/dam.js';
import { plotDeformedMesh, plotMemberForces, plotModeShape, plotOutputHistory } from './plots/fe.js';
import { plotFit, plotFloodFrequency, plotReturnLevels, plotSpillwayRisk } from './plots/fitting.js';
import { plotSlipSurface, plotStereonet } from './plots/geotechnics.js';
import { drawLimitState } from './plots/limit-state.js';
import { plotHinges, plotMomentCurvature, plotPushover } from './plots/pushover.js';
import {
  plotComponents,
  plotConvergence,
  plotHistogram,
  plotImportance,
  plotSubsetLevels,
} from './plots/reliability.js';
import {
  plotCapacity,
  plotFragility,
  plotHysteresis,
  plotIda,
  plotOscillatorHistory,
  plotSpectrum,
} from './plots/seismic.js';
import { plotAmplification, plotSiteMotions, plotSiteProfile } from './plots/site.js';
import { affordableCalls, LEAST_CALLS, probeDetails, probeHistogram, probeSection, withProbe } from './probe.js';
import type { AnyResult } from './summary.js';

export interface Figure {
  /** What it shows, such as `importance` or `fragility`. */
  name: string;
  svg: string;
  /** What a reader must know of its origin. */
  note?: string;
}

export interface Figures {
  figures: Figure[];
  /** The plots that would suit the result but could not be made. */
  omitted: { name: string; reason: string }[];
}

const MOST_OF_A_KIND = 8;
const MOST_MODES = 3;

/** Collects plots; one that fails is noted, and loses no other. */
class Gallery implements Figures {
  readonly figures: Figure[] = [];
  readonly omitted: Figures['omitted'] = [];

  add(name: string, draw: () => string, note?: string): void {
    try {
      this.figures.push({ name, svg: draw(), ...(note && { note }) });
    } catch (error) {
      this.omit(name, error);
    }
  }

  omit(name: string, error: unknown): void {
    this.omitted.push({ name, reason: messageOf(error) });
  }
}

type Add = (name: string, draw: () => string) => void;

function addStructure(add: Add, details: FeDetails): void {
  const hasMembers = details.elements.some(({ type }) => type === 'truss' || type === 'frame');
  const isLoaded = details.displacements.some((motion) => motion.some((value) => value !== 0));
  if (isLoaded || details.modes.length === 0) add('deformed-mesh', () => plotDeformedMesh(details));
  for (const component of ['axial', 'moment'] as const) {
    const isCarried = details.elements.some(({ forces }) => forces?.some((along) => along[component].some(Boolean)));
    if (isCarried && hasMembers) add('member-forces', () => plotMemberForces(details, component));
  }
  for (const mode of details.modes.slice(0, MOST_MODES).keys()) add('mode', () => plotModeShape(details, mode));
  for (const output of Object.keys(details.history?.outputs ?? {}).slice(0, MOST_OF_A_KIND))
    add('history', () => plotOutputHistory(details, output));
}

function addDam(add: Add, details: CfrdDetails): void {
  add('deformed-mesh', () => plotDam(details));
  add('slab-stresses', () => plotSlabStresses(details));
  if (!details.history) return;
  for (const quantity of ['acceleration', 'displacement', 'stress'] as const)
    add('history', () => plotDamHistory(details, quantity));
}

function addOscillator(add: Add, details: SdofDetails): void {
  add('ground-motion', () => plotOscillatorHistory(details, 'groundAcceleration'));
  add('history', () => plotOscillatorHistory(details));
  add('hysteresis', () => plotHysteresis(details));
}

const BY_MODEL: Record<string, (add: Add, details: never) => void> = {
  fe: addStructure,
  cfrd: addDam,
  sdof: addOscillator,
  slices: (add, details: SlicesDetails) => add('slip-surface', () => plotSlipSurface(details)),
};

function addDetails(gallery: Gallery, details: NonNullable<EvaluateResult['details']>, note?: string): void {
  for (const entry of details) BY_MODEL[entry.type]?.((name, draw) => gallery.add(name, draw, note), entry as never);
}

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
  if ('history' in result && result.history?.length) gallery.add('convergence', () => plotConvergence(result));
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
