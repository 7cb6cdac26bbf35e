import { formatCount, formatNumber } from '../../base/format.js';
import type { KinematicsResult } from '../../geotechnics/kinematics.js';
import { heightAt, type SlicesDetails } from '../../geotechnics/slices/details.js';
import { project, smallCircle } from '../../geotechnics/stereonet.js';
import { drawChart } from './chart.js';
import {
  BLUE,
  dots,
  extent,
  GREY,
  INK,
  joined,
  line,
  notes,
  PALE_RED,
  type Point,
  RED,
  shape,
  spaced,
  zip,
} from './layers.js';

const MOST_POLES_DRAWN = 3000;
const NET = [-1.12, 1.12] as const;

/** Planes, poles and sliding wedges on a lower-hemisphere equal-area net. */
export function plotStereonet({ stereonet, planes, wedges, face, frictionAngle }: KinematicsResult): string {
  const radial = (trend: number, radius: number): Point => [
    radius * project(trend, 0)[0],
    radius * project(trend, 0)[1],
  ];
  const ticks = spaced(0, 350, 36).map((trend) => [radial(trend, 1), radial(trend, trend % 90 === 0 ? 1.04 : 1.02)]);
  const poles = (isShown: (plane: (typeof planes)[number]) => boolean): Point[] => {
    const shown = planes.filter(isShown);
    return shown.filter((_, i) => i % Math.ceil(shown.length / MOST_POLES_DRAWN) === 0).map(({ pole }) => pole);
  };
  const radius = planes.length > 100 ? 2 : 3.6;
  const named = stereonet.planes.length > 0 ? planes : [];
  return drawChart({
    title: 'Stereonet: lower hemisphere, equal area',
    x: { domain: NET },
    y: { domain: NET },
    toScale: true,
    bare: true,
    height: 420,
    layers: [
      shape(stereonet.daylightEnvelope, { color: GREY, fill: '#e8eaed' }, 'Poles of planes that daylight'),
      line(joined([smallCircle(0), ...ticks, zip([-0.03, 0.03], [0, 0]), zip([0, 0], [-0.03, 0.03])]), {
        color: INK,
        width: 1,
      }),
      notes(
        [...'NESW'].map((letter, i) => [radial(90 * i, 1.085), letter]),
        { fontSize: 13 },
      ),
      line(stereonet.frictionCircle, { color: RED, dash: '7 3', width: 1.2 }, `Friction, ${frictionAngle}°, for lines`),
      line(stereonet.poleFrictionCircle, { color: RED, dash: '2 3', width: 1.2 }, 'Friction, for poles'),
      line(joined(stereonet.planes), { color: BLUE, width: 1 }, 'Planes'),
      line(stereonet.face, { color: INK, width: 2.8 }, `Face, ${face.dipDirection}/${face.dip}`),
      dots(
        wedges.map(({ point }) => point),
        { color: RED, fill: PALE_RED, symbol: 'diamond', radius, width: 1 },
        'Wedge can slide',
      ),
      dots(
        poles(({ planar, toppling }) => !planar && !toppling),
        { color: BLUE, radius },
        'Pole',
      ),
      dots(
        poles(({ planar }) => planar),
        { color: RED, fill: RED, symbol: 'square', radius },
        'Pole: can slide',
      ),
      dots(
        poles(({ toppling }) => toppling),
        { color: INK, fill: INK, symbol: 'triangle', radius },
        'Pole: can topple',
      ),
      notes(
        named.map(({ pole, name, dipDirection, dip }) => [pole, name ?? `${dipDirection}/${dip}`]),
        { dy: -12 },
      ),
    ],
  });
}

/** Pale and dark in turn, so that neighbours differ in grey. */
const SOILS = ['#f6efdc', '#cdb98a', '#dfe6d2', '#a8926f', '#d5dbe2', '#8f9a86'];

/** The section of a `slices` model with its slip surface. */
export function plotSlipSurface(details: SlicesDetails): string {
  const { ground, surface, layerTops, waterTable, materialNames, safetyFactor, procedure, surfacesTried } = details;
  // The ground may reach far beyond the slip, and is cut short.
  const [[start, end], [first, last]] = [ground, surface.points].map((points) => extent(points.map(([x]) => x)));
  const beyond = Math.max(0.35 * (last - first), 0.15 * (end - start));
  const [left, right] = [Math.max(start, first - beyond), Math.min(end, last + beyond)];
  const [low, high] = extent([...ground, ...surface.points].map(([, y]) => y));
  const floor = low - 0.2 * (high - low);
  const corners = [ground, ...layerTops, waterTable ?? []].flat().map(([x]) => x);
  // A point just before each corner keeps a vertical face vertical.
  const stations = [...spaced(left, right, 200), right, ...corners.flatMap((x) => [x - 1e-9 * (right - left), x])]
    .filter((x) => x >= left && x <= right)
    .sort((a, b) => a - b);
  const below = (top: readonly Point[]): Point[] => [
    ...stations.map((x): Point => [x, Math.max(floor, Math.min(heightAt(ground, x), heightAt(top, x)))]),
    [right, floor],
    [left, floor],
  ];
  const sides = surface.points.map(([x, y]): Point[] => [
    [x, y],
    [x, Math.max(y, heightAt(ground, x))],
  ]);
  const { center } = surface;
  const ends = [surface.points[0], surface.points[surface.points.length - 1]];
  // The centre of a flat circle is far away, and would shrink the slope to nothing.
  const near = center && center[1] - high < 0.6 * (right - left) && center[0] > left && center[0] < right;
  const searched = surfacesTried ? `Critical surface, of ${formatCount(surfacesTried)} tried` : 'Slip surface';
  return drawChart({
    title: `Slip surface: safety factor ${formatNumber(safetyFactor)} (${procedure})`,
    x: { label: "x (the study's units)" },
    y: { label: 'Elevation' },
    toScale: true,
    layers: [
      ...[ground, ...layerTops].map((top, i) =>
        shape(
          below(top),
          { color: GREY, fill: SOILS[i % SOILS.length], width: 0.5 },
          materialNames[i] || (i ? `Layer ${i - 1}` : 'Ground'),
        ),
      ),
      line(joined(sides), { color: GREY, width: 0.6 }, `${details.slices.length} slices`),
      line(below(ground).slice(0, -2), { color: INK, width: 1.6 }),
      waterTable &&
        line(
          stations.map((x) => [x, Math.max(floor, heightAt(waterTable, x))]),
          { color: BLUE, dash: '7 3' },
          'Water table',
        ),
      line(surface.points, { color: RED, width: 2.6 }, searched),
      near && line([ends[0], center, ends[1]], { color: RED, width: 0.8, dash: '2 3' }),
      near &&
        dots(
          [center],
          { color: RED, symbol: 'plus', radius: 4 },
          `Centre; radius ${formatNumber(surface.radius ?? null)}`,
        ),
    ],
  });
}
