// The building blocks of every input format. One schema validates, gives the TypeScript type and gives the JSON Schema.
import * as v from 'valibot';
import { formatCount } from './format.js';
import { suggest } from './suggest.js';

export const finite = v.pipe(v.number(), v.finite());
export const positive = v.pipe(v.number(), v.finite(), v.gtValue(0));
export const nonNegative = v.pipe(v.number(), v.finite(), v.minValue(0));

export function between(low: number, high: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.minValue(low), v.maxValue(high));
}

export function whole(low = 0, high = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(low), v.maxValue(high));
}

/** A physical number in a model: a constant, or a formula of the variables. */
export type Quantity = number | string;
export const quantity: v.GenericSchema<Quantity> = v.union([finite, v.string()], 'expected a number or a formula');

/** An object with just these fields. An unknown one suggests the nearest. */
export function fields<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue: v.StrictObjectIssue) =>
    issue.expected === 'never' ? `unknown field; ${suggest(String(issue.input), Object.keys(entries))}` : issue.message,
  );
}

/** Adds the text that an editor shows for a field. */
export function about<Schema extends v.GenericSchema>(description: string, schema: Schema): Schema {
  return v.pipe(schema, v.description(description)) as unknown as Schema;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * An object whose keys are names that the user chose. `v.record` would drop `constructor` and `__proto__` without a
 * word, so the entries are checked as a Map. Read the result with `Object.entries` or `Object.hasOwn`.
 */
export function named<Item extends v.GenericSchema>(
  item: Item,
  most = 10_000,
): v.GenericSchema<Record<string, v.InferInput<Item>>, Record<string, v.InferOutput<Item>>> {
  const checked = v.pipe(
    v.custom<Record<string, unknown>>(isObject, 'expected an object of names and their values'),
    v.transform((object) => new Map(Object.entries(object))),
    v.maxSize(most, (issue) => `has ${issue.received} entries; the limit is ${formatCount(most)}`),
    v.map(v.string(), item),
    v.transform((entries) => Object.fromEntries(entries)),
  );
  // It keeps the look of a record, from which the JSON Schema is made.
  return { ...v.record(v.string(), item), '~run': checked['~run'] } as never;
}
