// The `spectrum` kind: a record's intensity measures, its elastic spectrum, and constant-ductility spectra.
import * as v from 'valibot';
import { Input } from '../../assembly/seismic/layout.js';
import { InputError, type Warning } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { about, between, fields, finite } from '../base/schema.js';
import type { Engine } from '../engine/kernel.js';
import type { Run, RunOptions } from '../engine/run.js';
import type { StudyKind } from '../model/catalog.js';
import { analyse } from './analysis.js';
import { strengthsFor } from './constant-ductility.js';
import { openSeismicKernel } from './oscillator/kernel.js';
import {
  constantHysteresis,
  constantRow,
  dampingSchema,
  HARDENING,
  integrationFields,
  LONGEST_PERIOD,
  propertiesOf,
  RULES,
  SHORTEST_PERIOD,
  stiffnessOf,
} from './oscillator/properties.js';
import { Shaker } from './oscillator/shaker.js';
import { describeRecord, loadRecord, type RecordDescription, recordSource } from './records/index.js';
import { listOf, seriesSchema } from './series.js';

const period = v.pipe(
  between(0, LONGEST_PERIOD),
  v.check((value) => value === 0 || value >= SHORTEST_PERIOD, `expected 0, or at least ${SHORTEST_PERIOD}`),
);
const ductility = between(1, 100);
const schema = fields({
  kind: v.literal('spectrum'),
  record: recordSource,
  periods: v.optional(seriesSchema(period, 10_000), { from: 0.05, to: 5, count: 100, spacing: 'log' }),
  damping: v.optional(about('The viscous damping ratio.', dampingSchema), 0.05),
  ductility: v.optional(
    about(
      'Adds a constant-ductility spectrum for each.',
      v.union([ductility, v.pipe(v.array(ductility), v.maxLength(50))]),
    ),
  ),
  hysteresis: v.optional(about('For the constant-ductility spectra.', constantHysteresis), { type: 'bilinear' }),
  hardening: v.optional(about(HARDENING, finite), 0),
  ...integrationFields,
});
export type SpectrumInput = Omit<v.InferInput<typeof schema>, 'kind'>;

/** Each list has one entry per period. */
export interface DuctilitySpectrum {
  ductility: number;
  /** The largest yield force over mass, in m/s², that gives the ductility. */
  yieldAcceleration: number[];
  /** The strength that would stay elastic, over that one. */
  strengthReduction: number[];
  peakDisplacement: number[];
}

export interface SpectrumResult {
  kind: 'spectrum';
  record: RecordDescription;
  damping: number;
  periods: number[];
  /** In m, m/s and m/s². */
  sd: number[];
  psv: number[];
  psa: number[];
  inelastic: DuctilitySpectrum[];
  engine: Engine;
  warnings: Warning[];
}

const DUCTILITY_TOLERANCE = 0.02;

async function prepare(study: v.InferOutput<typeof schema>, run: Run): Promise<() => Promise<SpectrumResult>> {
  const { damping, newmark, hysteresis } = study;
  const periods = listOf(study.periods);
  const ductilities = [study.ductility ?? []].flat();
  const row = constantRow(propertiesOf(hysteresis, study.hardening));
  row[Input.DampingRatio] = damping;
  const record = await loadRecord(study.record, run);
  const description = describeRecord(record);
  if (ductilities.length > 0 && (hysteresis.type === 'elastic' || description.pga === 0)) {
    throw new InputError('ductility', 'needs a hysteresis that yields, and a record that is not all zeros');
  }

  return async () => {
    const shaker = new Shaker(await openSeismicKernel(run.engine)).load(record);
    const [sd, psv, psa]: number[][] = [[], [], []];
    const inelastic = ductilities.map(
      (ductility): DuctilitySpectrum => ({
        ductility,
        yieldAcceleration: [],
        strengthReduction: [],
        peakDisplacement: [],
      }),
    );
    const unreached = new Set<string>();

    async function demandsAt(period: number, sd: number, psa: number) {
      // A rigid oscillator needs its full strength at any ductility.
      if (period === 0) return ductilities.map((ductility) => ({ strength: psa, peak: 0, ductility, reduction: 1 }));
      row[Input.Stiffness] = stiffnessOf(period);
      const substeps = study.refinement * shaker.substepsFor(period, damping, sd);
      const shake = { rule: RULES[hysteresis.type], substeps, newmark, wanted: 'peak' as const, piloted: true };
      return strengthsFor(ductilities, psa, { shaker, row, shake, run });
    }

    for (const [i, period] of periods.entries()) {
      sd[i] = shaker.intensity('sd', period, damping);
      psv[i] = period === 0 ? 0 : ((2 * Math.PI) / period) * sd[i];
      psa[i] = period === 0 ? description.pga : stiffnessOf(period) * sd[i];
      const demands = ductilities.length > 0 ? await demandsAt(period, sd[i], psa[i]) : [];
      for (const [j, { strength, peak, ductility, reduction }] of demands.entries()) {
        inelastic[j].yieldAcceleration.push(strength);
        inelastic[j].strengthReduction.push(reduction);
        inelastic[j].peakDisplacement.push(peak);
        if (ductility < (1 - DUCTILITY_TOLERANCE) * ductilities[j]) unreached.add(formatNumber(period));
      }
      run.progress('periods', i + 1, periods.length);
      await run.pause();
    }
    if (unreached.size > 0) {
      const where = `At T = ${[...unreached].join(', ')} s the response jumps past a ductility, as at a collapse`;
      run.warn('ductility-not-reached', `${where}; the strength given is the last one below it.`);
    }
    return {
      kind: 'spectrum',
      record: description,
      damping,
      periods,
      sd,
      psv,
      psa,
      inelastic,
      engine: run.engine,
      warnings: run.warnings,
    };
  };
}

export const spectrumKind = { kind: 'spectrum', schema, prepare } as const satisfies StudyKind<
  typeof schema,
  SpectrumResult
>;

/** The elastic response spectrum of a record and, given a `ductility`, its constant-ductility spectra. */
export const responseSpectrum = (input: SpectrumInput, options: RunOptions = {}): Promise<SpectrumResult> =>
  analyse(spectrumKind, input, options);
