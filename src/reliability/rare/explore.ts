// Maps a rare event in three ways that fail differently (design points follow slopes, subset simulation follows values,
// scouts see only inside or outside) and tunes one mixture to everything that any of them found.
import type { Columns } from '../../engine/machine.js';
import { normalCdf } from '../../probability/standard-normal.js';
import { type DesignPoint, FARTHEST_BETA, findDesignPoint } from '../design-point.js';
import type { LimitState } from '../limit-state.js';
import type { SampledProbability } from '../sampling/estimate.js';
import { type Bell, bellsAt, type Mixture } from '../sampling/mixture.js';
import { furtherDesignPoints, ranked } from '../several-design-points.js';
import { cutSetCentres } from '../systems/failure-centres.js';
import { norm, type Vector } from '../vectors.js';
import { adapt } from './adapt.js';
import { clusterBells, mergeAlike } from './clusters.js';
import { type DescendedProbability, descend } from './levels.js';
import { scout } from './scouts.js';
import { indicesAtOrBelow, pick, type RareEvent, thinned, Walker } from './walker.js';

export interface ExplorationPlan {
  /** About how many calls to make. */
  effort: number;
  seed: number;
  useLevels: boolean;
}

export interface Exploration {
  /** Nearest first. */
  points: DesignPoint[];
  /** What subset simulation found, if it reached the event, and the calls that it took. */
  levels?: DescendedProbability & { calls: number; count: number };
  /** Whether any wide sample fell in the event; absent if none was tried. */
  scouted?: boolean;
  /** Absent if nothing found the event. */
  mixture?: Mixture;
  /** From the last round of tuning. */
  rough?: SampledProbability;
}

const WALK_STREAM = 1000;
const ADAPT_STREAM = 1100;
/** Below these efforts, a way of searching gets too few calls to find anything. */
const LEAST_FOR_LEVELS = 5000;
const LEAST_FOR_SCOUTS = 1000;
const MOST_ROUNDS = 7;
const MOST_CLUSTERED_VALUES = 3e5;
/** Of pf, by a centre's first-order probability. */
const NOTABLE_SHARE = 1e-4;
/** Beside that of the tuned bells. */
const CENTRES_SHARE = 0.4;

/** The design points on the event's side of the origin, as far as `calls` reach. */
export async function searchDesignPoints(
  { limitState, countSafe }: Omit<RareEvent, 'onNaN'>,
  calls: number,
  seed: number,
  most: number,
): Promise<DesignPoint[]> {
  const points: DesignPoint[] = [];
  await limitState.attempt(calls, async () => {
    const before = limitState.calls;
    const first = await findDesignPoint(limitState, { maxIterations: 60 });
    points.push(first);
    const probes = Math.min(400 + 8 * first.u.length, Math.floor((calls - (limitState.calls - before)) / 3));
    if (first.beta < 0 !== countSafe || most === 1 || probes < 4) return;
    for await (const point of furtherDesignPoints(limitState, first, { seed, most, probes })) points.push(point);
  });
  return ranked(points);
}

async function systemCentres(limitState: LimitState, calls: number): Promise<Vector[]> {
  if (!limitState.system) return [];
  const centres = await limitState.attempt(calls, async () => {
    const points: DesignPoint[] = [];
    for (const component of limitState.components) points.push(await findDesignPoint(component, { maxIterations: 60 }));
    return cutSetCentres(limitState, points);
  });
  return (centres ?? []).sort((a, b) => norm(a) - norm(b)).slice(0, 200);
}

/** Fits of several finenesses, since it is not known how many regions there are. Tuning keeps those that serve. */
function bellsFor(u: Columns, finest: number, worth: number): Bell[] {
  const counts = [...new Set([1, Math.min(4, finest), finest])];
  return counts.flatMap((count) =>
    clusterBells(u, count, worth).map((bell) => ({ ...bell, share: bell.share / counts.length })),
  );
}

