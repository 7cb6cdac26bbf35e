// From the content of a file to a ground motion: finds the format, picks the channel, settles units and time step.
import * as v from 'valibot';
import { InputError, type Warning } from '../../base/errors.js';
import { formatCount, formatNumber, formatValue } from '../../base/format.js';
import { about, fields, finite, positive, whole } from '../../base/schema.js';
import { validate } from '../../base/validate.js';
import { tableOptionFields } from '../../input/table.js';
import { decodeText } from '../../input/text.js';
import { readColumns } from './columns.js';
import { cosmos } from './cosmos.js';
import { csmip } from './csmip.js';
import { GRAVITY, type GroundMotion, MOST_SAMPLES, peakOf, scaled } from './ground-motion.js';
import { knet } from './knet.js';
import { esmAscii, italianCor, turkishText } from './labelled-headers.js';
import { peerAt2 } from './peer-at2.js';
import { type Channel, RecordText } from './record-text.js';
import { type AccelerationUnit, UNIT_SIZES } from './units.js';
import { usgsSmc } from './usgs-smc.js';

const READERS = [peerAt2, usgsSmc, cosmos, knet, esmAscii, turkishText, italianCor, csmip];
const LARGEST_FILE = 2 ** 27;
/** The largest ever recorded is about 4 g. */
const IMPLAUSIBLE_PGA = 5 * GRAVITY;
/** In seconds. No accelerograph samples more slowly. */
const IMPLAUSIBLE_STEP = 0.1;
/** Of the peak, in more samples than a short pulse has. A corrected record has next to none. */
const IMPLAUSIBLE_MEAN = 0.2;
const SHORT_PULSE = 100;

export const unitSchema = v.picklist(Object.keys(UNIT_SIZES) as AccelerationUnit[]);
export const scaleField = v.optional(about('Multiplies the accelerations.', finite));

/** How to read a file, beyond what it says itself. */
export const readingFields = {
  units: v.optional(about('The unit of acceleration, for a file that does not state it.', unitSchema)),
  dt: v.optional(about('Seconds between samples, for a file that does not state it.', positive)),
  channel: v.optional(about('Which channel to read: its index, from 0, or its label.', v.union([whole(), v.string()]))),
  layout: v.optional(
    about('For plain numbers: each column is a channel, or values run row by row.', v.picklist(['columns', 'rows'])),
  ),
  scale: scaleField,
  ...tableOptionFields,
};
const parseOptionsSchema = fields({ name: v.optional(v.string()), ...readingFields });
export type RecordOptions = v.InferInput<typeof parseOptionsSchema>;

function pickChannel(name: string, channels: Channel[], wanted: number | string | undefined, warnings: Warning[]) {
  const choices = channels.map(({ label }, index) => (label ? `${index} (${label})` : index)).join(', ');
  const folded = (label: string) => label.toLowerCase().replace(/[\s-]/g, '');
  const index =
    typeof wanted === 'string' ? channels.findIndex(({ label }) => folded(label) === folded(wanted)) : (wanted ?? 0);
  if (!channels[index]) throw new InputError(name, `has no channel ${formatValue(wanted)}; it has ${choices}`);
  if (wanted === undefined && channels.length > 1) {
    const message = `${name} has channels ${choices}; channel 0 was used. Set \`channel\` to choose.`;
    warnings.push({ code: 'channel-assumed', message });
  }
  return index;
}

