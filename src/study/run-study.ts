import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { formatValue } from '../base/format.js';
import { about, fields, isObject, whole } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { Catalog, StudyKind } from '../model/catalog.js';
import { withPlainVariables } from '../reliability/problem.js';
import { catalogs } from './catalogs.js';
import { type DesignStudyResult, designKinds } from './design-kinds.js';
import { type ReliabilityStudyResult, reliabilityKind } from './reliability-kind.js';
import { FORMAT_VERSION, VERSION } from './version.js';

type ResultOfKind<Kind> = Kind extends { prepare(...inputs: never[]): Promise<() => Promise<infer Result>> }
  ? Result
  : never;

/** Narrow it by `kind` and, for reliability, by `method`. */
export type StudyResult = (
  | ReliabilityStudyResult
  | DesignStudyResult
  | ResultOfKind<(typeof catalogs)[number]['kinds'][number]>
) & {
  title?: string;
  gzeroVersion: string;
  formatVersion: number;
};

export interface StudyOptions extends RunOptions {
  /** Replaces the seed in the study. */
  seed?: number;
  /** Where relative paths start, in gzero/node. Elsewhere paths are looked up in `files` as they stand. */
  baseDir?: string;
}

export const studyOptionFields = { ...runOptionFields, seed: v.optional(whole()), baseDir: v.optional(v.string()) };

const commonFields = {
  $schema: v.optional(v.string()),
  version: v.optional(
    about(
      'Of the study format.',
      v.literal(FORMAT_VERSION, `expected ${FORMAT_VERSION}: a later format needs a later gzero`),
    ),
  ),
  title: v.optional(v.string()),
  notes: v.optional(about('Free text, such as sources and assumptions.', v.union([v.string(), v.array(v.string())]))),
};

export function kindsOf(subjects: readonly Catalog[]): StudyKind[] {
  const models = subjects.flatMap((subject) => subject.models);
  return [reliabilityKind(models), ...designKinds(models), ...subjects.flatMap(({ kinds }) => kinds)];
}

/** A kind's own fields, and those of every study. */
export const fullSchemaOf = (kind: StudyKind) => fields({ ...commonFields, ...kind.schema.entries });

function withSeed(study: Record<string, unknown>, kind: StudyKind, seed: number | undefined): Record<string, unknown> {
  if (seed === undefined) return study;
  if (kind.kind !== 'reliability') return 'seed' in kind.schema.entries ? { ...study, seed } : study;
  const { method = 'auto' } = study;
  return { ...study, method: isObject(method) ? { ...method, seed } : { name: method, seed } };
}

/** Checks a study and reads its files; the function returned runs it. */
export async function prepareStudy(
  subjects: readonly Catalog[],
  study: unknown,
  seed: number | undefined,
  run: Run,
): Promise<() => Promise<StudyResult>> {
  const given = withPlainVariables(study);
  if (!isObject(given))
    throw new InputError('', `a study is an object with fields such as "variables"; found ${formatValue(study)}`);
  const kinds = kindsOf(subjects);
  const name = validate(v.picklist(kinds.map(({ kind }) => kind)), given.kind ?? 'reliability', 'kind');
  const kind = kinds.find((one) => one.kind === name) as StudyKind;
  const {
    $schema: _,
    version: __,
    notes: ___,
    title,
    ...own
  } = validate(fullSchemaOf(kind), withSeed(given, kind, seed));
  const analyse = await kind.prepare(own, run);
  return async () =>
    ({
      ...(title !== undefined && { title }),
      ...(await analyse()),
      gzeroVersion: VERSION,
      formatVersion: FORMAT_VERSION,
    }) as StudyResult;
}

/** Runs a study, given as the object that a study file holds. */
export async function runStudy(study: unknown, options: StudyOptions = {}): Promise<StudyResult> {
  const settings = validate(fields(studyOptionFields), options, 'options');
  return withRun(settings, async (run) => (await prepareStudy(catalogs, study, settings.seed, run))());
}
