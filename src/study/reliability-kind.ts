// The default kind of study: variables, models, a limit state and a method.
import * as v from 'valibot';
import { about, fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { StudyKind } from '../model/catalog.js';
import { type Model, type ModelType, schemaOfModel } from '../model/model.js';
import { autoMethod } from '../reliability/auto/auto.js';
import { methods } from '../reliability/catalog.js';
import { type EvaluateResult, evaluateAtMeans } from '../reliability/evaluate.js';
import {
  type Method,
  type MethodOptions,
  type ResultOf,
  requireLimitState,
  runMethod,
  seedField,
} from '../reliability/method.js';
import { prepareProblem } from '../reliability/prepare.js';
import { type CheckedProblem, problemFields } from '../reliability/problem.js';

export type ReliabilityStudyResult = ResultOf<(typeof methods)[number]> | EvaluateResult;

const anyMethods: readonly Method[] = methods;
const choices = [{ name: 'evaluate', options: {} }, ...anyMethods];
const methodSchema = v.variant(
  'name',
  choices.map(({ name, options }) => fields({ name: v.literal(name), ...options, seed: seedField })),
);

const unnamedMethod = about('Options of the method auto.', fields({ ...autoMethod.options, seed: seedField }));

function schemaFor(models: readonly ModelType[]) {
  const model: v.GenericSchema<unknown> = v.variant('type', models.map(schemaOfModel));
  return fields({
    kind: v.optional(v.literal('reliability')),
    ...problemFields(v.string('expected a formula')),
    model: v.optional(
      about(
        'A model, or a list in which later ones see the outputs of earlier ones.',
        v.union([v.array(model), model]),
      ),
    ),
    method: v.optional(v.union([v.picklist(choices.map(({ name }) => name)), methodSchema, unnamedMethod])),
  });
}

/** A checked study as a problem: each model's fields are joined to the definition of its type. */
export function problemOf(
  study: Omit<CheckedProblem, 'model'> & { model?: unknown },
  models: readonly ModelType[],
): CheckedProblem {
  const withDefinition = (spec: Model['spec']): Model => ({
    spec,
    definition: models.find(({ type }) => type === spec.type) as ModelType,
  });
  const model = study.model as Model['spec'] | Model['spec'][] | undefined;
  return { ...study, model: Array.isArray(model) ? model.map(withDefinition) : model && withDefinition(model) };
}

export function reliabilityKind(
  models: readonly ModelType[],
): StudyKind<ReturnType<typeof schemaFor>, ReliabilityStudyResult> {
  return {
    kind: 'reliability',
    schema: schemaFor(models),
    async prepare({ method: chosen = 'auto', ...study }, run) {
      const options = validate(
        methodSchema,
        typeof chosen === 'string' ? { name: chosen } : { name: 'auto', ...chosen },
        'method',
      );
      const prepared = await prepareProblem(problemOf(study, models), run);
      const method = anyMethods.find(({ name }) => name === options.name);
      if (!method) return () => evaluateAtMeans(prepared);
      const limitState = requireLimitState(prepared);
      return () =>
        runMethod(method, limitState, options as MethodOptions<v.ObjectEntries>) as Promise<ReliabilityStudyResult>;
    },
  };
}
