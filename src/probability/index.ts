import { validate } from '../base/validate.js';
import { type Distribution, Marginal } from './distribution.js';
import { type DistributionSpec, distributionSchema } from './families.js';

export { createDistribution, type Distribution } from './distribution.js';
export type { DistributionSpec } from './families.js';
export { normalCdf, normalQuantile } from './standard-normal.js';

type Family = DistributionSpec['type'];
type Maker<Type extends Family> = (parameters: Omit<Extract<DistributionSpec, { type: Type }>, 'type'>) => Distribution;

function make(type: Family, parameters: object): Distribution {
  return new Marginal(validate(distributionSchema, { ...parameters, type }, type), type);
}

export const normal: Maker<'normal'> = (parameters) => make('normal', parameters);
export const lognormal: Maker<'lognormal'> = (parameters) => make('lognormal', parameters);
/** Of maxima. */
export const gumbel: Maker<'gumbel'> = (parameters) => make('gumbel', parameters);
export const gumbelMin: Maker<'gumbel-min'> = (parameters) => make('gumbel-min', parameters);
export const gamma: Maker<'gamma'> = (parameters) => make('gamma', parameters);
export const weibull: Maker<'weibull'> = (parameters) => make('weibull', parameters);
export const uniform: Maker<'uniform'> = (parameters) => make('uniform', parameters);
export const exponential: Maker<'exponential'> = (parameters) => make('exponential', parameters);
/** A positive shape is the heavy tail. */
export const gev: Maker<'gev'> = (parameters) => make('gev', parameters);
export const beta: Maker<'beta'> = (parameters) => make('beta', parameters);
export const triangular: Maker<'triangular'> = (parameters) => make('triangular', parameters);
export const pearson3: Maker<'pearson3'> = (parameters) => make('pearson3', parameters);
/** By the mean, sd and skew of log10 x. */
export const logPearson3: Maker<'log-pearson3'> = (parameters) => make('log-pearson3', parameters);
