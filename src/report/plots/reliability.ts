import { InputError } from '../../base/errors.js';
import { formatCount, formatNumber } from '../../base/format.js';
import type { Estimate } from '../../reliability/result.js';
import type { SamplingEstimate } from '../../reliability/sampling/estimate.js';
import type { SampleStatistics } from '../../reliability/sampling/statistics.js';
import type { SubsetEstimate } from '../../reliability/subset.js';
import { formatPf } from '../summaries/reliability.js';
import { DARK_BAR, drawBars, MOST_ROWS, ofTheFirst, PALE_BAR } from './bars.js';
import { drawChart } from './chart.js';
import {
  BLUE,
  band,
  box,
  curve,
  extent,
  INK,
  joined,
  line,
  PALE_BLUE,
  type Point,
  RED,
  rule,
  shape,
  zip,
} from './layers.js';

/** Of a result: `auto` has a `strategy`. */
export type Convergence = Pick<SamplingEstimate, 'history' | 'pf'> & { method?: string; strategy?: string };

/** pf and its interval as the samples, or the runs that were learnt from, grew. */
export function plotConvergence({ history, pf, method, strategy = method }: Convergence): string {
  if (!history?.length) throw new InputError('history', 'is missing: only sampling and learning have one');
  const isSampled = strategy !== 'active-learning';
  const samples = history.map((step) => step.samples);
  const [lower, upper] = [0, 1].map((end) => history.map(({ ci95 }) => ci95[end]));
  const [least, most] = extent(upper.filter((bound) => bound > 0));
  // With no failure only the bound is known, and it falls through decades. Otherwise early bounds would dwarf the rest.
  const top = Math.min(most, Math.max(3 * pf, 1.2 * (upper.at(-1) as number)));
  const bottom = extent([...lower, ...history.map((step) => step.pf)])[0];
  const margin = (top - bottom) / 12;
  const estimates = history.map((step) => step.pf);
  return drawChart({
    title: 'Convergence of the failure probability',
    x: { label: isSampled ? 'Samples' : 'Calls of the limit state', log: isSampled },
    y: {
      label: 'Failure probability pf',
      log: pf === 0,
      domain: pf === 0 ? [least / 2, most * 2] : [Math.max(0, bottom - margin), Math.min(1, top + margin)],
    },
    layers:
      pf === 0
        ? [curve(zip(samples, upper), { color: BLUE }, 'Upper end of the 95% interval: no sample failed')]
        : [
            band(zip(samples, lower), zip(samples, upper), BLUE, '95% interval'),
            history.length === 1 && line(zip([samples[0], samples[0]], history[0].ci95), { color: BLUE }),
            rule('y', pf, { color: INK, dash: '6 4' }, `Final pf, ${formatPf(pf)}`),
            curve(zip(samples, estimates), { color: BLUE }, 'Estimate'),
          ],
  });
}

/** Each variable's share of the uncertainty. With `alpha`, loads and resistances are told apart. */
export function plotImportance(result: Pick<Estimate, 'importance'> & { alpha?: Record<string, number> }): string {
  const { importance, alpha } = result;
  if (!importance) throw new InputError('importance', 'is missing: this method does not find it');
  const all = Object.entries(importance).sort(([, a], [, b]) => b - a);
  const rows = all.slice(0, MOST_ROWS);
  const shares = (isShown: (name: string) => boolean) =>
    rows.map(([name, share]) => (isShown(name) ? 100 * share : null));
  return drawBars({
    title: ofTheFirst('Importance of the variables', all.length),
    names: rows.map(([name]) => name),
    label: 'Share of the uncertainty (%)',
    series: alpha
      ? [
          { label: 'Load: more is worse', look: DARK_BAR, values: shares((name) => alpha[name] > 0) },
          { label: 'Resistance: more is safer', look: PALE_BAR, values: shares((name) => !(alpha[name] > 0)) },
        ]
      : [{ look: DARK_BAR, values: shares(() => true) }],
    format: (share) => `${share.toFixed(1)}%`,
  });
}

