import { scale } from '@observablehq/plot';
import { formatNumber } from '../../base/format.js';
import { extent } from './layers.js';

export interface Axis {
  /** With its unit. Without a label the axis has only its ticks. */
  label?: string;
  log?: boolean;
  /** By default, round numbers around the layers. */
  domain?: readonly [low: number, high: number];
  /** Makes the default domain reach zero. */
  zero?: boolean;
  reverse?: boolean;
  /** In place of round numbers. */
  ticks?: readonly (readonly [value: number, text: string])[];
}

export interface FittedAxis {
  domain: [number, number];
  ticks: Map<number, string>;
}

/** The next of 1, 2 or 5 times a power of ten. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least * (1 - 1e-9)) ?? 10);
}

/** Round values, in at most `count` steps. */
function roundValues(low: number, high: number, count: number): number[] {
  const step = roundStep((high - low) / count);
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(14)) + 0);
}

function logValues(low: number, high: number, count: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 1) return roundValues(low, high, count);
  const factors = 3 * decades <= count + 1 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / (count + 2));
  const values: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high) + 1e-9; power += stride)
    values.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  return values.filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9));
}

/** All in one notation. */
export function tickTexts(values: readonly number[]): string[] {
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  const exponents = sizes.some((size) => size >= 1e6) || sizes.some((size) => size < 1e-4);
  return values.map((value) => {
    const text = exponents && value !== 0 ? value.toExponential().replace('e+', 'e') : String(value);
    return (text.length > 12 ? formatNumber(value, 10) : text).replaceAll('-', '−');
  });
}

function spanOf({ log, zero }: Axis, values: readonly number[], count: number): [number, number] {
  let [low, high] = extent(log ? values.filter((value) => value > 0) : zero ? [0, ...values] : values);
  if (low > high) return log ? [0.1, 1] : [0, 1];
  if (log) return [low / 1.15, high * 1.15];
  if (high - low <= 1e-9 * Math.abs(high)) {
    const margin = Math.abs(high) / 10 || 1;
    [low, high] = [zero && low === 0 ? 0 : low - margin, high + margin];
  }
  const margin = (high - low) / 100;
  const domain = [low === 0 ? 0 : low - margin, high === 0 ? 0 : high + margin];
  return scale({ x: { type: 'linear', domain, nice: 2 * count } }).domain as [number, number];
}

/** `count` is about how many ticks there is room for. */
export function fitAxis(axis: Axis, values: readonly number[], count: number): FittedAxis {
  const [low, high] = axis.domain && axis.domain[1] > axis.domain[0] ? axis.domain : spanOf(axis, values, count);
  if (axis.ticks) return { domain: [low, high], ticks: new Map(axis.ticks.filter(([at]) => at >= low && at <= high)) };
  const round = (axis.log ? logValues : roundValues)(low, high, count);
  const texts = tickTexts(round);
  return { domain: [low, high], ticks: new Map(round.map((value, i) => [value, texts[i]])) };
}
