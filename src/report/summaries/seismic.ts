import { formatCount, formatNumber, plural } from '../../base/format.js';
import type {
  FragilityCurve,
  FragilityResult,
  HysteresisResult,
  RecordDescription,
  SpectrumResult,
} from '../../seismic/index.js';
import { GRAVITY } from '../../seismic/records/index.js';
import { printable, table } from '../text.js';

const MOST_ROWS = 30;
const FEWEST_ENVELOPE_ROWS = 6;
const INTENSITIES = { sd: 'Sd (m)', sa: 'PSa (m/s²)', pga: 'PGA (m/s²)' };

const numbers = (...values: number[]): string[] => values.map((value) => formatNumber(value));
const percent = (ratio: number): string => `${formatNumber(100 * ratio, 3)}%`;

/** A long table shows evenly spread rows, with the first and the last. */
function thinned(heading: string[], count: number, rowAt: (index: number) => string[]): string {
  const shown = Math.min(count, MOST_ROWS);
  const rows = Array.from({ length: shown }, (_, i) => rowAt(Math.round((i * (count - 1)) / Math.max(1, shown - 1))));
  const note = shown < count ? `\n  (${shown} of ${formatCount(count)} rows; --json and --csv give them all)` : '';
  return table([heading, ...rows]) + note;
}

function recordLines(record: RecordDescription): string {
  const channel = record.channelLabel ? `, channel ${record.channel} (${record.channelLabel})` : '';
  return `${record.name}${channel}: ${formatCount(record.samples)} samples at ${record.dt} s\n${table([
    ['PGA', `${formatNumber(record.pga)} m/s² (${formatNumber(record.pga / GRAVITY, 3)} g)`],
    ['PGV', `${formatNumber(record.pgv)} m/s`],
    ['Arias intensity', `${formatNumber(record.ariasIntensity)} m/s`],
    ['5–95% duration', `${formatNumber(record.significantDuration, 3)} s`],
  ])}`;
}

export function summarizeSpectrum({ record, damping, periods, sd, psa, inelastic }: SpectrumResult): string {
  const heading = ['T (s)', 'Sd (m)', 'PSa (m/s²)', ...inelastic.map(({ ductility }) => `fy/m at μ = ${ductility}`)];
  const rowAt = (i: number) =>
    numbers(periods[i], sd[i], psa[i], ...inelastic.map(({ yieldAcceleration }) => yieldAcceleration[i]));
  return printable(
    `${recordLines(record)}\n\nResponse spectrum, ${percent(damping)} damping\n${thinned(heading, periods.length, rowAt)}`,
  );
}

/** The turning points that go farther than any before them on their side, and the last point. */
function envelopeOf(displacements: number[]): number[] {
  let [low, high] = [0, 0];
  return [...displacements.keys()].filter((i) => {
    const [here, next] = [displacements[i], displacements[i + 1]];
    const isFarthest = (here > high && next <= here) || (here < low && next >= here);
    [low, high] = [Math.min(low, here), Math.max(high, here)];
    return isFarthest || next === undefined;
  });
}

export function summarizeHysteresis({ displacements, forces, hystereticEnergy, collapse }: HysteresisResult): string {
  const envelope = forces.length > MOST_ROWS ? envelopeOf(displacements) : [];
  const points = envelope.length >= FEWEST_ENVELOPE_ROWS ? envelope : [...forces.keys()];
  const rowAt = (row: number) => {
    const i = points[row];
    return [String(i), ...numbers(displacements[i], forces[i], hystereticEnergy[i])];
  };
  const title =
    points === envelope ? `Hysteresis: the new peaks among ${formatCount(forces.length)} points` : 'Hysteresis';
  const end = collapse
    ? `Collapse (${collapse.cause.replace('-', ' ')}) at a displacement of ${formatNumber(collapse.displacement)}, on the way to point ${collapse.index}.`
    : 'No collapse.';
  return `${title}\n${thinned(['point', 'displacement', 'force', 'energy dissipated'], points.length, rowAt)}\n${end}`;
}

function curveRow(name: string, { limit, median, dispersion, bootstrap, risk }: FragilityCurve): string[] {
  const [[quantity, value]] = Object.entries(limit).filter(([, given]) => given);
  const banded = (estimate: number, band?: number[]) =>
    formatNumber(estimate) + (band ? ` (${numbers(...band).join(' to ')})` : '');
  return [
    name,
    value === true ? 'collapse' : `${quantity} ${quantity === 'drift' ? percent(value) : value}`,
    banded(median, bootstrap?.median),
    banded(dispersion, bootstrap?.dispersion),
    ...(risk ? [formatNumber(risk.annualRate, 3), percent(risk.probabilityInYears)] : []),
  ];
}

/** With no limits, the analyses themselves are the answer. */
function percentileTable({ levels, intensity, ida: { percentiles } }: FragilityResult): string {
  const heading = [INTENSITIES[intensity], ...percentiles.map(({ percent }) => `${percent}%`)];
  const rowAt = (i: number) => [
    formatNumber(levels[i]),
    ...percentiles.map(({ peakDisplacement: { [i]: peak } }) => (peak === null ? 'collapse' : formatNumber(peak))),
  ];
  return `Peak displacement (m), by percentile of the records\n${thinned(heading, levels.length, rowAt)}`;
}

export function summarizeFragility(result: FragilityResult): string {
  const { oscillator, records, levels } = result;
  const curves = Object.values(result.curves);
  const risk = curves[0]?.risk;
  const confidence = curves.find(({ bootstrap }) => bootstrap)?.bootstrap?.confidence;
  const methods = [...new Set(curves.map(({ method }) => method.replace('-', ' ')))].join(' and ');
  const synthetic = records.filter((record) => record.synthetic).length;
  const strength =
    oscillator.yieldAcceleration === null
      ? ''
      : `, fy/m = ${formatNumber(oscillator.yieldAcceleration)} m/s², ${percent(oscillator.hardening)} hardening`;
  const heading = [
    'state',
    'limit',
    `median ${INTENSITIES[result.intensity]}`,
    'dispersion',
    ...(risk ? ['per year', `in ${risk.years} years`] : []),
  ];
  const curveLines = [
    '',
    `Fragility curves by ${methods}${confidence ? `, with ${percent(confidence)} bootstrap intervals` : ''}`,
    table([heading, ...Object.entries(result.curves).map(([name, curve]) => curveRow(name, curve))]),
  ];
  const lines = [
    `Oscillator: ${oscillator.hysteresis}, T = ${formatNumber(oscillator.period)} s, ${percent(oscillator.damping)} damping${strength}`,
    `${plural(records.length, 'record')}${synthetic ? ` (${synthetic} synthetic)` : ''} at ${plural(levels.length, 'level')}: ${formatCount(result.analyses)} analyses, ${formatCount(result.collapses)} collapsed`,
    ...result.ignored.map(({ file, reason }) => `Ignored ${file}: ${reason}`),
    ...(curves.length > 0 ? curveLines : ['', percentileTable(result)]),
  ];
  return printable(lines.join('\n'));
}
