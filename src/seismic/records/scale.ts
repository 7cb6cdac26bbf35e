import { InputError } from '../../base/errors.js';
import { finite } from '../../base/schema.js';
import { validate } from '../../base/validate.js';
import { type GroundMotion, peakOf, scaled } from './ground-motion.js';

/** A copy of the record, multiplied by `factor`. */
export function scaleRecord(record: GroundMotion, factor: number): GroundMotion {
  const accelerations = scaled(record.accelerations, validate(finite, factor, 'factor'));
  if (!Number.isFinite(peakOf(accelerations))) throw new InputError(record.name, 'its scaled accelerations overflow');
  return { ...record, accelerations };
}
