// Gradients in standard normal space: exact for formulas, by finite differences for the rest.
import type { LimitState } from './limit-state.js';
import { moved, type Vector } from './vectors.js';

export interface Differencing {
  /** In standard deviations. */
  step: number;
  central: boolean;
}

/** Central differences where calls are cheap. The step balances the noise of g against its curvature. */
export function differencingFor(limitState: LimitState, step?: number): Differencing {
  return { step: step ?? Math.max(1e-4, 3 * Math.sqrt(limitState.noise)), central: limitState.secondsPerCall < 1e-4 };
}

/** `g` is the value at `u`. An entry is NaN if g has no value on either side. */
export async function standardGradient(
  limitState: LimitState,
  u: Vector,
  g: number,
  { step, central }: Differencing,
): Promise<number[]> {
  const { space } = limitState;
  if (limitState.isClosedForm) return space.standardGradient(u, limitState.exactGradient(space.toPhysical(u)));
  const beside = (shift: number) => u.map((_, i) => moved(u, i, shift));
  const values = await limitState.tryStandard(central ? [...beside(step), ...beside(-step)] : beside(step));
  if (!central && values.some(Number.isNaN)) values.push(...(await limitState.tryStandard(beside(-step))));
  return u.map((_, i) => {
    const slopes = [(values[i] - g) / step, (g - values[u.length + i]) / step].filter(Number.isFinite);
    return (slopes[0] + (slopes[1] ?? slopes[0])) / 2;
  });
}
