// The first-order reliability method: pf = Φ(−β), with β the distance to the design point.
import { findDesignPoint, type SearchOptions } from './design-point.js';
import type { LimitState } from './limit-state.js';
import {
  describeDesignPoint,
  type FormEstimate,
  type Located,
  locateEach,
  searchOptions,
  warnIfNotConverged,
} from './located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';

export { describeDesignPoint, type FormEstimate, searchOptions, warnIfNotConverged };

export function firstOrder(limitState: LimitState, options: SearchOptions): Promise<Located> {
  return locateEach(limitState, async (single) => {
    const point = await findDesignPoint(single, options);
    warnIfNotConverged(single, point);
    return { point, estimate: describeDesignPoint(single.space, point) };
  });
}

export const formMethod: Method<'form', typeof searchOptions, FormEstimate> = {
  name: 'form',
  options: searchOptions,
  async estimate(limitState, options) {
    return (await firstOrder(limitState, options)).estimate;
  },
};

export type FormOptions = OptionsOf<typeof formMethod>;
export type FormResult = ResultOf<typeof formMethod>;

export const form: Analysis<FormOptions, FormResult> = (problem, options) => analyse(formMethod, problem, options);
