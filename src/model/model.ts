// A model turns numbers into named outputs and knows nothing of probability.
import * as v from 'valibot';
import type { Files } from '../base/files.js';
import { about, fields, type Quantity } from '../base/schema.js';
import type { Run } from '../engine/run.js';

/** Points to evaluate, one array per quantity. The arrays may be longer than `count`. */
export interface Batch {
  readonly count: number;
  /** Indexed by `Parameter.column`. Every value is finite. */
  readonly inputs: readonly Float64Array[];
  /** For the model to fill, in the order of its `outputs`. */
  readonly outputs: readonly Float64Array[];
  /** Says why one point has no answer, such as a sampled E ≤ 0. Its outputs become NaN; the others go on. */
  fail(point: number, reason: string): void;
}

/** A physical number of a model, which may vary from point to point. */
export interface Parameter {
  /** Its array in `Batch.inputs`, which equal formulas share; −1 for a constant. */
  readonly column: number;
  /** Its value at the means of the variables. */
  readonly nominal: number;
}

export function valueAt({ column, nominal }: Parameter, batch: Batch, point: number): number {
  return column < 0 ? nominal : batch.inputs[column][point];
}

/** What a model is given while it prepares. */
export interface ModelContext {
  readonly run: Run;
  /** Read files through this, so that workers and checkpoints get the same bytes. */
  readonly files: Files;
  /** The place of one of the model's fields, for an InputError. */
  place(...keys: (string | number)[]): string;
  /** Binds a number or a formula. The keys lead to its field, for messages. */
  parameter(value: Quantity, ...keys: (string | number)[]): Parameter;
}

/** A model that computes, prepared once and then evaluated many times. A point's outputs depend on that point alone. */
export interface NumericModel {
  readonly outputs: readonly string[];
  /** A rough cost on the WASM path, from the model's size and never from a clock. It guides batching and `auto`. */
  readonly secondsPerCall: number;
  /** The relative error of the outputs, if well above rounding. It sets the step of finite differences. */
  readonly noise?: number;
  /** True if it waits on other programs: it then gets whole batches, in the calling thread, and sets its own pace. */
  readonly external?: boolean;
  evaluate(batch: Batch): void | Promise<void>;
  /** Plain data about a batch of one point, beyond the outputs: a mesh, a history, a slip surface. */
  details?(batch: Batch): object | Promise<object>;
}

/** A model in closed form. Its formulas join the limit state's, so it samples inside WASM and has exact gradients. */
export interface ClosedFormModel {
  /** The names that its formulas use, each bound to the user's number or formula, under its field's name. */
  readonly inputs: Record<string, Quantity>;
  /** Steps, as in any formula: `a = x + y; b = a^2`. They see the inputs only. */
  readonly steps: string;
  /** The steps that later models and the limit state can see. */
  readonly outputs: readonly string[];
  /** Where a `holds` formula is false the outputs are NaN, with that reason. `{name}` in it shows an input or a step. */
  readonly requires?: readonly { holds: string; reason: string }[];
}

type ModelSchema = v.StrictObjectSchema<
  { type: v.GenericSchema<string> } & v.ObjectEntries,
  v.ErrorMessage<v.StrictObjectIssue> | undefined
>;

export interface ModelType<Schema extends ModelSchema = ModelSchema> {
  readonly type: string;
  /** A `fields` object with `type: v.literal(...)`. */
  readonly schema: Schema;
  prepare(
    spec: v.InferOutput<Schema>,
    context: ModelContext,
  ): NumericModel | ClosedFormModel | Promise<NumericModel | ClosedFormModel>;
}

/** A model for a problem's `model`, as made by `fe(...)`, `sdof(...)` and the like. */
export interface Model {
  /** The same model as a study file holds it. */
  readonly spec: { readonly type: string; readonly prefix?: string };
  /** @internal */
  readonly definition: ModelType;
}

/** The fields of a model, as its function takes them. */
export type ModelFields<Schema extends ModelSchema> = Omit<v.InferInput<Schema>, 'type'> & { prefix?: string };

const prefix = about(
  'Tells apart models with the same outputs: with "upper", safetyFactor becomes upper_safetyFactor.',
  v.string(),
);

/** A model's own fields, and those of every model. */
export function schemaOfModel({ schema }: ModelType): ModelSchema {
  return fields({ ...schema.entries, prefix: v.optional(prefix) });
}

export function createModel<Schema extends ModelSchema>(
  definition: ModelType<Schema>,
  spec: ModelFields<Schema>,
): Model {
  return { spec: { ...spec, type: definition.type }, definition };
}
