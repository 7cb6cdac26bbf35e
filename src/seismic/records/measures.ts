// Intensity measures that need no oscillator. Acceleration is linear between samples and the ground starts at rest.
import { GRAVITY, type GroundMotion, peakOf, type RecordFormat } from './ground-motion.js';

/** A record as results show it, in metres and seconds. */
export interface RecordDescription {
  name: string;
  format: RecordFormat;
  synthetic: boolean;
  channel: number;
  channelLabel: string;
  samples: number;
  dt: number;
  duration: number;
  pga: number;
  /** With no baseline correction, so these two drift for an unprocessed record. */
  pgv: number;
  pgd: number;
  ariasIntensity: number;
  cumulativeAbsoluteVelocity: number;
  /** From 5% to 95% of the Arias intensity. */
  significantDuration: number;
}

export function describeRecord(record: GroundMotion): RecordDescription {
  const { accelerations, dt, name, format, channel } = record;
  const squares = new Float64Array(accelerations.length);
  let velocity = 0;
  let displacement = 0;
  let pgv = 0;
  let pgd = 0;
  let absolute = 0;
  for (let i = 1; i < accelerations.length; i++) {
    const from = accelerations[i - 1];
    const to = accelerations[i];
    displacement += dt * velocity + (dt * dt * (2 * from + to)) / 6;
    velocity += (dt * (from + to)) / 2;
    if (Math.abs(velocity) > pgv) pgv = Math.abs(velocity);
    if (Math.abs(displacement) > pgd) pgd = Math.abs(displacement);
    // The trapezoidal rule on the samples, as these two are usually defined.
    absolute += (dt * (Math.abs(from) + Math.abs(to))) / 2;
    squares[i] = squares[i - 1] + (dt * (from * from + to * to)) / 2;
  }
  const total = squares[squares.length - 1];
  const timeAt = (share: number): number => {
    let i = 1;
    while (i < squares.length && squares[i] <= share * total) i++;
    return i === squares.length ? 0 : dt * (i - (squares[i] - share * total) / (squares[i] - squares[i - 1]));
  };
  return {
    name,
    format,
    synthetic: format === 'synthetic',
    channel,
    channelLabel: record.channels[channel] ?? '',
    samples: accelerations.length,
    dt,
    duration: dt * (accelerations.length - 1),
    pga: peakOf(accelerations),
    pgv,
    pgd,
    ariasIntensity: (Math.PI / (2 * GRAVITY)) * total,
    cumulativeAbsoluteVelocity: absolute,
    significantDuration: timeAt(0.95) - timeAt(0.05),
  };
}
