import { formatCount, formatNumber } from '../../base/format.js';
import type { FeDetails } from '../../fe/results/details.js';
import { table } from '../text.js';

const MOST_MODES = 6;

/** The index of the largest value. */
export function largest(values: readonly number[]): number {
  return values.reduce((best, value, k) => (value > values[best] ? k : best), 0);
}

export const stepsRow = ({ steps, iterations, cuts }: FeDetails['solution']): string[] => [
  'steps',
  `${formatCount(steps)}, with ${formatCount(iterations)} iterations and ${formatCount(cuts)} cuts`,
];

function extremeRows({ displacements, stresses, elements }: FeDetails): string[][] {
  const movements = displacements.map(([x, y]) => Math.hypot(x, y));
  const moved = largest(movements);
  const rows = [['largest displacement', `${formatNumber(movements[moved])} at node ${moved}`]];
  const nodes = stresses.flatMap((field) => field.nodes);
  for (const [label, component, sign] of [
    ['largest principal stress', 'max-principal', 1],
    ['least principal stress', 'min-principal', -1],
  ] as const) {
    const values = stresses.flatMap((field) => field[component]);
    const at = largest(values.map((value) => sign * value));
    if (values.length > 0) rows.push([label, `${formatNumber(values[at])} at node ${nodes[at]}`]);
  }
  const members = elements.flatMap(({ type, forces = [], nodes: ends }) =>
    type === 'spring' ? [] : forces.map((own, k) => ({ ...own, ends: ends[k] })),
  );
  for (const [label, component] of [
    ['largest axial force', 'axial'],
    ['largest moment at an end or middle', 'moment'],
  ] as const) {
    const peaks = members.map((member) => member[component][largest(member[component].map(Math.abs))]);
    const at = largest(peaks.map(Math.abs));
    if (peaks[at]) rows.push([label, `${formatNumber(peaks[at])} between nodes ${members[at].ends.join(' and ')}`]);
  }
  return rows;
}

export function summarizeFe(details: FeDetails): string {
  const { nodes, unknowns, reactions, modes, solution, history } = details;
  const total = (axis: 'fx' | 'fy') => reactions.reduce((sum, reaction) => sum + reaction[axis], 0);
  const size = reactions.reduce((sum, { fx, fy }) => sum + Math.hypot(fx, fy), 0);
  const shown = (axis: 'fx' | 'fy') => formatNumber(Math.abs(total(axis)) < 1e-9 * size ? 0 : total(axis));
  const rows = [...extremeRows(details), ['sum of reactions', `x ${shown('fx')}, y ${shown('fy')}`]];
  if (modes.length > 0)
    rows.push([
      'frequencies (Hz)',
      modes
        .slice(0, MOST_MODES)
        .map(({ frequency }) => formatNumber(frequency))
        .join(', '),
    ]);
  if (solution.steps > 1) rows.push(stepsRow(solution));
  if (solution.energy) rows.push(['error of the energy balance', formatNumber(solution.energy.error, 2)]);
  const when = history ? `, at t = ${formatNumber(history.time[history.time.length - 1])}` : '';
  return `Finite elements: ${formatCount(nodes.length)} nodes, ${formatCount(unknowns)} unknowns${when}\n${table(rows)}`;
}
