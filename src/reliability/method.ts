// What a reliability method is, and the one way in which all of them are run.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { about, fields, whole } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { Model } from '../model/model.js';
import type { LimitState } from './limit-state.js';
import { type PreparedProblem, prepareProblem } from './prepare.js';
import { type Problem, problemSchema, type Variables, withPlainVariables } from './problem.js';
import { type Estimate, performanceLevel, type ResultFrame } from './result.js';

/** Every method takes a seed, so that one set of options serves them all. */
export const seedField = v.optional(about('The same seed gives the same result.', whole()), 1);

export type MethodOptions<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>> & {
  seed: number;
};

export interface Method<
  Name extends string = string,
  Entries extends v.ObjectEntries = v.ObjectEntries,
  Found extends Estimate = Estimate,
> {
  name: Name;
  /** The schemas of its own options. */
  options: Entries;
  estimate(limitState: LimitState, options: MethodOptions<Entries>): Promise<Found>;
}

export type ResultOf<M> = M extends Method<infer Name, infer _, infer Found> ? Found & ResultFrame<Name> : never;

/** The options of a method's function: its own, the seed, and those of every analysis. */
export type OptionsOf<M extends { options: v.ObjectEntries }> = v.InferInput<
  v.ObjectSchema<M['options'], undefined>
> & { seed?: number } & RunOptions;

/** A method's function. The generics give a limit-state function the names of the variables. */
export type Analysis<Options, Result> = <
  Names extends Variables,
  Models extends Model | readonly Model[] | undefined = undefined,
>(
  problem: Problem<Names, Models>,
  options?: Options,
) => Promise<Result>;

export function requireLimitState({ pipeline, limitState }: PreparedProblem): LimitState {
  if (!limitState) throw new InputError('limitState', 'is missing; only the method "evaluate" runs without one');
  if (pipeline.x.length === 0)
    throw new InputError('variables', 'has no random variable; only the method "evaluate" runs without one');
  return limitState;
}

export async function runMethod<Name extends string, Entries extends v.ObjectEntries, Found extends Estimate>(
  method: Method<Name, Entries, Found>,
  limitState: LimitState,
  options: MethodOptions<Entries>,
): Promise<Found & ResultFrame<Name>> {
  const found = await method.estimate(limitState, options);
  const models = limitState.pipeline.stages.filter(({ type }) => type !== null);
  return {
    kind: 'reliability',
    method: method.name,
    ...found,
    calls: limitState.calls,
    ...(models.length > 0 && { modelRuns: Math.max(...models.map(({ runner }) => runner.runs)) }),
    performanceLevel: performanceLevel(found),
    engine: limitState.run.engine,
    warnings: limitState.run.warnings,
  };
}

/** Checks what a caller gave, prepares the problem, and runs `work` on it. */
export async function withProblem<Entries extends v.ObjectEntries, Result>(
  problem: unknown,
  entries: Entries,
  options: unknown,
  work: (prepared: PreparedProblem, options: MethodOptions<Entries>) => Promise<Result>,
): Promise<Result> {
  const checked = validate(problemSchema, withPlainVariables(problem));
  const settings = validate(fields({ ...entries, seed: seedField, ...runOptionFields }), options ?? {}, 'options');
  return withRun(settings as RunOptions, async (run) =>
    work(await prepareProblem(checked, run), settings as MethodOptions<Entries>),
  );
}

export function analyse<Name extends string, Entries extends v.ObjectEntries, Found extends Estimate>(
  method: Method<Name, Entries, Found>,
  problem: unknown,
  options: unknown,
): Promise<Found & ResultFrame<Name>> {
  return withProblem(problem, method.options, options, (prepared, settings) =>
    runMethod(method, requireLimitState(prepared), settings),
  );
}
