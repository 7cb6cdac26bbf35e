// The fit of Börekçi (2008): a lognormal demand against a lognormal limit at each level, then a line on probability paper.
import { normalCdf, normalQuantile } from '../../probability/standard-normal.js';
import { fitLine, meanOf } from '../regression.js';
import { checked, type DemandRatios, type Fit } from './lognormal-fit.js';

interface Uncertainty {
  capacityDispersion: number;
  modelCov: number;
}

/** Peaks are only this accurate, so less scatter, as in elastic runs scaled to one Sd, counts as none. */
const LEAST_DISPERSION = 0.01;

/** Φ⁻¹ of the probability of exceeding the limit at one level. */
function probitAt(ratios: number[], { capacityDispersion, modelCov }: Uncertainty): number {
  const standing = ratios.filter((ratio) => ratio < Number.POSITIVE_INFINITY);
  if (standing.length === 0) return Number.POSITIVE_INFINITY;
  const mean = meanOf(standing);
  const variance = standing.reduce((sum, ratio) => sum + (ratio - mean) ** 2, 0) / Math.max(1, standing.length - 1);
  const logVariance = Math.log1p(mean > 0 ? variance / mean ** 2 : 0) + Math.log1p(modelCov ** 2);
  const dispersion = Math.sqrt(capacityDispersion ** 2 + logVariance);
  const probit = (Math.log(mean) - logVariance / 2) / (dispersion < LEAST_DISPERSION ? 0 : dispersion);
  if (standing.length === ratios.length) return probit;
  // A collapse has no drift to average, and exceeds the limit for certain: P = Pc + (1 − Pc)·Φ(probit).
  const safe = (standing.length / ratios.length) * normalCdf(-probit);
  return safe > 0 ? -normalQuantile(safe) : probit;
}

export function fitProbabilityPaper(levels: number[], demands: DemandRatios, uncertainty: Uncertainty): Fit {
  if (demands[0].length < 2) return { refusal: 'the scatter of the demand needs at least two records' };
  const probits = demands.map((ratios) => probitAt(ratios, uncertainty));
  const plotted = [...levels.keys()].filter((level) => Number.isFinite(probits[level]));
  if (plotted.length < 2)
    return { refusal: 'fewer than two levels have a probability between 0 and 1; add lower levels' };
  const { intercept, slope } = fitLine(
    plotted.map((level) => probits[level]),
    plotted.map((level) => Math.log(levels[level])),
  );
  const estimates = probits.map((probit) => (Number.isFinite(probit) ? normalCdf(probit) : Number(probit > 0)));
  return checked(Math.exp(intercept), slope, estimates);
}
