// The density from which candidates are drawn: unit normals about some centres, which follow the rare event as in
// the cross-entropy method (Kurtz and Song 2013), and a wide normal about the origin, which finds regions they miss.
import type { Random } from '../../probability/random.js';
import { dot, type Vector, zeros } from '../vectors.js';

/** Points, row by row, each with the ratio of the standard normal density to the one it was drawn from. */
export interface Population {
  points: Float64Array;
  weights: Float64Array;
}

const MOST_CENTRES = 12;
const WIDE_SHARE = 0.25;
const CLUSTERED_POINTS = 400;

export const rowOf = (points: Float64Array, index: number, dimension: number): number[] =>
  Array.from(points.subarray(index * dimension, (index + 1) * dimension));

export function squaredDistance(a: Vector, b: Vector): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

/** Systematic resampling: `count` indices in proportion to their weights, as a map to how often each came up. */
export function resample(weights: ArrayLike<number>, count: number, random: Random): Map<number, number> {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  const chosen = new Map<number, number>();
  for (let i = 0, reached = random.uniform(); i < weights.length && total > 0; i++) {
    const before = Math.floor(reached);
    reached += (count * weights[i]) / total;
    const times = Math.min(count, Math.floor(reached)) - before;
    if (times > 0) chosen.set(i, times);
  }
  return chosen;
}

/** Kish's effective sample size. */
export function effectiveCount(weights: Float64Array): number {
  let [sum, squares] = [0, 0];
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i];
    squares += weights[i] * weights[i];
  }
  return squares > 0 ? sum ** 2 / squares : 0;
}

interface Cluster {
  centre: number[];
  mass: number;
}

/** Weighted k-means, seeded as by Arthur and Vassilvitskii (2007). */
function clustersOf(points: Vector[], masses: number[], count: number, random: Random): Cluster[] {
  let clusters: Cluster[] = [];
  const gaps = points.map(() => 1e6);
  while (clusters.length < count) {
    const [seed] = resample(
      gaps.map((gap, i) => gap * masses[i]),
      1,
      random,
    ).keys();
    if (seed === undefined) break;
    clusters.push({ centre: [...points[seed]], mass: 1 });
    for (const [i, point] of points.entries()) gaps[i] = Math.min(gaps[i], squaredDistance(point, points[seed]));
  }
  for (let round = 0; round < 4; round++) {
    const sums = clusters.map(({ centre }) => ({ centre: zeros(centre.length), mass: 0 }));
    for (const [i, point] of points.entries()) {
      let [nearest, least] = [sums[0], Infinity];
      for (let c = 0; c < clusters.length; c++) {
        const distance = squaredDistance(point, clusters[c].centre);
        if (distance >= least) continue;
        nearest = sums[c];
        least = distance;
      }
      nearest.mass += masses[i];
      for (let k = 0; k < point.length; k++) nearest.centre[k] += masses[i] * point[k];
    }
    clusters = sums
      .filter(({ mass }) => mass > 0)
      .map(({ centre, mass }) => ({ centre: centre.map((sum) => sum / mass), mass }));
  }
  return clusters;
}

export class Mixture {
  private readonly dimension: number;
  private clusters: Cluster[];

  constructor(dimension: number) {
    this.dimension = dimension;
    this.clusters = [{ centre: zeros(dimension), mass: 1 }];
  }

  /** The root mean square distance of the centres from the origin. */
  get reach(): number {
    const total = this.clusters.reduce((sum, { mass }) => sum + mass, 0);
    return Math.sqrt(this.clusters.reduce((sum, { centre, mass }) => sum + (mass / total) * dot(centre, centre), 0));
  }

  /** Moves standard normal points, in place, to be a stratified sample of the mixture. */
  populate(points: Float64Array): Population {
    const { dimension: d, clusters } = this;
    const count = points.length / d;
    // Roots of the masses, so that a minor region keeps enough samples to be learnt.
    const total = clusters.reduce((sum, { mass }) => sum + Math.sqrt(mass), 0);
    const sizes = clusters.map(({ mass }) => Math.floor(((1 - WIDE_SHARE) * count * Math.sqrt(mass)) / total));
    const centres = Float64Array.from(clusters.flatMap(({ centre }) => centre));
    let placed = 0;
    for (const [c, size] of sizes.entries())
      for (const end = placed + size; placed < end; placed++)
        for (let k = 0; k < d; k++) points[placed * d + k] += centres[c * d + k];
    const wideVariance = 1 + Math.max(2, this.reach) ** 2 / d;
    for (let i = placed * d; i < points.length; i++) points[i] *= Math.sqrt(wideVariance);

    const wideOffset = Math.log(1 - placed / count) - (d / 2) * Math.log(wideVariance);
    const offsets = Float64Array.from(
      clusters,
      ({ centre }, c) => Math.log(sizes[c] / count) - dot(centre, centre) / 2,
    );
    const weights = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      let square = 0;
      for (let k = 0; k < d; k++) square += points[i * d + k] * points[i * d + k];
      let ratio = Math.exp(wideOffset + (square / 2) * (1 - 1 / wideVariance));
      for (let c = 0; c < offsets.length; c++) {
        let exponent = offsets[c];
        for (let k = 0; k < d; k++) exponent += points[i * d + k] * centres[c * d + k];
        ratio += Math.exp(exponent);
      }
      weights[i] = 1 / ratio;
    }
    return { points, weights };
  }

  /** Moves the centres to where `masses` lie. */
  follow(points: Float64Array, masses: Float64Array, random: Random): void {
    const { dimension } = this;
    let tempered = masses;
    // A few heavy points would pull every centre to themselves.
    for (let round = 0; round < 2 && effectiveCount(tempered) < 30 + 2 * dimension; round++)
      tempered = tempered.map(Math.sqrt);
    const chosen = resample(tempered, CLUSTERED_POINTS + 10 * dimension, random);
    if (chosen.size === 0) return;
    // Each centre's error adds about dimension/points to the log variance of the weights.
    const affordable = Math.floor(Math.min(chosen.size, effectiveCount(tempered)) / (3 * dimension));
    const rows = [...chosen.keys()].map((index) => rowOf(points, index, dimension));
    this.clusters = clustersOf(rows, [...chosen.values()], Math.max(2, Math.min(MOST_CENTRES, affordable)), random);
  }
}
