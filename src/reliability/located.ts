// What the methods that work from a design point share.
import * as v from 'valibot';
import { about, between, whole } from '../base/schema.js';
import type { RandomSpace } from '../probability/space.js';
import { type DesignPoint, findDesignPoint, type SearchOptions } from './design-point.js';
import type { LimitState } from './limit-state.js';
import { type Estimate, fromBeta } from './result.js';
import { findDesignPoints } from './several-design-points.js';
import { norm } from './vectors.js';

export const searchOptions = {
  maxIterations: v.optional(whole(1, 100_000)),
  tolerance: v.optional(about('Of the design point, in standard deviations.', between(1e-10, 0.1))),
  step: v.optional(about('Of finite differences, in standard deviations.', between(1e-10, 1))),
  designPoints: v.optional(about('The most design points to look for and combine; 1 by default.', whole(1, 200))),
};

export interface SearchSettings extends SearchOptions {
  designPoints?: number;
  seed?: number;
}

export interface FormEstimate extends Estimate {
  beta: number;
  designPoint: Record<string, number>;
  importance: Record<string, number>;
  /** The signed roots of `importance`: positive for a load, negative for a resistance. */
  alpha: Record<string, number>;
  iterations: number;
  /** With the option `designPoints`: each one found, nearest first. */
  designPoints?: FormEstimate[];
  components?: Record<string, this>;
}

/** An estimate with the point that it rests on. */
export interface Located<Found extends FormEstimate = FormEstimate> {
  estimate: Found;
  point: DesignPoint;
  /** Further design points that the estimate allows for. */
  others?: readonly DesignPoint[];
  /** For a system: those of its limit states. */
  parts?: readonly Located<Found>[];
}

/** With correlation, the factors are Der Kiureghian's (2005) γ, which does not depend on the order of the variables. */
export function describeDesignPoint(space: RandomSpace, point: DesignPoint): Omit<FormEstimate, 'components'> {
  const perVariable = space.perVariable(point.alpha);
  const alpha = perVariable.map((value) => value / (norm(perVariable) || 1) + 0);
  return {
    ...fromBeta(point.beta),
    converged: !point.trouble,
    designPoint: space.byName(space.toPhysical(point.u)),
    importance: space.byName(alpha.map((value) => value ** 2)),
    alpha: space.byName(alpha),
    iterations: point.iterations,
  };
}

export function warnIfNotConverged(limitState: LimitState, { trouble }: DesignPoint): void {
  if (trouble) limitState.warn('not-converged', `No design point: ${trouble}. Use a sampling method.`);
}

/** Analyses a single limit state, or each of a system's in turn and then the whole. */
export async function locateEach<Found extends FormEstimate>(
  limitState: LimitState,
  locate: (single: LimitState) => Promise<Located<Found>>,
): Promise<Located<Found>> {
  if (!limitState.system) return locate(limitState);
  const parts: Located<Found>[] = [];
  for (const component of limitState.components) parts.push(await locate(component));
  const { combineComponents } = await import('./systems/combine.js');
  return combineComponents(limitState, parts);
}

/** The design point or, on request, several, nearest first. */
export async function findPoints(limitState: LimitState, settings: SearchSettings): Promise<DesignPoint[]> {
  const { designPoints: most = 1, seed = 1 } = settings;
  const first = await findDesignPoint(limitState, settings);
  return most > 1 ? findDesignPoints(limitState, first, { ...settings, most, seed }) : [first];
}

/** Finds the design points of each limit state, has `describe` judge each point, and combines them all. */
export function locateBySearch<Found extends FormEstimate>(
  limitState: LimitState,
  settings: SearchSettings,
  describe: (single: LimitState, point: DesignPoint) => Promise<Found>,
): Promise<Located<Found>> {
  return locateEach(limitState, async (single) => {
    const parts: Located<Found>[] = [];
    for (const point of await findPoints(single, settings))
      parts.push({ point, estimate: await describe(single, point) });
    if ((settings.designPoints ?? 1) === 1) return parts[0];
    const { combineDesignPoints } = await import('./systems/combine.js');
    return combineDesignPoints(single, parts);
  });
}
