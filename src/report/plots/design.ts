import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { DesignFigures } from '../../reliability/design/design-options.js';
import type { SobolIndicesResult } from '../../reliability/design/sobol-indices.js';
import type { SolveForBetaResult } from '../../reliability/design/solve-for-beta.js';
import { DARK_BAR, drawBars, MOST_ROWS, ofTheFirst, PALE_BAR } from './bars.js';
import { drawChart } from './chart.js';
import { BLUE, curve, dots, INK, line, type Point, RED, rule, zip } from './layers.js';

/** The first-order and total indices of one quantity, by default the first, with their intervals. */
export function plotSobolIndices({ quantities }: SobolIndicesResult, quantity = Object.keys(quantities)[0]): string {
  if (!Object.hasOwn(quantities, quantity))
    throw new InputError('quantity', `the result has no indices of "${quantity}"`);
  const all = Object.entries(quantities[quantity].indices).sort(([, a], [, b]) => b.total - a.total);
  const rows = all.slice(0, MOST_ROWS);
  const series = (order: 'first' | 'total') => ({
    values: rows.map(([, index]) => index[order]),
    intervals: rows.map(([, index]) => index[`${order}Ci95`]),
  });
  return drawBars({
    title: ofTheFirst(`Sobol indices of ${quantity}`, all.length),
    names: rows.map(([name]) => name),
    label: 'Share of the variance',
    series: [
      { label: 'First order: alone', look: PALE_BAR, ...series('first') },
      { label: 'Total: with its interactions', look: DARK_BAR, ...series('total') },
    ],
    format: (index) => index.toFixed(3),
    grouped: true,
  });
}

/** β at each value that the search tried, with the target. */
export function plotBetaSearch({ solveFor, value, ci95, targetBeta, converged, trials }: SolveForBetaResult): string {
  const sorted = trials.toSorted((a, b) => a.value - b.value);
  const pointsOf = (some: typeof trials): Point[] => some.map((trial) => [trial.value, trial.beta ?? Number.NaN]);
  return drawChart({
    title: `Search for the ${solveFor} that reaches the target`,
    x: { label: solveFor },
    y: { label: 'Reliability index β' },
    layers: [
      rule('y', targetBeta, { color: RED, dash: '6 4' }, `Target, ${targetBeta}`),
      curve(pointsOf(sorted), { color: BLUE }, 'Analyses'),
      dots(
        pointsOf(sorted.filter((trial) => !trial.converged)),
        { color: RED, symbol: 'times', radius: 6, width: 2 },
        'Not converged',
      ),
      ci95 && line(zip(ci95, [targetBeta, targetBeta]), { color: INK, width: 7, opacity: 0.3 }, '95% interval'),
      converged &&
        dots(
          [[value, targetBeta]],
          { color: INK, fill: INK, symbol: 'diamond', radius: 4.5 },
          `${solveFor} = ${formatNumber(value, 5)}`,
        ),
    ],
  });
}

/** The partial factors at the design point, the largest first. */
export function plotPartialFactors({ partialFactors }: DesignFigures): string {
  if (!partialFactors) throw new InputError('partialFactors', 'is missing: ask FORM or SORM for them');
  const all = Object.entries(partialFactors).sort(([, a], [, b]) => (b.factor ?? 0) - (a.factor ?? 0));
  const rows = all.slice(0, MOST_ROWS);
  const factors = (shown: string) => rows.map(([, { role, factor }]) => (role === shown ? factor : null));
  return drawBars({
    title: ofTheFirst('Partial factors', all.length),
    names: rows.map(([name, { factor }]) => (factor === null ? `${name} (none)` : name)),
    label: 'Factor on the characteristic value',
    series: [
      { label: 'Load: multiply by it', look: DARK_BAR, values: factors('load') },
      { label: 'Resistance: divide by it', look: PALE_BAR, values: factors('resistance') },
    ],
    format: (factor) => factor.toFixed(3),
  });
}
