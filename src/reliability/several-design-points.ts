// The search for further design points. Probes far from the origin find failure that the known points do not explain,
// and a local search starts from where the line to each such probe crosses g = 0.
import { createRandom } from '../probability/random.js';
import { type DesignPoint, findDesignPoint, liesOnSurface, type SearchOptions } from './design-point.js';
import type { LimitState } from './limit-state.js';
import { distanceBetween, dot, moved, norm, times, type Vector, zeros } from './vectors.js';

export interface ProbeOptions extends SearchOptions {
  seed: number;
  /** About how many probes to make. */
  probes?: number;
  /** The most points wanted, with the first. */
  most: number;
  /** A probe is explained once it lies this share of the way to a known plane. Less saves searches near known points. */
  explained?: number;
}

/** A point whose density is this far below the nearest one's, in natural logarithms, adds nothing to pf. */
const NEGLIGIBLE = 8;
const BISECTIONS = 6;
const USUAL_BETA = 4;

export const cosineBetween = (a: Vector, b: Vector): number => dot(a, b) / (norm(a) * norm(b));

function probesAround(first: DesignPoint, count: number, seed: number): Vector[] {
  const origin = zeros(first.u.length);
  const beta = liesOnSurface(first) ? Math.abs(first.beta) : USUAL_BETA;
  const reach = beta + 2;
  const random = createRandom(seed);
  const axes = origin.slice(0, count / 2).flatMap((_, i) => [moved(origin, i, reach), moved(origin, i, -reach)]);
  // At these scales a region as near as the first is hit by 1 probe in 50 to 1 in 7.
  const scattered = Array.from({ length: Math.max(count - axes.length, count / 2) }, (_, k) =>
    origin.map(() => random.normal() * Math.max(1.2, beta / (k % 3 === 0 ? 1.1 : 2))),
  );
  return [times(first.alpha, -reach * Math.sign(first.beta)), ...axes, ...scattered];
}

/** Yields each new point as it is found, so that a caller who runs out of calls keeps them. */
export async function* furtherDesignPoints(
  limitState: LimitState,
  first: DesignPoint,
  { seed, probes: given, most, explained = 0.98, ...search }: ProbeOptions,
): AsyncGenerator<DesignPoint> {
  const side = first.beta < 0 ? -1 : 1;
  const isBeyond = (g: number): boolean => (side > 0 ? g <= 0 : g > 0);
  const isCheap = limitState.secondsPerCall < 1e-4;
  const n = first.u.length;
  const points = probesAround(first, given ?? (isCheap ? 400 + 2 * n : 12 + 4 * n), seed);
  const values = await limitState.tryStandard(points);
  // `share` is how far a probe lies towards the best of the known planes: 1 is on that plane.
  let open = points.flatMap((u, i) => (isBeyond(values[i]) ? [{ u, share: -Infinity }] : []));
  const known: Vector[] = [];
  const explainBy = (point: Vector): void => {
    known.push(point);
    for (const probe of open) probe.share = Math.max(probe.share, dot(probe.u, point) / dot(point, point));
    open = open.filter(({ share }) => share < explained);
  };
  let nearest = Infinity;
  let count = 0;
  if (liesOnSurface(first)) {
    explainBy(first.u);
    [nearest, count] = [Math.abs(first.beta), 1];
  }
  for (let fruitless = 0; open.length > 0 && count < most && fruitless < (isCheap ? 5 : 2); fruitless++) {
    const { u } = open.reduce((a, b) => (b.share < a.share || (b.share === a.share && norm(b.u) < norm(a.u)) ? b : a));
    open = open.filter((probe) => cosineBetween(probe.u, u) < 0.95);
    let [near, far] = [0, 1];
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (near + far) / 2;
      if (isBeyond((await limitState.tryStandard([times(u, middle)]))[0])) far = middle;
      else near = middle;
    }
    const maxIterations = search.maxIterations ?? (isCheap ? 60 : 15);
    const point = await findDesignPoint(limitState, { ...search, maxIterations, start: times(u, far) });
    const isNew = known.every((other) => distanceBetween(other, point.u) > 0.1 * Math.max(1, norm(other)));
    if (!(liesOnSurface(point) && point.beta * side > 0 && isNew)) continue;
    explainBy(point.u);
    nearest = Math.min(nearest, Math.abs(point.beta));
    if (point.beta ** 2 > nearest ** 2 + 2 * NEGLIGIBLE) continue;
    fruitless = -1;
    count++;
    yield point;
  }
}

/** Nearest first, without those that add nothing. */
export function ranked(points: readonly DesignPoint[]): DesignPoint[] {
  const sorted = points.filter(liesOnSurface).sort((a, b) => Math.abs(a.beta) - Math.abs(b.beta));
  return sorted.filter(({ beta }) => beta ** 2 <= sorted[0].beta ** 2 + 2 * NEGLIGIBLE);
}

/** Up to `most` points, nearest first. If the search finds none on the surface, just `first`. */
export async function findDesignPoints(
  limitState: LimitState,
  first: DesignPoint,
  options: ProbeOptions,
): Promise<DesignPoint[]> {
  const points = [first];
  // A few spare, since the nearest are not always found first.
  for await (const point of furtherDesignPoints(limitState, first, { ...options, most: options.most + 2 }))
    points.push(point);
  const found = ranked(points).slice(0, options.most);
  return found.length > 0 ? found : [first];
}
