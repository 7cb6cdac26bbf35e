// The mean, sd and histogram of a sampled quantity, in constant memory and in parts that can be merged.

export interface Histogram {
  /** One more than `counts`. They span the first samples, with a margin. */
  edges: number[];
  counts: number[];
  /** The samples outside the edges. */
  below: number;
  above: number;
}

export interface SampleStatistics {
  /** The finite values, which are all that the rest describes. */
  count: number;
  mean: number;
  sd: number;
  min: number;
  max: number;
  histogram: Histogram;
  /** The first values, if `keepSamples` asked for them. */
  samples?: number[];
}

export interface Bins {
  low: number;
  width: number;
  count: number;
}

/** Sums are taken about the middle of the bins, which is near enough to the mean to lose no digits. */
export interface Tally {
  sum: number;
  squares: number;
  min: number;
  max: number;
  /** Below the bins, each bin, and above them. */
  counts: Float64Array;
  samples: number[];
}

/** The range ignores the outermost values, so that a heavy tail does not squeeze the rest into one bin. */
export function binsFor(pilot: Float64Array, count: number): Bins {
  const sorted = pilot.filter(Number.isFinite).sort();
  const skipped = Math.floor(sorted.length / 500);
  const [low, high] = sorted.length > 0 ? [sorted[skipped], sorted[sorted.length - 1 - skipped]] : [0, 0];
  const span = high - low || Math.abs(low) || 1;
  return { low: low - span / 4, width: (1.5 * span) / count, count };
}

const middleOf = ({ low, width, count }: Bins): number => low + (width * count) / 2;

export function emptyTally(bins: Bins): Tally {
  return { sum: 0, squares: 0, min: Infinity, max: -Infinity, counts: new Float64Array(bins.count + 2), samples: [] };
}

export function addValues(tally: Tally, bins: Bins, values: Float64Array, keep: number): void {
  const middle = middleOf(bins);
  const perUnit = 1 / bins.width;
  let { sum, squares, min, max } = tally;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!Number.isFinite(value)) continue;
    sum += value - middle;
    squares += (value - middle) * (value - middle);
    if (value < min) min = value;
    if (value > max) max = value;
    tally.counts[Math.max(0, Math.min(bins.count + 1, 1 + (value - bins.low) * perUnit)) | 0]++;
    if (tally.samples.length < keep) tally.samples.push(value);
  }
  Object.assign(tally, { sum, squares, min, max });
}

export function mergeTally(into: Tally, part: Tally, keep: number): void {
  into.sum += part.sum;
  into.squares += part.squares;
  into.min = Math.min(into.min, part.min);
  into.max = Math.max(into.max, part.max);
  for (const [bin, count] of part.counts.entries()) into.counts[bin] += count;
  for (const value of part.samples.slice(0, keep - into.samples.length)) into.samples.push(value);
}

/** Null if no value was finite. */
export function statisticsOf({ sum, squares, min, max, counts, samples }: Tally, bins: Bins): SampleStatistics | null {
  const count = counts.reduce((total, inBin) => total + inBin, 0);
  if (count === 0) return null;
  const edges = Array.from({ length: bins.count + 1 }, (_, i) => bins.low + i * bins.width);
  return {
    count,
    mean: min === max ? min : middleOf(bins) + sum / count,
    sd: min === max ? 0 : Math.sqrt(Math.max(0, squares - sum ** 2 / count) / (count - 1)),
    min,
    max,
    histogram: { edges, counts: [...counts.subarray(1, -1)], below: counts[0], above: counts[bins.count + 1] },
    ...(samples.length > 0 && { samples }),
  };
}
