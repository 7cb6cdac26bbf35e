/** Points predicted together. */
export const TILE = 8;

/** The parameters of the covariance: six variances, then one inverse length for each variable. */
export enum Slot {
  Linear = 0,
  Square = 1,
  Physical = 2,
  Smooth = 3,
  Rough = 4,
  Nugget = 5,
  InverseLengths = 6,
}

/** The first slots are those of the trend. Each has one feature for each variable. */
export const TRENDS = 3;

/** The prior variance of the constant term, for values of unit variance. */
export const CONSTANT_VARIANCE: f64 = 4;

/** Each variable's physical feature is a table over its standard normal value, from −TABLE_REACH to TABLE_REACH. */
export const TABLE_REACH: f64 = 10;
export const TABLE_STEPS = 640;
