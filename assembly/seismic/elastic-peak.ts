// The peak of an elastic oscillator, by the recurrence that is exact for a load linear between samples
// (Nigam and Jennings 1969).
import { Floats, toFloat, toInt } from '../runtime/arrays.js';

/** The most radians in a step. A cubic then finds a peak between steps to 1e-4. */
const LARGEST_ANGLE: f64 = 0.4;
const TERMS: i32 = 24;

/**
 * The displacement (or, with `ofVelocity`, velocity) after a step of unit length, from that start and linear load.
 * Its Taylor series has none of the closed form's cancellation at long periods.
 */
function afterStep(angle: f64, damping: f64, u: f64, v: f64, load: f64, loadRise: f64, ofVelocity: bool): f64 {
  let lower = u;
  let upper = v;
  let sum: f64 = 0;
  let factor: f64 = 1;
  for (let order = 0; order < TERMS; order++) {
    sum += factor * (ofVelocity ? upper : lower);
    const forcing: f64 = order === 0 ? load : order === 1 ? loadRise : 0;
    const next = forcing - 2 * damping * angle * upper - angle * angle * lower;
    lower = upper;
    upper = next;
    factor /= toFloat(order + 1);
  }
  return sum;
}

/** The size of the extreme of the cubic with these end values and slopes, which differ in sign. */
function peakWithin(u0: f64, v0: f64, u1: f64, v1: f64): f64 {
  const square = 3 * (u1 - u0) - 2 * v0 - v1;
  const cube = v0 + v1 - 2 * (u1 - u0);
  const root = Math.sqrt(Math.max(0, square * square - 3 * cube * v0));
  const t = v0 / ((v0 > 0 ? root : -root) - square);
  return t > 0 && t < 1 ? Math.abs(u0 + t * (v0 + t * (square + t * cube))) : 0;
}

export function elasticPeak(ground: Floats, samples: i32, dt: f64, omega: f64, damping: f64): f64 {
  const substeps = toInt(Math.ceil((omega * dt) / LARGEST_ANGLE));
  const share = 1 / toFloat(substeps);
  const step = dt * share;
  const angle = omega * step;
  const uFromU = afterStep(angle, damping, 1, 0, 0, 0, false);
  const uFromV = afterStep(angle, damping, 0, 1, 0, 0, false);
  const uFromLoad = afterStep(angle, damping, 0, 0, 1, 0, false);
  const uFromRise = afterStep(angle, damping, 0, 0, 0, 1, false);
  const vFromU = afterStep(angle, damping, 1, 0, 0, 0, true);
  const vFromV = afterStep(angle, damping, 0, 1, 0, 0, true);
  const vFromLoad = afterStep(angle, damping, 0, 0, 1, 0, true);
  const vFromRise = afterStep(angle, damping, 0, 0, 0, 1, true);
  let u: f64 = 0;
  let v: f64 = 0;
  let peak: f64 = 0;
  for (let i = 1; i < samples; i++) {
    const rise = (ground[i] - ground[i - 1]) * share;
    for (let j = 0; j < substeps; j++) {
      const load = ground[i - 1] + rise * toFloat(j);
      const nextU = uFromU * u + uFromV * v + (uFromLoad * load + uFromRise * rise);
      const nextV = vFromU * u + vFromV * v + (vFromLoad * load + vFromRise * rise);
      if (Math.abs(nextU) > peak) peak = Math.abs(nextU);
      if (v * nextV < 0) peak = Math.max(peak, peakWithin(u, v, nextU, nextV));
      u = nextU;
      v = nextV;
    }
  }
  return peak * step * step;
}
