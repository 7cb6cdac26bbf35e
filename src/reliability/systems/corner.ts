// The point nearest the origin at which several linear limit states all fail.
import type { Vector } from '../vectors.js';

const MOST_SWEEPS = 2000;

/**
 * The λ ≥ 0 for which Σλᵢαᵢ is that point, by Hildreth's (1957) ascent, one multiplier at a time. `correlation` holds
 * each αᵢ·αⱼ. Null if the failure regions have no point in common.
 */
export function cornerMultipliers(betas: Vector, correlation: readonly Vector[]): number[] | null {
  const multipliers = betas.map(() => 0);
  const shortfalls = [...betas];
  for (let sweep = 0, largest = 1; sweep < MOST_SWEEPS && largest > 1e-10; sweep++) {
    largest = 0;
    for (const [i, row] of correlation.entries()) {
      const change = Math.max(-multipliers[i], shortfalls[i]);
      if (change === 0) continue;
      multipliers[i] += change;
      for (let j = 0; j < row.length; j++) shortfalls[j] -= change * row[j];
      largest = Math.max(largest, Math.abs(change));
    }
  }
  return shortfalls.every((shortfall) => shortfall < 0.01) ? multipliers : null;
}
