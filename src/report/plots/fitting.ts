import { formatCount, formatNumber } from '../../base/format.js';
import type { FitResult } from '../../fitting/fit.js';
import type { SpillwayRiskResult } from '../../hydraulics/risk.js';
import { createDistribution } from '../../probability/distribution.js';
import type { DistributionSpec } from '../../probability/families.js';
import { drawRows } from './bars.js';
import { drawChart } from './chart.js';
import {
  BLUE,
  box,
  dots,
  extent,
  GREY,
  INK,
  joined,
  type Layer,
  line,
  type Point,
  RED,
  rule,
  seriesLook,
  shape,
  spaced,
  together,
  zip,
} from './layers.js';

const MOST_FAMILIES = 6;
const PERIODS = [1.01, 2, 5, 10, 50, 100, 1000, 1e4, 1e5, 1e6, 1e7, 1e8];

/** Gumbel's reduced variate of a return period: on it, his distribution is a straight line. */
const reduced = (period: number): number => -Math.log(-Math.log1p(-1 / period));

const dataOnGumbelPaper = (observed: FitResult['observed']): Layer =>
  dots(
    observed.map(({ value, probability }): Point => [reduced(1 / (1 - probability)), value]),
    { color: INK, radius: 2.4, width: 1 },
    'Data',
  );

/** The first curve and the last of `layers` are seen whole. */
function drawOnGumbelPaper(
  title: string,
  labels: [x: string, y: string],
  curves: { label: string; distribution: DistributionSpec }[],
  periods: number[],
  layers: Layer[],
): string {
  const domain = extent([1.01, ...periods].map(reduced));
  const variates = spaced(...domain, 120);
  const ticks = PERIODS.filter((period) => domain[1] < 10 || (period !== 5 && period !== 50));
  const fitted = curves.map(({ label, distribution }, i) => {
    const law = createDistribution(distribution);
    const levels = variates.map((variate) => law.isf(-Math.expm1(-Math.exp(-variate))));
    return line(zip(variates, levels), seriesLook(i), label);
  });
  // Neither a heavy tail nor a wide interval may flatten the rest.
  const heights = (some: Layer[]) => extent(some.flatMap(({ points }) => points.map(([, y]) => y)));
  const [low, needed] = heights([fitted[0], ...layers.slice(-1)]);
  const high = Math.min(heights([fitted[0], ...layers])[1], needed + 0.7 * (needed - low));
  return drawChart({
    title,
    x: {
      label: labels[0],
      domain: [domain[0] - 0.2, domain[1] + 0.2],
      ticks: ticks.map((period) => [
        reduced(period),
        period < 1e4 ? String(period) : period.toExponential().replace('+', ''),
      ]),
    },
    y: { label: labels[1], domain: [low - 0.05 * (high - low), high + 0.15 * (high - low)] },
    layers: [...fitted, ...layers],
  });
}

const familyLabel = ({ family, deltaAic }: FitResult['fits'][number], rank: number): string =>
  rank === 0 ? `${family} (best)` : `${family} (AIC +${deltaAic.toFixed(1)})`;

/** The data and the best fits on Gumbel paper, with the best one's intervals. */
export function plotReturnLevels({ fits, observed, confidence }: FitResult): string {
  const periods = observed.map(({ probability }) => 1 / (1 - probability));
  const { returnLevels, family } = fits[0];
  const intervals = returnLevels.flatMap(({ period, interval }) =>
    interval ? [interval.map((end): Point => [reduced(period), end])] : [],
  );
  return drawOnGumbelPaper(
    'Return levels',
    ['Return period (years, for annual maxima)', "Value (the data's units)"],
    fits.slice(0, MOST_FAMILIES).map((fit, i) => ({ label: familyLabel(fit, i), distribution: fit.distribution })),
    [100, ...periods, ...returnLevels.map(({ period }) => period)],
    [
      line(
        joined(intervals),
        { color: BLUE, width: 6, opacity: 0.3 },
        `${formatNumber(100 * confidence)}% interval of ${family}`,
      ),
      dataOnGumbelPaper(observed),
    ],
  );
}

