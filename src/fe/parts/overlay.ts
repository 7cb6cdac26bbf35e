// From a G/Gmax curve to the layers of the multilinear kinematic material.
import { formatNumber } from '../../base/format.js';
import { backbonePoints, type CurveName } from '../../site/curves.js';
import type { Scope } from '../scope.js';

type Point = readonly [strain: number, stress: number];

const TOLERATED_DEPARTURE = 0.02;

const slopeOf = (from: Point, to: Point): number => (to[1] - from[1]) / (to[0] - from[0]);

/**
 * Each layer's yield strain and share of Gmax. Layers can only make a backbone that is concave and never falls, so
 * they follow the least such curve on or above the points. Its last slope goes on for ever.
 */
export function overlayLayers(curve: CurveName | readonly Point[], scope: Scope): [strain: number, share: number][] {
  const ratios = typeof curve === 'string' ? backbonePoints(curve) : curve;
  for (const [k, [strain, ratio]] of ratios.entries()) {
    if (ratio > 1) throw scope.error(`G/Gmax is ${ratio}; it cannot be more than 1`, k);
    if (k > 0 && strain <= ratios[k - 1][0])
      throw scope.error(`the strains must rise, but ${strain} follows ${ratios[k - 1][0]}`, k);
  }
  const points = ratios.map(([strain, ratio]): Point => [strain, strain * ratio]);
  const hull: Point[] = [[0, 0]];
  for (const [strain, stress] of points) {
    const point: Point = [strain, Math.max(stress, hull[hull.length - 1][1])];
    while (
      hull.length > 1 &&
      slopeOf(hull[hull.length - 2], hull[hull.length - 1]) <= slopeOf(hull[hull.length - 1], point)
    )
      hull.pop();
    hull.push(point);
  }
  if (hull.length < 3) throw scope.error('G/Gmax must fall as the strain rises');

  const layers: [number, number][] = [];
  let slope = 1;
  for (let k = 1; k + 1 < hull.length; k++) {
    const next = slopeOf(hull[k], hull[k + 1]);
    // The first corner is where the elastic line meets the first chord, drawn back.
    layers.push([k === 1 ? (hull[1][1] - next * hull[1][0]) / (1 - next) : hull[k][0], slope - next]);
    slope = next;
  }

  const stressAt = (strain: number) =>
    layers.reduce((sum, [limit, share]) => sum - share * Math.max(0, strain - limit), strain);
  const missed = points.find(([strain, stress]) => stressAt(strain) > (1 + TOLERATED_DEPARTURE) * stress);
  if (missed) {
    const used = formatNumber(stressAt(missed[0]) / missed[0], 3);
    scope.warn(
      'curve-adjusted',
      `the stress must rise ever more slowly, so G/Gmax at a strain of ${missed[0]} was raised to ${used}`,
    );
  }
  return layers;
}
