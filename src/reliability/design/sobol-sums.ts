// The estimators of Sobol indices, from f at two independent sets of points A and B, and at A with one group of
// variables taken from B: Saltelli and others (2010) for the first order, Jansen (1999) for the total.
import { student95 } from '../sampling/student.js';

export interface SobolIndex {
  /** The share of the variance that the variable causes alone. */
  first: number;
  firstCi95: [low: number, high: number];
  /** Its share with all its interactions. */
  total: number;
  totalCi95: [low: number, high: number];
}

/** Independent scrambles of the points, whose scatter gives the intervals. */
export const REPLICATES = 16;

/** For one replicate, of f less a shift. The lists have an entry for each group, with D = f(A with B's group) − f(A). */
interface Sums {
  count: number;
  values: number;
  squares: number;
  differences: number[];
  /** Σ f(B)·D */
  products: number[];
  squaredDifferences: number[];
}

export class SobolSums {
  private readonly replicates: Sums[];
  /** A typical value, so that a large mean costs no digits. */
  private shift?: number;

  constructor(groups: number) {
    const list = (): number[] => new Array<number>(groups).fill(0);
    this.replicates = Array.from({ length: REPLICATES }, () => ({
      count: 0,
      values: 0,
      squares: 0,
      differences: list(),
      products: list(),
      squaredDifferences: list(),
    }));
  }

  /** `f` holds `count` values for A, as many for B, and then for each group. */
  add(replicate: number, f: Float64Array, count: number): void {
    this.shift ??= f[0];
    const { shift } = this;
    const sums = this.replicates[replicate];
    sums.count += count;
    for (let i = 0; i < 2 * count; i++) {
      sums.values += f[i] - shift;
      sums.squares += (f[i] - shift) ** 2;
    }
    for (const group of sums.products.keys()) {
      let [differences, products, squares] = [0, 0, 0];
      for (let i = 0; i < count; i++) {
        const difference = f[(group + 2) * count + i] - f[i];
        differences += difference;
        products += (f[count + i] - shift) * difference;
        squares += difference * difference;
      }
      sums.differences[group] += differences;
      sums.products[group] += products;
      sums.squaredDifferences[group] += squares;
    }
  }

  /** From all replicates but the one left out. */
  private estimate(leftOut = -1) {
    const average = (of: (sums: Sums) => number): number => {
      const kept = this.replicates.filter((_, k) => k !== leftOut);
      return kept.reduce((total, sums) => total + of(sums) / sums.count, 0) / kept.length;
    };
    const mean = average(({ values }) => values) / 2;
    const variance = average(({ squares }) => squares) / 2 - mean ** 2;
    return {
      mean,
      variance,
      first: (group: number) => average((sums) => sums.products[group] - mean * sums.differences[group]) / variance,
      total: (group: number) => average((sums) => sums.squaredDifferences[group]) / (2 * variance),
    };
  }

  /** `indices` is null if f never varied. The intervals are the jackknife's, over the replicates. */
  summary(): { mean: number; sd: number; indices: SobolIndex[] | null } {
    const whole = this.estimate();
    const moments = { mean: (this.shift ?? 0) + whole.mean, sd: Math.sqrt(Math.max(0, whole.variance)) };
    if (!(moments.sd > 1e-14 * Math.abs(moments.mean))) return { ...moments, indices: null };
    const partial = this.replicates.map((_, k) => this.estimate(k));
    const share = (value: number): number => Math.max(0, Math.min(1, value));
    const interval = (order: 'first' | 'total', group: number): [number, number] => {
      const value = whole[order](group);
      const squares = partial.reduce((total, one) => total + (one[order](group) - value) ** 2, 0);
      const half = student95(REPLICATES - 1) * Math.sqrt((squares * (REPLICATES - 1)) / REPLICATES);
      return Number.isFinite(half) ? [share(value - half), share(value + half)] : [0, 1];
    };
    const indices = this.replicates[0].products.map((_, group) => ({
      first: share(whole.first(group)),
      firstCi95: interval('first', group),
      total: share(whole.total(group)),
      totalCi95: interval('total', group),
    }));
    return { ...moments, indices };
  }
}