/** The best fits' densities over a histogram of the data. */
export function plotFit({ fits, observed, sample }: FitResult): string {
  const [lower, upper] = [0.25, 0.75].map((share) => observed[Math.floor(share * observed.length)].value);
  // The rule of Freedman and Diaconis (1981).
  const wanted = ((sample.max - sample.min) * Math.cbrt(sample.count)) / (2 * (upper - lower));
  const count = Math.max(5, Math.min(40, sample.count, Math.round(wanted)));
  const edges = spaced(sample.min, sample.max, count + 1);
  const width = edges[1] - edges[0];
  // A long sample is thinned, so shares come from the ranks behind Cunnane's positions and not from counting.
  const shareBelow = (edge: number, i: number): number => {
    const last = observed.findLast(({ value }) => value < edge);
    if (i === count || !last) return i === count ? 1 : 0;
    return (last.probability * (sample.count + 0.2) + 0.4) / sample.count;
  };
  const shares = edges.map(shareBelow);
  const heights = shares.slice(1).map((share, i) => (share - shares[i]) / width);
  const values = spaced(sample.min - 1.5 * width, sample.max + 1.5 * width, 200);
  const densities = fits.slice(0, MOST_FAMILIES).map(({ distribution }) => {
    const law = createDistribution(distribution);
    return values.map((value) => law.pdf(value));
  });
  const tallest = extent(heights)[1];
  return drawChart({
    title: 'Fitted densities',
    x: { label: "Value (the data's units)", domain: extent(values) },
    y: {
      label: 'Probability density',
      domain: [0, 1.08 * Math.min(2 * tallest, extent([tallest, ...densities.flat()])[1])],
    },
    layers: [
      shape(
        joined(heights.map((height, i) => box(edges[i], 0, edges[i + 1], height))),
        { color: GREY, fill: '#e8eaed', width: 0.7 },
        `Data (${formatCount(sample.count)} values)`,
      ),
      ...densities.map((density, i) => line(zip(values, density), seriesLook(i), familyLabel(fits[i], i))),
    ],
  });
}

/** Each family's floods against the spillway's capacity. */
export function plotFloodFrequency({ risks, capacity, flood }: SpillwayRiskResult): string {
  const longest = extent(risks.map(({ returnPeriod }) => returnPeriod ?? 0))[1];
  return drawOnGumbelPaper(
    'Floods against the capacity',
    ['Return period (years)', "Peak discharge (the study's units)"],
    risks.map(({ family, distribution }) => ({ label: family, distribution })),
    [Math.min(1e6, Math.max(1000, 2 * flood.years, 3 * longest))],
    [
      ...(flood.observed ? [dataOnGumbelPaper(flood.observed)] : []),
      rule('y', capacity, { color: INK, width: 2.4 }, `Capacity, ${formatNumber(capacity)}`),
    ],
  );
}

const LEAST_RISK_DRAWN = 1e-9;

/** Each family's annual risk, with its interval. */
export function plotSpillwayRisk({ risks, confidence }: SpillwayRiskResult): string {
  const cases = [
    { label: 'Every gate open', look: { color: BLUE, fill: BLUE }, rows: risks },
    {
      label: 'Gates may stay shut',
      look: { color: RED, symbol: 'square' },
      rows: risks.flatMap(({ withGateFailures }) => withGateFailures ?? []),
    },
  ] as const;
  const all = cases.flatMap(({ rows }) =>
    rows.flatMap(({ annualRisk, annualInterval }) => [annualRisk, ...(annualInterval ?? [])]),
  );
  const [low, high] = extent([...all.filter((risk) => risk > 0), ...(all.some((risk) => risk > 0) ? [] : [1])]);
  const domain = [Math.max(LEAST_RISK_DRAWN, low) / 2, Math.max(100 * LEAST_RISK_DRAWN, 2 * high)] as const;
  const layers = cases.map(({ label, look, rows }, k) => {
    const y = (row: number): number => row + (cases[1].rows.length > 0 ? 0.36 * k - 0.18 : 0);
    const intervals = rows.map(({ annualInterval }, row) =>
      (annualInterval ?? []).map((end): Point => [Math.max(domain[0], end), y(row)]),
    );
    const points = rows.flatMap(({ annualRisk }, row): Point[] =>
      annualRisk >= domain[0] ? [[annualRisk, y(row)]] : [],
    );
    return together(line(joined(intervals), look, label), dots(points, look, label));
  });
  const hasIntervals = risks.some(({ annualInterval }) => annualInterval);
  return drawRows(
    `Risk of a flood above the capacity${hasIntervals ? `, with ${formatNumber(100 * confidence)}% intervals` : ''}`,
    risks.map(({ family, annualRisk }) =>
      annualRisk >= domain[0] ? family : `${family} (${formatNumber(annualRisk, 2)})`,
    ),
    { label: 'Probability in one year', log: true, domain },
    layers,
    34,
  );
}
