import { formatCount, formatNumber } from '../../base/format.js';
import type { FitResult } from '../../fitting/fit.js';
import { table } from '../text.js';

export function withInterval(value: number | null, interval: readonly number[] | null, digits = 4): string {
  const ends = interval?.map((end) => formatNumber(end, digits));
  return `${formatNumber(value, digits)}${ends ? ` (${ends.join(' to ')})` : ''}`;
}

export function listExcluded(excluded: FitResult['excluded']): string[] {
  if (excluded.length === 0) return [];
  return [`Ruled out\n${table(excluded.map(({ family, reason }) => [family, reason]))}`];
}

export function summarizeFit({ sample, fits, excluded, estimator, confidence, resamples }: FitResult): string {
  const figures = (['mean', 'sd', 'skew', 'min', 'max'] as const).map(
    (name) => `${name} ${formatNumber(sample[name])}`,
  );
  const missing = sample.missing > 0 ? ` (${formatCount(sample.missing)} missing)` : '';
  const ranking = fits.map(({ distribution: { type, ...parameters }, aic, kolmogorovSmirnov, andersonDarling }) => [
    type,
    aic.toFixed(2),
    formatNumber(kolmogorovSmirnov, 3),
    formatNumber(andersonDarling, 3),
    Object.entries(parameters)
      .map(([name, value]) => `${name} ${formatNumber(value as number, 5)}`)
      .join(', '),
  ]);
  const periods = fits[0].returnLevels.map(({ period }) => `T = ${formatNumber(period, 7)}`);
  const levels = fits.map(({ family, returnLevels }) => [
    family,
    ...returnLevels.map(({ value, interval }) => withInterval(value, interval)),
  ]);
  const intervals = resamples > 0 ? `, with ${formatNumber(100 * confidence)}% intervals` : '';
  return [
    `${formatCount(sample.count)} values${missing}: ${figures.join(', ')}`,
    `Fits by ${estimator}, the best first\n${table([['family', 'AIC', 'K–S', 'A–D', 'parameters'], ...ranking])}`,
    ...(periods.length > 0 ? [`Return levels${intervals}\n${table([['family', ...periods], ...levels])}`] : []),
    ...listExcluded(excluded),
  ].join('\n\n');
}
