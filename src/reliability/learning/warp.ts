// Kriging fits asinh((g − centre)/width) in place of g, with both numbers chosen by likelihood (Snelson and others
// 2004). The family runs from g itself to the logarithm of a safety factor, and tames a g with huge values.

export interface Warped {
  /** With mean 0 and variance 1. */
  values: number[];
  apply(g: number): number;
  /** Σ ln(d value/d g), up to a constant. */
  logSlope: number;
}

export function warp(gs: readonly number[], unit: number, centre: number, logWidth: number): Warped {
  const width = Math.exp(logWidth);
  const reduced = gs.map((g) => (g / unit - centre) / width);
  const bent = reduced.map(Math.asinh);
  const mean = bent.reduce((total, value) => total + value, 0) / gs.length;
  const sd = Math.sqrt(bent.reduce((total, value) => total + (value - mean) ** 2, 0) / gs.length);
  const spread = sd > 1e-14 * Math.abs(mean) ? sd : 1e-3;
  return {
    values: bent.map((value) => (value - mean) / spread),
    apply: (g) => (Math.asinh((g / unit - centre) / width) - mean) / spread,
    logSlope: reduced.reduce((total, value) => total - Math.log(Math.hypot(1, value) * width * spread), 0),
  };
}

/** A size of g that a few huge values do not sway. */
export function typicalSize(gs: readonly number[]): number {
  const sizes = gs.map(Math.abs).sort((a, b) => a - b);
  return sizes[sizes.length >> 1] || sizes[sizes.length - 1] || 1;
}
