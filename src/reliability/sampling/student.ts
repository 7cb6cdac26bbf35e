import jStat from 'jstat';

/** The half-width of a 95% interval, in standard errors that are estimated with this many degrees of freedom. */
export function student95(freedom: number): number {
  return jStat.studentt.inv(0.975, Math.min(1e4, Math.max(1, freedom)));
}

/** The mean of independent values, and its standard error. */
export function meanAndError(values: readonly number[]): { mean: number; error: number } {
  const mean = values.reduce((a, b) => a + b, 0) / values.length;
  const spread = Math.hypot(...values.map((value) => value - mean));
  return { mean, error: spread / Math.sqrt(values.length * (values.length - 1)) };
}
