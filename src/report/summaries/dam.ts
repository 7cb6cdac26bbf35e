import { formatCount, formatNumber } from '../../base/format.js';
import type { CfrdDetails } from '../../dam/details.js';
import { table } from '../text.js';
import { largest, stepsRow } from './fe.js';

export function summarizeDam({ elements, slab, history, solver }: CfrdDetails): string {
  const peakOf = (values: number[]): string => {
    const at = largest(values);
    return values[at] > 0 ? `${formatNumber(values[at])} at a height of ${formatNumber(slab.heights[at], 3)}` : '0';
  };
  const rows = (['compression', 'tension'] as const).flatMap((stress) => {
    const most = [`largest ${stress} of the slab`, peakOf(slab[stress])];
    if (!history) return [most];
    const when = `, at t = ${formatNumber(history.time[largest(history[stress])])}`;
    const before = slab[stress === 'compression' ? 'staticCompression' : 'staticTension'];
    return [
      [most[0], most[1] + when],
      ['  before the earthquake', peakOf(before)],
    ];
  });
  if (solver.steps > 1) rows.push(stepsRow(solver));
  return `Dam: ${formatCount(elements)} elements, ${formatCount(solver.unknowns)} unknowns\n${table(rows)}`;
}
