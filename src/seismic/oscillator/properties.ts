// The fields that describe a spring, and their way into a row of kernel inputs. Studies give numbers; a model, formulas.
import * as v from 'valibot';
import { Collapse, Input, Rule } from '../../../assembly/seismic/layout.js';
import { InputError, placeOf } from '../../base/errors.js';
import { about, fields, finite, type Quantity, whole } from '../../base/schema.js';

const MODES = ['strength', 'postCap', 'unloading', 'reloading'] as const;
export const SHORTEST_PERIOD = 0.001;
export const LONGEST_PERIOD = 1000;

export function hysteresisSchema<Value extends Quantity>(value: v.GenericSchema<Value>) {
  const one = v.optional(value);
  const perMode = v.union([value, fields({ strength: one, postCap: one, unloading: one, reloading: one })]);
  const cap = fields({
    ductility: about('Where the falling line starts, over the yield displacement.', value),
    slope: about('Its slope over the initial stiffness: negative.', value),
    residual: v.optional(about('The least strength, over the initial yield force; 0 by default.', value)),
  });
  return v.variant('type', [
    fields({ type: v.literal('elastic') }),
    fields({ type: v.literal('bilinear') }),
    fields({
      type: v.literal('peak-oriented'),
      gamma: v.optional(about("Energy capacity over fy·uy, for all modes or each. OpenSees' Lambda is γ·uy.", perMode)),
      exponent: v.optional(about('The exponent c of deterioration, for all modes or each; 1 by default.', perMode)),
      cap: v.optional(cap),
    }),
  ]);
}
export const constantHysteresis = hysteresisSchema(finite);
type Hysteresis = v.InferOutput<ReturnType<typeof hysteresisSchema<Quantity>>>;

export const HARDENING = 'The stiffness after yield over the initial one.';

export const integrationFields = {
  newmark: v.optional(v.picklist(['average-acceleration', 'linear-acceleration']), 'average-acceleration'),
  refinement: v.optional(about('Divides the automatic time step, as a check of convergence.', whole(1, 1000)), 1),
};
export interface Integration {
  newmark: 'average-acceleration' | 'linear-acceleration';
  refinement: number;
}

export const RULES = { elastic: Rule.Elastic, bilinear: Rule.Bilinear, 'peak-oriented': Rule.PeakOriented };

export type CollapseCause = 'energy-spent' | 'strength-lost' | 'stiffness-lost';
const CAUSES: Record<number, CollapseCause> = {
  [Collapse.EnergySpent]: 'energy-spent',
  [Collapse.StrengthLost]: 'strength-lost',
  [Collapse.StiffnessLost]: 'stiffness-lost',
};
export const causeOf = (code: number): CollapseCause => CAUSES[code];

/** One kernel input, and the field that gives it. */
export interface Property {
  slot: Input;
  value: Quantity;
  keys: string[];
}

export function propertiesOf(hysteresis: Hysteresis, hardening: Quantity = 0): Property[] {
  const properties: Property[] = [{ slot: Input.Hardening, value: hardening, keys: ['hardening'] }];
  if (hysteresis.type !== 'peak-oriented') return properties;
  const add = (slot: Input, value: Quantity | undefined, ...keys: string[]) => {
    if (value !== undefined) properties.push({ slot, value, keys: ['hysteresis', ...keys] });
  };
  add(Input.CapDuctility, hysteresis.cap?.ductility, 'cap', 'ductility');
  add(Input.CapSlope, hysteresis.cap?.slope, 'cap', 'slope');
  add(Input.Residual, hysteresis.cap?.residual, 'cap', 'residual');
  for (const [field, firstSlot] of [
    ['gamma', Input.StrengthGamma],
    ['exponent', Input.StrengthExponent],
  ] as const) {
    const given = hysteresis[field];
    for (const [i, mode] of MODES.entries()) {
      if (typeof given === 'object') add(firstSlot + i, given[mode], field, mode);
      else add(firstSlot + i, given, field);
    }
  }
  return properties;
}

/** A row of inputs with no cap and no deterioration. */
export function plainRow(): Float64Array {
  const row = new Float64Array(Input.Count).fill(1);
  row.fill(Number.POSITIVE_INFINITY, Input.StrengthGamma, Input.StrengthExponent);
  row[Input.CapDuctility] = Number.POSITIVE_INFINITY;
  row[Input.CapSlope] = -1;
  row[Input.Residual] = 0;
  row[Input.Hardening] = 0;
  return row;
}

/** What the input in that slot should be, if it is not. */
export function expectationOf(row: Float64Array, slot: Input): string | undefined {
  const value = row[slot];
  const unless = (holds: boolean, expectation: string) => (holds ? undefined : expectation);
  switch (slot) {
    case Input.Scale:
      return unless(Math.abs(value) <= 1e12, 'a size of at most 1e12');
    case Input.DampingRatio:
      return unless(value >= 0 && value < 1, 'a ratio from 0 to below 1, such as 0.05');
    case Input.Hardening:
      return unless(value > -1 && value < 1, 'a ratio between -1 and 1, such as 0.03');
    case Input.CapDuctility:
      return unless(value >= 1, 'at least 1');
    case Input.CapSlope:
      return unless(
        value < 0 && value < row[Input.Hardening] && value >= -10,
        'a negative ratio, from -10 to below the hardening',
      );
    case Input.Residual:
      return unless(value >= 0 && value <= 1, 'a ratio from 0 to 1');
    default:
      return unless(value > 0, 'more than 0');
  }
}

/** The row of properties that are all numbers. `place` leads to their fields. */
export function constantRow(properties: Property[], place = ''): Float64Array {
  const row = plainRow();
  for (const { slot, value } of properties) row[slot] = Number(value);
  for (const { slot, value, keys } of properties) {
    const expected = expectationOf(row, slot);
    if (expected) throw new InputError(placeOf(place, ...keys), `expected ${expected}, found ${value}`);
  }
  return row;
}

export const stiffnessOf = (period: number): number => ((2 * Math.PI) / period) ** 2;
export const periodOf = (stiffness: number): number => (2 * Math.PI) / Math.sqrt(stiffness);
export const dampingSchema = v.pipe(v.number(), v.minValue(0), v.ltValue(1, 'expected a ratio below 1, such as 0.05'));
