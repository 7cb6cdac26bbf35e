// The response surface of Bucher and Bourgund (1990): fit, find the design point, move the centre, fit again.
import * as v from 'valibot';
import { about, between } from '../../base/schema.js';
import { type DesignPoint, findDesignPoint } from '../design-point.js';
import { describeDesignPoint, type FormEstimate } from '../form.js';
import type { LimitState } from '../limit-state.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { along, times, type Vector } from '../vectors.js';
import { codedDesign, DESIGN_NAMES, type DesignName, stepFrom } from './designs.js';
import { fitQuadratic } from './quadratic.js';
import { checkSurface, type SurfaceCheck } from './surface-check.js';

const options = {
  design: v.optional(about('All but the star fit cross terms too.', v.picklist(DESIGN_NAMES)), 'star'),
  spread: v.optional(about('How far the design reaches, in standard deviations.', between(0.01, 10)), 3),
};

export interface SurfaceEstimate extends FormEstimate {
  surface: SurfaceCheck;
}

/** Runs a design about `centre`, fits it, and finds the design point of the fit. */
export async function searchSurface(
  limitState: LimitState,
  centre: Vector,
  design: DesignName,
  spread: number,
): Promise<{ point: DesignPoint; atCentre: number }> {
  const { space } = limitState;
  const points = codedDesign(design, space.dimension).map((coded) => stepFrom(space, centre, times(coded, spread)));
  const values = await limitState.at(points);
  return {
    point: await findDesignPoint(fitQuadratic(limitState, points, values, design !== 'star')),
    atCentre: values[0],
  };
}

export const responseSurfaceMethod: Method<'response-surface', typeof options, SurfaceEstimate> = {
  name: 'response-surface',
  options,
  async estimate(limitState, { design, spread }) {
    const { space } = limitState;
    const means = space.centre;
    limitState.plannedCalls = limitState.calls + 2 * codedDesign(design, space.dimension).length + 2;
    const first = await searchSurface(limitState, means, design, spread);
    let { point } = first;
    if (!point.trouble) {
      const designPoint = space.toPhysical(point.u);
      const [atDesignPoint] = await limitState.at([designPoint]);
      // XM = μ + (XD − μ)·g(μ)/(g(μ) − g(XD)): where g is zero if it is linear along that line.
      const share = first.atCentre / (first.atCentre - atDesignPoint);
      const centre = along(means, along(designPoint, means, -1), share);
      const possible = centre.every((x, i) => x > space.marginals[i].support[0] && x < space.marginals[i].support[1]);
      ({ point } = await searchSurface(limitState, possible ? centre : designPoint, design, spread));
    }
    return { ...describeDesignPoint(space, point), surface: await checkSurface(limitState, point) };
  },
};

export type ResponseSurfaceResult = ResultOf<typeof responseSurfaceMethod>;

export const responseSurface: Analysis<OptionsOf<typeof responseSurfaceMethod>, ResponseSurfaceResult> = (
  problem,
  settings,
) => analyse(responseSurfaceMethod, problem, settings);
