// The search for the value at which β reaches its target. β may be sampled, and so stepped, noisy or unknown.
import { AnalysisError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import { normalQuantile, Z_95 } from '../../probability/standard-normal.js';
import type { ReliabilityResult } from '../result.js';

export interface Trial {
  value: number;
  result: ReliabilityResult;
  /** β less its target; infinite where every sample fell on one side. */
  excess: number;
  /** The standard error of β; 0 if it was not sampled. */
  error: number;
}

export interface BetaSearch {
  name: string;
  targetBeta: number;
  range: readonly [number, number];
  tolerance: number;
  maxIterations: number;
  analyse(value: number): Promise<ReliabilityResult>;
}

/** There is no gain in coming closer to the target than this share of β's own standard error. */
const SHARE_OF_ERROR = 0.25;
/** But a rough estimate does not excuse any miss. */
const LOOSEST_TOLERANCE = 0.02;
const NARROWEST_BRACKET = 1e-9;

function trialOf(value: number, result: ReliabilityResult, targetBeta: number): Trial {
  const { beta, pf, ci95 } = result;
  const width = ci95 ? normalQuantile(ci95[1]) - normalQuantile(ci95[0]) : 0;
  return { value, result, excess: (beta ?? (pf > 0 ? -Infinity : Infinity)) - targetBeta, error: width / (2 * Z_95) };
}

function describe(name: string, { value, result: { beta, pf, converged } }: Trial): string {
  const found = beta === null ? (pf > 0 ? 'every sample fails' : 'no sample fails') : `β is ${formatNumber(beta)}`;
  return `${found} at ${name} = ${formatNumber(value, 6)}${converged ? '' : ' (not converged)'}`;
}

/** Regula falsi with the rule of Anderson and Björck (1973). `trouble` says why `best` is not on target. */
export async function searchForBeta(search: BetaSearch): Promise<{ trials: Trial[]; best: Trial; trouble?: string }> {
  const { name, targetBeta, range, tolerance, maxIterations } = search;
  const trials: Trial[] = [];
  const attempt = async (value: number): Promise<Trial> => {
    trials.push(trialOf(value, await search.analyse(value), targetBeta));
    return trials[trials.length - 1];
  };
  const isOnTarget = ({ excess, error }: Trial): boolean =>
    Math.abs(excess) <= Math.max(tolerance, Math.min(LOOSEST_TOLERANCE, SHARE_OF_ERROR * error));

  let older = await attempt(range[0]);
  if (isOnTarget(older)) return { trials, best: older };
  let newer = await attempt(range[1]);
  if (!isOnTarget(newer) && older.excess > 0 === newer.excess > 0) {
    const side = older.excess > 0 ? 'above' : 'below';
    const advice =
      older.excess === newer.excess
        ? `Widen the range, and check that the limit state depends on ${name}.`
        : 'Widen or move the range.';
    throw new AnalysisError(
      `the range does not bracket β = ${targetBeta}: ${describe(name, older)} and ${describe(name, newer)}, both ${side} the target. ${advice}`,
    );
  }
  for (let olderExcess = older.excess; !isOnTarget(newer); ) {
    const collapsed = Math.abs(newer.value - older.value) <= NARROWEST_BRACKET * (range[1] - range[0]);
    if (collapsed || trials.length >= maxIterations) {
      const best = Math.abs(older.excess) < Math.abs(newer.excess) ? older : newer;
      const ends = `${describe(name, older)} and ${describe(name, newer)}`;
      const advice = newer.result.ci95 ? 'If that is sampling error, allow more samples.' : 'β may jump there.';
      return {
        trials,
        best,
        trouble: `No value gave β = ${targetBeta} in ${trials.length} analyses: ${ends}. ${advice}`,
      };
    }
    // An analysis that did not converge is trusted for its side of the target only.
    const usable = older.result.converged && newer.result.converged && Number.isFinite(olderExcess - newer.excess);
    const share = usable ? newer.excess / (newer.excess - olderExcess) : 0.5;
    const next = await attempt(newer.value + share * (older.value - newer.value));
    if (next.excess > 0 === newer.excess > 0) {
      const shrink = 1 - next.excess / newer.excess;
      olderExcess *= shrink > 0.1 && usable ? shrink : 0.5;
    } else [older, olderExcess] = [newer, newer.excess];
    newer = next;
  }
  return { trials, best: newer };
}

/** dβ/dvalue at `best`, from the nearest trial whose β differs by clearly more than its error. */
export function slopeNear(best: Trial, trials: readonly Trial[]): number | null {
  const [nearest] = trials
    .filter(
      ({ excess, result }) =>
        result.converged && Number.isFinite(excess) && Math.abs(excess - best.excess) > 5 * best.error,
    )
    .sort((a, b) => Math.abs(a.value - best.value) - Math.abs(b.value - best.value));
  return nearest ? (nearest.excess - best.excess) / (nearest.value - best.value) : null;
}
