// The probability that a system of linear limit states fails. Cut set by cut set, it adds the chance that this one
// fails and no likelier one does: positive terms, each with a small relative error however far out it lies. A term is
// Genz's (1992) separation of variables, tilted towards the corner of its cut set, on scrambled Sobol points.
import { normalDeviate } from '../../../assembly/sampling/normal.js';
import type { Run } from '../../engine/run.js';
import { normalCdf } from '../../probability/standard-normal.js';
import { sobolPoints } from '../sampling/sobol-points.js';
import { dot, type Vector } from '../vectors.js';
import { cornerMultipliers } from './corner.js';

/** Limit state i fails when its standard normal margin is at least `betas[i]`, which may be infinite. */
export interface LinearSystem {
  betas: Vector;
  correlation: readonly Vector[];
  cutSets: readonly (readonly number[])[];
}

/** A margin as a sum of independent variables, of which the last is the one that it bounds. */
interface Row {
  index: number;
  factors: number[];
  /** What is asked of it; null if it is only watched. */
  fails: boolean | null;
}

const DEPENDENT = 1e-10;
const RELATIVE_ERROR = 1e-4;
const REPLICATES = 4;
/** Multiplications, for all the terms together. */
const MOST_WORK = 6e7;
const WORK_A_VARIABLE = 60;

/** Cholesky's factors, grouped by their last variable. A margin that earlier ones determine adds no variable. */
function factorize(asked: readonly Omit<Row, 'factors'>[], correlation: readonly Vector[]): Row[][] {
  const groups: Row[][] = [];
  for (const { index, fails } of asked) {
    const factors: number[] = [];
    for (const [k, [pivot]] of groups.entries())
      factors.push((correlation[index][pivot.index] - dot(factors, pivot.factors)) / pivot.factors[k]);
    const rest = 1 - dot(factors, factors);
    if (rest > DEPENDENT) groups.push([{ index, fails, factors: [...factors, Math.sqrt(rest)] }]);
    else {
      const last = factors.findLastIndex((factor) => Math.abs(factor) > 1e-7);
      groups[last].push({ index, fails, factors: factors.slice(0, last + 1) });
    }
  }
  return groups;
}

/** The mean to draw each variable about: the pull on it of the later margins that hold at the corner. */
function tilts(groups: readonly Row[][], cutSet: readonly number[], { betas, correlation }: LinearSystem): number[] {
  const multipliers = cornerMultipliers(
    cutSet.map((i) => betas[i]),
    cutSet.map((i) => cutSet.map((j) => correlation[i][j])),
  );
  const means = groups.map(() => 0);
  for (const { index, factors } of groups.flat()) {
    const multiplier = multipliers?.[cutSet.indexOf(index)] ?? 0;
    for (let k = 0; k < factors.length - 1; k++) means[k] += multiplier * factors[k];
  }
  return means;
}

/** The weight of one point of the unit cube, for "`cutSet` fails and none of `earlier` does". */
function integrandOf(system: LinearSystem, cutSet: readonly number[], earlier: LinearSystem['cutSets']) {
  const { betas } = system;
  const others = earlier.map((set) => set.filter((i) => !cutSet.includes(i)));
  const safe = new Set(others.filter((set) => set.length === 1).flat());
  const watchedSets = others.filter((set) => !set.some((i) => safe.has(i)));
  const groups = factorize(
    [
      ...cutSet.toSorted((a, b) => betas[b] - betas[a]).map((index) => ({ index, fails: true })),
      ...[...safe].map((index) => ({ index, fails: false })),
      ...[...new Set(watchedSets.flat())].map((index) => ({ index, fails: null })),
    ],
    system.correlation,
  );
  const means = tilts(groups, cutSet, system);
  const watched = groups.flat().filter(({ fails }) => fails === null);
  const y = new Float64Array(groups.length);
  const failed: boolean[] = [];
  const margin = (factors: number[], count: number): number => {
    let total = 0;
    for (let k = 0; k < count; k++) total += factors[k] * y[k];
    return total;
  };
  const weightAt = (cube: readonly Float64Array[], point: number): number => {
    let weight = 1;
    for (let k = 0; k < groups.length; k++) {
      let low = -Infinity;
      let high = Infinity;
      for (const { index, factors, fails } of groups[k]) {
        if (fails === null) continue;
        const bound = (betas[index] - margin(factors, k)) / factors[k] - means[k];
        if (fails === factors[k] > 0) low = Math.max(low, bound);
        else high = Math.min(high, bound);
      }
      const below = normalCdf(low);
      const above = normalCdf(-high);
      const mass = low > 0 ? normalCdf(-low) - above : normalCdf(high) - below;
      if (!(mass > 1e-305)) return 0;
      y[k] = means[k] + normalDeviate(below + cube[k][point] * mass, above + (1 - cube[k][point]) * mass);
      weight *= mass * Math.exp(means[k] * (means[k] / 2 - y[k]));
    }
    for (const { index, factors } of watched) failed[index] = margin(factors, factors.length) >= betas[index];
    return watchedSets.some((set) => set.every((i) => failed[i])) ? 0 : weight;
  };
  return { weightAt, dimension: groups.length, work: groups.length * (WORK_A_VARIABLE + groups.flat().length / 2) };
}

/** Doubles the points until the replicates agree, to a share of this term and `soFar` together. */
function integrate({ weightAt, dimension, work }: ReturnType<typeof integrandOf>, soFar: number, mostWork: number) {
  const sources = Array.from({ length: REPLICATES }, (_, stream) => sobolPoints(dimension, 0, stream));
  const sums = sources.map(() => 0);
  for (let count = 0; ; ) {
    const more = Math.max(count, work * 1024 < mostWork ? 128 : 16);
    for (const [r, source] of sources.entries()) {
      const cube = source.next(more);
      for (let point = 0; point < more; point++) sums[r] += weightAt(cube, point);
    }
    count += more;
    const mean = sums.reduce((a, b) => a + b) / REPLICATES / count;
    const error = (Math.max(...sums) - Math.min(...sums)) / REPLICATES / count;
    if (error <= RELATIVE_ERROR * (soFar + mean) || 2 * count * REPLICATES * work > mostWork) return mean;
  }
}

export async function systemProbability(system: LinearSystem, run: Run): Promise<number> {
  const { betas } = system;
  const bound = (set: readonly number[]): number => Math.min(...set.map((i) => normalCdf(-betas[i])));
  const cutSets = system.cutSets
    .map((set) => [...new Set(set)].filter((i) => betas[i] > -Infinity))
    .filter((set) => bound(set) > 0)
    .sort((a, b) => bound(b) - bound(a) || a.length - b.length);
  if (cutSets.some((set) => set.length === 0)) return 1;
  let total = 0;
  for (const [k, set] of cutSets.entries()) {
    if (bound(set) * (cutSets.length - k) < 1e-9 * total) break;
    total += integrate(integrandOf(system, set, cutSets.slice(0, k)), total, MOST_WORK / cutSets.length);
    await run.pause();
  }
  return Math.min(1, total);
}
