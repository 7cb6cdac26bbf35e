// Many records: a folder, a list, or a set of synthetic motions.
import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { formatCount } from '../../base/format.js';
import { about, fields, isObject, whole } from '../../base/schema.js';
import type { Run } from '../../engine/run.js';
import { decodeText } from '../../input/text.js';
import type { GroundMotion } from './ground-motion.js';
import { type RecordOptions, readingFields, readRecordContent } from './parse.js';
import { NotAccelerationError } from './record-text.js';
import { fileSource, inlineSource, pathSource, readSource } from './source.js';
import { generateMotion, syntheticFields } from './synthetic.js';

const MOST_RECORDS = 20_000;
const MOST_SAMPLES_IN_ALL = 200_000_000;
const MOST_FAULTS_SHOWN = 20;
const FILES_AHEAD = 4;

const folderSource = fields({ folder: pathSource, ...readingFields });
const syntheticSet = fields({
  synthetic: fields({ count: v.optional(about('How many motions.', whole(1, MOST_RECORDS)), 1), ...syntheticFields }),
});
const anyGroup = v.union(
  [pathSource, folderSource, fileSource, inlineSource, syntheticSet],
  'expected a path, a list, or an object with `folder`, `file`, `accelerations` or `synthetic`',
);
type Group = v.InferOutput<typeof anyGroup>;

function formOf(input: unknown) {
  if (!isObject(input)) return anyGroup;
  if ('synthetic' in input) return syntheticSet;
  return 'accelerations' in input ? inlineSource : 'file' in input ? fileSource : folderSource;
}
const groups = v.pipe(v.array(v.lazy(formOf)), v.minLength(1), v.maxLength(MOST_RECORDS));
const anySuite = v.union([...anyGroup.options, groups], anyGroup.message);

export const suiteSource = about(
  'A folder; or { folder, units, dt, channel }; or { synthetic: { count, seed } }; or a list of these and of records.',
  v.lazy((input) => (Array.isArray(input) ? groups : isObject(input) ? formOf(input) : anySuite)),
) as v.GenericSchema<v.InferInput<typeof anySuite>, Group | Group[]>;
export type RecordSuiteSource = v.InferInput<typeof suiteSource>;

export interface RecordSuite {
  records: GroundMotion[];
  /** Files in a folder that are plainly not acceleration histories. */
  ignored: { file: string; reason: string }[];
}

const DOCUMENT = /\.(pdf|docx?|xlsx?|ods|pptx?|png|jpe?g|gif|svg|html?|xml|json|md|zip|gz|rar|7z|py|m|tcl|ipynb)$/i;
const HOUSEKEEPING = /(^|\/)(\.[^/]*|thumbs\.db|desktop\.ini|(readme|licen[cs]e)[^/]*)$/i;
const PROSE_OR_TABLE = /\.(txt|csv|tsv|log)$/i;
const PEER_SUMMARY = /PEER Ground Motion Database Search|Record Sequence Number|Summary of Metadata/i;
const RECORD_HEADER = /NPTS|NDATA|\bdt\b|acc|time|origin|event|record/i;

/** Why a file that could not be read is no loss; undefined if it may be a damaged record. */
function reasonToIgnore(path: string, bytes: Uint8Array, error: InputError): string | undefined {
  if (error instanceof NotAccelerationError) return error.reason;
  if (HOUSEKEEPING.test(path) || DOCUMENT.test(path)) return 'is not a record file';
  if (!PROSE_OR_TABLE.test(path)) return undefined;
  const start = decodeText(bytes.subarray(0, 20_000));
  if (PEER_SUMMARY.test(start)) return 'is the summary of a PEER search';
  const lines = start.split('\n').filter((line) => line.trim() !== '');
  const isWords = lines.length > 0 && lines.every((line) => /\p{L}{3}/u.test(line));
  const isTable = lines.length > 2 && !/\.txt$/i.test(path) && lines.every((line) => /[,;\t]/.test(line));
  return isWords && (isTable || !RECORD_HEADER.test(start)) ? 'has no rows of numbers' : undefined;
}

