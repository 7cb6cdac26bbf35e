import { normalPdf } from './standard-normal.js';

const STEP = 1 / 32;
/** Far enough for the variance of a heavy tail. */
const REACH = 25;

/** The trapezoidal rule for means over a standard normal variable. It converges geometrically for smooth functions. */
export function normalGrid(): { points: Float64Array; weights: Float64Array } {
  const points = Float64Array.from({ length: (2 * REACH) / STEP + 1 }, (_, i) => i * STEP - REACH);
  return { points, weights: points.map((u) => STEP * normalPdf(u)) };
}
