import { formatCount, formatNumber } from '../../base/format.js';
import type { EvaluateResult } from '../../reliability/evaluate.js';
import type { Estimate } from '../../reliability/result.js';
import type { SurfaceCheck } from '../../reliability/surfaces/surface-check.js';
import type { ReliabilityStudyResult } from '../../study/reliability-kind.js';
import { table } from '../text.js';
import { summarizeDesignFigures } from './design.js';

type Analysed = Exclude<ReliabilityStudyResult, EvaluateResult>;

const MOST_VARIABLES_SHOWN = 25;

export const formatPf = (pf: number): string => (pf === 0 || pf >= 0.1 ? formatNumber(pf) : pf.toExponential(3));
export const formatBeta = (beta: number | null): string => (beta === null ? 'none' : beta.toFixed(3));

function answerRows(result: Analysed): string[][] {
  const { pf, beta, ci95, cov, performanceLevel } = result;
  const odds = pf > 1e-12 && pf < 0.1 ? `1 in ${formatCount(Number((1 / pf).toPrecision(3)))}` : '';
  const rows = [
    ['pf', formatPf(pf), odds],
    ['β', formatBeta(beta), performanceLevel ? `${performanceLevel} (US Army Corps level)` : ''],
  ];
  if (ci95)
    rows.push(['95% interval', ci95.map(formatPf).join(' to '), cov ? `c.o.v. ${formatNumber(100 * cov, 2)}%` : '']);
  if ('betas' in result) {
    const { form, breitung, hohenbichler } = result.betas;
    rows.push([
      'β, first order',
      formatBeta(form),
      `Breitung ${formatBeta(breitung)}, Hohenbichler ${formatBeta(hohenbichler)}`,
    ]);
  }
  if ('surface' in result && result.surface.betaError !== null) {
    const { g, betaError } = result.surface;
    rows.push([
      'true g there',
      formatNumber(g, 3),
      `the surface is off by about ${formatNumber(Math.abs(betaError), 2)} in β at its design point`,
    ]);
  }
  if ('check' in result && result.check) {
    const { pf: checked, beta: checkedBeta, cov: scatter } = result.check;
    const spread = scatter ? `, c.o.v. ${formatNumber(100 * scatter, 2)}%` : '';
    rows.push(['check by sampling', formatPf(checked), `β ${formatBeta(checkedBeta)}${spread}`]);
  }
  if ('designPoints' in result && result.designPoints && result.designPoints.length > 1) {
    const betas = result.designPoints.map((point) => formatBeta(point.beta));
    rows.push([
      'design points',
      String(betas.length),
      `at β ${betas.slice(0, 8).join(', ')}${betas.length > 8 ? ', …' : ''}`,
    ]);
  }
  return rows;
}

function stepsList(result: Analysed): string | undefined {
  return 'steps' in result ? result.steps.map((step, k) => `  ${k + 1}. ${step}`).join('\n') : undefined;
}

function variablesTable({ importance, designPoint }: Estimate): string | undefined {
  if (!importance) return undefined;
  const ranked = Object.entries(importance).sort(([, a], [, b]) => b - a);
  const rows = ranked
    .slice(0, MOST_VARIABLES_SHOWN)
    .map(([name, share]) => [
      name,
      ...(designPoint ? [formatNumber(designPoint[name], 5)] : []),
      `${(100 * share).toFixed(1).padStart(5)}% ${'█'.repeat(Math.round(20 * share))}`,
    ]);
  if (ranked.length > rows.length) rows.push([`${ranked.length - rows.length} more`]);
  return table([['variable', ...(designPoint ? ['design point'] : []), 'importance'], ...rows]);
}

function componentsTable({ components, governing }: Estimate): string | undefined {
  if (!components) return undefined;
  const rows = Object.entries<Estimate & { surface?: SurfaceCheck }>(components).map(([name, one]) => {
    const betaError = one.surface?.betaError ?? null;
    const remarks = [
      name === governing && 'governs',
      !one.converged && 'not converged',
      betaError !== null && `surface off by ${Math.abs(betaError).toFixed(3)} in β`,
      one.cov && `c.o.v. ${formatNumber(100 * one.cov, 2)}%`,
    ];
    return [name, formatPf(one.pf), formatBeta(one.beta), remarks.filter(Boolean).join(', ')];
  });
  return table([['limit state', 'pf', 'β'], ...rows]);
}

function statisticsTable(result: Analysed): string | undefined {
  if (!('statistics' in result && result.statistics)) return undefined;
  const rows = Object.entries(result.statistics).map(([name, { mean, sd, min, max }]) => [
    name,
    ...[mean, sd, min, max].map((value) => formatNumber(value)),
  ]);
  return table([['', 'mean', 'sd', 'min', 'max'], ...rows]);
}

function summarizeEvaluation({ outputs, limitStates = {}, g, engine }: EvaluateResult): string {
  const rows = [...Object.entries(outputs), ...Object.entries(limitStates)].map(([name, value]) => [
    name,
    formatNumber(value, 6),
  ]);
  if (g !== undefined) rows.push(['g', formatNumber(g, 6), g <= 0 ? 'fails' : 'safe']);
  return `One run at the means (${engine})\n\n${table(rows)}`;
}

export function summarizeReliability(result: ReliabilityStudyResult): string {
  if (result.method === 'evaluate') return summarizeEvaluation(result);
  const facts = [
    `${formatCount(result.calls)} calls`,
    ...(result.modelRuns === undefined ? [] : [`${formatCount(result.modelRuns)} model runs`]),
    ...('checkCalls' in result && result.checkCalls > 0 ? [`${formatCount(result.checkCalls)} more to check`] : []),
    ...(result.seed === undefined ? [] : [`seed ${result.seed}`]),
    result.engine,
  ];
  return [
    `Method: ${result.method} (${facts.join(', ')})`,
    result.converged ? undefined : 'NOT CONVERGED: these are the last figures, not an answer.',
    table(answerRows(result)),
    stepsList(result),
    componentsTable(result),
    variablesTable(result),
    ...summarizeDesignFigures(result),
    statisticsTable(result),
  ]
    .filter(Boolean)
    .join('\n\n');
}
