// The estimators of each family. L-moments follow Hosking and Wallis (1997), with exact roots for their approximations.
import { logBetaTail, logGamma } from '../../assembly/sampling/gamma-beta.js';
import { findRoot } from '../base/roots.js';
import { EULER_GAMMA, GUMBEL_SD, momentsOfPower, standardGev } from '../probability/laws.js';
import { normalQuantile } from '../probability/standard-normal.js';
import { type Family, type Parameters, UnfitError } from './family.js';
import { betaLikelihood, gammaShape, gevLikelihood, gumbelLikelihood, pearson3Likelihood } from './likelihood.js';
import { average, momentsOf } from './statistics.js';

const POSITIVE = { low: 0, high: Infinity };
const SQRT_PI = Math.sqrt(Math.PI);

const at = (location: number, scale: number, shape = 0): Parameters => ({ location, scale, shape });

function solve(f: (x: number) => number, from: number, to: number, what: string): number {
  const root = findRoot(f, from, to, 1e-12);
  if (root === null) throw new UnfitError(`no member of it has the data's ${what}`);
  return root;
}

/** λ2 over the sd, of a gamma distribution. */
function gammaSpread(shape: number): number {
  if (shape > 1e4) return (1 - 1 / (8 * shape)) / SQRT_PI;
  return Math.exp(logGamma(shape + 0.5) - logGamma(shape)) / Math.sqrt(Math.PI * shape);
}

const normal: Family = {
  parameterCount: 2,
  spec: ({ location, scale }) => ({ type: 'normal', mean: location, sd: scale }),
  fromMoments: ({ mean, sd }) => at(mean, sd),
  fromLMoments: ({ l1, l2 }) => at(l1, SQRT_PI * l2),
  maximizeLikelihood(values) {
    const { mean, sd } = momentsOf(values);
    return at(mean, sd * Math.sqrt(1 - 1 / values.length));
  },
};

const lognormalOfMean = (mean: number, sigma: number): Parameters => at(Math.log(mean) - sigma ** 2 / 2, sigma);

const lognormal: Family = {
  parameterCount: 2,
  support: POSITIVE,
  spec: ({ location, scale }) => ({ type: 'lognormal', mu: location, sigma: scale }),
  fromMoments: ({ mean, sd }) => lognormalOfMean(mean, Math.sqrt(Math.log1p((sd / mean) ** 2))),
  fromLMoments: ({ l1, l2 }) => lognormalOfMean(l1, Math.SQRT2 * normalQuantile(Math.min(1, (1 + l2 / l1) / 2))),
  maximizeLikelihood: (values) => normal.maximizeLikelihood(values.map(Math.log)),
};

/** `way` is 1 for maxima and −1 for minima. */
function gumbel(way: number): Family {
  const ofMean = (mean: number, scale: number): Parameters => at(mean - way * EULER_GAMMA * scale, scale);
  return {
    parameterCount: 2,
    spec: ({ location, scale }) => ({ type: way > 0 ? 'gumbel' : 'gumbel-min', location, scale }),
    fromMoments: ({ mean, sd }) => ofMean(mean, sd / GUMBEL_SD),
    fromLMoments: ({ l1, l2 }) => ofMean(l1, l2 / Math.LN2),
    maximizeLikelihood(values) {
      const { location, scale } = gumbelLikelihood(values.map((value) => way * value));
      return at(way * location, scale);
    },
  };
}

const weibullOfMean = (mean: number, power: number): Parameters => at(Math.log(mean) - logGamma(1 + power), power);

/** Its logarithm is a Gumbel of minima, whose parameters these are. */
const weibull: Family = {
  parameterCount: 2,
  support: POSITIVE,
  spec: ({ location, scale }) => ({ type: 'weibull', shape: 1 / scale, scale: Math.exp(location) }),
  fromMoments({ mean, sd }) {
    const misfit = (logPower: number): number => Math.log((momentsOfPower(Math.exp(logPower)).cov * mean) / sd);
    return weibullOfMean(mean, Math.exp(solve(misfit, -25, 4, 'spread')));
  },
  fromLMoments: ({ l1, l2 }) => weibullOfMean(l1, -Math.log1p(-l2 / l1) / Math.LN2),
  maximizeLikelihood: (values) => gumbel(-1).maximizeLikelihood(values.map(Math.log)),
};

