// A checkpoint is lines of JSON: a header, then a line for each job opened and each task finished. A line counts only
// once its newline is written, so a kill in mid-write loses that one task and nothing else.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';
import { InputError, messageOf } from '../base/errors.js';
import type { Checkpoint } from '../engine/job.js';
import { fromExactJson, toExactJson } from './exact-json.js';
import { writeAtomically } from './write-atomically.js';

const FORMAT = 1;
const MILLISECONDS_BETWEEN_FLUSHES = 1000;

type Line = { gzeroCheckpoint: number; study: string } | { job: string } | { task: string; output: unknown };

const digest = (data: unknown): string =>
  createHash('sha256').update(toExactJson(data)).digest('base64url').slice(0, 27);

async function readLines(path: string, study: string): Promise<Line[]> {
  const header = { gzeroCheckpoint: FORMAT, study };
  if (!existsSync(path)) await writeAtomically(path, `${JSON.stringify(header)}\n`);
  let lines: Line[];
  let whole: Buffer;
  try {
    const bytes = readFileSync(path);
    whole = bytes.subarray(0, bytes.lastIndexOf('\n') + 1);
    lines = whole.toString().split('\n').slice(0, -1).map(fromExactJson) as Line[];
  } catch (cause) {
    throw new InputError(path, `is not a checkpoint, or is damaged: ${messageOf(cause)}`, { cause });
  }
  const found = lines[0] as typeof header | undefined;
  if (found?.gzeroCheckpoint === undefined) throw new InputError(path, 'is not a checkpoint; name another file');
  if (found.gzeroCheckpoint !== FORMAT)
    throw new InputError(path, `is a checkpoint of format ${found.gzeroCheckpoint}, which needs a later gzero`);
  if (found.study !== study) throw differentStudy(path);
  truncateSync(path, whole.length);
  return lines;
}

function differentStudy(path: string): InputError {
  return new InputError(
    path,
    'is the checkpoint of a different study, or a file that the study reads has changed; name another file, or delete this one',
  );
}

/** A checkpoint for one analysis. `study` is any data that tell it from others, besides the setups of its jobs. */
export function checkpointFile(path: string, study: unknown = null): Checkpoint {
  let loading: Promise<{ jobs: string[]; tasks: Map<string, unknown> }> | undefined;
  let opened = 0;
  let lastFlush = 0;
  const load = async () => {
    const lines = await readLines(path, digest(study));
    const tasks = new Map(lines.flatMap((line) => ('task' in line ? [[line.task, line.output] as const] : [])));
    return { jobs: lines.flatMap((line) => ('job' in line ? [line.job] : [])), tasks };
  };
  const append = (line: Line): void => {
    const flush = performance.now() - lastFlush > MILLISECONDS_BETWEEN_FLUSHES;
    appendFileSync(path, `${toExactJson(line)}\n`, { flush });
    if (flush) lastFlush = performance.now();
  };
  return {
    async open(request) {
      const job = digest([request.job, request.setup]);
      const index = opened++;
      loading ??= load();
      const { jobs, tasks } = await loading;
      // An analysis opens its jobs in the same order every time.
      if (index < jobs.length && !jobs.includes(job)) throw differentStudy(path);
      if (index >= jobs.length) append({ job });
      return {
        find: (input) => tasks.get(digest([job, input])),
        keep: async (input, output) => append({ task: digest([job, input]), output }),
      };
    },
  };
}
