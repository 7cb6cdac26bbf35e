// The first-order reliability method: pf = Φ(−β), with β the distance to the design point.

import { formatNumber } from '../base/format.js';
import { type DesignFigures, designOptions, prepareDesignFigures } from './design/design-options.js';
import type { LimitState } from './limit-state.js';
import {
  describeDesignPoint,
  type FormEstimate,
  type Located,
  locateBySearch,
  type SearchSettings,
  searchOptions,
  warnIfNotConverged,
} from './located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';
import { type Checked, checkOption, isUnconfirmed, withCheck } from './self-check.js';

export { describeDesignPoint, type FormEstimate, searchOptions, warnIfNotConverged };

const options = { ...searchOptions, ...checkOption, ...designOptions };

/** Beyond this, or its inverse, one curvature alone changes pf by a third. */
const STRONG_BEND = 2;

export function firstOrder(limitState: LimitState, settings: SearchSettings): Promise<Located> {
  return locateBySearch(limitState, settings, async (single, point) => {
    warnIfNotConverged(single, point);
    return describeDesignPoint(single.space, point);
  });
}

/** The search's own steps show the curvature along them, at no cost. */
function warnIfBent(limitState: LimitState, { point: { bend = 1, trouble } }: Located): void {
  if (trouble || (bend < STRONG_BEND && bend > 1 / STRONG_BEND)) return;
  limitState.warn(
    'strong-curvature',
    `The surface is strongly curved near the design point (1 + βκ is about ${formatNumber(bend, 2)}), so pf may be well off. Use SORM or "auto".`,
  );
}

export const formMethod: Method<'form', typeof options, FormEstimate & Checked & DesignFigures> = {
  name: 'form',
  options,
  async estimate(limitState, settings) {
    const addDesignFigures = await prepareDesignFigures(limitState, settings);
    const located = await firstOrder(limitState, settings);
    const estimate = await withCheck(limitState, located, settings);
    if (isUnconfirmed(limitState, estimate)) warnIfBent(limitState, located);
    return addDesignFigures(estimate, located);
  },
};

export type FormOptions = OptionsOf<typeof formMethod>;
export type FormResult = ResultOf<typeof formMethod>;

export const form: Analysis<FormOptions, FormResult> = (problem, settings) => analyse(formMethod, problem, settings);
