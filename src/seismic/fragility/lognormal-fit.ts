// What the two ways of fitting a fragility curve share.
import { normalCdf } from '../../probability/standard-normal.js';

/** One limit's demand over the limit, by level, then record. A collapse is Infinity, so it exceeds every limit. */
export type DemandRatios = number[][];

export interface Lognormal {
  median: number;
  dispersion: number;
}

/** A curve with the probabilities that it was fitted to, or why there is none. */
export type Fit = (Lognormal & { estimates: number[] }) | { refusal: string };

export const probabilityAt = ({ median, dispersion }: Lognormal, level: number): number =>
  normalCdf(Math.log(level / median) / dispersion);

export const countExceeding = (ratios: number[]): number =>
  ratios.reduce((count, ratio) => count + Number(ratio > 1), 0);

export function checked(median: number, dispersion: number, estimates: number[]): Fit {
  const isCurve = dispersion > 0 && Number.isFinite(dispersion) && median > 0 && Number.isFinite(median);
  return isCurve ? { median, dispersion, estimates } : { refusal: 'the probability does not rise with the intensity' };
}

/** Linear between ranks; Infinity if it touches one. */
export function percentileOf(sorted: ArrayLike<number>, share: number): number {
  const rank = share * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return above === Number.POSITIVE_INFINITY ? above : below + (rank % 1) * (above - below);
}
