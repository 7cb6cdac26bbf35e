// The result of a design-point method for named limit states.

import type { LimitState, SystemTerms } from '../limit-state.js';
import { describeDesignPoint, type FormEstimate, type Located } from '../located.js';
import type { SormBetas } from '../sorm.js';
import { norm } from '../vectors.js';
import { correlationOf, governingOf, linearProbability, planeBeta, systemDesignPoint } from './linearised.js';

/** A search that went this much further than the system's β and found no failure leaves the answer standing. */
const HARMLESS_MARGIN = 3;

/** Fields that describe one surface, such as curvatures, are those of the governing limit state. */
export async function combineComponents<Found extends FormEstimate & { betas?: SormBetas }>(
  limitState: LimitState,
  parts: readonly Located<Found>[],
): Promise<Located<Found>> {
  const system = limitState.system as SystemTerms;
  const points = parts.map(({ point }) => point);
  const correlation = correlationOf(points.map(({ alpha }) => alpha));
  const probabilityBy = (betaOf: (estimate: Found) => number) => {
    const betas = parts.map(({ point, estimate }) => (point.trouble ? planeBeta(point) : betaOf(estimate)));
    return linearProbability(limitState, { betas, correlation, cutSets: system.cutSets });
  };
  const whole = await probabilityBy(({ beta }) => beta);
  const governing = governingOf(system, points.map(planeBeta));
  const point = systemDesignPoint(system, points);
  const harmless = ({ estimate, point: own }: Located<Found>): boolean =>
    estimate.converged || (planeBeta(own) > 0 && norm(own.u) > Math.max(0, whole.beta) + HARMLESS_MARGIN);
  const estimate: Found = {
    ...parts[governing].estimate,
    ...describeDesignPoint(limitState.space, point),
    ...whole,
    converged: system.cutSets.flat().every((i) => harmless(parts[i])) && !points[governing].trouble,
    iterations: points.reduce((total, { iterations }) => total + iterations, 0),
    governing: system.names[governing],
    components: Object.fromEntries(system.names.map((name, k) => [name, parts[k].estimate])),
  };
  if (whole.pf === 0 && !point.trouble && point.beta < whole.beta) {
    estimate.converged = false;
    limitState.warn(
      'not-converged',
      'As planes, the limit states of no cut set can fail together. Use a sampling method.',
    );
  }
  if (estimate.betas) {
    const betas = { ...estimate.betas };
    for (const formula of ['form', 'breitung', 'hohenbichler', 'tvedt'] as const) {
      if (betas[formula] !== null)
        betas[formula] = (await probabilityBy((one) => one.betas?.[formula] ?? one.beta)).beta;
    }
    estimate.betas = betas;
  }
  return { estimate, point, parts };
}
