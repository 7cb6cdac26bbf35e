import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import { normalCdf } from '../../probability/standard-normal.js';
import type {
  CapacityCurve,
  FragilityResult,
  HysteresisResult,
  SdofDetails,
  SpectrumResult,
} from '../../seismic/index.js';
import { drawChart } from './chart.js';
import { drawHistory, timesOf } from './history.js';
import {
  BLUE,
  band,
  curve,
  dots,
  extent,
  GAP,
  GREY,
  INK,
  joined,
  line,
  type Point,
  RED,
  rule,
  seriesLook,
  spaced,
  thinned,
  together,
  zip,
} from './layers.js';

const INTENSITIES = {
  sd: 'Spectral displacement Sd (m)',
  sa: 'Pseudo-acceleration PSa (m/s²)',
  pga: 'Peak ground acceleration (m/s²)',
};
const COLLAPSE = { color: RED, symbol: 'times', radius: 4, width: 1.6 } as const;
const MOST_RECORDS_DRAWN = 100;
const MOST_ESTIMATES_DRAWN = 60;

/** Evenly spread items, at most `most` of them. */
const someOf = <Item>(items: readonly Item[], most: number): Item[] =>
  items.filter((_, i) => i % Math.ceil(items.length / most) === 0);

/** The elastic spectrum, with those of constant ductility. */
export function plotSpectrum(result: SpectrumResult, quantity: 'psa' | 'psv' | 'sd' = 'psa'): string {
  const { periods, inelastic, damping, record } = result;
  const byPeriod = (values: number[]) => zip(periods, values).sort(([a], [b]) => a - b);
  const labels = {
    psa: inelastic.length > 0 ? 'PSa, or yield force over mass (m/s²)' : INTENSITIES.sa,
    psv: 'Pseudo-velocity PSv (m/s)',
    sd: INTENSITIES.sd,
  };
  const others = quantity === 'psv' ? [] : inelastic;
  return drawChart({
    title: `Response spectrum of ${record.name}`,
    x: { label: 'Period T (s)', zero: true },
    y: { label: labels[quantity], zero: true },
    layers: [
      curve(byPeriod(result[quantity]), seriesLook(0), `Elastic, ${formatNumber(100 * damping, 3)}% damping`),
      ...others.map(({ ductility, yieldAcceleration, peakDisplacement }, i) =>
        curve(
          byPeriod(quantity === 'sd' ? peakDisplacement : yieldAcceleration),
          seriesLook(i + 1),
          `Ductility ${ductility}`,
        ),
      ),
    ],
  });
}

function drawLoops(points: Point[], labels: [x: string, y: string], collapsed: boolean): string {
  return drawChart({
    title: 'Hysteresis loops',
    x: { label: labels[0] },
    y: { label: labels[1] },
    layers: [
      ...(['x', 'y'] as const).map((axis) => rule(axis, 0, { color: GREY, width: 0.8 })),
      line(thinned(points), { color: BLUE, width: 1.2 }, 'Spring'),
      collapsed && dots(points.slice(-1), COLLAPSE, 'Collapse'),
    ],
  });
}

function historyOf({ history }: SdofDetails): NonNullable<SdofDetails['history']> {
  if (!history) throw new InputError('history', 'is missing: evaluate the `sdof` model with `history: true`');
  return history;
}

/** Force against displacement, of a `hysteresis` result or of the details of an `sdof` model. */
export function plotHysteresis(source: HysteresisResult | SdofDetails): string {
  const collapsed = source.collapse !== null;
  if ('path' in source) {
    const units = " (the study's units)";
    return drawLoops(
      zip(source.path.displacements, source.path.forces),
      [`Displacement${units}`, `Force${units}`],
      collapsed,
    );
  }
  const { displacement, force } = historyOf(source);
  return drawLoops(zip(displacement, force), ['Displacement (m)', 'Force over mass (m/s²)'], collapsed);
}

/** The displacement of an `sdof` model, or the ground's acceleration, against time. */
export function plotOscillatorHistory(
  details: SdofDetails,
  quantity: 'displacement' | 'groundAcceleration' = 'displacement',
): string {
  const { dt, [quantity]: values } = historyOf(details);
  const time = timesOf(values, dt);
  return quantity === 'displacement'
    ? drawHistory('Response of the oscillator', 'Displacement (m)', [{ name: 'Relative to the ground', time, values }])
    : drawHistory('Ground motion, as scaled', 'Acceleration (m/s²)', [{ name: details.record.name, time, values }]);
}

