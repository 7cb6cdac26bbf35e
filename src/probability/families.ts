// The families as users give them: by mean with sd or cov, or by their natural parameters.
import * as v from 'valibot';
import { InputError, placeOf } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { findRoot } from '../base/roots.js';
import { about, between, fields, finite, positive } from '../base/schema.js';
import * as laws from './laws.js';

const bound = v.nullable(v.number());
const truncate = v.optional(
  about('[low, high]; null leaves an end open. The parameters describe the parent.', v.strictTuple([bound, bound])),
);
const anyNumber = v.optional(finite);
const aboveZero = v.optional(positive);
/** Beyond this the incomplete gamma and beta functions take too many terms. */
const LARGEST_SHAPE = 1e10;
const shape = v.optional(v.pipe(v.number(), v.gtValue(0), v.maxValue(LARGEST_SHAPE)));
const skew = between(-100, 100);
const moments = {
  mean: anyNumber,
  sd: about('Standard deviation.', aboveZero),
  cov: about('Coefficient of variation, sd/|mean|.', aboveZero),
};

function family<const Type extends string, const Entries extends v.ObjectEntries>(type: Type, entries: Entries) {
  return fields({ type: v.literal(type), ...entries, truncate });
}

export const distributionSchema = v.variant('type', [
  family('normal', moments),
  family('lognormal', { ...moments, mu: about('Mean of ln x.', anyNumber), sigma: about('Sd of ln x.', aboveZero) }),
  family('gumbel', { ...moments, location: anyNumber, scale: aboveZero }),
  family('gumbel-min', { ...moments, location: anyNumber, scale: aboveZero }),
  family('gamma', { ...moments, shape, scale: aboveZero, rate: aboveZero }),
  family('weibull', { ...moments, shape, scale: aboveZero, location: anyNumber }),
  family('uniform', { ...moments, min: anyNumber, max: anyNumber }),
  family('exponential', { rate: aboveZero, mean: anyNumber, location: anyNumber }),
  family('gev', { location: finite, scale: positive, shape: about('Positive is the heavy tail.', between(-50, 50)) }),
  family('beta', { ...moments, alpha: shape, beta: shape, min: anyNumber, max: anyNumber }),
  family('triangular', { min: finite, mode: finite, max: finite }),
  family('pearson3', { ...moments, skew }),
  family('log-pearson3', { logMean: about('Mean of log10 x.', finite), logSd: positive, logSkew: skew }),
]);

/** A distribution as a study file holds it. */
export type DistributionSpec = v.InferInput<typeof distributionSchema>;

/** Reads one set of parameters from a spec whose fields are each valid, and refuses a mixture of sets. */
class Parameters {
  private readonly spec: Record<string, unknown>;
  private readonly place: string;

  constructor(spec: DistributionSpec, place: string) {
    this.spec = spec;
    this.place = place;
  }

  has(name: string): boolean {
    return this.spec[name] !== undefined;
  }

  get(name: string, otherwise?: number): number {
    return (this.spec[name] as number | undefined) ?? otherwise ?? this.refuse(name, 'is missing');
  }

  refuse(name: string, reason: string): never {
    throw new InputError(placeOf(this.place, name), reason);
  }

  /** True if the natural parameters are given, false if the moments are. */
  natural(...names: string[]): boolean {
    const [natural, moment] = [names, ['mean', 'sd', 'cov']].map((set) => set.find((name) => this.has(name)));
    if (natural && moment)
      this.refuse(natural, `cannot be given with ${moment}: use the moments or ${names.join(' and ')}`);
    return natural !== undefined;
  }

  moments(lowest = -Infinity): { mean: number; sd: number } {
    const mean = this.get('mean');
    if (mean <= lowest) this.refuse('mean', `expected more than ${lowest}, found ${mean}`);
    if (this.has('sd') && this.has('cov')) this.refuse('cov', 'cannot be given with sd: use one of them');
    if (this.has('cov') && mean === 0) this.refuse('cov', 'means nothing when the mean is 0: give sd');
    if (!this.has('cov') && !this.has('sd')) this.refuse('sd', 'is missing: give sd or cov');
    return { mean, sd: this.has('sd') ? this.get('sd') : Math.abs(mean) * this.get('cov') };
  }

  range(min = this.get('min'), max = this.get('max')): [start: number, width: number] {
    if (max <= min) this.refuse('max', `expected more than min (${min}), found ${max}`);
    return [min, max - min];
  }

  /** The law, moved and stretched to the given moments. */
  matched(law: laws.Law, direction = 1): laws.Law {
    const { mean, sd } = this.moments();
    const scale = (direction * sd) / law.sd;
    return { ...laws.scaled(law, mean - scale * law.mean, scale), mean, sd };
  }

