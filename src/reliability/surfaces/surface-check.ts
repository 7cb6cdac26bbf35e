// A result from a fitted surface must say how well the surface holds at its design point.
import { formatNumber } from '../../base/format.js';
import type { DesignPoint } from '../design-point.js';
import type { LimitState } from '../limit-state.js';
import { along, dot, norm } from '../vectors.js';

export interface SurfaceCheck {
  /** The true g at the surface's design point, where the surface has 0. Null if it has no value or was not run there. */
  g: number | null;
  /** The surface's error over its slope: about how much further, in β, the true limit state lies. */
  betaError: number | null;
  /**
   * For a limit state that shares another's runs: the error is the worst at the nearest runs outside its fit, found
   * this many standard deviations from its design point.
   */
  distance?: number;
}

export const TOLERATED_BETA_ERROR = 0.05;

/**
 * A surface that is wrongly steep makes any g look small, so the true slope from the means is tried too, and the larger
 * error is taken.
 */
function betaErrorOf({ space }: LimitState, point: DesignPoint, g: number, atMeans: number): number {
  const bySurface = g / norm(point.gradient);
  const bySecant = (g * dot(point.alpha, along(point.u, space.toStandard(space.centre), -1))) / (atMeans - g);
  return Number.isFinite(bySecant) && Math.abs(bySecant) > Math.abs(bySurface) ? bySecant : bySurface;
}

/** `g` is the true value at the point, or NaN. */
export function judgeSurface(limitState: LimitState, point: DesignPoint, g: number, atMeans: number): SurfaceCheck {
  if (point.trouble) {
    limitState.warn('not-converged', `No design point on the fitted surface: ${point.trouble}.`);
    return { g: null, betaError: null };
  }
  const betaError = betaErrorOf(limitState, point, g, atMeans);
  if (!(Math.abs(betaError) <= TOLERATED_BETA_ERROR)) {
    const miss = Number.isNaN(g)
      ? 'g has no value there'
      : `g is ${formatNumber(g)} there, not 0, so β may be off by ${formatNumber(Math.abs(betaError), 2)} or more`;
    limitState.warn('surface-misses', `The fitted surface misses the limit state at its design point: ${miss}.`);
  }
  return Number.isNaN(g) ? { g: null, betaError: null } : { g: g + 0, betaError: betaError + 0 };
}

/** Costs one call. */
export async function checkSurface(limitState: LimitState, point: DesignPoint, atMeans: number): Promise<SurfaceCheck> {
  const [g] = point.trouble ? [Number.NaN] : await limitState.tryStandard([point.u]);
  return judgeSurface(limitState, point, g, atMeans);
}
