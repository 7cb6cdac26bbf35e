// The classic response surface for many limit states at the cost of one: the second design is placed for the
// governing limit state, and the others are fitted to the same runs.
import { columnsOf } from '../../engine/machine.js';
import type { LimitState, SystemTerms } from '../limit-state.js';
import { describeDesignPoint, type Located } from '../located.js';
import { combineComponents } from '../systems/combine.js';
import { governingOf, planeBeta } from '../systems/linearised.js';
import { distanceBetween, norm, type Vector } from '../vectors.js';
import {
  type DesignOptions,
  type FittedDesign,
  fitDesign,
  movedCentre,
  type SurfaceEstimate,
} from './fitted-design.js';
import { judgeSurface, type SurfaceCheck, TOLERATED_BETA_ERROR } from './surface-check.js';

interface Sampled {
  x: Vector;
  g: number;
}

/** A limit state whose β exceeds the system's by this much adds next to nothing to pf. */
const MINOR_BETA = 1.5;
const RUNS_CHECKED = 4;

/** Of a limit state's fits, the one whose centre is nearest its own design point. */
function nearestFit({ space }: LimitState, fits: FittedDesign[]): FittedDesign {
  const reach = ({ point, points }: FittedDesign): number =>
    point.trouble ? Infinity : distanceBetween(point.u, space.toStandard(points[0]));
  return fits.reduce((a, b) => (reach(b) <= reach(a) ? b : a));
}

/** The worst of a few, since a run at the centre of the design or on one of its axes says little. */
async function checkAtNearestRuns({ surface, point, points }: FittedDesign, spare: Sampled[]): Promise<SurfaceCheck> {
  const centre = surface.space.toStandard(points[0]);
  const runs = spare
    .filter(({ x, g }) => Number.isFinite(g) && distanceBetween(surface.space.toStandard(x), centre) > 0.1)
    .map((run) => ({ ...run, distance: distanceBetween(surface.space.toStandard(run.x), point.u) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, RUNS_CHECKED);
  if (runs.length === 0) return { g: null, betaError: null };
  const fitted = await surface.at(runs.map(({ x }) => x));
  return runs
    .map(({ g, distance }, i) => ({ g: null, betaError: (g - fitted[i]) / norm(point.gradient) + 0, distance }))
    .reduce((a, b) => (Math.abs(b.betaError) > Math.abs(a.betaError) ? b : a));
}

function warnOfLooseFits(limitState: LimitState, { beta, components = {} }: SurfaceEstimate): void {
  const loose = Object.entries(components).filter(([, { beta: own, surface }]) => {
    const error = Math.abs(surface.betaError ?? 0);
    return surface.distance !== undefined && error > TOLERATED_BETA_ERROR && own - error < beta + MINOR_BETA;
  });
  if (loose.length === 0) return;
  limitState.warn(
    'surface-misses',
    `The shared runs fit these limit states poorly: ${loose.map(([name]) => name).join(', ')}. Set separateDesigns to give each its own.`,
  );
}

export async function surfacesFromSharedRuns(
  limitState: LimitState,
  options: DesignOptions,
): Promise<Located<SurfaceEstimate>> {
  const { space, components } = limitState;
  const system = limitState.system as SystemTerms;
  const governingBy = (fits: FittedDesign[]): number =>
    governingOf(
      system,
      fits.map(({ point }) => planeBeta(point)),
    );
  const singleRuns: { x: Vector; values: Vector }[] = [];
  const runAt = async (u: Vector) => {
    const x = space.toPhysical(u);
    const { columns } = await limitState.evaluate(columnsOf([x], x.length), 1, limitState.componentEvaluator);
    singleRuns.push({ x, values: columns.map(([g]) => (Number.isFinite(g) ? g : Number.NaN)) });
    return singleRuns[singleRuns.length - 1];
  };

  const rounds = [await fitDesign(limitState, space.centre, options)];
  const leader = governingBy(rounds[0]);
  const { point: rough, values } = rounds[0][leader];
  if (!rough.trouble) {
    const { x, values: there } = await runAt(rough.u);
    rounds.push(await fitDesign(limitState, movedCentre(space, x, values[0], there[leader]), options));
  }
  const fitsOf = (k: number): FittedDesign[] => rounds.map((round) => round[k]);
  const fits = components.map((_, k) =>
    k === leader ? rounds[rounds.length - 1][k] : nearestFit(limitState, fitsOf(k)),
  );
  const governing = governingBy(fits);
  const last = fits[governing].point.trouble ? null : await runAt(fits[governing].point.u);

  const parts: Located<SurfaceEstimate>[] = [];
  for (const [k, fit] of fits.entries()) {
    const { point } = fit;
    const spare = [
      ...fitsOf(k).flatMap((other) => (other === fit ? [] : other.points.map((x, i) => ({ x, g: other.values[i] })))),
      ...singleRuns.map(({ x, values: all }) => ({ x, g: all[k] })),
    ];
    const surface =
      k === governing || point.trouble
        ? judgeSurface(components[k], point, last?.values[k] ?? Number.NaN, rounds[0][k].values[0])
        : await checkAtNearestRuns(fit, spare);
    parts.push({ point, estimate: { ...describeDesignPoint(space, point), surface } });
  }
  const whole = await combineComponents(limitState, parts);
  warnOfLooseFits(limitState, whole.estimate);
  return whole;
}