/** Every file is tried, so that one message names all the bad ones. */
export async function readSuite(source: Group | Group[], files: Files, run?: Run): Promise<RecordSuite> {
  const suite: RecordSuite = { records: [], ignored: [] };
  const faults: InputError[] = [];
  let samples = 0;

  async function attempt(read: () => GroundMotion | Promise<GroundMotion>, ignore?: (error: InputError) => boolean) {
    try {
      const record = await read();
      samples += record.accelerations.length;
      suite.records.push(record);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!ignore?.(error)) faults.push(error);
    }
    if (samples > MOST_SAMPLES_IN_ALL || suite.records.length > MOST_RECORDS) {
      const limit = `${formatCount(MOST_RECORDS)} records and ${formatCount(MOST_SAMPLES_IN_ALL)} samples in all`;
      throw new InputError('records', `too many; the limit is ${limit}`);
    }
    await run?.pause();
  }

  async function readFolder(paths: string[], options: RecordOptions): Promise<void> {
    // The next few files are fetched while one is parsed.
    const fetched: Promise<Uint8Array>[] = [];
    for (const [i, file] of paths.entries()) {
      for (const next of paths.slice(i + fetched.length, i + FILES_AHEAD)) {
        fetched.push(files.read(next));
        fetched.at(-1)?.catch(() => {});
      }
      let bytes: Uint8Array = new Uint8Array();
      const read = async () => {
        bytes = await (fetched.shift() as Promise<Uint8Array>);
        return readRecordContent(bytes, { ...options, name: file }, true);
      };
      await attempt(read, (error) => {
        const reason = reasonToIgnore(file, bytes, error);
        if (reason) suite.ignored.push({ file, reason });
        return reason !== undefined;
      });
    }
  }

  for (const group of [source].flat()) {
    const path = typeof group === 'string' ? group : 'folder' in group ? group.folder : null;
    const paths = path === null ? null : await files.list(path);
    if (paths) await readFolder(paths, typeof group === 'string' ? {} : (group as RecordOptions));
    else if (typeof group !== 'string' && 'folder' in group) throw new InputError(group.folder, 'is not a folder');
    else if (typeof group !== 'string' && 'synthetic' in group) {
      for (let i = 0; i < group.synthetic.count; i++) await attempt(() => generateMotion(group.synthetic, i));
    } else await attempt(() => readSource(group, files));
  }

  if (faults.length === 1) throw faults[0];
  if (faults.length > 1) {
    const list = faults.map((fault, i) => `\n  ${i < MOST_FAULTS_SHOWN ? fault.message : fault.place}`).join('');
    throw new InputError('records', `${faults.length} files cannot be read:${list}`);
  }
  if (suite.records.length === 0) {
    const ignored = suite.ignored.length > 0 ? `; ${suite.ignored.length} files were ignored as something else` : '';
    throw new InputError('records', `no acceleration record was found${ignored}`);
  }
  return suite;
}

const isVertical = ({ channels, channel }: GroundMotion): boolean =>
  /^(up|down|dwn|v|vert\w*|z|u-?d\d?|[a-z]{2}z)$/i.test(channels[channel] ?? '');

/** Reads a validated source, and passes its warnings to the run. */
export async function loadSuite(source: Group | Group[], run: Run): Promise<RecordSuite> {
  const suite = await readSuite(source, run.files, run);
  for (const { code, message } of suite.records.flatMap(({ warnings }) => warnings)) run.warn(code, message);
  if (suite.ignored.length > 0) {
    run.warn('ignored-files', `Ignored, as not accelerations: ${suite.ignored.map(({ file }) => file).join(', ')}.`);
  }
  const vertical = suite.records.filter(isVertical).map(({ name }) => name);
  if (vertical.length > 0) run.warn('vertical-record', `These are vertical components: ${vertical.join(', ')}.`);
  return suite;
}
