import { formatNumber } from '../../base/format.js';
import type { FloodRisk, SpillwayRiskResult } from '../../hydraulics/risk.js';
import { table } from '../text.js';
import { listExcluded, withInterval } from './fitting.js';

const cellsOf = (risk: FloodRisk): string[] => [
  withInterval(risk.annualRisk, risk.annualInterval, 3),
  withInterval(risk.lifeRisk, risk.lifeInterval, 3),
];

export function summarizeSpillwayRisk(result: SpillwayRiskResult): string {
  const { capacity, flood, risks, designLife, confidence, resamples } = result;
  const record = `${flood.years} years of floods, with mean ${formatNumber(flood.mean)} and sd ${formatNumber(flood.sd)}`;
  const intervals = resamples > 0 ? `, with ${formatNumber(100 * confidence)}% intervals` : '';
  const heading = ['floods', 'annual risk', `risk in ${designLife} years`];
  const isRanked = risks[0].aic !== undefined;
  const open = risks.map((risk) => [
    risk.family,
    ...cellsOf(risk),
    formatNumber(risk.beta),
    ...(isRanked ? [risk.aic?.toFixed(1) ?? ''] : []),
  ]);
  const failing = risks.flatMap(({ family, withGateFailures }) =>
    withGateFailures ? [[family, ...cellsOf(withGateFailures)]] : [],
  );
  return [
    `Capacity ${formatNumber(capacity)} against ${record}`,
    `At full capacity${intervals}${isRanked ? ', the best fit first' : ''}\n${table([[...heading, 'β', ...(isRanked ? ['AIC'] : [])], ...open])}`,
    ...(failing.length > 0 ? [`With gates that may stay shut\n${table([heading, ...failing])}`] : []),
    ...listExcluded(result.excluded),
  ].join('\n\n');
}
