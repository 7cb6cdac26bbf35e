import { expect } from 'vitest';
import { normalCdf, normalPdf } from '../../src/probability/standard-normal.js';

/** x1 … xn, each standard normal. */
export const standard = (n) =>
  Object.fromEntries(Array.from({ length: n }, (_, i) => [`x${i + 1}`, { type: 'normal' as const, mean: 0, sd: 1 }]));

export const tail = (beta) => normalCdf(-beta);

/** The mean of f over a standard normal variable, by the trapezoid rule. */
export function normalMean(f) {
  let total = 0;
  for (let t = -15; t <= 15; t += 0.005) total += 0.005 * normalPdf(t) * f(t);
  return total;
}

export const expectWithin = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

export const codes = ({ warnings }) => warnings.map(({ code }) => code);
