// The annual rate of exceeding a limit: the hazard curve H averaged over the lognormal capacity, λ = ∫ H(x) dP(x).
import { normalHazard, normalPdf } from '../../probability/standard-normal.js';
import type { Lognormal } from './lognormal-fit.js';
import type { Hazard } from './schema.js';

/**
 * H is a power law between its points, and its end laws go on beyond them, so each piece has a closed form.
 * `outside` is the share of the rate that comes from beyond the points.
 */
export function annualRate(
  { median, dispersion }: Lognormal,
  { intensities, rates }: Hazard,
): { rate: number; outside: number } {
  const zs = intensities.map((intensity) => Math.log(intensity / median) / dispersion);

  /** ∫ H φ dz from `from` to `to`, with H = rates[i]·exp(−s(z − zs[i])). */
  function piece(i: number, from: number, to: number): number {
    const s = Math.log(rates[i] / rates[i + 1]) / (zs[i + 1] - zs[i]);
    // The integrand is a normal density about −s. Its tails go by the hazard function, which never overflows.
    const tail = (z: number): number =>
      Number.isFinite(z)
        ? (rates[i] * normalPdf(0) * Math.exp(-s * (z - zs[i]) - (z * z) / 2)) / normalHazard(Math.abs(z + s))
        : 0;
    if (from >= -s) return tail(from) - tail(to);
    return to <= -s ? tail(to) - tail(from) : 2 * tail(-s) - tail(from) - tail(to);
  }

  const last = zs.length - 1;
  const beyond = piece(0, Number.NEGATIVE_INFINITY, zs[0]) + piece(last - 1, zs[last], Number.POSITIVE_INFINITY);
  const rate = zs.slice(1).reduce((sum, to, i) => sum + piece(i, zs[i], to), beyond);
  return { rate, outside: rate > 0 ? beyond / rate : 1 };
}
