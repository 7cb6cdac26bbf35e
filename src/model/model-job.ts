// Evaluating a numeric model, as a job. A worker prepares the model again from its spec and the files that it read.
import { placeOf, type Warning } from '../base/errors.js';
import { memoryFiles } from '../base/files.js';
import type { Job } from '../engine/job.js';
import { type Columns, newColumns } from '../engine/machine.js';
import type { Run } from '../engine/run.js';
import type { Batch, ModelType, NumericModel, Parameter } from './model.js';

export interface ModelSetup {
  spec: { type: string };
  place: string;
  /** What each of its formulas was bound to. */
  parameters: [formula: string, parameter: Parameter][];
  files: [path: string, bytes: Uint8Array][];
}

export interface ModelInput {
  count: number;
  inputs: Columns;
  /** Asks for the model's details too, of a single point. */
  detailed?: boolean;
}

export interface ModelOutput {
  outputs: Columns;
  failures: [point: number, reason: string][];
  warnings: Warning[];
  details?: object;
}

export const MODEL_JOB = 'model';

function createBatch(
  model: NumericModel,
  { count, inputs }: ModelInput,
  failures: ModelOutput['failures'] = [],
): Batch {
  return {
    count,
    inputs,
    outputs: newColumns(model.outputs.length, count),
    fail: (point, reason) => failures.push([point, reason]),
  };
}

export async function evaluateModel(model: NumericModel, input: ModelInput, run: Run): Promise<ModelOutput> {
  const failures: ModelOutput['failures'] = [];
  const batch = createBatch(model, input, failures);
  const earlierWarnings = run.warnings.length;
  await model.evaluate(batch);
  for (const [point] of failures) for (const column of batch.outputs) column[point] = Number.NaN;
  const details =
    input.detailed && failures.length === 0 ? await model.details?.(createBatch(model, input)) : undefined;
  // Warnings travel with the outputs, so that they reach the result from a worker or a checkpoint too.
  return { outputs: batch.outputs, failures, warnings: run.warnings.splice(earlierWarnings), details };
}

export function modelJob(types: readonly ModelType[]): Job<ModelSetup, ModelInput, ModelOutput> {
  return {
    name: MODEL_JOB,
    async open({ spec, place, parameters, files }, run) {
      const bound = new Map(parameters);
      const definition = types.find(({ type }) => type === spec.type) as ModelType;
      const model = await definition.prepare(spec, {
        run,
        files: memoryFiles(Object.fromEntries(files)),
        place: (...keys) => placeOf(place, ...keys),
        parameter: (value) =>
          typeof value === 'number' ? { column: -1, nominal: value } : (bound.get(value) as Parameter),
      });
      return (input) => evaluateModel(model as NumericModel, input, run);
    },
  };
}
