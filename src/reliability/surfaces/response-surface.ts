// The response surface of Bucher and Bourgund (1990): fit, find the design point, move the centre, fit again.
import * as v from 'valibot';
import { about, between } from '../../base/schema.js';
import type { LimitState } from '../limit-state.js';
import { describeDesignPoint, type Located, locateEach } from '../located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { type Checked, checkOption, withCheck } from '../self-check.js';
import { codedDesign, DESIGN_NAMES } from './designs.js';
import { type DesignOptions, fitDesign, movedCentre, type SurfaceEstimate } from './fitted-design.js';
import { checkSurface } from './surface-check.js';

const options = {
  design: v.optional(about('All but the star fit cross terms too.', v.picklist(DESIGN_NAMES)), 'star'),
  spread: v.optional(about('How far the design reaches, in standard deviations.', between(0.01, 10)), 3),
  separateDesigns: v.optional(
    about('Give each of several limit states a second design of its own, at the cost of more runs.', v.boolean()),
    false,
  ),
  ...checkOption,
};

async function surfaceOf(limitState: LimitState, settings: DesignOptions): Promise<Located<SurfaceEstimate>> {
  const { space } = limitState;
  let [{ point, values }] = await fitDesign(limitState, space.centre, settings);
  if (!point.trouble) {
    const designPoint = space.toPhysical(point.u);
    const [atDesignPoint] = await limitState.at([designPoint]);
    [{ point }] = await fitDesign(limitState, movedCentre(space, designPoint, values[0], atDesignPoint), settings);
  }
  return {
    point,
    estimate: { ...describeDesignPoint(space, point), surface: await checkSurface(limitState, point, values[0]) },
  };
}

export const responseSurfaceMethod: Method<'response-surface', typeof options, SurfaceEstimate & Checked> = {
  name: 'response-surface',
  options,
  async estimate(limitState, settings) {
    const shared = limitState.system && !settings.separateDesigns;
    const callsEach = 2 * codedDesign(settings.design, limitState.space.dimension).length + 2;
    limitState.plannedCalls = limitState.calls + callsEach * (shared ? 1 : limitState.components.length);
    const located = shared
      ? await (await import('./shared-design.js')).surfacesFromSharedRuns(limitState, settings)
      : await locateEach(limitState, (single) => surfaceOf(single, settings));
    return withCheck(limitState, located, settings);
  },
};

export type ResponseSurfaceResult = ResultOf<typeof responseSurfaceMethod>;

export const responseSurface: Analysis<OptionsOf<typeof responseSurfaceMethod>, ResponseSurfaceResult> = (
  problem,
  settings,
) => analyse(responseSurfaceMethod, problem, settings);
