// What FORM and SORM add for design on request. The code that computes it loads only then.
import * as v from 'valibot';
import { about, between, named } from '../../base/schema.js';
import type { LimitState } from '../limit-state.js';
import type { FormEstimate, Located } from '../located.js';
import type { PartialFactor } from './partial-factors.js';
import type { Sensitivity } from './sensitivity.js';

export const designOptions = {
  sensitivity: v.optional(about("Also return the derivatives of β by each variable's mean and sd.", v.boolean())),
  partialFactors: v.optional(
    about(
      'Also return partial factors: true for those on the means, or the quantile of each characteristic value.',
      v.union([v.boolean(), named(between(1e-12, 1 - 1e-12))]),
    ),
  ),
};

export type DesignSettings = v.InferOutput<v.ObjectSchema<typeof designOptions, undefined>>;

/** They belong to one converged design point: a result that combines several has them in `components` or `designPoints`. */
export interface DesignFigures {
  sensitivity?: Record<string, Sensitivity>;
  partialFactors?: Record<string, PartialFactor>;
}

export type AddDesignFigures = <Found extends FormEstimate>(estimate: Found, located: Located) => Found & DesignFigures;

/** Call it before the search, so that a wrong name costs no runs. The function it returns runs no model. */
export async function prepareDesignFigures(
  { space }: LimitState,
  { sensitivity, partialFactors }: DesignSettings,
): Promise<AddDesignFigures> {
  if (!sensitivity && !partialFactors) return (estimate) => estimate;
  const { sensitivitiesAt } = await import('./sensitivity.js');
  const { characteristicValues, partialFactorsAt } = await import('./partial-factors.js');
  const characteristic = partialFactors && characteristicValues(space, partialFactors === true ? {} : partialFactors);
  const add: AddDesignFigures = (
    estimate,
    { point, parts, others }: Located & { others?: readonly Located['point'][] },
  ) => {
    if (estimate.components && parts) {
      const each = Object.entries(estimate.components).map(([name, one], k) => [name, add(one, parts[k])]);
      return { ...estimate, components: Object.fromEntries(each) };
    }
    const { designPoints } = estimate as { designPoints?: FormEstimate[] };
    if (designPoints && others?.length) {
      const each = [point, ...others].map((one, k) => add(designPoints[k], { estimate: designPoints[k], point: one }));
      return { ...estimate, designPoints: each };
    }
    if (point.trouble) return estimate;
    return {
      ...estimate,
      ...(sensitivity && { sensitivity: sensitivitiesAt(space, point) }),
      ...(characteristic && { partialFactors: partialFactorsAt(space, point, characteristic) }),
    };
  };
  return add;
}
