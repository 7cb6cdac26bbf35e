// The mean-value first-order second-moment method (Cornell 1969): g is linearised at the means, and β = mean/sd.
import { AnalysisError, InputError, placeOf } from '../base/errors.js';
import type { RandomSpace } from '../probability/space.js';
import { differencingFor } from './gradient.js';
import type { LimitState } from './limit-state.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';
import { type Estimate, fromBeta } from './result.js';
import { dot, moved, norm, times, type Vector } from './vectors.js';

export interface FosmEstimate extends Estimate {
  beta: number;
  /** Of the linearised g. */
  mean: number;
  sd: number;
  importance: Record<string, number>;
  components?: Record<string, FosmEstimate>;
}

/** For each component, the change of g per standard deviation of each variable. */
async function changesPerSd(limitState: LimitState): Promise<number[][]> {
  const { centre, spread } = limitState.space;
  const { components } = limitState;
  if (components.every(({ isClosedForm }) => isClosedForm))
    return components.map((one) => one.exactGradient(centre).map((slope, i) => slope * spread[i]));
  const { step } = differencingFor(limitState);
  const columns = await limitState.componentsAt(
    spread.flatMap((sd, i) => [moved(centre, i, step * sd), moved(centre, i, -step * sd)]),
  );
  return columns.map((values) => spread.map((_, i) => (values[2 * i] - values[2 * i + 1]) / (2 * step)));
}

/** Of two sums of the standardised variables. */
function covariance({ names, correlation }: RandomSpace, a: Vector, b: Vector): number {
  return correlation.reduce(
    (total, [first, second, rho]) => {
      const [i, j] = [names.indexOf(first), names.indexOf(second)];
      return total + rho * (a[i] * b[j] + a[j] * b[i]);
    },
    dot(a, b),
  );
}

function linearise({ space, title }: LimitState, mean: number, changes: Vector): FosmEstimate {
  const size = norm(changes);
  if (!(size > 0 && Number.isFinite(size))) {
    throw new AnalysisError(
      `${title} is flat, or has no gradient, at the means, so FOSM has no answer; use FORM or sampling`,
    );
  }
  const shares = times(changes, 1 / size);
  const sd = size * Math.sqrt(covariance(space, shares, shares));
  return {
    ...fromBeta(mean / sd),
    converged: true,
    mean,
    sd,
    importance: space.byName(shares.map((share) => share ** 2)),
  };
}

export const fosmMethod: Method<'fosm', Record<never, never>, FosmEstimate> = {
  name: 'fosm',
  options: {},
  async estimate(limitState) {
    const { space, system } = limitState;
    const wild = space.marginals.findIndex(({ sd }) => !Number.isFinite(sd));
    if (wild >= 0)
      throw new InputError(
        placeOf('variables', space.names[wild]),
        'has no finite variance, which FOSM needs; use FORM',
      );
    const means = await limitState.componentsAt([space.centre]);
    const changes = await changesPerSd(limitState);
    const parts = limitState.components.map((component, k) => linearise(component, means[k][0], changes[k]));
    if (!system) return parts[0];
    const { governingOf, linearProbability } = await import('./systems/linearised.js');
    const betas = parts.map(({ beta }) => beta);
    const scaled = changes.map((change, k) => times(change, 1 / parts[k].sd));
    const correlation = scaled.map((a) => scaled.map((b) => covariance(space, a, b)));
    const governing = governingOf(system, betas);
    return {
      ...parts[governing],
      ...(await linearProbability(limitState, { betas, correlation, cutSets: system.cutSets })),
      governing: system.names[governing],
      components: Object.fromEntries(system.names.map((name, k) => [name, parts[k]])),
    };
  },
};

export type FosmResult = ResultOf<typeof fosmMethod>;

export const fosm: Analysis<OptionsOf<typeof fosmMethod>, FosmResult> = (problem, options) =>
  analyse(fosmMethod, problem, options);
