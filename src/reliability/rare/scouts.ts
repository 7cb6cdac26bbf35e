// Finds the regions of an event from its indicator alone, so that neither a misleading slope nor a plateau matters:
// ever wider samples land in them, and Markov chains then sink from there to where each is likeliest.
import { type Columns, pointOf } from '../../engine/machine.js';
import { dot, norm, unit } from '../vectors.js';
import { indicesAtOrBelow, sizeOf, thinned, type Walker } from './walker.js';

const WIDTHS = [1.3, 1.7, 2.2, 2.9, 3.8, 5, 7, 10];
const STEPS = 80;
const MOST_CHAINS = 300;

/** The point nearest the origin, and then again and again the one whose direction is least like those chosen. */
function variedPoints(points: number[][], count: number): number[][] {
  const sorted = points.map((u) => ({ u, size: norm(u) })).sort((a, b) => a.size - b.size);
  // Some of the nearest too: a small region near the origin may lie in front of a large one.
  const chosen = sorted.splice(0, Math.ceil(count / 4)).map(({ u }) => u);
  const open = sorted.map(({ u }) => ({ u, direction: unit(u), likeness: -1 }));
  while (chosen.length < count && open.length > 0) {
    const newest = unit(chosen[chosen.length - 1]);
    let best = 0;
    for (const [k, one] of open.entries()) {
      one.likeness = Math.max(one.likeness, dot(one.direction, newest));
      if (one.likeness < open[best].likeness) best = k;
    }
    chosen.push(open.splice(best, 1)[0].u);
  }
  return chosen;
}

async function wideHits(walker: Walker, calls: number, wanted: number): Promise<number[][]> {
  const hits: number[][] = [];
  for (const width of WIDTHS) {
    const { u, margins } = await walker.scatter(Math.floor(calls / WIDTHS.length), width);
    for (const index of thinned(indicesAtOrBelow(margins[0], 0), wanted)) hits.push(pointOf(u, index));
    if (hits.length >= wanted) break;
  }
  return hits;
}

/** Points inside the event, each the end of an independent chain. Null if no wide sample fell in it. */
export async function scout(walker: Walker, calls: number): Promise<Columns | null> {
  const chains = Math.max(4, Math.min(MOST_CHAINS, Math.floor((0.5 * calls) / STEPS)));
  const starts = variedPoints(await wideHits(walker, 0.45 * calls, 3 * chains), chains);
  if (starts.length === 0) return null;
  // A lone hit starts several chains.
  const count = Math.min(chains, 8 * starts.length);
  const cloud = {
    u: starts[0].map((_, i) => new Float64Array(count).map((_, k) => starts[k % starts.length][i])),
    margins: [new Float64Array(count)],
  };
  const sizes = new Float64Array(sizeOf(cloud)).fill(0.3);
  for (let step = 0; step < Math.min(3 * STEPS, Math.floor((0.5 * calls) / count)); step++) {
    // These factors balance when about a third of a chain's steps are taken.
    for (const k of await walker.step(cloud, 0, sizes)) sizes[k] = Math.min(1, 1.7 * sizes[k]);
    for (let k = 0; k < count; k++) sizes[k] *= 0.85;
  }
  return cloud.u;
}
