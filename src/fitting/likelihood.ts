// Maximum likelihood, each case reduced to a root in one variable.
import { findRoot } from '../base/roots.js';
import { type Parameters, UnfitError } from './family.js';
import { average, momentsOf } from './statistics.js';

const TOLERANCE = 1e-11;

/** ln k − ψ(k), which the difference itself would round away at large k. */
export function digammaGap(k: number): number {
  let [x, gap] = [k, 0];
  for (; x < 12; x++) gap += 1 / x;
  const r = 1 / (x * x);
  const series = 1 / (2 * x) + r * (1 / 12 - r * (1 / 120 - r * (1 / 252 - r * (1 / 240 - r / 132))));
  return series + gap + Math.log(k / x);
}

/** The gamma shape, given ln(mean) − mean(ln). It lies between 1/(2 gap) and 1/gap. */
export function gammaShape(gap: number): number {
  return (findRoot((product) => digammaGap(product / gap) / gap - 1, 0.49, 1.01, 1e-15) ?? Number.NaN) / gap;
}

/** Newton's method on scale = mean − Σ x w / Σ w, with w = exp(−x/scale). */
export function gumbelLikelihood(values: Float64Array, guess?: number): Parameters {
  let lowest = Infinity;
  for (let i = 0; i < values.length; i++) lowest = Math.min(lowest, values[i]);
  const excess = average(values) - lowest;
  let scale = guess ?? Math.min(excess, 0.78 * momentsOf(values).sd);
  let [low, high] = [0, excess];
  for (let steps = 0; ; steps++) {
    let [total, first, second] = [0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      const reduced = (values[i] - lowest) / scale;
      const weight = Math.exp(-reduced);
      total += weight;
      first += weight * reduced;
      second += weight * reduced * reduced;
    }
    const centre = first / total;
    const step = (excess - scale * (1 + centre)) / (1 + second / total - centre * centre);
    if (!(Math.abs(step) > 1e-6 * scale) || steps === 200) {
      // The last step is taken to first order in the location, and is exact to second order in the scale.
      const location = lowest - (scale + step) * (Math.log(total / values.length) + (centre * step) / scale);
      return { location, scale: scale + step, shape: 0 };
    }
    if (step > 0) low = scale;
    else high = scale;
    scale = scale + step > low && scale + step < high ? scale + step : (low + high) / 2;
  }
}

/**
 * Three-parameter families have a bound at z = −1/κ of the standardised data, and for each κ the other two parameters
 * follow. The likelihood grows without limit as the bound meets the data, so the estimate is the local maximum that is
 * reached from κ = 0. The search is in w, the log of the ratio of the bound's distances to the two extreme values.
 */
function findBound(sortedZ: Float64Array, score: (kappa: number) => number): number {
  const [lowest, highest] = [sortedZ[0], sortedZ[sortedZ.length - 1]];
  const kappaAt = (w: number): number => Math.expm1(w) / (highest - Math.exp(w) * lowest);
  const known = new Map<number, number>();
  const scoreAt = (w: number): number => known.get(w) ?? (known.set(w, score(kappaAt(w))).get(w) as number);
  const nearZero = 1e-3;
  const way = scoreAt(nearZero) > 0 ? 1 : -1;
  if (way < 0 && scoreAt(-nearZero) > 0) {
    return kappaAt(nearZero * ((2 * scoreAt(-nearZero)) / (scoreAt(-nearZero) - scoreAt(nearZero)) - 1));
  }
  for (let from = way * nearZero; Math.abs(from) < 25; ) {
    const to = from + way * Math.max(0.6, 0.2 * Math.abs(from));
    if (way * scoreAt(to) <= 0) return kappaAt(findRoot(scoreAt, from, to, 1e-8) ?? to);
    from = to;
  }
  const bound = way > 0 ? 'lower bound nears the smallest' : 'upper bound nears the largest';
  throw new UnfitError(`its likelihood has no maximum, but grows as its ${bound} value; try the estimator l-moments`);
}

function standardize(sorted: Float64Array): { z: Float64Array; mean: number; sd: number } {
  const { mean, sd } = momentsOf(sorted);
  return { z: sorted.map((value) => (value - mean) / sd), mean, sd };
}

/** y = ln(1 + κ z)/κ is Gumbel when z is GEV. */
export function gevLikelihood(sorted: Float64Array): Parameters {
  const { z, mean, sd } = standardize(sorted);
  const y = new Float64Array(z.length);
  let inner: Parameters | undefined;
  function fitAt(kappa: number): Parameters {
    for (let i = 0; i < z.length; i++) y[i] = kappa === 0 ? z[i] : Math.log1p(kappa * z[i]) / kappa;
    inner = gumbelLikelihood(y, inner?.scale);
    return inner;
  }
  const kappa = findBound(z, (kappa) => {
    const { location, scale } = fitAt(kappa);
    let score = 0;
    for (let i = 0; i < z.length; i++) {
      const ratio = z[i] / (1 + kappa * z[i]);
      score += ((Math.exp((location - y[i]) / scale) - 1) * (ratio - y[i])) / (scale * kappa) - ratio;
    }
    return score;
  });
  const { location, scale } = fitAt(kappa);
  return {
    location: mean + sd * (kappa === 0 ? location : Math.expm1(kappa * location) / kappa),
    scale: sd * scale * Math.exp(kappa * location),
    shape: kappa * scale,
  };
}

/** 1 + κ z is gamma with mean 1 when z is Pearson III. The parameters are the mean, sd and skew. */
export function pearson3Likelihood(sorted: Float64Array): Parameters {
  const { z, mean, sd } = standardize(sorted);
  const shapeAt = (kappa: number): number =>
    gammaShape(average(z, (value) => kappa * value - Math.log1p(kappa * value)));
  const found = findBound(z, (kappa) => {
    const spread = average(z, (value) => (value * value) / (1 + kappa * value));
    return 1 / kappa - (shapeAt(kappa) - 1) * kappa * spread;
  });
  const kappa = Math.abs(found) < 1e-7 ? 1e-7 : found;
  const root = Math.sqrt(shapeAt(kappa));
  return { location: mean, scale: sd / (Math.abs(kappa) * root), shape: (2 * Math.sign(kappa)) / root };
}

/** For values between 0 and 1: ψ(α) − ψ(α + β) = mean(ln x), and likewise β with 1 − x. */
export function betaLikelihood(values: Float64Array): [alpha: number, beta: number] {
  const digamma = (x: number): number => Math.log(x) - digammaGap(x);
  const inverse = (psi: number): number => Math.exp(findRoot((t) => digamma(Math.exp(t)) - psi, -30, 30) ?? Number.NaN);
  const logs = [average(values, Math.log), average(values, (value) => Math.log1p(-value))];
  const shapes = (logSum: number) => logs.map((log) => inverse(digamma(Math.exp(logSum)) + log)) as [number, number];
  const misfit = (logSum: number): number => Math.log(shapes(logSum).reduce((a, b) => a + b)) - logSum;
  const { mean, sd } = momentsOf(values);
  const guess = Math.log(Math.max(0.1, (mean * (1 - mean)) / sd ** 2 - 1));
  return shapes(findRoot(misfit, guess - 6, guess + 4, TOLERANCE) ?? Number.NaN);
}
