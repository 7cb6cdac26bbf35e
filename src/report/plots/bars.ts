// Horizontal bars, one row for each name.
import type { Axis } from './axis.js';
import { drawChart } from './chart.js';
import {
  BLUE,
  box,
  INK,
  joined,
  type Layer,
  type Look,
  line,
  notes,
  PALE_BLUE,
  type Point,
  rule,
  shape,
} from './layers.js';
import { fitted } from './legend.js';

export const MOST_ROWS = 20;
export const DARK_BAR: Look = { color: BLUE, fill: '#4b8bc8' };
export const PALE_BAR: Look = { color: BLUE, fill: PALE_BLUE };

/** Row i lies at y = i, from the top down. */
export function drawRows(title: string, names: readonly string[], x: Axis, layers: readonly Layer[], rowHeight = 24) {
  return drawChart({
    title,
    x,
    y: { domain: [-0.6, names.length - 0.4], reverse: true, ticks: names.map((name, i) => [i, fitted(name, 170)]) },
    height: Math.max(70, rowHeight * names.length + 8),
    layers,
  });
}

export interface BarSeries {
  label?: string;
  look: Look;
  /** By row; null for no bar. */
  values: readonly (number | null)[];
  /** By row: 95% intervals. */
  intervals?: readonly (readonly number[])[];
}

interface Bars {
  title: string;
  names: readonly string[];
  label: string;
  series: readonly BarSeries[];
  format(value: number): string;
  /** Side by side within a row, for series that share rows. */
  grouped?: boolean;
}

export function drawBars({ title, names, label, series, format, grouped }: Bars): string {
  const thickness = grouped ? 0.8 / series.length : 0.64;
  const whiskers: Point[][] = [];
  const layers = series.flatMap(({ label: key, look, values, intervals }, k) => {
    const offset = grouped ? (k - (series.length - 1) / 2) * thickness : 0;
    const bars = values.flatMap((value, row) =>
      value === null ? [] : [{ value, y: row + offset, ends: intervals?.[row] ?? [] }],
    );
    const outlines = bars.map(({ value, y }) => box(0, y - thickness / 2, value, y + thickness / 2));
    // A negative bar has its figure on the empty side of zero.
    const figures = bars.map(({ value, y, ends }) => [[Math.max(0, value, ...ends), y], format(value)] as const);
    if (intervals) whiskers.push(...bars.map(({ y, ends }) => ends.map((end): Point => [end, y])));
    return [shape(joined(outlines), look, key), notes(figures, { textAnchor: 'start', dx: 5 })];
  });
  layers.push(line(joined(whiskers), { color: INK, width: 1.6 }, '95% interval'));
  const values = series.flatMap((one) =>
    [...one.values, ...(one.intervals ?? []).flat()].filter((value) => value !== null),
  );
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const span = high - low || 1;
  const domain = [low < 0 ? low - 0.02 * span : 0, high + 0.14 * span] as const;
  const zero = rule('x', 0, { color: INK, width: 1 });
  return drawRows(title, names, { label, domain }, [...layers, zero], grouped ? 17 * series.length : 24);
}

/** The title of a list that was cut. */
export const ofTheFirst = (title: string, count: number, which = 'largest'): string =>
  count > MOST_ROWS ? `${title}: the ${MOST_ROWS} ${which} of ${count}` : title;
