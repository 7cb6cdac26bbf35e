// The binomial maximum-likelihood fit to the counts of exceedances (Baker 2015): a probit regression on ln(level).
import { normalCdf, normalHazard, normalPdf } from '../../probability/standard-normal.js';
import { meanOf } from '../regression.js';
import { checked, countExceeding, type DemandRatios, type Fit } from './lognormal-fit.js';

const MOST_ITERATIONS = 200;
const TOLERANCE = 1e-10;
/** The most that one Newton step may change a probit, so that a poor start cannot overshoot. */
const LONGEST_STEP = 2;

/** φ(z)/Φ(z). */
const millsRatio = (z: number): number => (z < 0 ? normalHazard(-z) : normalPdf(z) / normalCdf(z));

/** The likelihood has a maximum only if exceedances and survivals overlap. */
function refusalFor(counts: number[], records: number): string | undefined {
  const firstExceeded = counts.findIndex((count) => count > 0);
  const lastSurvived = counts.findLastIndex((count) => count < records);
  if (firstExceeded < 0) return 'no record exceeds the limit at any level; add higher levels';
  if (lastSurvived < 0) return 'every record exceeds the limit at every level; add lower levels';
  if (firstExceeded < lastSurvived) return undefined;
  return 'fewer than two levels have records on both sides of the limit, so the dispersion is unknown; add levels or records';
}

export function fitMaximumLikelihood(levels: number[], demands: DemandRatios): Fit {
  const records = demands[0].length;
  const counts = demands.map(countExceeding);
  const refusal = refusalFor(counts, records);
  if (refusal) return { refusal };

  // The probit is a + b·x, with x centred where the curve rises. The log-likelihood is concave in a and b.
  const weights = counts.map((count) => count * (records - count) + 1e-6);
  const centre = meanOf(levels.map((level, i) => weights[i] * Math.log(level))) / meanOf(weights);
  const xs = levels.map((level) => Math.log(level) - centre);
  let [a, b] = [0, 1];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    let [ga, gb, haa, hab, hbb] = [0, 0, 0, 0, 0];
    for (const [i, x] of xs.entries()) {
      const z = a + b * x;
      const [exceeded, survived] = [counts[i], records - counts[i]];
      const up = exceeded > 0 ? millsRatio(z) : 0;
      const down = survived > 0 ? millsRatio(-z) : 0;
      const gradient = exceeded * up - survived * down;
      const curvature = exceeded * up * (up + z) + survived * down * (down - z);
      ga += gradient;
      gb += gradient * x;
      haa += curvature;
      hab += curvature * x;
      hbb += curvature * x * x;
    }
    const determinant = haa * hbb - hab * hab;
    const [da, db] = [(hbb * ga - hab * gb) / determinant, (haa * gb - hab * ga) / determinant];
    const change = Math.abs(da) + Math.abs(db) * Math.sqrt(hbb / haa);
    const share = Math.min(1, LONGEST_STEP / change);
    a += share * da;
    b += share * db;
    if (change < TOLERANCE)
      return checked(
        Math.exp(centre - a / b),
        1 / b,
        counts.map((count) => count / records),
      );
  }
  return { refusal: 'the likelihood has no maximum with a probability that rises with the intensity' };
}