async function tune(walker: Walker, start: Mixture, { effort, seed }: ExplorationPlan) {
  const { limitState } = walker.event;
  const samples = Math.floor(effort / 12);
  let mixture = start;
  let rough: SampledProbability | undefined;
  for (let round = 0; round < MOST_ROUNDS && samples >= 100; round++) {
    const plan = { samples, seed, stream: ADAPT_STREAM + round, prune: round > 0 };
    const next = await limitState.attempt(samples, () => adapt(walker, mixture, plan));
    if (!next) break;
    ({ mixture, found: rough } = next);
    // Enough once a few dozen samples are worth an ideal one.
    if (round >= 1 && (rough.cov ?? 1) ** 2 * samples < (round === 1 ? 20 : 50)) break;
  }
  return { mixture, rough };
}

/** Tuning sees only where its samples fell, so among many regions it can lose some. Each centre that may matter keeps a bell. */
function covering({ bells, scale }: Mixture, centres: readonly Vector[]): Mixture {
  const notable = centres.filter((u) => normalCdf(-norm(u)) > NOTABLE_SHARE * scale);
  const share = CENTRES_SHARE * bells.reduce((total, bell) => total + bell.share, 0);
  return { bells: mergeAlike([...bells, ...bellsAt(notable, share)]), scale };
}

export async function explore(given: RareEvent, plan: ExplorationPlan): Promise<Exploration> {
  const { limitState, countSafe } = given;
  const { effort, seed } = plan;
  const n = limitState.space.dimension;
  // Where g has no value counts as part of the event, so that sampling will go there if it matters, and report it.
  const onNaN = given.onNaN === 'error' ? (countSafe ? 'safe' : 'fail') : given.onNaN;
  const walker = new Walker({ limitState, countSafe, onNaN }, seed, WALK_STREAM);

  const searchCalls = effort * (effort < LEAST_FOR_LEVELS ? 0.7 : 0.3);
  const found = await searchDesignPoints(given, searchCalls, seed, Math.min(400, 2 * n + 12));
  const points = found.filter(({ beta }) => beta < 0 === countSafe);
  const centres = [...points.map(({ u }) => u), ...(await systemCentres(limitState, 0.2 * effort))].filter(
    (u) => norm(u) < FARTHEST_BETA,
  );
  const bells = bellsAt(centres, 2);
  const exploration: Exploration = { points };
  // Without design points, the clusters alone must tell the regions apart.
  const finest = Math.max(1, Math.min(points.length > 0 ? 12 : 64, Math.floor(effort / 1500)));

  if (plan.useLevels && effort >= LEAST_FOR_LEVELS) {
    const expected = points.length > 0 ? 2 - Math.log10(normalCdf(-Math.abs(points[0].beta))) : 10;
    const samplesPerLevel = Math.floor((0.3 * effort) / Math.min(30, Math.max(8, expected)));
    const before = limitState.calls;
    const descent = await limitState.attempt(0.7 * effort, () =>
      descend(walker, { samplesPerLevel, levelProbability: 0.1, maxLevels: 70 }),
    );
    if (descent && descent.probabilities[0].pf > 0) {
      exploration.levels = {
        ...descent.probabilities[0],
        calls: limitState.calls - before,
        count: descent.levels.length,
      };
      const inside = thinned(indicesAtOrBelow(descent.last.margins[0], 0), Math.min(2000, MOST_CLUSTERED_VALUES / n));
      bells.push(...bellsFor(pick(descent.last.u, inside), Math.min(16, finest), 0.15));
    }
  }
  if (effort >= LEAST_FOR_SCOUTS || bells.length === 0) {
    const calls = Math.floor(effort * (bells.length === 0 ? 0.6 : 0.3));
    const ends = await limitState.attempt(calls, () => scout(walker, calls));
    exploration.scouted = ends !== null;
    if (ends) bells.push(...bellsFor(ends, Math.min(finest, Math.ceil(ends[0].length / 2)), 1));
  }
  if (bells.length === 0) return exploration;

  const nearest = Math.min(...(centres.length > 0 ? centres : bells.map(({ mean }) => mean)).map(norm));
  const scale = Math.max(1e-300, exploration.levels?.pf ?? normalCdf(-nearest));
  const { mixture, rough } = await tune(walker, { bells: mergeAlike(bells), scale }, plan);
  return { ...exploration, rough, mixture: covering(mixture, centres) };
}
