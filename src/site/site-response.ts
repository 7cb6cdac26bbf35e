import * as v from 'valibot';
import { InputError, placeOf, type Warning } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { StudyKind } from '../model/catalog.js';
import { type GroundMotion, peakOf } from '../seismic/records/ground-motion.js';
import { loadRecord } from '../seismic/records/source.js';
import { type Position, SoilColumn, travelTime } from './equivalent-linear.js';
import { type LayeredSite, readSite } from './layers.js';
import { type SiteResponseInput, type SiteResponseSpec, siteResponseFields, siteResponseSchema } from './schema.js';
import type { Wave } from './waves.js';

export interface SiteMotion {
  depth: number;
  wave: Wave;
  /** In m/s². */
  pga: number;
  /** Ready to be the `record` of another analysis. It begins at the result's `startTime`. */
  record: { dt: number; accelerations: number[] };
}

/** One sublayer, with the properties that suit its strain. Peaks are at its middle. */
export interface SiteSublayer {
  layer: number;
  top: number;
  thickness: number;
  vs: number;
  modulusRatio: number;
  damping: number;
  peakStrain: number;
  peakStress: number;
  pga: number;
}

export interface SiteResponseResult {
  kind: 'site-response';
  converged: boolean;
  iterations: number;
  input: { name: string; depth: number; wave: Wave; pga: number };
  /** On the record's clock. Negative if a motion lies below the input, since the wave passes there first. */
  startTime: number;
  motions: Record<string, SiteMotion>;
  profile: SiteSublayer[];
  /** From the motion within the base, and from that on its outcrop, to the surface. Frequencies are in Hz. */
  transfer: { frequencies: number[]; within: number[]; outcrop: number[] };
  /** Four times the time that a wave takes through the softened layers. */
  sitePeriod: number;
  warnings: Warning[];
}

const TRANSFER_POINTS = 1001;
/** Above this strain an equivalent-linear analysis overdamps and misses the soil's strength. */
const LARGE_STRAIN = 0.01;
const NOTABLE_ECHO = 0.01;
const NOTABLE_RINGING = 0.05;
const NOTABLE_GAIN = 50;

function warnOfLimits(
  column: SoilColumn,
  site: LayeredSite,
  spec: SiteResponseSpec,
  input: Position,
  deepest: number,
  run: Run,
): void {
  for (const [k, { layer, lastStrain }] of site.sublayers.entries()) {
    if (spec.strainRatio * column.peakStrains[k] > lastStrain) {
      run.warn(
        'beyond-curves',
        `the strain in layers[${layer}] is beyond the end of its curves, whose last values do not hold there`,
      );
    }
  }
  const largest = Math.max(...column.peakStrains);
  if (largest > LARGE_STRAIN) {
    run.warn(
      'large-strain',
      `the peak strain is ${formatNumber(100 * largest, 3)}%; above 1% an equivalent-linear analysis is a poor guide`,
    );
  }
  const surface = column.accelerations({ depth: 0, wave: 'within' });
  if (
    peakOf(surface.subarray(Math.floor(0.9 * surface.length), Math.floor(0.95 * surface.length))) >
    NOTABLE_ECHO * peakOf(surface)
  ) {
    run.warn(
      'wrap-around',
      'the site has too little damping to come to rest after the record, so its motions are in error; add damping or a `halfSpace`',
    );
  }
  if (deepest > input.depth) {
    const top = (column.record.frequencyStep * (column.record.count - 1)) / (2 * Math.PI);
    const gain = Math.max(...column.transfer({ depth: deepest, wave: 'outcrop' }, input, 200, top / 199));
    if (gain > NOTABLE_GAIN) {
      run.warn(
        'noise-amplified',
        `going down multiplies some frequencies by ${formatNumber(gain, 2)}, noise included; lower \`maxFrequency\``,
      );
    }
  }
}

/** A site may ring on after a record that ends abruptly. The second half of the padding holds the times before 0. */
function samplesUntilQuiet(history: Float64Array, recordLength: number): number {
  const loud = NOTABLE_RINGING * peakOf(history);
  const after = history.subarray(0, (history.length + recordLength) >> 1);
  return after.findLastIndex((value) => Math.abs(value) > loud) + 1;
}

