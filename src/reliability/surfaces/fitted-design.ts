// One round of a response surface: run a design, fit it, and find the design point of the fit.

import type { RandomSpace } from '../../probability/space.js';
import { type DesignPoint, findDesignPoint } from '../design-point.js';
import type { LimitState } from '../limit-state.js';
import type { FormEstimate } from '../located.js';
import { along, times, type Vector } from '../vectors.js';
import { codedDesign, type DesignName, stepFrom } from './designs.js';
import { fitQuadratic } from './quadratic.js';
import type { SurfaceCheck } from './surface-check.js';

export interface SurfaceEstimate extends FormEstimate {
  surface: SurfaceCheck;
}

export interface DesignOptions {
  design: DesignName;
  spread: number;
}

export interface FittedDesign {
  /** The runs, in physical space, with the centre first. */
  points: Vector[];
  values: Vector;
  surface: LimitState;
  point: DesignPoint;
}

/** One fit for each of the limit state's components, all from the same runs. */
export async function fitDesign(
  limitState: LimitState,
  centre: Vector,
  { design, spread }: DesignOptions,
): Promise<FittedDesign[]> {
  const { space } = limitState;
  const points = codedDesign(design, space.dimension).map((coded) => stepFrom(space, centre, times(coded, spread)));
  const fits: FittedDesign[] = [];
  for (const values of await limitState.componentsAt(points)) {
    const surface = fitQuadratic(limitState, points, values, design !== 'star');
    fits.push({ points, values, surface, point: await findDesignPoint(surface) });
  }
  return fits;
}

/** XM = μ + (XD − μ)·g(μ)/(g(μ) − g(XD)): where g is zero if it is linear along that line. */
export function movedCentre(space: RandomSpace, designPoint: Vector, atMeans: number, atDesignPoint: number): Vector {
  const means = space.centre;
  const centre = along(means, along(designPoint, means, -1), atMeans / (atMeans - atDesignPoint));
  const possible = centre.every((x, i) => x > space.marginals[i].support[0] && x < space.marginals[i].support[1]);
  return possible ? centre : designPoint;
}
