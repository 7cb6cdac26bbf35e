// Where the data go on a probability plot, by Cunnane's formula.

const MOST_POINTS_PLOTTED = 400;

export interface Observation {
  value: number;
  /** Of a value no larger. */
  probability: number;
}

/** Thinning is even in the log-odds, which keeps every point of both tails. */
export function plottingPositions(sorted: Float64Array): Observation[] {
  const n = sorted.length;
  const thinned = Array.from({ length: MOST_POINTS_PLOTTED }, (_, k) =>
    Math.floor(n / (1 + (2 * n) ** (1 - (2 * k) / (MOST_POINTS_PLOTTED - 1)))),
  );
  const ranks = n <= MOST_POINTS_PLOTTED ? sorted.keys() : new Set(thinned);
  return Array.from(ranks, (rank) => ({ value: sorted[rank], probability: (rank + 0.6) / (n + 0.2) }));
}
