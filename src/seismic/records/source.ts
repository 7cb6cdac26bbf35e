// Where a study's record comes from: a file, accelerations given in place, or the synthetic generator.
import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { formatCount } from '../../base/format.js';
import { about, fields, isObject, positive, whole } from '../../base/schema.js';
import type { Run } from '../../engine/run.js';
import { type GroundMotion, MOST_SAMPLES, peakOf, recordFormats, scaled } from './ground-motion.js';
import { readingFields, readRecordContent, scaleField, unitSchema } from './parse.js';
import { generateMotion, syntheticSchema } from './synthetic.js';
import { UNIT_SIZES } from './units.js';

const isSeries = (input: unknown): boolean =>
  (Array.isArray(input) || input instanceof Float64Array || input instanceof Float32Array) &&
  input.length >= 2 &&
  input.length <= MOST_SAMPLES &&
  (input as number[]).every(Number.isFinite);

// It keeps the look of a list, from which the JSON Schema is made, and takes typed arrays too.
const series = {
  ...v.custom(isSeries, `expected a list of 2 to ${formatCount(MOST_SAMPLES)} finite numbers`),
  type: 'array',
  item: v.number(),
} as unknown as v.GenericSchema<number[] | Float64Array | Float32Array>;

const name = v.optional(about('What results call it.', v.string()));
export const pathSource = v.pipe(v.string(), v.nonEmpty('expected the path of a file'));
export const fileSource = fields({ file: pathSource, name, ...readingFields });
export const inlineSource = fields({
  accelerations: series,
  dt: about('Seconds between samples.', positive),
  units: v.optional(unitSchema, 'm/s2'),
  name,
  scale: scaleField,
  // With these, what `parseRecord` returns is itself a source.
  format: v.optional(v.picklist(recordFormats)),
  channel: v.optional(whole()),
  channels: v.optional(v.array(v.string())),
  warnings: v.optional(v.array(fields({ code: v.string(), message: v.string() }))),
});
const syntheticSource = fields({ synthetic: syntheticSchema, name, scale: scaleField });
const anySource = v.union(
  [pathSource, fileSource, inlineSource, syntheticSource],
  'expected a path, or an object with `file`, `accelerations` or `synthetic`',
);

/** One record. The object's own keys choose its form, so that an error speaks of the form that was meant. */
export const recordSource = about(
  'A path; or { file, units, dt, channel }; or { accelerations, dt }; or { synthetic: { seed } }.',
  v.lazy((input) => {
    if (!isObject(input)) return anySource;
    return 'synthetic' in input ? syntheticSource : 'accelerations' in input ? inlineSource : fileSource;
  }),
) as v.GenericSchema<v.InferInput<typeof anySource>, v.InferOutput<typeof anySource>>;
export type RecordSource = v.InferInput<typeof recordSource>;
export type RecordSpec = v.InferOutput<typeof recordSource>;

export async function readSource(source: RecordSpec, files: Files): Promise<GroundMotion> {
  if (typeof source === 'string') return readSource({ file: source }, files);
  if ('file' in source) {
    const motion = readRecordContent(await files.read(source.file), { ...source, name: source.file });
    return { ...motion, name: source.name ?? source.file };
  }
  const motion = 'synthetic' in source ? generateMotion(source.synthetic) : source;
  const factor = ('units' in source ? UNIT_SIZES[source.units] : 1) * (source.scale ?? 1);
  const { format = 'inline', dt, channel = 0, channels = [''], warnings = [] } = motion;
  const accelerations = scaled(motion.accelerations, factor);
  const label = source.name ?? motion.name ?? 'inline record';
  if (!Number.isFinite(peakOf(accelerations))) throw new InputError(label, 'its scaled accelerations overflow');
  return { name: label, format, dt, accelerations, channel, channels, warnings };
}

/** Reads a validated source, in m/s², and passes its warnings to the run. A model gives its context's `files`. */
export async function loadRecord(source: RecordSpec, run: Run, files: Files = run.files): Promise<GroundMotion> {
  const motion = await readSource(source, files);
  for (const { code, message } of motion.warnings) run.warn(code, message);
  return motion;
}
