import { resolve } from 'node:path';
import * as v from 'valibot';
import { fields, isObject } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { Checkpoint } from '../engine/job.js';
import { withRun } from '../engine/run.js';
import { prepareStudy, type StudyOptions, type StudyResult, studyOptionFields } from '../study/run-study.js';
import { nodeCatalogs } from './catalogs.js';
import { checkpointFile } from './checkpoint-file.js';
import { redisWorkers } from './cluster/redis-workers.js';
import { diskFiles } from './disk-files.js';

export interface NodeStudyOptions extends Omit<StudyOptions, 'checkpoint'> {
  /** A file that keeps finished work, so that a stopped study resumes. */
  checkpoint?: string | Checkpoint;
  /** The URL of a Redis server whose workers do the work. */
  redis?: string;
}

const optionsSchema = fields({
  ...studyOptionFields,
  checkpoint: v.union([v.string(), studyOptionFields.checkpoint]),
  redis: v.optional(v.string()),
});

/** What decides a study's result: not its remarks, nor the order of its top-level fields. */
function essenceOf(study: unknown): unknown {
  if (!isObject(study)) return study;
  const remarks = ['$schema', 'version', 'title', 'notes'];
  return Object.keys(study)
    .filter((key) => !remarks.includes(key))
    .sort()
    .map((key) => [key, study[key]]);
}

async function withStudy<Result>(
  study: unknown,
  options: NodeStudyOptions,
  use: (analyse: () => Promise<StudyResult>) => Promise<Result>,
): Promise<Result> {
  const { baseDir, seed, checkpoint, redis, ...settings } = validate(
    optionsSchema,
    { checkpoint: undefined, ...options },
    'options',
  );
  const runOptions = {
    ...settings,
    files: settings.files ?? diskFiles(baseDir),
    checkpoint:
      typeof checkpoint === 'string' ? checkpointFile(resolve(checkpoint), [essenceOf(study), seed]) : checkpoint,
  };
  const cluster = redis === undefined ? undefined : await redisWorkers(redis);
  try {
    return await withRun({ workers: cluster, ...runOptions }, async (run) =>
      use(await prepareStudy(nodeCatalogs, study, seed, run)),
    );
  } finally {
    await cluster?.close();
  }
}

/** Runs a study, given as the object that a study file holds. It may read files, and start programs if allowed. */
export function runStudy(study: unknown, options: NodeStudyOptions = {}): Promise<StudyResult> {
  return withStudy(study, options, (analyse) => analyse());
}

/** Rejects as `runStudy` would for bad input, but runs no analysis. */
export function checkStudy(study: unknown, options: NodeStudyOptions = {}): Promise<void> {
  return withStudy(study, options, async () => {});
}