/** The scale is the mean, and the shape is ln k. */
const gamma: Family = {
  parameterCount: 2,
  support: POSITIVE,
  leastCov: 1e-4,
  shapes: [-4, 23],
  spec: ({ scale, shape }) => ({ type: 'gamma', shape: Math.exp(shape), scale: scale / Math.exp(shape) }),
  fromMoments: ({ mean, sd }) => at(0, mean, 2 * Math.log(mean / sd)),
  fromLMoments({ l1, l2 }) {
    const misfit = (logShape: number): number => Math.log((gammaSpread(Math.exp(logShape)) * l1) / l2) - logShape / 2;
    return at(0, l1, solve(misfit, -15, 40, 'spread'));
  },
  maximizeLikelihood(values) {
    const mean = average(values);
    const gap = average(values, (value) => value / mean - 1 - Math.log(value / mean));
    return at(0, mean, Math.log(gammaShape(gap)));
  },
};

const exponential: Family = {
  parameterCount: 1,
  support: { ...POSITIVE, closed: true },
  spec: ({ scale }) => ({ type: 'exponential', rate: 1 / scale }),
  fromMoments: ({ mean }) => at(0, mean),
  fromLMoments: ({ l1 }) => at(0, l1),
  maximizeLikelihood: (values) => at(0, average(values)),
};

/** The location is the centre, and the scale is half the range. */
const uniform: Family = {
  parameterCount: 2,
  // The margin keeps the extreme values inside, whatever the rounding.
  spec: ({ location, scale }) => {
    const reach = scale + 4 * Number.EPSILON * (scale + Math.abs(location));
    return { type: 'uniform', min: location - reach, max: location + reach };
  },
  fromMoments: ({ mean, sd }) => at(mean, Math.sqrt(3) * sd),
  fromLMoments: ({ l1, l2 }) => at(l1, 3 * l2),
  maximizeLikelihood: (sorted) =>
    at((sorted[0] + sorted[sorted.length - 1]) / 2, (sorted[sorted.length - 1] - sorted[0]) / 2),
};

/** Formulas in the shape ξ cancel at 0, so they are taken just beside it. */
const awayFromZero = (shape: number, least: number): number => (Math.abs(shape) < least ? least : shape);

function gevSkew(shape: number): number {
  const near = 2e-3;
  if (Math.abs(shape) < near) return gevSkew(-near) + ((shape + near) * (gevSkew(near) - gevSkew(-near))) / (2 * near);
  const [second, third] = [2, 3].map((k) => Math.expm1(logGamma(1 - k * shape) - k * logGamma(1 - shape)));
  return (Math.sign(shape) * (third - 3 * second)) / second ** 1.5;
}

const gev: Family = {
  parameterCount: 3,
  shapes: [-1.5, 1.5],
  spec: (parameters) => ({ type: 'gev', ...parameters }),
  fromMoments({ mean, sd, skew }) {
    const shape = awayFromZero(
      solve((shape) => Math.asinh(gevSkew(shape)) - Math.asinh(skew), -8, 0.33333, 'skew'),
      1e-9,
    );
    const standard = standardGev(shape);
    return at(mean - (sd * standard.mean) / standard.sd, sd / standard.sd, shape);
  },
  fromLMoments({ l1, l2, t3 }) {
    const growth = (base: number, shape: number): number => Math.expm1(Math.log(base) * awayFromZero(shape, 1e-9));
    const misfit = (shape: number): number => (2 * growth(3, shape)) / growth(2, shape) - 3 - t3;
    const shape = awayFromZero(solve(misfit, -10, 0.999, 'L-skewness'), 1e-9);
    const { excess } = momentsOfPower(-shape);
    const scale = (l2 * shape) / (growth(2, shape) * (1 + excess));
    return at(l1 - (scale * excess) / shape, scale, shape);
  },
  maximizeLikelihood: gevLikelihood,
};

