// Fits normal bells to points. In many dimensions the noise of a fitted mean or width ruins importance sampling, so
// every fit is shrunk to what the points can really show.
import { type Columns, pointOf } from '../../engine/machine.js';
import type { Bell } from '../sampling/mixture.js';
import { along, dot, type Vector, zeros } from '../vectors.js';

interface Members {
  indices: number[];
  weights: Float64Array;
  /** As many independent points of equal weight would say as much. */
  effective: number;
}

/** Fewer points than this say nothing of a width. */
const FEWEST_FOR_WIDTHS = 15;
/** Widths of its own must raise a bell's mean log density by this much. */
const LEAST_GAIN = 2;
const NARROWEST = 1e-6;

/** Keeps the values that stand out from their errors, and shrinks the rest together as James and Stein (1961) do. */
function shrunk(values: Vector, errorOf: (i: number) => number): number[] {
  const scores = values.map((value, i) => value / errorOf(i));
  const standsOut = (score: number): boolean => Math.abs(score) > 1.5 + Math.sqrt(2 * Math.log(values.length));
  const rest = scores.filter((score) => !standsOut(score));
  const squares = dot(rest, rest);
  const factor = squares > rest.length + 3 * Math.sqrt(2 * rest.length) ? 1 - rest.length / squares : 0;
  return values.map((value, i) => (standsOut(scores[i]) ? value : factor * value));
}

function widthsFrom(variances: Vector, effective: number): number[] | undefined {
  const n = variances.length;
  const error = Math.sqrt(2 / effective);
  const overall = Math.log(variances.reduce((a, b) => a + b) / n);
  const [common] = shrunk([overall], () => error / Math.sqrt(n));
  const logs = shrunk(
    variances.map((variance) => Math.log(variance) - common),
    () => error,
  ).map((value) => value + common);
  const gain = logs.reduce((total, value) => total + Math.exp(value) - 1 - value, 0) / 2;
  // A narrow bell is widened a little, since too thin a tail costs more than too thick a one.
  return gain > LEAST_GAIN ? logs.map((value) => Math.exp(value / 2) * (value < -1 ? 1.3 : 1)) : undefined;
}

/** The mean leaves `prior` only as far as the points warrant. */
export function fitBell(u: Columns, { indices, weights, effective }: Members, prior: Vector, share: number): Bell {
  const total = weights.reduce((a, b) => a + b);
  const [offsets, spreads] = [zeros(u.length), zeros(u.length)];
  for (const [i, column] of u.entries()) {
    const from = prior[i];
    let sum = 0;
    let squares = 0;
    for (let k = 0; k < indices.length; k++) {
      const offset = column[indices[k]] - from;
      sum += weights[k] * offset;
      squares += weights[k] * offset * offset;
    }
    offsets[i] = sum / total;
    spreads[i] = Math.max(NARROWEST ** 2, squares / total - offsets[i] ** 2);
  }
  const hasWidths = effective >= FEWEST_FOR_WIDTHS;
  const moves = shrunk(offsets, (i) => Math.sqrt((hasWidths ? spreads[i] : 1) / effective));
  const variances = spreads.map((spread, i) => spread + (offsets[i] - moves[i]) ** 2);
  return { mean: along(prior, moves, 1), sd: hasWidths ? widthsFrom(variances, effective) : undefined, share };
}

/** Gives each point to `centre` if that is nearer than its own. */
function claim(u: Columns, centre: Vector, label: number, labels: Int32Array, nearest: Float64Array): void {
  const distances = new Float64Array(nearest.length);
  for (const [i, column] of u.entries()) {
    const at = centre[i];
    for (let k = 0; k < distances.length; k++) distances[k] += (column[k] - at) * (column[k] - at);
  }
  for (let k = 0; k < distances.length; k++) {
    if (distances[k] >= nearest[k]) continue;
    nearest[k] = distances[k];
    labels[k] = label;
  }
}

/**
 * Up to `count` bells by k-means. It starts from the points farthest apart, so that a small group is not overlooked.
 * `worth` is what one point counts for: less than 1 if they come from shared chains.
 */
export function clusterBells(u: Columns, count: number, worth: number): Bell[] {
  const labels = new Int32Array(u[0].length);
  const nearest = new Float64Array(labels.length).fill(Infinity);
  for (let label = 0; label < count; label++) {
    const farthest = nearest.reduce((best, distance, k) => (distance > nearest[best] ? k : best), 0);
    claim(u, pointOf(u, farthest), label, labels, nearest);
  }
  for (let round = 0; ; round++) {
    const groups = Array.from({ length: count }, (): number[] => []);
    for (const [k, label] of labels.entries()) groups[label].push(k);
    const bells = groups
      .filter((indices) => indices.length > 0)
      .map((indices) => {
        const members = {
          indices,
          weights: new Float64Array(indices.length).fill(1),
          effective: Math.max(1, worth * indices.length),
        };
        return fitBell(u, members, zeros(u.length), 1 / count);
      });
    if (round === 2 || count === 1) return bells;
    nearest.fill(Infinity);
    for (const [label, { mean }] of bells.entries()) claim(u, mean, label, labels, nearest);
  }
}

function areAlike(a: Bell, b: Bell): boolean {
  let divergence = 0;
  for (let i = 0; i < a.mean.length && divergence < 1; i++) {
    const [first, second] = [a.sd?.[i] ?? 1, b.sd?.[i] ?? 1];
    divergence += (a.mean[i] - b.mean[i]) ** 2 / (first * second) + 2 * Math.log(first / second) ** 2;
  }
  return divergence < 1;
}

/** A bell much like an earlier one gives it its share. */
export function mergeAlike(bells: readonly Bell[]): Bell[] {
  const kept: Bell[] = [];
  for (const bell of bells) {
    const like = kept.find((other) => areAlike(other, bell));
    if (like) like.share += bell.share;
    else kept.push({ ...bell });
  }
  return kept;
}
