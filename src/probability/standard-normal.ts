import { normalCdf, normalDeviate, SQRT_TWO_PI, scaledNormalTail } from '../../assembly/sampling/normal.js';

export { normalCdf };

export const normalPdf = (u: number): number => Math.exp(-0.5 * u * u) / SQRT_TWO_PI;

/** The inverse of `normalCdf`. */
export const normalQuantile = (p: number): number => normalDeviate(p, 1 - p);

/** φ(u)/Φ(−u) for u ≥ 0, also where both underflow. */
export const normalHazard = (u: number): number => (u < 40 ? 1 / (SQRT_TWO_PI * scaledNormalTail(u)) : u + 1 / u);

/** The half-width of a 95% interval, in standard deviations. */
export const Z_95 = 1.959963984540054;
