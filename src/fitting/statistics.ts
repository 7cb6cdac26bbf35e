export interface Moments {
  mean: number;
  /** With n − 1. */
  sd: number;
  /** With the usual correction for a short sample. */
  skew: number;
}

export interface LMoments {
  l1: number;
  l2: number;
  /** L-skewness. */
  t3: number;
}

export function average(values: Float64Array, f: (value: number) => number = (value) => value): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += f(values[i]);
  return sum / values.length;
}

export function momentsOf(values: Float64Array): Moments {
  const n = values.length;
  const mean = average(values);
  let [squares, cubes] = [0, 0];
  for (let i = 0; i < n; i++) {
    const deviation = values[i] - mean;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  const sd = Math.sqrt(squares / (n - 1));
  return { mean, sd, skew: n > 2 ? (n * cubes) / ((n - 1) * (n - 2) * sd ** 3) : 0 };
}

/** From the unbiased probability-weighted moments (Hosking 1990). */
export function lMomentsOf(sorted: Float64Array): LMoments {
  const n = sorted.length;
  const l1 = average(sorted);
  let [b1, b2] = [0, 0];
  for (let i = 1; i < n; i++) {
    const weighted = ((sorted[i] - l1) * i) / (n * (n - 1));
    b1 += weighted;
    if (i > 1) b2 += (weighted * (i - 1)) / (n - 2);
  }
  return { l1, l2: 2 * b1, t3: n > 2 ? (3 * (b2 - b1)) / b1 : 0 };
}

/** Linear between order statistics. */
export function quantileOf(sorted: ArrayLike<number>, p: number): number {
  const position = p * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below === above ? below : below + (position - Math.floor(position)) * (above - below);
}
