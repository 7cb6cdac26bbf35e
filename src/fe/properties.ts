// The physical numbers of a structure, each with the range in which it makes sense.
import { AnalysisError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { Parameter } from '../model/model.js';

/** Gives the value that a parameter has in the sample at hand. */
export type Read = (parameter: Parameter) => number;

export const atMeans: Read = ({ nominal }) => nominal;

/** One sample's numbers make no sound structure. At the means, that is a fault of the input. */
export class UnsoundStructure extends AnalysisError {
  readonly place: string;
  readonly reason: string;

  constructor(place: string, reason: string) {
    super(place ? `${place}: ${reason}` : reason);
    this.place = place;
    this.reason = reason;
  }
}

/** A value is sound if `above < value < below`. */
export interface Range {
  above: number;
  below: number;
  wording: string;
}

export const ANY: Range = { above: -Infinity, below: Infinity, wording: 'finite' };
export const POSITIVE: Range = { above: 0, below: Infinity, wording: 'more than 0' };
export const NOT_NEGATIVE: Range = { above: -Number.MIN_VALUE, below: Infinity, wording: 'at least 0' };
export const POISSON: Range = { above: -1, below: 0.5, wording: 'between -1 and 0.5, and equal to neither' };
export const ANGLE: Range = { above: -Number.MIN_VALUE, below: 90, wording: 'at least 0 and less than 90' };
export const FRACTION: Range = { above: -Number.MIN_VALUE, below: 1 + Number.EPSILON, wording: 'from 0 to 1' };

export interface Property {
  parameter: Parameter;
  range: Range;
  place: string;
  /** What a message calls it, such as `E of the truss elements`. */
  label: string;
}

export function readProperty({ parameter, range, place, label }: Property, read: Read): number {
  const value = read(parameter);
  if (value > range.above && value < range.below) return value;
  throw new UnsoundStructure(place, `${label} is ${formatNumber(value, 6)}; it must be ${range.wording}`);
}
