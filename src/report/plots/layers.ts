// What charts are made of. A layer draws its own key, so a legend cannot disagree with its chart.
import * as Plot from '@observablehq/plot';
import { shorten } from '../markup.js';

export type Point = readonly [x: number, y: number];

export interface Look {
  color: string;
  dash?: string;
  width?: number;
  symbol?: Plot.SymbolName;
  /** Of a symbol. */
  radius?: number;
  /** Of a symbol or a shape. */
  fill?: string;
  opacity?: number;
}

export interface Layer {
  marks: Plot.Markish;
  /** What the axes must span. */
  points: readonly Point[];
  /** For the legend: the label, and a sample of the layer about a point. */
  key?: { label: string; sample(at: Point): Plot.Markish };
}

export const INK = '#1c2430';
export const GREY = '#8a929c';
export const BLUE = '#1660a8';
export const RED = '#c8431a';
export const PALE_BLUE = '#c9def2';
export const PALE_RED = '#eda88e';

const COLORS = [BLUE, RED, '#13795b', INK, '#9a4fa3', '#b07c00', '#2b9bc9'];
const DASHES = [undefined, '7 3', '2 3', '9 3 2 3', '4 5', '13 4'];
const SYMBOLS: Plot.SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'star'];

/** Series differ in dash and symbol as well as in colour, so that they print in grey. */
export function seriesLook(index: number): Look {
  return {
    color: COLORS[index % COLORS.length],
    dash: DASHES[index % DASHES.length],
    symbol: SYMBOLS[index % SYMBOLS.length],
  };
}

/** It lifts the pen. */
export const GAP: Point = [Number.NaN, Number.NaN];

export const joined = (runs: readonly (readonly Point[])[]): Point[] => runs.flatMap((run) => [...run, GAP]);

/** A null leaves a gap. */
export function zip(x: readonly (number | null)[], y: readonly (number | null)[]): Point[] {
  return x.map((value, i) => [value ?? Number.NaN, y[i] ?? Number.NaN]);
}

/** The least and the greatest finite value. */
export function extent(values: Iterable<number>): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

export function spaced(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
}

const RUNS_KEPT = 1000;

/** A long curve keeps the outermost points of each short run of it, and so every peak. */
export function thinned(points: readonly Point[]): readonly Point[] {
  const size = Math.ceil(points.length / RUNS_KEPT);
  if (size <= 4) return points;
  const kept: Point[] = [];
  for (let start = 0; start < points.length; start += size) {
    const outermost = [start, start, start, start];
    for (let i = start; i < Math.min(points.length, start + size); i++) {
      for (const axis of [0, 1]) {
        if (points[i][axis] < points[outermost[axis]][axis]) outermost[axis] = i;
        if (points[i][axis] > points[outermost[2 + axis]][axis]) outermost[2 + axis] = i;
      }
    }
    for (const i of new Set(outermost.sort((a, b) => a - b))) kept.push(points[i]);
  }
  return [...kept, points[points.length - 1]];
}

type Drawing = (points: readonly Point[], look: Look, clip: boolean) => Plot.Markish;

/** `sample` is the key's own points, in pixels about its middle. */
function layerOf(draw: Drawing, sample: readonly Point[]) {
  return (points: readonly Point[], look: Look, label?: string): Layer => ({
    marks: points.length > 0 ? draw(points, look, true) : null,
    points,
    key:
      label === undefined || points.length === 0
        ? undefined
        : {
            label,
            sample: ([x, y]) =>
              draw(
                sample.map(([dx, dy]) => [x + dx, y + dy]),
                look,
                false,
              ),
          },
  });
}

const drawLine: Drawing = (points, { color, dash, width = 1.8, opacity }, clip) =>
  Plot.line(points, {
    stroke: color,
    strokeWidth: width,
    strokeDasharray: dash,
    strokeLinecap: dash ? 'butt' : 'round',
    strokeOpacity: opacity,
    clip,
  });

const drawDots: Drawing = (points, { color, symbol, radius = 3.2, fill = '#fff', width = 1.3, opacity }) =>
  Plot.dot(points, { stroke: color, strokeWidth: width, symbol, r: radius, fill, opacity });

const drawShape: Drawing = (points, { color, dash, fill, width = 1, opacity }, clip) =>
  Plot.line(points, {
    curve: 'linear-closed',
    stroke: color,
    strokeWidth: width,
    strokeDasharray: dash,
    fill,
    fillOpacity: opacity,
    clip,
  });

export function box(left: number, bottom: number, right: number, top: number): Point[] {
  return zip([left, right, right, left], [bottom, bottom, top, top]);
}

const STROKE = zip([-13, 13], [0, 0]);

export const line = layerOf(drawLine, STROKE);
export const dots = layerOf(drawDots, [[0, 0]]);
/** Closed outlines, parted by gaps. One inside another is a hole. */
export const shape = layerOf(drawShape, box(-11, -5, 11, 5));

/** Two layers under one key. */
export function together(first: Layer, second: Layer): Layer {
  const [one, other] = [first.key, second.key];
  return {
    marks: [first.marks, second.marks],
    points: [...first.points, ...second.points],
    key: one && { label: one.label, sample: (at) => [one.sample(at), other?.sample(at)] },
  };
}

const MOST_MARKED = 25;

/** A line that shows its points when they are few. */
export function curve(points: readonly Point[], look: Look, label?: string): Layer {
  if (points.length > MOST_MARKED) return line(thinned(points), look, label);
  return together(line(points, look, label), dots(points, look, label));
}

/** The area between two curves. */
export function band(lower: readonly Point[], upper: readonly Point[], fill: string, label?: string): Layer {
  return shape([...lower, ...upper.toReversed()], { color: 'none', fill, opacity: 0.16 }, label);
}

/** A line right across the chart, at a value of one axis. */
export function rule(axis: 'x' | 'y', value: number, look: Look, label?: string): Layer {
  const stroke = { stroke: look.color, strokeWidth: look.width ?? 1.2, strokeDasharray: look.dash };
  return {
    marks: (axis === 'x' ? Plot.ruleX : Plot.ruleY)([value], stroke),
    points: [axis === 'x' ? [value, Number.NaN] : [Number.NaN, value]],
    key: line(STROKE, { width: 1.2, ...look }, label).key,
  };
}

/** One line of at most `length` characters. */
export const oneLine = (text: string, length: number): string => shorten(text, length).replace(/\s+/g, ' ');

/** Text beside points, with a white edge. */
export function notes(texts: readonly (readonly [Point, string])[], options: Plot.TextOptions = {}): Layer {
  const points = texts.map(([point]) => point);
  const text = texts.map(([, note]) => oneLine(note, 30));
  return { marks: Plot.text(points, { text, fill: INK, stroke: '#fff', fontSize: 11, ...options }), points: [] };
}
