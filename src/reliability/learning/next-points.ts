// Where to run the limit state: at the start, where the surrogate is in doubt, and where no run has been.
import { along, moved, norm, times, unit, type Vector, zeros } from '../vectors.js';
import { resample, rowOf, squaredDistance } from './mixture.js';
import { partsOf, type Structure } from './structure.js';
import type { Surrogate } from './surrogate.js';
import type { Draws, Survey } from './survey.js';
import { BLOCK } from './workspace.js';

const DIRECTIONS_TRIED = 200;
const PROBES = 8;
const MOST_EXTREMES = 20;
/** Beyond the usual radius of a sample, how far out the first points lie, in sds. */
const FIRST_REACH = 3.5;

/** Points at which a rare event at distance `reach` would be typical, each as far as can be from all before it. */
function unexploredPoints(known: readonly Vector[], count: number, reach: number, draws: Draws): Vector[] {
  const dimension = known[0].length;
  const radius = Math.sqrt(reach ** 2 + dimension - 1);
  const normals = draws.normals(DIRECTIONS_TRIED * dimension);
  const candidates = Array.from({ length: DIRECTIONS_TRIED }, (_, i) =>
    // A line has only two directions, so there the radius varies.
    dimension === 1
      ? [radius * (2 * draws.uniform() - 1)]
      : times(unit(rowOf(normals, i, dimension)), radius * (0.97 + 0.06 * draws.uniform())),
  );
  const gaps = candidates.map((candidate) => Math.min(...known.map((point) => squaredDistance(point, candidate))));
  return Array.from({ length: count }, () => {
    const chosen = candidates[gaps.indexOf(Math.max(...gaps))];
    for (const [i, candidate] of candidates.entries()) gaps[i] = Math.min(gaps[i], squaredDistance(chosen, candidate));
    return chosen;
  });
}

/**
 * The origin, a shell of points far out, and a few between. With few variables the shell starts with each one alone at
 * both its extremes, since a second way to fail is most often the doing of one variable.
 */
export function firstPoints(dimension: number, most: number, draws: Draws): Vector[] {
  const origin = zeros(dimension);
  const extremes = origin.flatMap((_, i) => [FIRST_REACH, -FIRST_REACH].map((step) => moved(origin, i, step)));
  const count = Math.min(most, Math.max(12, dimension + 4));
  const inner = Math.floor(count / 4);
  const points: Vector[] = [origin, ...(extremes.length <= Math.min(MOST_EXTREMES, most / 2) ? extremes : [])];
  points.push(...unexploredPoints(points, Math.max(0, count - inner - points.length), FIRST_REACH, draws));
  points.push(...unexploredPoints(points, inner, FIRST_REACH / 2, draws));
  return points;
}

/** Runs that look for a region of failure that the surrogate does not suspect: opposite the known one, and far from all runs. */
export function probes(known: readonly Vector[], survey: Survey, least: number, reach: number, draws: Draws): Vector[] {
  const dimension = known[0].length;
  const inEvent = survey.weights.map((weight, i) => (survey.scores[i] > 0 ? 0 : weight));
  const sum = [...resample(inEvent, BLOCK, draws)].reduce<Vector>(
    (total, [index, count]) => along(total, rowOf(survey.points, index, dimension), count),
    zeros(dimension),
  );
  const opposite = norm(sum) > 0 ? [times(unit(sum), -reach)] : [];
  const count = Math.max(least, PROBES);
  return [...opposite, ...unexploredPoints([...known, ...opposite], count - opposite.length, reach, draws)];
}

/** The doubtful candidates at which one part decides the outcome, with that part's covariance among them. */
interface Group {
  points: Vector[];
  masses: number[];
  covariance: Float64Array;
  noise: number;
}

/** A sample of the candidates in proportion to their doubt. */
export class Doubts {
  private readonly groups: Group[] = [];

  constructor(surrogate: Surrogate, structure: Structure, survey: Survey, draws: Draws) {
    const dimension = surrogate.points[0].length;
    const chosen = [...resample(survey.doubts, BLOCK, draws)];
    for (const part of partsOf(structure)) {
      const { means, sds } = survey.predictions[part];
      const own = chosen.filter(([i]) => Math.abs(means[i] / sds[i]) === Math.abs(survey.scores[i]));
      if (own.length === 0) continue;
      const points = own.map(([i]) => rowOf(survey.points, i, dimension));
      const kriging = surrogate.parts[part];
      const covariance = kriging.covariance(points);
      for (const [k, [i]] of own.entries())
        covariance[k * (own.length + 1)] = (sds[i] / surrogate.inflation(part)) ** 2;
      this.groups.push({ points, masses: own.map(([, mass]) => mass), covariance, noise: kriging.noise ** 2 });
    }
  }

  /** The mean correlation of the errors at two doubtful points: 1 if they all err together, 0 if their errors cancel. */
  get coherence(): number {
    let [sum, total] = [0, 0];
    for (const { masses, covariance } of this.groups) {
      const n = masses.length;
      const scaled = masses.map((mass, i) => mass / Math.sqrt(covariance[i * (n + 1)]));
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) sum += scaled[i] * scaled[j] * covariance[i * n + j];
      total += masses.reduce((a, b) => a + b);
    }
    return total > 0 ? Math.max(0, Math.min(1, sum / total ** 2)) : 1;
  }

  /**
   * Up to `count` points, each the one whose run would remove the most variance from all the doubtful ones, given
   * those before it. The variance after a run does not depend on its result, so a batch is chosen without any.
   */
  choose(count: number): Vector[] {
    const groups = this.groups.map((group) => ({
      ...group,
      covariance: group.covariance.slice(),
      stakes: group.masses.map((mass, i) => mass / group.covariance[i * (group.masses.length + 1)]),
    }));
    const chosen: Vector[] = [];
    while (chosen.length < count) {
      let best = { gain: 0, group: groups[0], index: -1 };
      for (const group of groups) {
        const { points, stakes, covariance, noise } = group;
        const n = points.length;
        for (let i = 0; i < n; i++) {
          let gain = 0;
          for (let j = 0; j < n; j++) gain += stakes[j] * covariance[i * n + j] * covariance[i * n + j];
          gain /= covariance[i * (n + 1)] + noise;
          if (gain > best.gain && !chosen.includes(points[i])) best = { gain, group, index: i };
        }
      }
      if (best.index < 0) break;
      const { points, covariance, noise } = best.group;
      const n = points.length;
      const row = covariance.slice(best.index * n, (best.index + 1) * n);
      const variance = row[best.index] + noise;
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) covariance[i * n + j] -= (row[i] * row[j]) / variance;
      chosen.push(points[best.index]);
    }
    return chosen;
  }
}
