// Partial safety factors: the ratios between the design point and the characteristic values.
import { InputError, placeOf } from '../../base/errors.js';
import { suggest } from '../../base/suggest.js';
import type { RandomSpace } from '../../probability/space.js';
import type { DesignPoint } from '../design-point.js';

export interface PartialFactor {
  /** A load is worse when larger in size, a resistance when smaller. */
  role: 'load' | 'resistance';
  characteristic: number;
  design: number;
  /** design/characteristic for a load, the inverse for a resistance. Null if they differ in sign, or one is zero. */
  factor: number | null;
}

/** The given quantiles, and the means of the other variables. */
export function characteristicValues(space: RandomSpace, quantiles: Record<string, number>): number[] {
  const values = space.centre;
  for (const [name, probability] of Object.entries(quantiles)) {
    const index = space.names.indexOf(name);
    if (index < 0)
      throw new InputError(placeOf('partialFactors', name), `is not a random variable; ${suggest(name, space.names)}`);
    values[index] = space.marginals[index].quantile(probability);
  }
  return values;
}

export function partialFactorsAt(
  space: RandomSpace,
  { u, alpha }: DesignPoint,
  characteristics: readonly number[],
): Record<string, PartialFactor> {
  const harm = space.perVariable(alpha);
  return space.byName(
    space.toPhysical(u).map((design, i): PartialFactor => {
      const characteristic = characteristics[i];
      const isLoad = harm[i] * (characteristic || design) >= 0;
      const factor = isLoad ? design / characteristic : characteristic / design;
      return {
        role: isLoad ? 'load' : 'resistance',
        characteristic,
        design,
        factor: factor > 0 && factor < Infinity ? factor : null,
      };
    }),
  );
}
