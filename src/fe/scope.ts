// One entry of a model, such as `loads[2]`: it binds the entry's numbers and words its faults.
import { InputError } from '../base/errors.js';
import type { Quantity } from '../base/schema.js';
import type { ModelContext } from '../model/model.js';
import { ANY, type Property, type Range } from './properties.js';

type Key = string | number;

export class Scope {
  private readonly context: ModelContext;
  private readonly keys: Key[];
  private readonly owner: string;

  /** `owner` follows a field's name in messages. */
  constructor(context: ModelContext, keys: Key[], owner = '') {
    this.context = context;
    this.keys = keys;
    this.owner = owner;
  }

  place(...keys: Key[]): string {
    return this.context.place(...this.keys, ...keys);
  }

  within(...keys: Key[]): Scope {
    return new Scope(this.context, [...this.keys, ...keys], this.owner);
  }

  error(reason: string, ...keys: Key[]): InputError {
    return new InputError(this.place(...keys), reason);
  }

  warn(code: string, message: string): void {
    this.context.run.warn(code, `${this.place()}: ${message}`);
  }

  bind(value: Quantity, field: Key, range: Range = ANY): Property {
    const parameter = this.context.parameter(value, ...this.keys, field);
    const name = typeof field === 'string' ? field : 'the value';
    return { parameter, range, place: this.place(field), label: this.owner ? `${name} of ${this.owner}` : name };
  }

  /** The one of these fields that the entry has. */
  choose<Field extends string>(entry: Partial<Record<Field, unknown>>, choices: readonly Field[]): Field {
    const given = choices.filter((field) => entry[field] !== undefined);
    if (given.length === 1) return given[0];
    const quoted = (names: readonly string[]) => names.map((name) => `\`${name}\``);
    if (given.length === 0) throw this.error(`needs ${quoted(choices).join(' or ')}`);
    throw this.error(`has ${quoted(given).join(' and ')}; give one of them`);
  }
}
