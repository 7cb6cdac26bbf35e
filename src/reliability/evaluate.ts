// One run at the means.
import { AnalysisError, type Warning } from '../base/errors.js';
import type { Engine } from '../engine/kernel.js';
import { pointOf } from '../engine/machine.js';
import type { RunOptions } from '../engine/run.js';
import { type Analysis, withProblem } from './method.js';
import type { Pipeline } from './pipeline.js';
import type { PreparedProblem } from './prepare.js';

export interface EvaluateResult {
  kind: 'reliability';
  method: 'evaluate';
  outputs: Record<string, number>;
  g?: number;
  /** For `limitStates`: each one's g. */
  limitStates?: Record<string, number>;
  /** What models know beyond their outputs, such as a mesh or a history: one entry for each that has any. */
  details?: ({ type: string } & Record<string, unknown>)[];
  calls: number;
  converged: true;
  engine: Engine;
  warnings: Warning[];
}

/** The details of each model at the means. */
export async function detailsAtMeans(pipeline: Pipeline): Promise<NonNullable<EvaluateResult['details']>> {
  return (await evaluateAtMeans({ pipeline, limitState: null })).details ?? [];
}

export async function evaluateAtMeans({ pipeline, limitState }: PreparedProblem): Promise<EvaluateResult> {
  const { outputNames, scope, run } = pipeline;
  const componentNames = limitState?.system?.names ?? [];
  const labels = [...outputNames, ...componentNames, 'the limit state'];
  const terms = [...scope.outputs.values(), ...(limitState?.system?.terms ?? []), limitState?.term ?? 0];
  const models = pipeline.stages.filter(({ type }) => type !== null);
  for (const { runner } of models) runner.detailed = true;
  const { columns, errorAt } = await pipeline.evaluator(terms, models).evaluate(pipeline.centre, 1);
  for (const { runner } of models) runner.detailed = false;
  const values = pointOf(columns, 0).map((value) => value + 0);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0)
    throw Number.isNaN(values[bad])
      ? errorAt(0, labels[bad])
      : new AnalysisError(`${labels[bad]} is ${values[bad]} at the means`);
  const byName = (names: string[], start: number) =>
    Object.fromEntries(names.map((name, i) => [name, values[start + i]]));
  const details = models.flatMap(({ type, runner }) =>
    runner.details ? [{ ...runner.details, type: type as string }] : [],
  );
  return {
    kind: 'reliability',
    method: 'evaluate',
    outputs: byName(outputNames, 0),
    ...(limitState && { g: values.at(-1) }),
    ...(limitState?.system && { limitStates: byName(componentNames, outputNames.length) }),
    ...(details.length > 0 && { details }),
    calls: 1,
    converged: true,
    engine: run.engine,
    warnings: run.warnings,
  };
}

/** Runs the models once, at the means of the variables. */
export const evaluate: Analysis<RunOptions, EvaluateResult> = (problem, options) =>
  withProblem(problem, {}, options, evaluateAtMeans);
