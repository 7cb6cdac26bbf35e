import { formatCount, formatNumber } from '../../base/format.js';
import type { KinematicsResult } from '../../geotechnics/kinematics.js';
import type { SlicesDetails } from '../../geotechnics/slices/details.js';
import { printable, table } from '../text.js';

const MOST_LISTED = 5;

const listed = (items: string[], count: number): string =>
  [...items.slice(0, MOST_LISTED), ...(count > MOST_LISTED ? ['…'] : [])].join(', ');

export function summarizeKinematics(result: KinematicsResult): string {
  const { face, planes, wedges, wedgeCount, intersectionCount } = result;
  const label = (index: number): string =>
    printable(planes[index].name ?? `${planes[index].dipDirection}/${planes[index].dip}`);
  const verdict = (mode: 'planar' | 'toppling'): string[] => {
    const labels = planes.flatMap((plane, index) => (plane[mode] ? [label(index)] : []));
    return labels.length > 0
      ? ['possible', `${labels.length} of ${planes.length} planes: ${listed(labels, labels.length)}`]
      : ['no'];
  };
  const pairs = `${formatCount(wedgeCount)} of ${formatCount(intersectionCount)} intersections`;
  const verdicts = table([
    ['planar sliding', ...verdict('planar')],
    ['wedge sliding', ...(wedgeCount > 0 ? ['possible', pairs] : ['no'])],
    ['toppling', ...verdict('toppling')],
  ]);
  const rows = wedges
    .slice(0, MOST_LISTED)
    .map((wedge) => [
      wedge.planes.map(label).join(' and '),
      `${wedge.trend.toFixed(1)}°`,
      `${wedge.plunge.toFixed(1)}°`,
      wedge.slidesOn.length === 2 ? 'both' : label(wedge.slidesOn[0]),
      formatNumber(wedge.safetyFactor, 3),
    ]);
  const heading = ['planes', 'trend', 'plunge', 'slides on', 'safety factor by friction'];
  const least = rows.length > 0 ? `\n\nThe least safe wedges\n${table([heading, ...rows])}` : '';
  return `Face ${face.dipDirection}/${face.dip}, friction angle ${result.frictionAngle}°\n${verdicts}${least}`;
}

/** For the entry of a `slices` model in `details`. */
export function summarizeSlices({ surface, slices, procedure, lambda, surfacesTried }: SlicesDetails): string {
  const { points, center, radius = 0 } = surface;
  // The slide's width sets the decimals, so survey coordinates keep their metres and a search's noise is lost.
  const width = points[points.length - 1][0] - points[0][0];
  const decimals = Math.min(20, Math.max(0, 4 - Math.floor(Math.log10(width))));
  const point = (xy: readonly number[]): string => `(${xy.map((value) => Number(value.toFixed(decimals))).join(', ')})`;
  const shape = center ? `circle about ${point(center)} of radius ${formatNumber(radius, 5)}` : 'polyline';
  return table([
    [surfacesTried ? 'critical surface' : 'surface', shape],
    ['ends', `${point(points[0])} and ${point(points[points.length - 1])}`],
    [
      'procedure',
      `${procedure}, ${slices.length} slices${typeof lambda === 'number' ? `, λ = ${formatNumber(lambda, 3)}` : ''}`,
    ],
  ]);
}
