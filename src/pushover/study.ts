// The `pushover` study, which can go on from the frame's curve to its fragility.
import * as v from 'valibot';
import { AnalysisError, InputError, placeOf, type Warning } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { about, fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { Engine } from '../engine/kernel.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { StudyKind } from '../model/catalog.js';
import { pushoverSchema as tableSchema } from '../seismic/capacity/pushover-table.js';
import { type FragilityResult, fragilityFields, prepareFragility } from '../seismic/fragility/study.js';
import { buildFrame } from './frame.js';
import { frameFields } from './frame-schema.js';
import { checkPattern, type PushoverCurve, pushFrame } from './push.js';

const { pushover: _table, ...fragilityWithoutTable } = fragilityFields;

const pushoverFields = {
  ...frameFields,
  fragility: about('A fragility study of this frame, less its `pushover`.', v.optional(fields(fragilityWithoutTable))),
};
const inputSchema = fields(pushoverFields);
const studySchema = fields({ kind: v.literal('pushover'), ...pushoverFields });

type PushoverSpec = v.InferOutput<typeof inputSchema>;
export type PushoverInput = v.InferInput<typeof inputSchema>;

export interface PushoverResult extends PushoverCurve {
  kind: 'pushover';
  /** The frame's grid, for drawing it. */
  bays: number[];
  storeys: number[];
  fragility?: FragilityResult;
  engine: Engine;
  warnings: Warning[];
}

function preparePushover(spec: PushoverSpec, run: Run): () => Promise<PushoverResult> {
  const frame = buildFrame(spec);
  checkPattern(spec);
  return async () => {
    const curve = await pushFrame(spec, frame, run);
    const fragility = spec.fragility && { fragility: await fragilityOf(spec.fragility, curve, run) };
    const { bays, storeys } = spec;
    return { kind: 'pushover', bays, storeys, ...curve, ...fragility, engine: run.engine, warnings: run.warnings };
  };
}

async function fragilityOf(
  spec: NonNullable<PushoverSpec['fragility']>,
  curve: PushoverCurve,
  run: Run,
): Promise<FragilityResult> {
  const { baseShear, roofDisplacement, drifts, mode } = curve;
  if (curve.end === 'ultimate' || curve.end === 'instability') {
    const roof = formatNumber(roofDisplacement[roofDisplacement.length - 1], 3);
    const reason = 'but its oscillator does not, so the curves of limits beyond that are on the unsafe side';
    run.warn('limits-past-failure', `The frame starts to fail at a roof displacement of ${roof} m, ${reason}.`);
  }
  try {
    const table = { baseShear, roofDisplacement, drifts, roofFactor: mode.roofFactor, modalMass: mode.modalMass };
    const pushover = validate(tableSchema, table, 'pushover');
    return await (await prepareFragility({ kind: 'fragility', ...spec, pushover }, run))();
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    const [field] = cause.place.split(/[.[]/);
    if (field === 'pushover')
      throw new AnalysisError(`the frame's curve cannot feed a fragility study: ${cause.reason}`, { cause });
    if (!Object.hasOwn(fragilityFields, field)) throw cause;
    throw new InputError(placeOf('fragility', cause.place), cause.reason, { cause });
  }
}

export const pushoverKind: StudyKind<typeof studySchema, PushoverResult> = {
  kind: 'pushover',
  schema: studySchema,
  prepare: async (study, run) => preparePushover(study, run),
};

/** Pushes a plane reinforced-concrete frame sideways, under gravity. Units are m, kN, tonnes and MPa. */
export async function pushover(input: PushoverInput, options: RunOptions = {}): Promise<PushoverResult> {
  const spec = validate(inputSchema, input);
  return withRun(validate(fields(runOptionFields), options), (run) => preparePushover(spec, run)());
}
