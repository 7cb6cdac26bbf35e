import type { CfrdDetails } from '../dam/details.js';
import type { FeDetails } from '../fe/results/details.js';
import type { SlicesDetails } from '../geotechnics/slices/details.js';
import type { EvaluateResult } from '../reliability/evaluate.js';
import type { SdofDetails } from '../seismic/index.js';
import { type Gallery, MOST_OF_A_KIND } from './gallery.js';
import { plotDam, plotDamHistory, plotSlabStresses } from './plots/dam.js';
import { forcesCarried, plotDeformedMesh, plotMemberForces, plotModeShape, plotOutputHistory } from './plots/fe.js';
import { plotSlipSurface } from './plots/geotechnics.js';
import { plotHysteresis, plotOscillatorHistory } from './plots/seismic.js';

const MOST_MODES = 3;

type Add = (name: string, draw: () => string) => void;

function addStructure(add: Add, details: FeDetails): void {
  const isLoaded = details.displacements.some((motion) => motion.some((value) => value !== 0));
  if (isLoaded || details.modes.length === 0) add('deformed-mesh', () => plotDeformedMesh(details));
  for (const component of forcesCarried(details)) add('member-forces', () => plotMemberForces(details, component));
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

export function addDetails(gallery: Gallery, details: NonNullable<EvaluateResult['details']>, note?: string): void {
  for (const entry of details) BY_MODEL[entry.type]?.((name, draw) => gallery.add(name, draw, note), entry as never);
}
