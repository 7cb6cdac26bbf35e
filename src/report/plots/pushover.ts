import { formatNumber } from '../../base/format.js';
import type { MomentCurvatureResult, PushoverResult } from '../../pushover/index.js';
import type { SectionPoint } from '../../pushover/moment-curvature.js';
import { drawChart } from './chart.js';
import { BLUE, dots, INK, joined, line, type Point, RED, seriesLook, thinned, zip } from './layers.js';

const EVENTS = [
  { type: 'yield', look: { color: BLUE }, label: 'A hinge yields' },
  {
    type: 'ultimate',
    look: { color: RED, fill: RED, symbol: 'square' },
    label: 'A hinge reaches its ultimate rotation',
  },
] as const;

/** Base shear against the roof's displacement, with the hinges' events. */
export function plotPushover({ roofDisplacement, baseShear, events }: PushoverResult): string {
  const points = zip(roofDisplacement, baseShear);
  return drawChart({
    title: 'Pushover curve',
    x: { label: 'Roof displacement (m)', zero: true },
    y: { label: 'Base shear (kN)', zero: true },
    layers: [
      line(thinned(points), { color: INK }, 'Frame'),
      ...EVENTS.map(({ type, look, label }) =>
        dots(
          events.filter((event) => event.type === type).map(({ step }) => points[step]),
          look,
          label,
        ),
      ),
    ],
  });
}

function runningTotals(lengths: readonly number[]): number[] {
  const totals = [0];
  for (const length of lengths) totals.push(totals[totals.length - 1] + length);
  return totals;
}

/** The frame at the end of the push, swayed to scale, with its hinges. */
export function plotHinges({ bays, storeys, members, events, drifts }: PushoverResult): string {
  const [lines, floors] = [runningTotals(bays), runningTotals(storeys)];
  const sways = runningTotals(storeys.map((height, storey) => height * (drifts[storey].at(-1) ?? 0)));
  const joint = (index: number, floor: number): Point => [lines[index] + sways[floor], floors[floor]];
  const ends = members.map(({ type, storey, index }) =>
    type === 'column'
      ? [joint(index, storey), joint(index, storey + 1)]
      : [joint(index, storey + 1), joint(index + 1, storey + 1)],
  );
  const hingeAt = ({ member, end }: PushoverResult['events'][number]): Point => {
    const [[x0, y0], [x1, y1]] = ends[member];
    const share = end === 'bottom' || end === 'left' ? 0.12 : 0.88;
    return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
  };
  return drawChart({
    title: 'Hinges at the end of the push',
    x: { label: 'x (m)' },
    y: { label: 'Height (m)' },
    toScale: true,
    height: 300,
    layers: [
      line(joined(ends), { color: INK }, 'Frame, swayed to scale'),
      ...EVENTS.map(({ type, look }) =>
        dots(
          events.filter((event) => event.type === type).map(hingeAt),
          look,
          type === 'yield' ? 'Yielded' : 'At its ultimate rotation',
        ),
      ),
    ],
  });
}

/** A section's curve, with the two lines that stand for it. */
export function plotMomentCurvature({
  curvatures,
  moments,
  firstYield,
  ultimate,
  bilinear,
}: MomentCurvatureResult): string {
  const at = ({ curvature, moment }: SectionPoint): Point => [curvature, moment];
  const ductility = formatNumber(ultimate.curvature / bilinear.yield.curvature, 3);
  return drawChart({
    title: 'Moment–curvature',
    x: { label: 'Curvature (1/m)', zero: true },
    y: { label: 'Moment (kN m)', zero: true },
    layers: [
      line(thinned(zip(curvatures, moments)), seriesLook(0), 'Section'),
      line([[0, 0], at(bilinear.yield), at(bilinear.ultimate)], seriesLook(1), `Two lines: ductility ${ductility}`),
      dots([at(firstYield)], { color: INK, radius: 4 }, `First yield (${firstYield.cause})`),
      dots([at(ultimate)], { color: INK, fill: INK, symbol: 'square', radius: 4 }, `Ultimate (${ultimate.cause})`),
    ],
  });
}
