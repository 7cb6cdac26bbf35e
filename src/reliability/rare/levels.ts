// Subset simulation (Au and Beck 2001): a rare event as a chain of likelier ones, each sampled by Markov chains that
// start from the samples of the last.
import { type Columns, newColumns } from '../../engine/machine.js';
import { fromPf } from '../result.js';
import type { SampledProbability } from '../sampling/estimate.js';
import { countedProbability } from '../sampling/monte-carlo.js';
import { student95 } from '../sampling/student.js';
import { type Cloud, indicesAtOrBelow, pick, sizeOf, subCloud, thinned, type Walker } from './walker.js';

export interface LevelPlan {
  samplesPerLevel: number;
  levelProbability: number;
  maxLevels: number;
}

export interface Level {
  /** The level is g ≤ threshold. */
  threshold: number;
  probability: number;
  /** The share of the steps that moved, in the chains that filled it; null for the last, which none fills. */
  acceptance: number | null;
}

export interface DescendedProbability extends SampledProbability {
  /** How many first-level samples the estimate in effect descends from. */
  ancestors: number;
}

export interface Descent {
  /** Of the event, then of each component that the walker follows. */
  probabilities: DescendedProbability[];
  levels: Level[];
  ending: 'reached' | 'flat' | 'too-many-levels';
  last: Cloud;
}

/** The best share of accepted steps for a random walk in one dimension, which is what a level's margin is. */
const BEST_ACCEPTANCE = 0.44;

/** At least the `count` lowest values and all their equals, in order. Sorting the rest would take most of a level's time. */
function lowestSorted(values: Float64Array, count: number): Float64Array {
  const stride = Math.ceil(values.length / 500);
  const some = new Float64Array(Math.floor(values.length / stride)).map((_, k) => values[k * stride]);
  const ceiling = some.sort()[Math.ceil((1.5 * count * some.length) / values.length)] ?? Infinity;
  const [lowest] = pick([values], indicesAtOrBelow(values, ceiling));
  return lowest.length >= count ? lowest.sort() : values.toSorted();
}

/** The margin with about `share` of the samples at or below it. Null if all are equal, so that no level is smaller. */
function nextThreshold(margins: Float64Array, share: number): number | null {
  const wanted = Math.max(1, Math.round(share * margins.length));
  const sorted = lowestSorted(margins, wanted);
  const value = sorted[wanted - 1];
  if (value <= 0) return 0;
  // On a plateau of g, either take all of it or leave all of it.
  const [below, through] = [sorted.indexOf(value), sorted.lastIndexOf(value) + 1];
  if (through < margins.length && through * below <= wanted * wanted) return value;
  return below > 0 ? Math.max(0, sorted[below - 1]) : null;
}

/** Steps shrink along coordinates in which the level is narrow. Slight differences are only the seeds' own scatter. */
function widthsOf(u: Columns): number[] {
  return u.map((column) => {
    let [sum, squares] = [0, 0];
    for (let i = 0; i < column.length; i++) {
      sum += column[i];
      squares += column[i] * column[i];
    }
    const sd = Math.sqrt(Math.max(0, squares - sum ** 2 / column.length) / column.length);
    return column.length < 30 || sd > 0.6 ? 1 : Math.max(sd, 1e-6);
  });
}

/** Runs a chain of `length` states from each seed. State t of chain c is sample t·seeds + c of the new level. */
async function spread(walker: Walker, seeds: Cloud, length: number, threshold: number, startSize: number) {
  const chains = sizeOf(seeds);
  const cloud = {
    u: newColumns(seeds.u.length, chains * length),
    margins: newColumns(seeds.margins.length, chains * length),
  };
  const [states, targets] = [seeds, cloud].map(({ u, margins }) => [...u, ...margins]);
  const widths = widthsOf(seeds.u);
  let size = startSize;
  let moves = 0;
  for (let t = 0; t < length; t++) {
    if (t > 0) {
      const moved = (await walker.step(seeds, threshold, size, widths)).length;
      size = Math.min(1 / Math.min(...widths), size * Math.exp((moved / chains - BEST_ACCEPTANCE) / Math.sqrt(t)));
      moves += moved;
    }
    for (const [c, target] of targets.entries()) target.set(states[c], t * chains);
  }
  return { cloud, size, acceptance: moves / chains / (length - 1) };
}

/**
 * `shares` holds the part of the estimate that descends from each sample of the first level. Those samples are
 * independent, so the scatter of their parts takes in all correlation, along chains and between levels (Chan and Lai 2013).
 */
function fromAncestry(shares: Float64Array): DescendedProbability {
  const total = shares.reduce((a, b) => a + b);
  // Only the first level can bound what was never seen.
  if (total === 0) return { ...countedProbability(0, shares.length), ancestors: 0 };
  let squares = 0;
  let fourths = 0;
  for (let i = 0; i < shares.length; i++) {
    const square = (shares[i] / total) * (shares[i] / total);
    squares += square;
    fourths += square * square;
  }
  const cov = Math.sqrt(Math.max(0, squares - 1 / shares.length));
  // A product of ratios is nearer lognormal than normal. The degrees of freedom are Satterthwaite's.
  const reach = Math.exp(student95((2 * squares ** 2) / fourths) * cov);
  const pf = Math.min(1, total);
  return { ...fromPf(pf), cov, ci95: [pf / reach, Math.min(1, pf * reach)], ancestors: 1 / squares };
}

export async function descend(walker: Walker, plan: LevelPlan): Promise<Descent> {
  const { samplesPerLevel, levelProbability, maxLevels } = plan;
  let cloud = await walker.scatter(samplesPerLevel);
  let ancestors = new Int32Array(samplesPerLevel).map((_, i) => i);
  const shares = newColumns(cloud.margins.length, samplesPerLevel);
  const levels: Level[] = [];
  for (let probability = 1, stepSize = 0.6; ; ) {
    const [margins] = cloud.margins;
    const threshold = nextThreshold(margins, levelProbability);
    const isLast = !threshold || levels.length + 1 >= maxLevels;
    // Each sample speaks for its level, less the next one.
    for (const [k, own] of cloud.margins.entries()) {
      for (let i = 0; i < own.length; i++)
        if (own[i] <= 0 && (isLast || margins[i] > threshold)) shares[k][ancestors[i]] += probability / own.length;
    }
    if (isLast) {
      const probabilities = shares.map((own, k) => {
        if (levels.length > 0) return fromAncestry(own);
        const count = indicesAtOrBelow(cloud.margins[k], 0).length;
        return { ...countedProbability(count, samplesPerLevel), ancestors: count };
      });
      levels.push({ threshold: 0, probability: probabilities[0].pf, acceptance: null });
      const ending = threshold === 0 ? 'reached' : threshold === null ? 'flat' : 'too-many-levels';
      return { probabilities, levels, ending, last: cloud };
    }
    const inside = indicesAtOrBelow(margins, threshold);
    probability *= inside.length / margins.length;
    const seeds = thinned(inside, samplesPerLevel / 2);
    const length = Math.round(samplesPerLevel / seeds.length);
    const next = await spread(walker, subCloud(cloud, seeds), length, threshold, stepSize);
    const earlier = ancestors;
    ancestors = new Int32Array(seeds.length * length).map((_, i) => earlier[seeds[i % seeds.length]]);
    [cloud, stepSize] = [next.cloud, next.size];
    levels.push({ threshold, probability, acceptance: next.acceptance });
    walker.event.limitState.run.progress('levels', levels.length, null);
  }
}
