import type { Warning } from '../../base/errors.js';

/** Standard gravity, in m/s². */
export const GRAVITY = 9.80665;
export const MOST_SAMPLES = 5_000_000;

export const recordFormats = [
  'peer',
  'esm',
  'turkish',
  'italian',
  'knet',
  'csmip',
  'cosmos',
  'smc',
  'columns',
  'inline',
  'synthetic',
] as const;
export type RecordFormat = (typeof recordFormats)[number];

/** One component of ground acceleration, evenly sampled. */
export interface GroundMotion {
  name: string;
  format: RecordFormat;
  /** Seconds between samples. */
  dt: number;
  /** In m/s². */
  accelerations: Float64Array;
  /** The channel that was read, and the labels of all those in the file. */
  channel: number;
  channels: string[];
  warnings: Warning[];
}

export function peakOf(values: ArrayLike<number>): number {
  let peak = 0;
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > peak) peak = Math.abs(values[i]);
  return peak;
}

export function scaled(values: ArrayLike<number>, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = values[i] * factor;
  return result;
}

export function withoutMean(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return values.map((value) => value - mean);
}