/** Incremental dynamic analysis: each record's demand up to its first collapse, and the percentiles. */
export function plotIda({ ida, levels, intensity, curves }: FragilityResult): string {
  const quantity = ida.drift ? 'drift' : 'peakDisplacement';
  const factor = ida.drift ? 100 : 1;
  const rising = (demands: readonly (number | null)[]): Point[] => [
    [0, 0],
    ...zip(demands, levels).map(([demand, level]): Point => [factor * demand, level]),
  ];
  const records = (ida[quantity] as number[][]).map((demands, i) => {
    const collapse = ida.collapsed[i].indexOf(true);
    return { points: thinned(rising(collapse < 0 ? demands : demands.slice(0, collapse))), collapses: collapse >= 0 };
  });
  const drawn = someOf(records, MOST_RECORDS_DRAWN);
  const limits = Object.entries(curves).flatMap(([name, { limit }]) => {
    const value = ida.drift ? limit.drift : limit.displacement;
    return value === undefined ? [] : [{ name, value: factor * value }];
  });
  const which = drawn.length < records.length ? `${drawn.length} of ${records.length}` : records.length;
  const widest = extent(drawn.flatMap(({ points }) => points.map(([demand]) => demand)))[1];
  const names = limits
    .map(({ name, value }) => `${name} ${formatNumber(value, 3)}${ida.drift ? '%' : ' m'}`)
    .join(', ');
  return drawChart({
    title: 'Incremental dynamic analysis',
    x: { label: ida.drift ? 'Peak drift (%)' : 'Peak displacement (m)', zero: true },
    y: { label: INTENSITIES[intensity], zero: true },
    layers: [
      line(joined(drawn.map(({ points }) => points)), { color: '#b9c0c9', width: 0.8 }, `Records (${which})`),
      dots(
        drawn.flatMap(({ points, collapses }) => (collapses ? points.slice(-1) : [])),
        { ...COLLAPSE, radius: 3, width: 1.1 },
        'Last level before collapse',
      ),
      ...ida.percentiles.map((percentile, i) => {
        const look =
          percentile.percent === 50
            ? { color: BLUE, width: 2.6 }
            : { color: BLUE, dash: seriesLook(1 + (i >> 1)).dash };
        return line(rising(percentile[quantity] ?? []), look, `${percentile.percent}% of the records`);
      }),
      ...limits
        .filter(({ value }) => value < 2 * widest)
        .map(({ value }, i) =>
          rule('x', value, { color: INK, dash: '9 3 2 3', width: 0.9 }, i ? undefined : `Limits: ${names}`),
        ),
    ],
  });
}

/** Each fitted curve, the estimates that it was fitted to, and its bootstrap band. */
export function plotFragility({ curves, levels, intensity }: FragilityResult): string {
  const all = Object.entries(curves);
  const confidence = all.find(([, { bootstrap }]) => bootstrap)?.[1].bootstrap?.confidence;
  const top = extent(levels)[1];
  // Levels may be few, so the curve is drawn from its parameters.
  const intensities = spaced(0, top, 201);
  return drawChart({
    title: 'Fragility curves',
    x: { label: INTENSITIES[intensity], domain: [0, 1.02 * top] },
    y: { label: 'Probability of exceeding the limit', domain: [-0.02, 1.02] },
    layers: [
      ...all.map(
        ([, { bootstrap }], i) =>
          bootstrap && band(zip(levels, bootstrap.lower), zip(levels, bootstrap.upper), seriesLook(i).color),
      ),
      ...all.map(([name, { median, dispersion, estimates }], i) => {
        const fitted = intensities.map((level) => normalCdf(Math.log(level / median) / dispersion));
        const label = `${name}: median ${formatNumber(median, 3)}, dispersion ${formatNumber(dispersion, 2)}`;
        return together(
          line(zip(intensities, fitted), seriesLook(i), label),
          dots(
            someOf(zip(levels, estimates), MOST_ESTIMATES_DRAWN),
            { ...seriesLook(i), radius: 2.3, width: 1 },
            label,
          ),
        );
      }),
      confidence !== undefined && band([GAP], [], INK, `${formatNumber(100 * confidence)}% bootstrap band`),
    ],
  });
}

/** The `capacity` of a fragility result, with the two lines that stand for it. */
export function plotCapacity(capacity: CapacityCurve): string {
  const { yieldDisplacement, yieldAcceleration, ultimateDisplacement, ultimateAcceleration } = capacity;
  const corners = zip([0, yieldDisplacement, ultimateDisplacement], [0, yieldAcceleration, ultimateAcceleration]);
  return drawChart({
    title: 'Capacity curve of the equivalent oscillator',
    x: { label: INTENSITIES.sd, zero: true },
    y: { label: 'Spectral acceleration (m/s²)', zero: true },
    layers: [
      line(thinned(zip(capacity.displacements, capacity.accelerations)), seriesLook(0), 'From the pushover curve'),
      curve(corners, seriesLook(1), `Two lines: T = ${formatNumber(capacity.period, 3)} s`),
    ],
  });
}
