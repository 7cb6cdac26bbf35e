// Legends, drawn in pixels below a chart. Plot's own are HTML, which a stand-alone SVG cannot hold.
import * as Plot from '@observablehq/plot';
import { roundStep, tickTexts } from './axis.js';
import { box, GREY, type Layer, oneLine, shape } from './layers.js';
import { textWidth } from './svg.js';

export interface Legend {
  height: number;
  marks(top: number): Plot.Markish;
}

const ROW = 19;
const SAMPLE = 34;
const MOST_KEYS = 24;

/** The keys of the layers, in rows that start at `left` and end before `right`. */
export function keyLegend(layers: readonly Layer[], left: number, right: number): Legend {
  const all = layers.flatMap(({ key }) => key ?? []);
  const more = { label: `and ${all.length - MOST_KEYS + 1} more`, sample: () => null };
  const keys = all.length > MOST_KEYS ? [...all.slice(0, MOST_KEYS - 1), more] : all;
  let [x, row] = [left, 0];
  const placed = keys.map(({ label, sample }) => {
    const text = fitted(label, right - left - SAMPLE);
    const width = SAMPLE + textWidth(text);
    if (x > left && x + width > right) [x, row] = [left, row + 1];
    x += width + 14;
    return { text, sample, x: x - width - 14, y: (row + 0.5) * ROW };
  });
  return {
    height: keys.length > 0 ? (row + 1) * ROW : 0,
    marks: (top) =>
      placed.map(({ text, sample, x, y }) => [
        sample([x + 14, top + y]),
        Plot.text([[x + SAMPLE, top + y]], { text: [text], textAnchor: 'start' }),
      ]),
  };
}

/** One line of text, shortened to fit a width. */
export function fitted(text: string, width: number, size?: number): string {
  let length = 160;
  while (length > 6 && textWidth(oneLine(text, length), size) > width) length -= 2;
  return oneLine(text, length);
}

/** Bands of values. Their colours darken steadily, so that they print in grey. */
export interface ColorBands {
  label: string;
  /** One more than the colours. */
  edges: number[];
  colors: string[];
}

export function colorBands(label: string, low: number, high: number): ColorBands {
  // A field that is uniform but for rounding gets one band, and not a picture of its noise.
  const step = roundStep(Math.max((high - low) / 10, 1e-4 * Math.max(Math.abs(low), Math.abs(high))) || 1);
  const first = Math.floor(low / step + 1e-3);
  const count = Math.max(1, Math.ceil(high / step - 1e-3) - first);
  const ramp = Plot.scale({ color: { type: 'linear', scheme: 'ylgnbu', domain: [-0.4, count - 0.3] } });
  return {
    label,
    edges: Array.from({ length: count + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)) + 0),
    colors: Array.from({ length: count }, (_, i) => ramp.apply(i)),
  };
}

export function bandOf({ edges }: ColorBands, value: number): number {
  return Math.max(
    0,
    edges.slice(0, -1).findLastIndex((edge) => value >= edge),
  );
}

export function colorLegend({ label, edges, colors }: ColorBands, left: number, right: number): Legend {
  const start = left + 20;
  const step = (right - 20 - start) / colors.length;
  const texts = tickTexts(edges);
  const stride = Math.ceil((Math.max(...texts.map((text) => textWidth(text, 11))) + 6) / step);
  return {
    height: 54,
    marks: (top) => [
      Plot.text([[(left + right) / 2, top + 10]], { text: [fitted(label, right - left)] }),
      colors.map((fill, i) => {
        const corners = box(start + i * step, top + 21, start + (i + 1) * step, top + 33);
        return shape(corners, { color: GREY, width: 0.5, fill }).marks;
      }),
      Plot.text(
        edges.map((_, i) => [start + i * step, top + 43]),
        { text: texts.map((text, i) => (i % stride === 0 ? text : '')), fontSize: 11 },
      ),
    ],
  };
}