/** β of each limit state of a system, the least safe first. */
export function plotComponents({ components, beta }: Pick<Estimate, 'components' | 'beta'>): string {
  if (!components) throw new InputError('components', 'is missing: only a study with `limitStates` has them');
  const all = Object.entries(components).sort(([, a], [, b]) => b.pf - a.pf);
  const rows = all.slice(0, MOST_ROWS);
  const betas = (converged: boolean) => rows.map(([, one]) => (one.converged === converged ? one.beta : null));
  return drawBars({
    title: ofTheFirst('Reliability of each limit state', all.length, 'least safe'),
    names: rows.map(([name, one]) => (one.beta === null ? `${name} (pf = ${one.pf})` : name)),
    label: `Reliability index β${beta === null ? '' : ` (of the system: ${beta.toFixed(2)})`}`,
    series: [
      { look: DARK_BAR, values: betas(true) },
      { label: 'Not converged', look: { color: RED, fill: '#fff', dash: '3 2' }, values: betas(false) },
    ],
    format: (value) => value.toFixed(2),
  });
}

export type HistogramData = Pick<SampleStatistics, 'histogram' | 'count' | 'mean' | 'sd'>;

/** One entry of a sampling result's `statistics`. For the name `g`, failure is marked. */
export function plotHistogram({ histogram, count, mean, sd }: HistogramData, name = 'g'): string {
  const { edges, counts, below, above } = histogram;
  const bins = counts.map((inside, i) => ({ left: edges[i], right: edges[i + 1], top: (100 * inside) / count }));
  const filled = bins.filter(({ top }) => top > 0);
  const isMargin = name === 'g';
  const bars = (isShown: (left: number, right: number) => boolean) =>
    joined(
      filled.filter(({ left, right }) => isShown(left, right)).map(({ left, right, top }) => box(left, 0, right, top)),
    );
  const outside = below + above > 0 ? `, ${formatCount(below + above)} of them beyond the bars` : '';
  return drawChart({
    title: `Histogram of ${isMargin ? 'the limit state g' : name}`,
    x: { label: `${name} (${formatCount(count)} samples${outside})` },
    y: { label: 'Share of the samples (%)', zero: true },
    layers: [
      shape(
        bars((left) => !isMargin || left >= 0),
        { color: BLUE, fill: PALE_BLUE, width: 0.7 },
        isMargin ? 'Safe' : undefined,
      ),
      // How such a bar divides is not known, and to split it by width could show far too many failures.
      isMargin &&
        shape(
          bars((left, right) => left < 0 && right > 0),
          { color: INK, fill: '#fff', width: 0.7 },
          'Both',
        ),
      isMargin &&
        shape(
          bars((_, right) => right <= 0),
          { color: RED, fill: RED, width: 0.7 },
          'Failed',
        ),
      isMargin && rule('x', 0, { color: RED, width: 1.6 }, 'g = 0'),
      rule('x', mean, { color: INK, dash: '6 4' }, `Mean ${formatNumber(mean)} (sd ${formatNumber(sd, 3)})`),
    ],
  });
}

/** The way down to failure of a subset simulation: the probability of each of its levels. */
export function plotSubsetLevels({ levels }: Pick<SubsetEstimate, 'levels'>): string {
  if (!levels?.length) throw new InputError('levels', 'is missing: only subset simulation has them');
  const points = levels
    .filter(({ probability }) => probability > 0)
    .map(({ threshold, probability }): Point => [threshold, probability]);
  return drawChart({
    title: 'Levels of the subset simulation',
    x: { label: 'Level of the limit state g' },
    y: { label: 'Probability of g at or below it', log: true },
    layers: [rule('x', 0, { color: RED, dash: '6 4' }, 'Failure, g = 0'), curve(points, { color: BLUE }, 'Levels')],
  });
}