  shapeFromMoments(value: number): number {
    if (value <= LARGEST_SHAPE) return value;
    return this.refuse(this.has('cov') ? 'cov' : 'sd', 'is too small for this family: use a normal or a constant');
  }
}

function gumbel(given: Parameters, direction: number): laws.Law {
  if (!given.natural('location', 'scale')) return given.matched(laws.standardGumbel(), direction);
  return laws.scaled(laws.standardGumbel(), given.get('location'), direction * given.get('scale'));
}

const FAMILIES: Record<DistributionSpec['type'], (given: Parameters) => laws.Law> = {
  normal: (given) => given.matched(laws.standardNormal()),
  lognormal(given) {
    if (given.natural('mu', 'sigma')) return laws.lognormalLaw(given.get('mu'), given.get('sigma'));
    const { mean, sd } = given.moments(0);
    const variance = Math.log1p((sd / mean) ** 2);
    return { ...laws.lognormalLaw(Math.log(mean) - variance / 2, Math.sqrt(variance)), mean, sd };
  },
  gumbel: (given) => gumbel(given, 1),
  'gumbel-min': (given) => gumbel(given, -1),
  gamma(given) {
    if (given.has('scale') && given.has('rate')) given.refuse('rate', 'cannot be given with scale: use one of them');
    if (given.natural('shape', given.has('rate') ? 'rate' : 'scale')) {
      const scale = given.has('rate') ? 1 / given.get('rate') : given.get('scale');
      return laws.scaled(laws.standardGamma(given.get('shape')), 0, scale);
    }
    const { mean, sd } = given.moments(0);
    return {
      ...laws.scaled(laws.standardGamma(given.shapeFromMoments((mean / sd) ** 2)), 0, sd ** 2 / mean),
      mean,
      sd,
    };
  },
  weibull(given) {
    const location = given.get('location', 0);
    if (given.natural('shape', 'scale'))
      return laws.scaled(laws.standardWeibull(given.get('shape')), location, given.get('scale'));
    const { mean, sd } = given.moments(location);
    const misfit = (logShape: number): number =>
      Math.log((laws.momentsOfPower(Math.exp(-logShape)).cov * (mean - location)) / sd);
    const logShape = findRoot(misfit, -4, 30) ?? given.refuse('sd', 'is out of the reach of a Weibull distribution');
    const law = laws.standardWeibull(Math.exp(logShape));
    return { ...laws.scaled(law, location, (mean - location) / law.mean), mean, sd };
  },
  uniform(given) {
    const byMoments = ['mean', 'sd', 'cov'].some((name) => given.has(name)) && !given.natural('min', 'max');
    return byMoments ? given.matched(laws.standardUniform()) : laws.scaled(laws.standardUniform(), ...given.range());
  },
  exponential(given) {
    const location = given.get('location', 0);
    const scale = given.natural('rate') || !given.has('mean') ? 1 / given.get('rate') : given.get('mean') - location;
    if (scale <= 0) given.refuse('mean', `expected more than ${location}, found ${given.get('mean')}`);
    return laws.scaled(laws.standardExponential(), location, scale);
  },
  gev(given) {
    if (Math.abs(given.get('shape')) < 1e-100) return gumbel(given, 1);
    return laws.scaled(laws.standardGev(given.get('shape')), given.get('location'), given.get('scale'));
  },
  beta(given) {
    const [start, width] = given.range(given.get('min', 0), given.get('max', 1));
    if (given.natural('alpha', 'beta'))
      return laws.scaled(laws.standardBeta(given.get('alpha'), given.get('beta')), start, width);
    const { mean, sd } = given.moments(start);
    const share = (mean - start) / width;
    if (share >= 1) given.refuse('mean', `expected less than max (${start + width}), found ${mean}`);
    const widest = width * Math.sqrt(share * (1 - share));
    if (sd >= widest)
      given.refuse('sd', `expected less than ${formatNumber(widest)} for this mean and range, found ${sd}`);
    const size = given.shapeFromMoments((widest / sd) ** 2 - 1);
    return { ...laws.scaled(laws.standardBeta(share * size, (1 - share) * size), start, width), mean, sd };
  },
  triangular(given) {
    const [start, width] = given.range();
    const mode = (given.get('mode') - start) / width;
    if (mode < 0 || mode > 1) given.refuse('mode', `expected a value from min to max, found ${given.get('mode')}`);
    return laws.scaled(laws.standardTriangular(mode), start, width);
  },
  pearson3: (given) => given.matched(laws.standardPearson3(given.get('skew'))),
  'log-pearson3': (given) =>
    laws.logPearson3Law(Math.LN10 * given.get('logMean'), Math.LN10 * given.get('logSd'), given.get('logSkew')),
};

export function lawOf(spec: DistributionSpec, place: string): laws.Law {
  return FAMILIES[spec.type](new Parameters(spec, place));
}
