// What the slope models share: their fields' ranges, and one check of units.
import * as v from 'valibot';
import { formatNumber } from '../base/format.js';
import { about, between, nonNegative, positive, type Quantity } from '../base/schema.js';
import type { Run } from '../engine/run.js';

/** A formula, or a number that must pass `number`. */
export function quantityOf(number: v.GenericSchema<number>): v.GenericSchema<Quantity> {
  return v.union([number, v.string()], 'expected a number or a formula');
}

export const positiveQuantity = quantityOf(positive);
export const nonNegativeQuantity = quantityOf(nonNegative);
export const frictionDegrees = v.pipe(v.number(), v.minValue(0), v.ltValue(90));
export const frictionAngle = about('In degrees.', quantityOf(frictionDegrees));
export const gsi = about('Geological strength index, 0 to 100.', quantityOf(between(0, 100)));
export const disturbance = about('D, from 0 (undisturbed) to 1.', quantityOf(between(0, 1)));
export const ucs = about('Uniaxial compressive strength of the intact rock, σci.', positiveQuantity);
export const mi = about('The Hoek–Brown constant of the intact rock.', positiveQuantity);

export const WATER_UNIT_WEIGHT = 9.81;
export const waterUnitWeight = v.optional(about(`${WATER_UNIT_WEIGHT} (kN/m³) by default.`, positiveQuantity));

/** The default unit weight of water is in kN/m³, and ground weighs one to four times as much. */
export function checkWaterUnits(unitWeight: number, run: Run): void {
  if (unitWeight >= WATER_UNIT_WEIGHT && unitWeight <= 4 * WATER_UNIT_WEIGHT) return;
  const advice = `Water weighs ${WATER_UNIT_WEIGHT} by default, in kN/m³: set waterUnitWeight in your units.`;
  run.warn('water-units', `A unit weight of ${unitWeight} does not look like kN/m³. ${advice}`);
}

/** Rock strength is quoted in MPa, and weights in kN/m³. Mixed, they make intact rock too weak to bear its own slope. */
export function checkStrengthUnits(ucs: number, overburden: number, run: Run): void {
  if (ucs >= overburden / 2) return;
  const found = `A ucs of ${formatNumber(ucs)} is far under the slope's unit weight times its height, ${formatNumber(overburden)}`;
  run.warn('strength-units', `${found}. With kN and m, give it in kPa, not MPa.`);
}
