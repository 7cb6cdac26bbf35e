// One family fitted to data, and the other members of it that could as well have produced them.
import { InputError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { Run } from '../engine/run.js';
import { type Distribution, Marginal } from '../probability/distribution.js';
import { createRandom } from '../probability/random.js';
import { type Estimator, type Family, type Parameters, UnfitError } from './family.js';
import { lMomentsOf, type Moments, momentsOf } from './statistics.js';

export interface Fitted {
  readonly family: Family;
  readonly parameters: Parameters;
  readonly distribution: Distribution;
  /** The size of the sample, and how a sample of that size is fitted. */
  readonly count: number;
  refit(sorted: Float64Array): Parameters;
}

function distributionOf(family: Family, parameters: Parameters): Distribution {
  const spec = family.spec(parameters);
  const isSound = Object.values(spec).every((value) => typeof value !== 'number' || Number.isFinite(value));
  if (!isSound || !(parameters.scale > 0)) throw new UnfitError('its parameters cannot be found from these data');
  try {
    return new Marginal(spec, '');
  } catch (error) {
    throw error instanceof InputError ? new UnfitError(`its parameters are out of range (${error.message})`) : error;
  }
}

function estimate(family: Family, estimator: Estimator, sorted: Float64Array): Parameters {
  const values = family.fitsLogs ? sorted.map(Math.log10) : sorted;
  if (estimator === 'moments') return family.fromMoments(momentsOf(values));
  return estimator === 'l-moments' ? family.fromLMoments(lMomentsOf(values)) : family.maximizeLikelihood(values);
}

function checkSupport({ support }: Family, value: number, what: string): void {
  if (!support || (value > support.low && value < support.high)) return;
  if (support.closed && value === support.low) return;
  const lowest = support.closed ? `of ${support.low} or more` : `above ${support.low}`;
  const range = support.high === Infinity ? lowest : `between ${support.low} and ${support.high}`;
  throw new UnfitError(`it needs values ${range}, and ${what} ${formatNumber(value, 6)}`);
}

function checkSpread({ leastCov }: Family, { mean, sd }: Omit<Moments, 'skew'>): void {
  if (leastCov && sd < leastCov * mean) throw new UnfitError('the values vary too little to tell it from normal');
}

export function fitToData(family: Family, estimator: Estimator, sorted: Float64Array): Fitted {
  const count = sorted.length;
  const fewest = 2 * family.parameterCount - 1;
  const extremes = [sorted[0], sorted[count - 1]];
  for (const value of extremes) checkSupport(family, value, 'the data hold');
  checkSpread(family, momentsOf(sorted));
  if (count < fewest) {
    throw new UnfitError(`its ${family.parameterCount} parameters need at least ${fewest} values, not ${count}`);
  }
  const parameters = estimate(family, estimator, sorted);
  const distribution = distributionOf(family, parameters);
  for (const [end, value] of extremes.entries()) {
    if (Number.isFinite(distribution.logPdf(value))) continue;
    const [side, bound] = [end ? 'upper' : 'lower', formatNumber(distribution.support[end], 6)];
    throw new UnfitError(`its fitted ${side} bound, ${bound}, rules out the observed ${formatNumber(value, 6)}`);
  }
  function refit(sample: Float64Array): Parameters {
    try {
      return estimate(family, estimator, sample);
    } catch (error) {
      // Dropping the samples whose likelihood has no maximum would drop the most skewed ones.
      if (error instanceof UnfitError && estimator === 'maximum-likelihood')
        return estimate(family, 'l-moments', sample);
      throw error;
    }
  }
  return { family, parameters, distribution, count, refit };
}

/** For a record of which only the moments are known. Its skew is taken as exact, like a regional skew. */
export function fitToMoments(
  family: Family,
  moments: Omit<Moments, 'skew'> & { skew?: number },
  count: number,
): Fitted {
  if (family.fitsLogs) throw new UnfitError('it needs the data themselves, for the moments of their logarithms');
  if (family.parameterCount === 3 && moments.skew === undefined) throw new UnfitError('it needs the skew');
  checkSupport(family, moments.mean, 'the mean is');
  checkSpread(family, moments);
  const skew = moments.skew ?? 0;
  const parameters = family.fromMoments({ ...moments, skew });
  const refit = (sample: Float64Array): Parameters => family.fromMoments({ ...momentsOf(sample), skew });
  return { family, parameters, distribution: distributionOf(family, parameters), count, refit };
}

const MOST_CORRECTIONS = 12;
/** A mismatch of this share of a standard error is left to the last correction. */
const MISMATCH = 0.2;

/** The member whose sample at these probabilities is fitted as the data were. */
function invert({ family, parameters: observed, refit }: Fitted, probabilities: Float64Array): Distribution {
  const [low, high] = family.shapes ?? [0, 0];
  let trial = observed;
  let previous: { trial: number; found: number } | undefined;
  for (let corrections = 1; ; corrections++) {
    const distribution = distributionOf(family, trial);
    const found = refit(probabilities.map((p) => distribution.quantile(p)));
    const stretch = observed.scale / found.scale;
    // A secant step, since the estimate of a shape can lag far behind the true one.
    const response = previous ? (found.shape - previous.found) / (trial.shape - previous.trial) : 1;
    const step = (observed.shape - found.shape) / (response > 0 ? Math.min(2, Math.max(0.25, response)) : 1);
    const shape = Math.min(Math.max(high, observed.shape), Math.max(Math.min(low, observed.shape), trial.shape + step));
    const mismatch = Math.max(Math.abs(shape - trial.shape), Math.abs(Math.log(stretch)));
    const isLast = mismatch < MISMATCH / Math.sqrt(probabilities.length) || corrections === MOST_CORRECTIONS;
    previous = { trial: trial.shape, found: found.shape };
    const location = observed.location + (trial.location - found.location) * stretch;
    trial = { location, scale: trial.scale * stretch, shape: isLast ? trial.shape : shape };
    if (isLast) return distributionOf(family, trial);
  }
}

export interface Bootstrap {
  resamples: number;
  seed: number;
}

/**
 * A parametric bootstrap, inverted: each resample gives the member that would have turned its random numbers into the
 * observed estimates. Percentiles over these members are exact confidence limits for a location and a scale, at any
 * sample size. Plain percentiles of refitted resamples are far too narrow for a short record.
 */
export async function plausibleMembers(
  fitted: Fitted,
  name: string,
  { resamples, seed }: Bootstrap,
  run: Run,
): Promise<Distribution[]> {
  const random = createRandom(seed);
  const probabilities = new Float64Array(fitted.count);
  const members: Distribution[] = [];
  for (let done = 0; done < resamples; done++) {
    for (let i = 0; i < probabilities.length; i++) probabilities[i] = random.uniform();
    try {
      members.push(invert(fitted, probabilities.sort()));
    } catch (error) {
      if (!(error instanceof UnfitError)) throw error;
    }
    if (done % 50 === 49) run.progress(`${name} resamples`, done + 1, resamples);
    await run.pause();
  }
  const lost = resamples - members.length;
  if (lost > 0.02 * resamples) {
    const outcome = 2 * lost > resamples ? 'so it has no intervals' : 'so its intervals may be too narrow';
    run.warn('bootstrap-failures', `${name} could not be fitted to ${lost} of ${resamples} resamples, ${outcome}.`);
  }
  return 2 * lost > resamples ? [] : members;
}
