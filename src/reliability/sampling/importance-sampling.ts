// Importance sampling with a standard normal density moved to the design point (Melchers 1989), or to each of several.
import { type DesignPoint, liesOnSurface } from '../design-point.js';
import type { LimitState } from '../limit-state.js';
import { describeDesignPoint, findPoints, type SearchSettings, searchOptions } from '../located.js';
import { type Analysis, analyse, type Method, type OptionsOf, type ResultOf } from '../method.js';
import { type Checked, checkOption, selfCheck } from '../self-check.js';
import { norm, type Vector, zeros } from '../vectors.js';
import { estimateBySampling, type SamplingEstimate, samplingOptions } from './estimate.js';
import { type Bell, bellsAt, densityRatio, mixtureProposal } from './mixture.js';
import { countedProbability } from './monte-carlo.js';
import { effectiveCount, varianceOfVariance, weightedProbability } from './weighted.js';

const options = { ...samplingOptions, ...searchOptions, ...checkOption };

const UNEVEN_WEIGHTS = 0.1;

interface Aim {
  /** With none, the samples are plain ones. */
  bells: Bell[];
  /** The likeliest failure first. */
  points: DesignPoint[];
  countSafe: boolean;
  /** Where the weights are about 1. */
  nearest: Vector;
}

async function searchAndWarn(limitState: LimitState, settings: SearchSettings): Promise<DesignPoint[]> {
  const points = await findPoints(limitState, settings);
  const [{ trouble }] = points;
  if (trouble) {
    const centre = liesOnSurface(points[0]) ? 'its last point' : 'the medians, as in plain Monte Carlo';
    limitState.warn('no-design-point', `No design point: ${trouble}. The samples lie about ${centre}.`);
  }
  return points;
}

async function aimAtPoints(limitState: LimitState, settings: SearchSettings): Promise<Aim> {
  const points = await searchAndWarn(limitState, settings);
  const bells = bellsAt(points.filter(liesOnSurface).map(({ u }) => u));
  return { bells, points, countSafe: bells.length > 0 && points[0].beta < 0, nearest: points[0].u };
}

/** Most samples go to the cut sets. The rest serve the limit states one by one, so that each has its own pf. */
async function aimAtSystem(limitState: LimitState, settings: SearchSettings): Promise<Aim> {
  const { cutSetCentres } = await import('../systems/failure-centres.js');
  const origin = zeros(limitState.space.dimension);
  const each: DesignPoint[][] = [];
  for (const component of limitState.components) each.push(await searchAndWarn(component, settings));
  const firsts = each.map(([first]) => first);
  const joint = (await cutSetCentres(limitState, firsts)).sort((a, b) => norm(a) - norm(b));
  const own = each.flat().map((point) => (liesOnSurface(point) && point.beta > 0 ? point.u : origin));
  const shares = new Map<Vector, number>();
  for (const { mean, share } of [...bellsAt(joint, 0.7), ...own.map((u) => ({ mean: u, share: 0.3 / own.length }))])
    shares.set(mean, (shares.get(mean) ?? 0) + share);
  const nearest = joint[0] ?? origin;
  const beta = norm(nearest);
  const governing = firsts.find(({ u }) => u === nearest) ?? firsts[0];
  return {
    bells: [...shares].map(([mean, share]) => ({ mean, share })),
    points: beta > 0 ? [{ ...governing, u: nearest, beta, alpha: nearest.map((value) => value / beta) }] : [],
    countSafe: false,
    nearest,
  };
}

export const importanceSamplingMethod: Method<'importance-sampling', typeof options, SamplingEstimate & Checked> = {
  name: 'importance-sampling',
  options,
  async estimate(limitState, settings) {
    const { space, system } = limitState;
    const { bells, points, countSafe, nearest } = await (system ? aimAtSystem : aimAtPoints)(limitState, settings);
    const isPlain = bells.every(({ mean }) => norm(mean) === 0) && !countSafe;
    const scale = densityRatio(nearest);
    const { estimate, sums } = await estimateBySampling(
      limitState,
      settings,
      {
        proposal: isPlain
          ? (draw) => ({ x: space.drawTerms(draw), weight: 1 })
          : mixtureProposal(space, { bells, scale }),
        countSafe,
        usualSamples: 1e5,
      },
      (some, count) =>
        isPlain ? countedProbability(some.weights, count) : weightedProbability(some, count, scale, countSafe),
    );
    // Even weights would give a variance of the variance of 1 over their number.
    if (
      varianceOfVariance(sums) > UNEVEN_WEIGHTS &&
      effectiveCount(sums) < sums.count / 20 &&
      sums.count >= 1000 &&
      !isPlain
    ) {
      limitState.warn(
        'uneven-weights',
        'A few samples far from the design point carry the estimate, so a region of failure is being missed and ci95 is too narrow. Use the method "auto".',
      );
    }
    const [point, ...others] = points;
    if (!point || point.trouble) return { ...estimate, checkCalls: 0 };
    const described = describeDesignPoint(space, point);
    return {
      ...estimate,
      designPoint: described.designPoint,
      importance: described.importance,
      ...(await selfCheck(limitState, { point, others, estimate: described }, settings, estimate)),
    };
  },
};

export type ImportanceSamplingResult = ResultOf<typeof importanceSamplingMethod>;

export const importanceSampling: Analysis<OptionsOf<typeof importanceSamplingMethod>, ImportanceSamplingResult> = (
  problem,
  settings,
) => analyse(importanceSamplingMethod, problem, settings);
