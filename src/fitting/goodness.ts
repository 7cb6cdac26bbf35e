import type { Distribution } from '../probability/distribution.js';

export interface Goodness {
  logLikelihood: number;
  /** Akaike's criterion; the lower the better. */
  aic: number;
  /** The greatest gap between the sample's distribution function and the fitted one. */
  kolmogorovSmirnov: number;
  /** A², which weighs the tails most. Null if a value lies on a bound of the distribution. */
  andersonDarling: number | null;
}

export function goodnessOfFit(distribution: Distribution, parameterCount: number, sorted: Float64Array): Goodness {
  const n = sorted.length;
  let [logLikelihood, gap, tails] = [0, 0, 0];
  for (let i = 0; i < n; i++) {
    const below = distribution.cdf(sorted[i]);
    const above = below < 0.9 ? 1 - below : distribution.sf(sorted[i]);
    logLikelihood += distribution.logPdf(sorted[i]);
    gap = Math.max(gap, below - i / n, (i + 1) / n - below);
    tails += (2 * i + 1) * Math.log(below) + (2 * (n - i) - 1) * Math.log(above);
  }
  return {
    logLikelihood,
    aic: 2 * parameterCount - 2 * logLikelihood,
    kolmogorovSmirnov: gap,
    andersonDarling: Number.isFinite(tails) ? -n - tails / n : null,
  };
}
