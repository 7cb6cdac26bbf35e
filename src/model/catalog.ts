import type * as v from 'valibot';
import type { Job } from '../engine/job.js';
import type { Run } from '../engine/run.js';
import type { ModelType } from './model.js';

type KindSchema = v.StrictObjectSchema<v.ObjectEntries, v.ErrorMessage<v.StrictObjectIssue> | undefined>;

/** One value of a study's `kind`. */
export interface StudyKind<Schema extends KindSchema = KindSchema, Result extends { kind: string } = { kind: string }> {
  readonly kind: Result['kind'];
  /** A `fields` object with `kind: v.literal(...)`. `$schema`, `version`, `title` and `notes` are added to every kind. */
  readonly schema: Schema;
  /** Reads the files and checks all that can be checked quickly; the function it returns does the analysis. */
  prepare(study: v.InferOutput<Schema>, run: Run): Promise<() => Promise<Result>>;
}

/** What one subject adds to study files and to workers. */
export interface Catalog {
  readonly kinds: readonly StudyKind[];
  readonly models: readonly ModelType[];
  readonly jobs: readonly Job[];
}
