// The second-order reliability method, by Breitung (1984), Hohenbichler and Rackwitz (1988) and Tvedt (1983).

import { normalCdf, normalHazard, normalQuantile } from '../probability/standard-normal.js';
import { principalCurvatures } from './curvatures.js';
import { type DesignFigures, designOptions, prepareDesignFigures } from './design/design-options.js';
import type { DesignPoint } from './design-point.js';
import type { LimitState } from './limit-state.js';
import {
  describeDesignPoint,
  type FormEstimate,
  locateBySearch,
  searchOptions,
  warnIfNotConverged,
} from './located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from './method.js';
import { fromBeta } from './result.js';
import { type Checked, checkOption, isUnconfirmed, withCheck } from './self-check.js';

const options = { ...searchOptions, ...checkOption, ...designOptions };

/** Outside this range of 1 + βκ, a parabola seldom follows the surface as far as the probability reaches. */
const MILD_BEND = [0.3, 4];

export interface SormBetas {
  form: number;
  /** Each is null where the curvatures are too strong for its formula. */
  breitung: number | null;
  hohenbichler: number | null;
  tvedt: number | null;
}

export interface SormEstimate extends FormEstimate {
  betas: SormBetas;
  curvatures: number[];
}

/** Re Π(1 + (real + i·imaginary)·κ)^−½; NaN where a factor's real part is not positive. */
function curvatureFactor(curvatures: readonly number[], real: number, imaginary = 0): number {
  let logSize = 0;
  let angle = 0;
  for (const kappa of curvatures) {
    if (!(1 + real * kappa > 0)) return Number.NaN;
    logSize -= Math.log(Math.hypot(1 + real * kappa, imaginary * kappa)) / 2;
    angle -= Math.atan2(imaginary * kappa, 1 + real * kappa) / 2;
  }
  return Math.exp(logSize) * Math.cos(angle);
}

/** The β of factor·Φ(−β), also where that underflows. */
function correctedBeta(beta: number, factor: number): number | null {
  const pf = factor * normalCdf(-beta);
  if (!(factor > 0 && pf < 1)) return null;
  return pf > 1e-300 ? -normalQuantile(pf) : Math.sqrt(beta ** 2 - 2 * Math.log(factor));
}

export function secondOrderBetas(signedBeta: number, signedCurvatures: readonly number[]): SormBetas {
  // The formulas are for the side away from the origin; when the origin fails, that is the safe side.
  const side = signedBeta < 0 ? -1 : 1;
  const beta = side * signedBeta;
  const curvatures = signedCurvatures.map((kappa) => side * kappa);
  const hazard = normalHazard(beta);
  const breitung = curvatureFactor(curvatures, beta);
  const second = breitung - curvatureFactor(curvatures, beta + 1);
  const third = (beta + 1) * (breitung - curvatureFactor(curvatures, beta, 1));
  const signed = (factor: number): number | null => {
    const corrected = correctedBeta(beta, factor);
    return corrected === null ? null : side * corrected + 0;
  };
  return {
    form: signedBeta + 0,
    breitung: signed(breitung),
    hohenbichler: signed(curvatureFactor(curvatures, hazard)),
    tvedt: signed(breitung + (beta - hazard) * (second + third)),
  };
}

/** SORM at a design point. `beta` is Tvedt's, or the next that exists; with none it is FORM's, and not converged. */
export async function secondOrder(
  limitState: LimitState,
  point: DesignPoint,
): Promise<Omit<SormEstimate, 'components'>> {
  const first = describeDesignPoint(limitState.space, point);
  const curvatures = point.trouble ? [Number.NaN] : await principalCurvatures(limitState, point);
  const betas = secondOrderBetas(point.beta, curvatures);
  const beta = betas.tvedt ?? betas.hohenbichler ?? betas.breitung;
  return {
    ...first,
    ...fromBeta(beta ?? point.beta),
    converged: beta !== null,
    betas,
    curvatures: curvatures.filter(Number.isFinite),
  };
}

export function warnIfTooCurved(limitState: LimitState, { betas, converged }: SormEstimate): void {
  if (betas.tvedt !== null) return;
  const standIn =
    betas.hohenbichler !== null
      ? "Hohenbichler's"
      : converged
        ? "Breitung's"
        : "FORM's, and the point is not the nearest";
  limitState.warn(
    'strong-curvature',
    `The surface bends too far towards the origin for Tvedt's formula: β is ${standIn}. Use a sampling method.`,
  );
}

function warnIfBent(limitState: LimitState, { betas, curvatures }: SormEstimate): void {
  const bends = curvatures.map((kappa) => 1 + betas.form * kappa);
  if (betas.tvedt === null || bends.every((bend) => bend > MILD_BEND[0] && bend < MILD_BEND[1])) return;
  limitState.warn('strong-curvature', 'The surface is too strongly curved for SORM to be sure. Use the method "auto".');
}

export const sormMethod: Method<'sorm', typeof options, SormEstimate & Checked & DesignFigures> = {
  name: 'sorm',
  options,
  async estimate(limitState, settings) {
    const addDesignFigures = await prepareDesignFigures(limitState, settings);
    const located = await locateBySearch<SormEstimate>(limitState, settings, async (single, point) => {
      const estimate = await secondOrder(single, point);
      if (point.trouble) warnIfNotConverged(single, point);
      else warnIfTooCurved(single, estimate);
      return estimate;
    });
    const estimate = await withCheck(limitState, located, settings);
    if (isUnconfirmed(limitState, estimate)) warnIfBent(limitState, estimate);
    return addDesignFigures(estimate, located);
  },
};

export type SormResult = ResultOf<typeof sormMethod>;

export const sorm: Analysis<OptionsOf<typeof sormMethod>, SormResult> = (problem, settings) =>
  analyse(sormMethod, problem, settings);