function profileOf(column: SoilColumn, site: LayeredSite): SiteSublayer[] {
  const stresses = column.peaksAtMiddles((descent) => descent.stress());
  const accelerations = column.peaksAtMiddles((descent) => descent.motion('within'));
  let bottom = 0;
  return column.strata.map(({ thickness, vs, damping }, k) => {
    const top = bottom;
    bottom += thickness;
    const { layer, vs: initialVs } = site.sublayers[k];
    const peaks = { peakStrain: column.peakStrains[k], peakStress: stresses[k], pga: accelerations[k] };
    return { layer, top, thickness, vs, modulusRatio: (vs / initialVs) ** 2, damping, ...peaks };
  });
}

async function analyse(
  spec: SiteResponseSpec,
  site: LayeredSite,
  record: GroundMotion,
  positions: { input: Position; outputs: [string, Position][]; base: number },
  run: Run,
): Promise<SiteResponseResult> {
  const { input, outputs, base } = positions;
  const { dt } = record;
  const column = new SoilColumn(site, { ...spec, accelerations: record.accelerations, dt, input });
  let [change, iterations] = [Infinity, 0];
  while (change > spec.tolerance && iterations < spec.maxIterations) {
    change = column.iterate();
    run.progress('iterations', ++iterations, null);
    await run.pause();
  }
  const converged = change <= spec.tolerance;
  if (!converged) {
    run.warn(
      'not-converged',
      `after ${iterations} iterations, modulus or damping still changes by ${formatNumber(100 * change, 2)}%`,
    );
  }
  const deepest = Math.max(...outputs.map(([, { depth }]) => depth));
  warnOfLimits(column, site, spec, input, deepest, run);

  const time = travelTime(column.strata);
  const delay = Math.min(
    Math.ceil((2 * time) / dt),
    Math.floor((column.record.size - record.accelerations.length) / 2),
  );
  const lead = deepest > input.depth ? delay : 0;
  const surface = column.accelerations({ depth: 0, wave: 'within' });
  const length = Math.max(record.accelerations.length + delay, samplesUntilQuiet(surface, record.accelerations.length));
  const motionAt = (position: Position): SiteMotion => {
    const history = column.accelerations(position);
    const accelerations = [...history.subarray(history.length - lead), ...history.subarray(0, length)];
    return { ...position, pga: peakOf(history), record: { dt, accelerations } };
  };
  const step = Math.min(spec.maxFrequency ?? Infinity, 0.5 / dt, 5 / time) / (TRANSFER_POINTS - 1);
  const transferFrom = (wave: Wave): number[] =>
    column.transfer({ depth: 0, wave: 'within' }, { depth: base, wave }, TRANSFER_POINTS, step);
  return {
    kind: 'site-response',
    converged,
    iterations,
    input: { name: record.name, ...input, pga: peakOf(record.accelerations) },
    startTime: 0 - lead * dt,
    motions: Object.fromEntries(outputs.map(([name, position]) => [name, motionAt(position)])),
    profile: profileOf(column, site),
    transfer: {
      frequencies: Array.from({ length: TRANSFER_POINTS }, (_, k) => k * step),
      within: transferFrom('within'),
      outcrop: transferFrom('outcrop'),
    },
    sitePeriod: 4 * time,
    warnings: run.warnings,
  };
}

async function prepare(spec: SiteResponseSpec, run: Run): Promise<() => Promise<SiteResponseResult>> {
  const site = await readSite(spec, run);
  const record = await loadRecord(spec.record, run);
  const base = spec.layers.reduce((depth, { thickness }) => depth + thickness, 0);
  const locate = ({ at, wave }: SiteResponseSpec['input'], ...keys: string[]): Position => {
    const depth = at === 'surface' ? 0 : at === 'base' ? base : at;
    if (depth <= base * (1 + 1e-12)) return { depth, wave };
    throw new InputError(placeOf(...keys, 'at'), `a depth of ${depth} is below the base, at ${formatNumber(base)}`);
  };
  const input = locate(spec.input, 'input');
  const outputs = Object.entries(spec.outputs).map(([name, at]): [string, Position] => [
    name,
    locate(at, 'outputs', name),
  ]);
  return () => analyse(spec, site, record, { input, outputs, base }, run);
}

const studySchema = fields({ kind: v.literal('site-response'), ...siteResponseFields });

export const siteResponseKind: StudyKind<typeof studySchema, SiteResponseResult> = {
  kind: 'site-response',
  schema: studySchema,
  prepare,
};

/** Carries a record up or down through level layers, by the equivalent-linear method of SHAKE. */
export async function siteResponse(input: SiteResponseInput, options: RunOptions = {}): Promise<SiteResponseResult> {
  const spec = validate(siteResponseSchema, input);
  return withRun(validate(fields(runOptionFields), options, 'options'), async (run) => (await prepare(spec, run))());
}
