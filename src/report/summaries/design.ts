import { formatCount, formatNumber } from '../../base/format.js';
import type { DesignFigures } from '../../reliability/design/design-options.js';
import type { SobolIndicesResult } from '../../reliability/design/sobol-indices.js';
import type { SolveForBetaResult } from '../../reliability/design/solve-for-beta.js';
import type { Estimate } from '../../reliability/result.js';
import { table } from '../text.js';

function figureTables({ sensitivity, partialFactors }: DesignFigures): string[] {
  const slopes = Object.entries(sensitivity ?? {}).map(([name, { mean, sd }]) => [
    name,
    formatNumber(mean),
    formatNumber(sd),
  ]);
  const factors = Object.entries(partialFactors ?? {}).map(([name, { role, characteristic, design, factor }]) => [
    name,
    role,
    formatNumber(characteristic, 5),
    formatNumber(design, 5),
    factor?.toFixed(3) ?? 'none',
  ]);
  return [
    ...(sensitivity ? [table([['variable', '∂β/∂mean', '∂β/∂sd'], ...slopes])] : []),
    ...(partialFactors
      ? [table([['variable', 'role', 'characteristic', 'design', 'partial factor'], ...factors])]
      : []),
  ];
}

/** The tables of sensitivities and partial factors that a reliability result has, its components' too. */
export function summarizeDesignFigures(result: Estimate & DesignFigures): string[] {
  const own = Object.entries(result.components ?? {}).flatMap(([name, component]) =>
    figureTables(component as DesignFigures).map((text) => `${name}:\n${text}`),
  );
  return [...figureTables(result), ...own];
}

export function summarizeSobolIndices({ quantities, samples, calls, seed, engine }: SobolIndicesResult): string {
  const share = (value: number): string => value.toFixed(3);
  const blocks = Object.entries(quantities).map(([label, { mean, sd, indices }]) => {
    const rows = Object.entries(indices)
      .sort(([, a], [, b]) => b.total - a.total)
      .map(([name, { first, firstCi95, total, totalCi95 }]) => [
        name,
        share(first),
        firstCi95.map(share).join(' to '),
        share(total),
        totalCi95.map(share).join(' to '),
        '█'.repeat(Math.round(20 * total)),
      ]);
    const heading = `${label}: mean ${formatNumber(mean)}, sd ${formatNumber(sd)}`;
    return rows.length > 0
      ? `${heading}\n${table([['variable', 'first', '95% interval', 'total', '95% interval'], ...rows])}`
      : heading;
  });
  return [
    `Sobol indices (${formatCount(samples)} samples, ${formatCount(calls)} calls, seed ${seed}, ${engine})`,
    ...blocks,
  ].join('\n\n');
}

/** `analysis` is the summary of the result's `reliability`. */
export function summarizeSolveForBeta(result: SolveForBetaResult, analysis: string): string {
  const { solveFor, value, ci95, targetBeta, converged, trials, calls } = result;
  const interval = ci95 ? ` (95% interval ${ci95.map((end) => formatNumber(end, 5)).join(' to ')})` : '';
  const answer = `${solveFor} = ${formatNumber(value, 5)}`;
  const rows = trials
    .toSorted((a, b) => a.value - b.value)
    .map((trial) => [
      formatNumber(trial.value, 6),
      trial.beta?.toFixed(3) ?? 'none',
      trial.converged ? '' : 'not converged',
    ]);
  return [
    converged
      ? `${answer} reaches β = ${targetBeta}${interval}`
      : `NOT CONVERGED: ${answer} is the nearest to β = ${targetBeta} that was found, not an answer.`,
    `${trials.length} analyses, ${formatCount(calls)} calls\n${table([[solveFor, 'β'], ...rows])}`,
    analysis,
  ].join('\n\n');
}
