// The `fe` model, and the same analysis for plain numbers.
import * as v from 'valibot';
import { InputError, placeOf, type Warning } from '../base/errors.js';
import { formatValue } from '../base/format.js';
import { fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { Engine } from '../engine/kernel.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import { createModel, type Model, type ModelContext, type ModelFields, type ModelType } from '../model/model.js';
import { atMeans } from './properties.js';
import type { FeDetails } from './results/details.js';
import { type FeSpec, feSchema } from './schema/model.js';

export type FeFields = ModelFields<typeof feSchema>;

const open = async (spec: FeSpec, context: ModelContext) =>
  (await import('./evaluator.js')).FeEvaluator.open(spec, context);

export const feModel: ModelType<typeof feSchema> = { type: 'fe', schema: feSchema, prepare: open };

/** A plane finite-element model, in which any physical number may be a formula of the variables. */
export const fe = (spec: FeFields): Model => createModel(feModel, spec);

export interface StructureResult<Name extends string = string> extends FeDetails {
  kind: 'structure';
  outputs: Record<Name, number>;
  engine: Engine;
  warnings: Warning[];
}

function contextOfNumbers(run: Run): ModelContext {
  return {
    run,
    files: run.files,
    place: placeOf,
    parameter(value, ...keys) {
      if (typeof value === 'number') return { column: -1, nominal: value };
      throw new InputError(
        placeOf(...keys),
        `expected a number, found ${formatValue(value)}; for formulas, use \`fe\` as the model of a problem`,
      );
    },
  };
}

/** Analyses a structure once. It takes the fields of `fe`, with numbers in place of formulas. */
export async function analyzeStructure<Name extends string = never>(
  structure: Omit<FeFields, 'outputs'> & { outputs?: Record<Name, NonNullable<FeFields['outputs']>[string]> },
  options: RunOptions = {},
): Promise<StructureResult<Name>> {
  const spec = validate(feSchema, { type: 'fe', ...validate(v.looseObject({}), structure) });
  return withRun(validate(fields(runOptionFields), options, 'options'), async (run) => {
    const { outputs, details } = await (await open(spec, contextOfNumbers(run))).analyze(atMeans);
    return { kind: 'structure', outputs, ...details, engine: run.engine, warnings: run.warnings };
  });
}
