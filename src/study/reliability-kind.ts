// The default kind of study: variables, models, a limit state and a method.
import * as v from 'valibot';
import { about, fields } from '../base/schema.js';
import { validate } from '../base/validate.js';
import type { StudyKind } from '../model/catalog.js';
import { type Model, type ModelType, schemaOfModel } from '../model/model.js';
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
import { problemFields } from '../reliability/problem.js';

export type ReliabilityStudyResult = ResultOf<(typeof methods)[number]> | EvaluateResult;

const anyMethods: readonly Method[] = methods;
const choices = [{ name: 'evaluate', options: {} }, ...anyMethods];
const methodSchema = v.variant(
  'name',
  choices.map(({ name, options }) => fields({ name: v.literal(name), ...options, seed: seedField })),
);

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
    method: v.optional(v.union([v.picklist(choices.map(({ name }) => name)), methodSchema])),
  });
}

export function reliabilityKind(
  models: readonly ModelType[],
): StudyKind<ReturnType<typeof schemaFor>, ReliabilityStudyResult> {
  const withDefinition = (spec: unknown): Model => ({
    spec: spec as Model['spec'],
    definition: models.find(({ type }) => type === (spec as Model['spec']).type) as ModelType,
  });
  return {
    kind: 'reliability',
    schema: schemaFor(models),
    async prepare({ model, method: chosen = 'auto', ...problem }, run) {
      const options = validate(methodSchema, typeof chosen === 'string' ? { name: chosen } : chosen, 'method');
      const prepared = await prepareProblem(
        {
          ...problem,
          model: Array.isArray(model) ? model.map(withDefinition) : model ? withDefinition(model) : undefined,
        },
        run,
      );
      const method = anyMethods.find(({ name }) => name === options.name);
      if (!method) return () => evaluateAtMeans(prepared);
      const limitState = requireLimitState(prepared);
      return () =>
        runMethod(method, limitState, options as MethodOptions<v.ObjectEntries>) as Promise<ReliabilityStudyResult>;
    },
  };
}
