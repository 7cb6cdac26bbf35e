// What a reliability analysis is given, from code or from a study file.
import * as v from 'valibot';
import { about, between, fields, finite, isObject, named, positive, whole } from '../base/schema.js';
import type { Model } from '../model/model.js';
import type { Distribution } from '../probability/distribution.js';
import { type DistributionSpec, distributionSchema } from '../probability/families.js';
import type { Correlation } from '../probability/nataf.js';

/** A bare number is a constant. */
export type Variables = Record<string, Distribution | DistributionSpec | number>;

/** What a limit state is called with: the variables and, if there is a model, its outputs. */
type Named<Names extends Variables, Models, Value> = { [Name in keyof Names]: Value } & ([Models] extends [undefined]
  ? unknown
  : Record<string, Value>);

export type PointFunction<Values> = (values: Values) => number | Promise<number>;

interface Hints {
  /** A rough cost, from which `auto` chooses its methods. */
  secondsPerCall?: number;
  /** The relative error of the values, if well above rounding. It sets the step of finite differences. */
  noise?: number;
}

/** g, which fails at or below zero: a formula, a function of one point (async or not), or one of whole arrays. */
export type LimitStateSpec<Names extends Variables = Variables, Models = Model> =
  | string
  | PointFunction<Named<Names, Models, number>>
  | (Hints & {
      point: PointFunction<Named<Names, Models, number>> /** How many async calls may wait at once. */;
      concurrency?: number;
    })
  | (Hints & {
      batch: (
        values: Named<Names, Models, Float64Array>,
        count: number,
      ) => ArrayLike<number> | Promise<ArrayLike<number>>;
    });

/** A series system fails when any limit state does, a parallel one when all do, and cut sets when all of any one set do. */
export type System = 'series' | 'parallel' | { cutSets: readonly (readonly string[])[] };

export interface Problem<
  Names extends Variables = Variables,
  Models extends Model | readonly Model[] | undefined = Model | readonly Model[],
> {
  variables?: Names;
  /** Pearson's coefficients, between the physical variables. */
  correlation?: Correlation | readonly (readonly (string | number)[])[];
  /** In a list, later models see the outputs of earlier ones. */
  model?: Models;
  limitState?: LimitStateSpec<NoInfer<Names>, NoInfer<Models>>;
  /** In place of `limitState`: several, by name. */
  limitStates?: Record<string, LimitStateSpec<NoInfer<Names>, NoInfer<Models>>>;
  /** How `limitStates` combine; `series` by default. */
  system?: System;
}

export const MOST_VARIABLES = 2000;
const MOST_LIMIT_STATES = 1000;

const variable = v.union([finite, distributionSchema], 'expected a number, or a distribution with a "type"');
const names = v.pipe(v.array(v.string()), v.minLength(1));

/** The fields that code and study files share, given the form that a limit state may take. */
export function problemFields<Spec extends v.GenericSchema>(limitState: Spec) {
  return {
    variables: v.optional(
      about('Distributions by name. A bare number is a constant.', named(variable, MOST_VARIABLES)),
    ),
    correlation: v.optional(
      about(
        "[name, name, Pearson's coefficient] for each correlated pair.",
        v.array(v.strictTuple([v.string(), v.string(), between(-1, 1)])),
      ),
    ),
    limitState: v.optional(about('g, which fails at or below zero.', limitState)),
    limitStates: v.optional(about('Several limit states, by name.', named(limitState, MOST_LIMIT_STATES))),
    system: v.optional(
      v.union([v.picklist(['series', 'parallel']), fields({ cutSets: v.pipe(v.array(names), v.minLength(1)) })]),
    ),
  };
}

const hints = { secondsPerCall: v.optional(positive), noise: v.optional(between(0, 0.1)) };
const anyLimitState = v.union(
  [
    v.string(),
    v.function(),
    fields({
      point: v.optional(v.function()),
      batch: v.optional(v.function()),
      concurrency: v.optional(whole(1, 1024)),
      ...hints,
    }),
  ],
  'expected a formula, a function, or an object with a `point` or `batch` function',
);
const madeModel = v.custom<Model>(
  (value) => isObject(value) && isObject(value.definition),
  'expected a model made by one of the model functions, such as fe(…)',
);

export const problemSchema = fields({
  ...problemFields(anyLimitState),
  model: v.optional(v.union([v.array(madeModel), madeModel])),
});

export type CheckedProblem = v.InferOutput<typeof problemSchema>;

/** Replaces each `Distribution` among the variables by its spec, ready for validation. */
export function withPlainVariables(problem: unknown): unknown {
  if (!isObject(problem) || !isObject(problem.variables)) return problem;
  const plain = (value: unknown): unknown => (isObject(value) && typeof value.cdf === 'function' ? value.spec : value);
  return {
    ...problem,
    variables: Object.fromEntries(Object.entries(problem.variables).map(([name, value]) => [name, plain(value)])),
  };
}
