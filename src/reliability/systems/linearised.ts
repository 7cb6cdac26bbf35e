// A system's answer from those of its limit states, each taken as a plane at its own β.
import { type DesignPoint, liesOnSurface } from '../design-point.js';
import type { LimitState, SystemTerms } from '../limit-state.js';
import { fromBeta, fromPf } from '../result.js';
import { along, dot, norm, type Vector, zeros } from '../vectors.js';
import { cornerMultipliers } from './corner.js';
import { type LinearSystem, systemProbability } from './multinormal.js';

/** Beyond these, pf is 0 or 1 in floating point. */
const UNDERFLOW_BETA = 38.5;
const ROUNDING_BETA = 8.3;

/** The limit state that decides: the hardest to reach of the cut set that is easiest to complete. */
export function governingOf({ cutSets }: Pick<LinearSystem, 'cutSets'>, betas: Vector): number {
  const hardest = cutSets.map((set) => set.reduce((a, b) => (betas[b] > betas[a] ? b : a)));
  return hardest.reduce((a, b) => (betas[b] < betas[a] ? b : a));
}

/** A search that never came near g = 0 gives no plane: its limit state is taken to keep the sign that it had. */
export function planeBeta(point: DesignPoint): number {
  return liesOnSurface(point) ? point.beta : point.g > 0 ? Infinity : -Infinity;
}

export const correlationOf = (alphas: readonly Vector[]): number[][] => alphas.map((a) => alphas.map((b) => dot(a, b)));

/** Where pf rounds to 0 or 1, β still has a value, which the governing limit state gives. */
export async function linearProbability(
  { run }: LimitState,
  system: LinearSystem,
): Promise<{ pf: number; beta: number }> {
  const { betas, cutSets } = system;
  const { pf, beta } = fromPf(await systemProbability(system, run));
  const isSeries = cutSets.every((set) => set.length === 1);
  if (pf > 0.99 && (isSeries || cutSets.length === 1)) {
    // Survival is then the rare event, and is a system too: parallel for series, and series for parallel.
    const dual = isSeries ? [cutSets.flat()] : cutSets[0].map((i) => [i]);
    const safe = fromPf(await systemProbability({ ...system, betas: betas.map((b) => -b), cutSets: dual }, run));
    if (safe.beta !== null) return fromBeta(-safe.beta);
  }
  if (beta !== null) return { pf, beta };
  const governing = betas[governingOf(system, betas)];
  const beyond = Number.isFinite(governing) ? governing : 0;
  return { pf, beta: pf === 0 ? Math.max(beyond, UNDERFLOW_BETA) : Math.min(beyond, -ROUNDING_BETA) };
}

/** The likeliest point at which the planes of one cut set all fail; null if there is none, or the origin is one. */
export function cornerOf(set: readonly number[], points: readonly DesignPoint[]): Vector | null {
  const planes = set.map((i) => points[i]).filter((point) => planeBeta(point) > -Infinity);
  if (planes.some((point) => planeBeta(point) === Infinity)) return null;
  const multipliers = cornerMultipliers(planes.map(planeBeta), correlationOf(planes.map(({ alpha }) => alpha)));
  if (!multipliers?.some((multiplier) => multiplier > 0)) return null;
  return planes.reduce((u, { alpha }, i) => along(u, alpha, multipliers[i]), zeros(points[0].u.length));
}

/** The system's likeliest point of failure: the nearest corner, or the governing limit state's own design point. */
export function systemDesignPoint(system: SystemTerms, points: readonly DesignPoint[]): DesignPoint {
  const governing = points[governingOf(system, points.map(planeBeta))];
  if (governing.beta <= 0 || system.cutSets.every((set) => set.length === 1)) return governing;
  const corners = system.cutSets.map((set) => cornerOf(set, points)).filter((u) => u !== null);
  if (corners.length === 0) return governing;
  const u = corners.reduce((a, b) => (norm(b) < norm(a) ? b : a));
  return { ...governing, u, beta: norm(u), alpha: u.map((value) => value / norm(u)) };
}
