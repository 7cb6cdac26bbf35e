// One result from those at several design points: of named limit states, or of a single one.

import type { LimitState, SystemTerms } from '../limit-state.js';
import { describeDesignPoint, type FormEstimate, type Located } from '../located.js';
import { fromBeta } from '../result.js';
import type { SormBetas } from '../sorm.js';
import { norm } from '../vectors.js';
import { correlationOf, governingOf, linearProbability, planeBeta, systemDesignPoint } from './linearised.js';

/** A search that went this much further than the system's β and found no failure leaves the answer standing. */
const HARMLESS_MARGIN = 3;

type SomeEstimate = FormEstimate & { betas?: SormBetas };
type ProbabilityBy<Found> = (betaOf: (estimate: Found) => number) => Promise<{ pf: number; beta: number }>;

/** Each of SORM's formulas, for the whole. */
async function withCombinedBetas<Found extends SomeEstimate>(
  estimate: Found,
  probabilityBy: ProbabilityBy<Found>,
): Promise<Found> {
  if (!estimate.betas) return estimate;
  const betas = { ...estimate.betas };
  for (const formula of ['form', 'breitung', 'hohenbichler', 'tvedt'] as const)
    if (betas[formula] !== null) betas[formula] = (await probabilityBy((one) => one.betas?.[formula] ?? one.beta)).beta;
  return { ...estimate, betas };
}

/** Fields that describe one surface, such as curvatures, are those of the governing limit state. */
export async function combineComponents<Found extends SomeEstimate>(
  limitState: LimitState,
  parts: readonly Located<Found>[],
): Promise<Located<Found>> {
  const system = limitState.system as SystemTerms;
  const points = parts.map(({ point }) => point);
  const correlation = correlationOf(points.map(({ alpha }) => alpha));
  const probabilityBy: ProbabilityBy<Found> = (betaOf) => {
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
  return { estimate: await withCombinedBetas(estimate, probabilityBy), point, parts };
}

/** The union of the half-spaces beyond the design points of one limit state, which come nearest first. */
export async function combineDesignPoints<Found extends SomeEstimate>(
  limitState: LimitState,
  parts: readonly Located<Found>[],
): Promise<Located<Found>> {
  const [point, ...others] = parts.map((part) => part.point);
  const designPoints = parts.map(({ estimate }) => estimate);
  const estimate = { ...designPoints[0], converged: designPoints.every(({ converged }) => converged), designPoints };
  if (others.length === 0) return { estimate, point };
  // When the origin fails, the half-spaces are the safe ones.
  const side = point.beta < 0 ? -1 : 1;
  const correlation = correlationOf(parts.map((part) => part.point.alpha));
  const probabilityBy: ProbabilityBy<Found> = async (betaOf) => {
    const betas = designPoints.map((one) => side * betaOf(one));
    const { beta } = await linearProbability(limitState, { betas, correlation, cutSets: betas.map((_, k) => [k]) });
    return fromBeta(side * beta);
  };
  const whole = { ...estimate, ...(await probabilityBy(({ beta }) => beta)) };
  return { estimate: await withCombinedBetas<Found>(whole, probabilityBy), point, others };
}
