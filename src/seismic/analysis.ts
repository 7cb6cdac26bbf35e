import type * as v from 'valibot';
import { fields, isObject } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';

const optionsSchema = fields(runOptionFields);

/** Runs a study kind from code, where its `kind` goes without saying. */
export async function analyse<Schema extends v.GenericSchema, Result>(
  kind: {
    kind: string;
    schema: Schema;
    prepare(study: v.InferOutput<Schema>, run: Run): Promise<() => Promise<Result>>;
  },
  input: unknown,
  options: RunOptions,
): Promise<Result> {
  const study = validate(kind.schema, isObject(input) ? { kind: kind.kind, ...input } : input);
  return withRun(validate(optionsSchema, options, 'options'), async (run) => (await kind.prepare(study, run))());
}
