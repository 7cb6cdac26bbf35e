/** Points predicted together. */
export const TILE = 8;

/** The parameters of the covariance: five variances, then one inverse length for each variable. */
export enum Slot {
  Smooth = 0,
  Rough = 1,
  Linear = 2,
  Square = 3,
  Nugget = 4,
  InverseLengths = 5,
}

/** The prior variance of the constant term, for values of unit variance. */
export const CONSTANT_VARIANCE: f64 = 4;
