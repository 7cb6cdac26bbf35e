// What the methods that work from a design point share.
import * as v from 'valibot';
import { about, between, whole } from '../base/schema.js';
import type { RandomSpace } from '../probability/space.js';
import type { DesignPoint } from './design-point.js';
import type { LimitState } from './limit-state.js';
import { type Estimate, fromBeta } from './result.js';
import { norm } from './vectors.js';

export const searchOptions = {
  maxIterations: v.optional(whole(1, 100_000)),
  tolerance: v.optional(about('Of the design point, in standard deviations.', between(1e-10, 0.1))),
  step: v.optional(about('Of finite differences, in standard deviations.', between(1e-10, 1))),
};

export interface FormEstimate extends Estimate {
  beta: number;
  designPoint: Record<string, number>;
  importance: Record<string, number>;
  /** The signed roots of `importance`: positive for a load, negative for a resistance. */
  alpha: Record<string, number>;
  iterations: number;
  components?: Record<string, this>;
}

/** An estimate with the point that it rests on. */
export interface Located<Found extends FormEstimate = FormEstimate> {
  estimate: Found;
  point: DesignPoint;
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
