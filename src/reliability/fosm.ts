// The mean-value first-order second-moment method (Cornell 1969): g is linearised at the means, and β = mean/sd.
import { AnalysisError, InputError, placeOf } from '../base/errors.js';
import { differencingFor } from './gradient.js';
import type { LimitState } from './limit-state.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';
import { type Estimate, fromBeta } from './result.js';
import { dot, moved, norm, times } from './vectors.js';

export interface FosmEstimate extends Estimate {
  beta: number;
  /** Of the linearised g. */
  mean: number;
  sd: number;
  importance: Record<string, number>;
}

/** The change of g per standard deviation of each variable. */
async function changesPerSd(limitState: LimitState): Promise<number[]> {
  const { centre, spread } = limitState.space;
  if (limitState.isClosedForm) return limitState.exactGradient(centre).map((slope, i) => slope * spread[i]);
  const { step } = differencingFor(limitState);
  const values = await limitState.at(
    spread.flatMap((sd, i) => [moved(centre, i, step * sd), moved(centre, i, -step * sd)]),
  );
  return spread.map((_, i) => (values[2 * i] - values[2 * i + 1]) / (2 * step));
}

export const fosmMethod: Method<'fosm', Record<never, never>, FosmEstimate> = {
  name: 'fosm',
  options: {},
  async estimate(limitState) {
    const { space } = limitState;
    const wild = space.marginals.findIndex(({ sd }) => !Number.isFinite(sd));
    if (wild >= 0)
      throw new InputError(
        placeOf('variables', space.names[wild]),
        'has no finite variance, which FOSM needs; use FORM',
      );
    const [mean] = await limitState.at([space.centre]);
    const changes = await changesPerSd(limitState);
    const size = norm(changes);
    if (!(size > 0 && Number.isFinite(size))) {
      throw new AnalysisError(
        'the limit state is flat, or has no gradient, at the means, so FOSM has no answer; use FORM or sampling',
      );
    }
    const shares = times(changes, 1 / size);
    const shareOf = (name: string): number => shares[space.names.indexOf(name)];
    const variance = space.correlation.reduce(
      (total, [a, b, rho]) => total + 2 * rho * shareOf(a) * shareOf(b),
      dot(shares, shares),
    );
    const sd = size * Math.sqrt(variance);
    return {
      ...fromBeta(mean / sd),
      converged: true,
      mean,
      sd,
      importance: space.byName(shares.map((share) => share ** 2)),
    };
  },
};

export type FosmResult = ResultOf<typeof fosmMethod>;

export const fosm: Analysis<OptionsOf<typeof fosmMethod>, FosmResult> = (problem, options) =>
  analyse(fosmMethod, problem, options);
