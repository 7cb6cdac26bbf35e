// The first-order reliability method: pf = Φ(−β), with β the distance to the design point.
import * as v from 'valibot';
import { about, between, whole } from '../base/schema.js';
import type { RandomSpace } from '../probability/space.js';
import { type DesignPoint, findDesignPoint } from './design-point.js';
import type { LimitState } from './limit-state.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';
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
}

/** With correlation, the factors are Der Kiureghian's (2005) γ, which does not depend on the order of the variables. */
export function describeDesignPoint(space: RandomSpace, point: DesignPoint): FormEstimate {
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

export function warnIfNotConverged({ run }: LimitState, { trouble }: DesignPoint): void {
  if (trouble) run.warn('not-converged', `No design point: ${trouble}. Use a sampling method.`);
}

export const formMethod: Method<'form', typeof searchOptions, FormEstimate> = {
  name: 'form',
  options: searchOptions,
  async estimate(limitState, options) {
    const point = await findDesignPoint(limitState, options);
    warnIfNotConverged(limitState, point);
    return describeDesignPoint(limitState.space, point);
  },
};

export type FormOptions = OptionsOf<typeof formMethod>;
export type FormResult = ResultOf<typeof formMethod>;

export const form: Analysis<FormOptions, FormResult> = (problem, options) => analyse(formMethod, problem, options);
