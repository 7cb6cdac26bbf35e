// Synthetic ground motion: white noise through the Kanai–Tajimi ground filter, shaped in time by the envelope of
// Saragoni and Hart (1974), then through Clough and Penzien's high-pass filter so that the ground comes to rest.
import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { formatCount } from '../../base/format.js';
import { about, between, fields, positive, whole } from '../../base/schema.js';
import { validate } from '../../base/validate.js';
import { type GroundMotion, MOST_SAMPLES, peakOf, scaled } from './ground-motion.js';

export const syntheticFields = {
  seed: v.optional(about('The same seed gives the same motion.', whole()), 1),
  pga: v.optional(about('Peak ground acceleration, in m/s².', positive), 3),
  duration: v.optional(about('In seconds.', between(1, 1000)), 30),
  dt: v.optional(about('Seconds between samples.', between(1e-4, 0.05)), 0.01),
  frequency: v.optional(
    about("The ground's dominant frequency, in Hz: about 2.5 for firm soil.", between(0.2, 20)),
    2.5,
  ),
  damping: v.optional(about("The ground filter's damping ratio: higher gives a broader band.", between(0.05, 1)), 0.6),
};
export const syntheticSchema = fields(syntheticFields);
export type SyntheticOptions = v.InferInput<typeof syntheticSchema>;
export type SyntheticSpec = v.InferOutput<typeof syntheticSchema>;

const PEAK_AT = 0.2;
const LEFT_AT_END = 0.02;
const HIGH_PASS = { frequency: 0.15, damping: 0.8 };

/** MurmurHash3's finaliser. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** Apart from the sampling generator, so that a seed names the same motion however that one is tuned. */
function whiteNoise(samples: number, seed: number, index: number): Float64Array {
  const key = scramble(scramble(scramble(seed + 0x9e3779b9) ^ Math.floor(seed / 2 ** 32)) + index);
  const uniform = (counter: number) => (scramble(scramble(counter + 1) ^ key) + 0.5) / 2 ** 32;
  const boxMuller = (i: number) =>
    Math.sqrt(-2 * Math.log(uniform(2 * i))) * Math.cos(2 * Math.PI * uniform(2 * i + 1));
  return Float64Array.from({ length: samples }, (_, i) => boxMuller(i));
}

/** Rises to 1 at `PEAK_AT` of the duration and falls to `LEFT_AT_END`. */
function envelope(fraction: number): number {
  const power = Math.log(LEFT_AT_END) / (1 - 1 / PEAK_AT - Math.log(PEAK_AT));
  return ((fraction / PEAK_AT) * Math.exp(1 - fraction / PEAK_AT)) ** power;
}

/** The acceleration x″ of x″ + 2ζωx′ + ω²x = load, by the trapezoidal rule. */
function filtered(load: Float64Array, dt: number, frequency: number, damping: number): Float64Array {
  const omega = 2 * Math.PI * frequency;
  const [viscosity, stiffness] = [2 * damping * omega, omega * omega];
  let [x, velocity, acceleration] = [0, 0, 0];
  return load.map((force) => {
    x += dt * velocity + (dt * dt * acceleration) / 4;
    velocity += (dt * acceleration) / 2;
    acceleration =
      (force - viscosity * velocity - stiffness * x) / (1 + (viscosity * dt) / 2 + (stiffness * dt * dt) / 4);
    x += (dt * dt * acceleration) / 4;
    velocity += (dt * acceleration) / 2;
    return acceleration;
  });
}

export function generateMotion(spec: SyntheticSpec, index = 0): GroundMotion {
  const { seed, pga, duration, dt, frequency, damping } = spec;
  const samples = Math.round(duration / dt) + 1;
  if (samples > MOST_SAMPLES) {
    throw new InputError('synthetic', `has ${formatCount(samples)} samples; the limit is ${formatCount(MOST_SAMPLES)}`);
  }
  const bedrock = whiteNoise(samples, seed, index);
  const relative = filtered(bedrock, dt, frequency, damping);
  const surface = bedrock.map((value, i) => (value - relative[i]) * envelope(i / (samples - 1)));
  const motion = filtered(surface, dt, HIGH_PASS.frequency, HIGH_PASS.damping);
  const message = 'Synthetic ground motion was used: filtered noise, not a recorded earthquake.';
  return {
    name: `synthetic ${seed}-${index}`,
    format: 'synthetic',
    dt,
    accelerations: scaled(motion, pga / peakOf(motion)),
    channel: 0,
    channels: [''],
    warnings: [{ code: 'synthetic-motion', message }],
  };
}

/** A seeded artificial ground motion, labelled as synthetic wherever it is used. */
export function syntheticRecord(options: SyntheticOptions = {}): GroundMotion {
  return generateMotion(validate(syntheticSchema, options, 'options'));
}