function pearson3LSkew(skew: number): number {
  // The incomplete beta function is slow at large shapes, where the relation is all but straight.
  if (skew < 0.01) return skew / Math.sqrt(12 * Math.PI);
  return 6 * Math.exp(logBetaTail(4 / skew ** 2, 8 / skew ** 2, 1 / 3, 2 / 3)) - 3;
}

const pearson3: Family = {
  parameterCount: 3,
  shapes: [-9, 9],
  spec: ({ location, scale, shape }) => ({ type: 'pearson3', mean: location, sd: scale, skew: shape }),
  fromMoments: ({ mean, sd, skew }) => at(mean, sd, skew),
  fromLMoments({ l1, l2, t3 }) {
    const skew = solve((skew) => pearson3LSkew(skew) - Math.abs(t3), 0, 100, 'L-skewness');
    return at(l1, l2 / gammaSpread(4 / skew ** 2), t3 < 0 ? -skew : skew);
  },
  maximizeLikelihood: pearson3Likelihood,
};

const logPearson3: Family = {
  ...pearson3,
  support: POSITIVE,
  fitsLogs: true,
  spec: ({ location, scale, shape }) => ({ type: 'log-pearson3', logMean: location, logSd: scale, logSkew: shape }),
};

/** Between given bounds. The scale is α + β, and the shape is ln(α/β). */
function beta([min, max]: readonly [number, number]): Family {
  const width = max - min;
  const ofShare = (share: number, size: number): Parameters => at(0, size, Math.log(share / (1 - share)));
  const shapesOf = (size: number, logOdds: number) => [logOdds, -logOdds].map((x) => size / (1 + Math.exp(-x)));
  const logBeta = (a: number, b: number): number => logGamma(a) + logGamma(b) - logGamma(a + b);
  return {
    parameterCount: 2,
    support: { low: min, high: max },
    shapes: [-20, 20],
    spec({ scale, shape }) {
      const [alpha, beta] = shapesOf(scale, shape);
      return { type: 'beta', alpha, beta, min, max };
    },
    fromMoments({ mean, sd }) {
      const size = ((mean - min) * (max - mean)) / sd ** 2 - 1;
      if (size <= 0) throw new UnfitError("no member of it has the data's spread");
      return ofShare((mean - min) / width, size);
    },
    fromLMoments({ l1, l2 }) {
      const share = (l1 - min) / width;
      const misfit = (logSize: number): number => {
        const [a, b] = [share * Math.exp(logSize), (1 - share) * Math.exp(logSize)];
        return Math.log((2 * width) / l2) - logSize + logBeta(2 * a, 2 * b) - 2 * logBeta(a, b);
      };
      return ofShare(share, Math.exp(solve(misfit, -8, 20, 'spread')));
    },
    maximizeLikelihood(values) {
      const [a, b] = betaLikelihood(values.map((value) => (value - min) / width));
      return at(0, a + b, Math.log(a / b));
    },
  };
}

const FAMILIES = {
  normal,
  lognormal,
  gumbel: gumbel(1),
  gev,
  gamma,
  weibull,
  pearson3,
  'log-pearson3': logPearson3,
  exponential,
  'gumbel-min': gumbel(-1),
  uniform,
};

export type FamilyName = keyof typeof FAMILIES | 'beta';
export const FAMILY_NAMES = [...Object.keys(FAMILIES), 'beta'] as FamilyName[];

export function familyNamed(name: FamilyName, bounds: readonly [number, number] = [0, 1]): Family {
  return name === 'beta' ? beta(bounds) : FAMILIES[name];
}
