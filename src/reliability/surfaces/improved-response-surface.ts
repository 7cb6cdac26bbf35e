// The improved response surface of Başağa (2009): a rough design point, a point on g = 0 near it, then SORM on a
// surface fitted to points along the tangent plane there (the vector projection of Kim and Na 1997).
import { type DesignPoint, findDesignPoint } from '../design-point.js';
import { differencingFor, standardGradient } from '../gradient.js';
import type { LimitState } from '../limit-state.js';
import { type Located, locateEach } from '../located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { type Checked, checkOption, withCheck } from '../self-check.js';
import { type SormEstimate, secondOrder, warnIfTooCurved } from '../sorm.js';
import { along, dot, moved, norm, times, unit, type Vector, zeros } from '../vectors.js';
import { fitDesign } from './fitted-design.js';
import { findPointOnSurface, type Sampled } from './point-on-surface.js';
import { fitQuadratic } from './quadratic.js';
import { checkSurface, type SurfaceCheck } from './surface-check.js';

export interface ImprovedSurfaceEstimate extends SormEstimate {
  surface: SurfaceCheck;
  /** The f of the fit that gave the answer: 1, or 1.2 if β depends on f. */
  spread: number;
}

const GRADIENT_STEP = 1 / 200;
const OFF_DIAGONAL_SHARE = 0.9;
const STEADY_BETA = 0.03;

/** The projection of each axis on the tangent plane, tilted a little so that the fit sees the slope too. */
function projectedAxes(normal: Vector): Vector[] {
  return normal.map((component, i) => {
    const axis = moved(zeros(normal.length), i, 1);
    const projection = along(axis, normal, -component);
    // An axis along the gradient has no projection, and is sampled itself.
    if (norm(projection) < 1e-3) return axis;
    return unit(projection).map((value, k) => (k === i ? value : OFF_DIAGONAL_SHARE * value));
  });
}

/** The point on g = 0 that the fits are made about, with its place and the true gradient in standard space. */
interface Anchor extends Sampled {
  u: Vector;
  gradient: Vector;
}

/**
 * Points so near the tangent plane barely see the slope across it, and a fit can get its sign wrong. Such a fit is
 * made again with two more points, which the measured gradient gives without a call.
 */
async function fitWithTrueSlope(limitState: LimitState, anchor: Anchor, points: Vector[], values: number[]) {
  const { u, g, gradient } = anchor;
  const surface = fitQuadratic(limitState, points, values);
  const slope = norm(gradient);
  const fitted = await standardGradient(surface, u, g, differencingFor(surface));
  if (slope === 0 || dot(fitted, gradient) > 0) return surface;
  const across = [1, -1].map((step) => limitState.space.toPhysical(along(u, gradient, step / slope)));
  return fitQuadratic(limitState, [...points, ...across], [...values, g + slope, g - slope]);
}

async function fitAlongTangent(limitState: LimitState, anchor: Anchor, axes: Vector[], spread: number) {
  const { space } = limitState;
  const { u } = anchor;
  const reach = spread * Math.sqrt(Math.max(1, space.dimension - 1));
  const points = axes.flatMap((axis) => [reach, -reach].map((step) => space.toPhysical(along(u, axis, step))));
  const surface = await fitWithTrueSlope(
    limitState,
    anchor,
    [anchor.x, ...points],
    [anchor.g, ...(await limitState.at(points))],
  );
  // The fit holds near its centre only, and may have roots of no meaning nearer the origin.
  const point: DesignPoint = await findDesignPoint(surface, { start: u });
  if (dot(point.gradient, anchor.gradient) < 0) point.trouble ??= 'it slopes the other way from the limit state';
  return { point, estimate: await secondOrder(surface, point), spread };
}

async function improvedSurfaceOf(limitState: LimitState): Promise<Located<ImprovedSurfaceEstimate>> {
  const { space } = limitState;
  const n = space.dimension;
  const [{ point: rough, values }] = await fitDesign(limitState, space.centre, { design: 'star', spread: 3 });
  const start = norm(rough.u) > 6 && rough.trouble ? times(unit(rough.u), 6) : rough.u;
  const centre = await findPointOnSurface(limitState, space.toPhysical(start));
  if (!centre.crossed)
    limitState.warn(
      'no-sign-change',
      'g kept its sign along the search line, so the surface is fitted away from the limit state.',
    );

  const u = space.toStandard(centre.x);
  const beside = await limitState.atStandard(u.map((_, i) => moved(u, i, GRADIENT_STEP)));
  const slopes = beside.map((g) => g - centre.g);
  const axes = projectedAxes(norm(slopes) > 0 ? unit(slopes) : slopes);
  const anchor = { ...centre, u, gradient: times(slopes, 1 / GRADIENT_STEP) };
  let fit = await fitAlongTangent(limitState, anchor, axes, 1);
  const wider = await fitAlongTangent(limitState, anchor, axes, 1.5);
  if (Math.abs(fit.estimate.beta - wider.estimate.beta) / Math.max(1, n - 1) > STEADY_BETA) {
    limitState.plannedCalls = (limitState.plannedCalls ?? 0) + 2 * n;
    fit = await fitAlongTangent(limitState, anchor, axes, 1.2);
  }
  if (!fit.point.trouble) warnIfTooCurved(limitState, fit.estimate);
  const surface = await checkSurface(limitState, fit.point, values[0]);
  return { point: fit.point, estimate: { ...fit.estimate, spread: fit.spread, surface } };
}

export const improvedResponseSurfaceMethod: Method<
  'improved-response-surface',
  typeof checkOption,
  ImprovedSurfaceEstimate & Checked
> = {
  name: 'improved-response-surface',
  options: checkOption,
  async estimate(limitState, settings) {
    limitState.plannedCalls = limitState.calls + (8 * limitState.space.dimension + 11) * limitState.components.length;
    const located = await locateEach(limitState, improvedSurfaceOf);
    return withCheck(limitState, located, settings);
  },
};

export type ImprovedResponseSurfaceResult = ResultOf<typeof improvedResponseSurfaceMethod>;

export const improvedResponseSurface: Analysis<
  OptionsOf<typeof improvedResponseSurfaceMethod>,
  ImprovedResponseSurfaceResult
> = (problem, options) => analyse(improvedResponseSurfaceMethod, problem, options);
