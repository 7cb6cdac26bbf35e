// The one layout of every plot: a title, framed axes and a legend, in one SVG.
import * as Plot from '@observablehq/plot';
import { type Axis, type FittedAxis, fitAxis } from './axis.js';
import { extent, GREY, type Layer } from './layers.js';
import { type ColorBands, colorLegend, fitted, keyLegend } from './legend.js';
import { svgOf, textWidth } from './svg.js';

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  layers: readonly (Layer | false | null | undefined)[];
  /** Of the frame, in pixels. */
  height?: number;
  /** For drawings: both axes at one scale, and no grid. `height` is then the most that it may take. */
  toScale?: boolean;
  /** No frame and no axes. */
  bare?: boolean;
  colors?: ColorBands;
}

const WIDTH = 640;
const TOP = 36;
const RIGHT = 28;
const EDGE = 10;
const LEAST_DRAWING_HEIGHT = 120;

/** Domains at one scale that fill a frame of this width, and the frame's height. */
function scaledToFit({ x, y, height = 380 }: Chart, xs: number[], ys: number[], width: number) {
  const spans = [x.domain ?? extent(xs), y.domain ?? extent(ys)].map(([low, high]) =>
    low <= high ? [low, high] : [0, 1],
  );
  const [across, up] = spans.map(([low, high]) => high - low);
  const padding = x.domain && y.domain ? 0 : 28;
  const perPixel = Math.max(across / (width - padding), up / (height - padding)) || 1;
  const frame = [
    // A drawing with both domains given is not widened: there may be nothing to show beyond them.
    padding === 0 ? Math.round(across / perPixel) : width,
    Math.max(LEAST_DRAWING_HEIGHT, Math.round(up / perPixel) + padding),
  ];
  const domains = spans.map(([low, high], axis): [number, number] => {
    const [middle, half] = [(low + high) / 2, (perPixel * frame[axis]) / 2];
    return [middle - half, middle + half];
  });
  return { frame, domains };
}

function scaleOf({ log, reverse }: Axis, { domain }: FittedAxis): Plot.ScaleOptions {
  return { type: log ? 'log' : 'linear', domain, reverse, axis: null };
}

function axisMarks(chart: Chart, x: FittedAxis, y: FittedAxis): Plot.Markish {
  const [xs, ys] = [[...x.ticks.keys()], [...y.ticks.keys()]];
  const ticks = ({ ticks }: FittedAxis) => ({ text: (at: number) => ticks.get(at), tickSize: 4, label: null });
  const grid = { stroke: '#e3e6ea', strokeOpacity: 1 };
  return [
    chart.toScale ? null : [Plot.gridX(xs, grid), Plot.gridY(ys, grid)],
    Plot.axisX(xs, ticks(x)),
    Plot.axisY(ys, ticks(y)),
  ];
}

export function drawChart(chart: Chart): string {
  const layers = chart.layers.filter((layer): layer is Layer => Boolean(layer));
  const [xs, ys] = [0, 1].map((axis) => layers.flatMap(({ points }) => points.map((point) => point[axis])));
  let height = chart.height ?? 280;
  let y = fitAxis(chart.y, ys, height / 40);
  const widestTick = Math.max(chart.toScale ? 42 : 30, ...[...y.ticks.values()].map((text) => textWidth(text)));
  const gutter = chart.bare ? RIGHT : Math.ceil(widestTick) + (chart.y.label ? 40 : 18);
  let width = WIDTH - gutter - RIGHT;
  let xAxis = chart.x;
  if (chart.toScale) {
    const { frame, domains } = scaledToFit(chart, xs, ys, width);
    [width, height] = frame;
    xAxis = { ...chart.x, domain: domains[0] };
    y = fitAxis({ ...chart.y, domain: domains[1] }, ys, height / 40);
  }
  const x = fitAxis(xAxis, xs, width / (width < 400 ? 48 : 62));
  const left = gutter + Math.round((WIDTH - gutter - RIGHT - width) / 2);
  const bottom = TOP + height;
  const legendTop = bottom + (chart.bare ? 6 : 48);
  const colors = chart.colors && colorLegend(chart.colors, gutter, WIDTH - RIGHT);
  const keys = keyLegend(layers, Math.min(gutter, 70), WIDTH - EDGE);
  const total = legendTop + (colors?.height ?? 0) + keys.height + 6;
  const text = (at: number[], content: string | undefined, room: number, options: Plot.TextOptions = {}) =>
    content ? Plot.text([at], { text: [fitted(content, room, options.fontSize as number)], ...options }) : null;
  return svgOf(chart.title, WIDTH, total, [
    {
      marginTop: TOP,
      marginRight: WIDTH - left - width,
      marginBottom: total - bottom,
      marginLeft: left,
      x: scaleOf(chart.x, x),
      y: scaleOf(chart.y, y),
      marks: [
        chart.bare ? null : [axisMarks(chart, x, y), Plot.frame({ stroke: GREY })],
        layers.map(({ marks }) => marks),
      ],
    },
    {
      margin: 0,
      x: { type: 'identity', axis: null },
      y: { type: 'identity', axis: null },
      marks: [
        text([WIDTH / 2, 16], chart.title, WIDTH - 6 * EDGE, { fontSize: 14, fontWeight: 'bold' }),
        text([left + width / 2, bottom + 34], chart.x.label, WIDTH - gutter - RIGHT),
        text([left - gutter + 16, TOP + height / 2], chart.y.label, height + 2 * TOP, { rotate: -90 }),
        colors?.marks(legendTop),
        keys.marks(legendTop + (colors?.height ?? 0)),
      ],
    },
  ]);
}