/** In a folder, `units` and `dt` only fill gaps. For one file they must not contradict it. */
function settle(name: string, channel: Channel, options: RecordOptions, inFolder: boolean, warnings: Warning[]) {
  function choose<Value>(
    field: 'dt' | 'units',
    stated: Value | undefined,
    given: Value | undefined,
    size: (value: Value) => number,
  ) {
    if (stated === undefined) return given;
    const informal = channel.informal?.[field];
    if (given === undefined && informal) {
      warnings.push({ code: 'record-comment', message: `${name}: ${field} = ${stated} was read from its heading.` });
    }
    if (given === undefined || Math.abs(size(given) / size(stated) - 1) < 1e-3) return stated;
    const conflict = `\`${field}\` is ${given}, but the file gives ${stated}`;
    if (!informal && !inFolder) throw new InputError(name, `${conflict}; leave \`${field}\` out`);
    const used = inFolder ? stated : given;
    if (informal) warnings.push({ code: 'record-comment', message: `${name}: ${conflict}; ${used} was used.` });
    return used;
  }
  const dt = choose('dt', channel.dt, options.dt, Number);
  const units = choose('units', channel.units, options.units, (unit) => UNIT_SIZES[unit]);
  if (dt !== undefined && units !== undefined) return { dt, units };
  const missing = [
    ...(units ? [] : [`its units (give \`units\`: ${Object.keys(UNIT_SIZES).slice(0, 7).join(', ')})`]),
    ...(dt ? [] : ['its time step (give `dt`, in seconds)']),
  ];
  throw new InputError(`${name}, line 1`, `the file does not state ${missing.join(' or ')}`);
}

function* doubtsAbout(values: Float64Array, pga: number, dt: number, units: AccelerationUnit): Generator<string> {
  if (pga > IMPLAUSIBLE_PGA) yield `read in ${units}, its peak is ${(pga / GRAVITY).toPrecision(3)} g. Check the units`;
  if (dt > IMPLAUSIBLE_STEP) yield `its time step is ${dt} s. Check that \`dt\` is in seconds`;
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  const mean = (sum / values.length) * UNIT_SIZES[units];
  if (values.length > SHORT_PULSE && Math.abs(mean) > IMPLAUSIBLE_MEAN * pga) {
    yield `its mean is ${formatNumber(mean, 3)} m/s², which acts as a steady load. Correct its baseline`;
  }
}

/** `options` are already validated. */
export function readRecordContent(
  content: string | Uint8Array,
  options: RecordOptions,
  inFolder = false,
): GroundMotion {
  const { name = 'record' } = options;
  if (content.length > LARGEST_FILE) {
    throw new InputError(name, `has ${formatCount(content.length)} bytes; the limit is ${formatCount(LARGEST_FILE)}`);
  }
  const file = new RecordText(name, content, options.encoding);
  const reader = READERS.find((candidate) => candidate.recognises(file));
  if (!reader && file.isBinary) throw new InputError(name, 'is binary; records are read from text');
  const channels = reader ? reader.read(file) : readColumns(file, decodeText(content, options.encoding), options);

  const warnings: Warning[] = [];
  const channel = pickChannel(name, channels, options.channel, warnings);
  const { values } = channels[channel];
  if (values.length < 2 || values.length > MOST_SAMPLES) {
    throw new InputError(name, `has ${formatCount(values.length)} samples; expected 2 to ${formatCount(MOST_SAMPLES)}`);
  }
  const { dt, units } = settle(name, channels[channel], options, inFolder, warnings);
  const pga = peakOf(values) * UNIT_SIZES[units];
  for (const doubt of doubtsAbout(values, pga, dt, units)) {
    warnings.push({ code: 'implausible-record', message: `${name}: ${doubt}.` });
  }
  const factor = UNIT_SIZES[units] * (options.scale ?? 1);
  if (!Number.isFinite(pga * (options.scale ?? 1))) throw new InputError(name, 'its scaled accelerations overflow');
  const labels = channels.map(({ label }) => label);
  const format = reader?.format ?? 'columns';
  return { name, format, dt, accelerations: scaled(values, factor), channel, channels: labels, warnings };
}

/** Reads a record of any supported format from its text or bytes. The format is recognised by content. */
export function parseRecord(content: string | Uint8Array | ArrayBuffer, options: RecordOptions = {}): GroundMotion {
  const data = content instanceof ArrayBuffer ? new Uint8Array(content) : content;
  if (typeof data !== 'string' && !(ArrayBuffer.isView(data) && data.BYTES_PER_ELEMENT === 1)) {
    throw new InputError('content', `expected text or bytes, found ${formatValue(data)}`);
  }
  return readRecordContent(data, validate(parseOptionsSchema, options, 'options'));
}
