import { formatNumber } from '../../base/format.js';
import { drawChart } from './chart.js';
import { BLUE, extent, GREY, INK, line, RED, seriesLook, thinned, zip } from './layers.js';

export interface Trace {
  name: string;
  time: readonly number[];
  values: readonly number[];
}

/** Quantities of one unit against time, each with its peak in the legend. */
export function drawHistory(title: string, label: string, traces: readonly Trace[], timeLabel = 'Time (s)'): string {
  return drawChart({
    title,
    x: { label: timeLabel, domain: extent(traces.flatMap(({ time }) => extent(time))) },
    y: { label },
    height: 190,
    layers: traces.map(({ name, time, values }, i) => {
      const peak = Math.max(...extent(values).map(Math.abs));
      // Dashes are lost in a shaking line: the first of several is pale and the rest are dark.
      const look =
        traces.length > 1 && i === 0
          ? { color: '#7fb0dd', width: 1.8 }
          : { color: [BLUE, INK, RED, GREY][i % 4], width: 1 };
      const dash = i > 1 ? seriesLook(i).dash : undefined;
      return line(thinned(zip(time, values)), { ...look, dash }, `${name}, peak ${formatNumber(peak, 3)}`);
    }),
  });
}

export const timesOf = (values: readonly number[], dt: number, start = 0): number[] =>
  values.map((_, i) => start + i * dt);
