import type { Quantity } from '../../base/schema.js';
import type { ModelContext, Parameter } from '../../model/model.js';
import type { Point, ValueOf } from './mesh.js';

/** What a mesher needs of its model, with keys that start inside the mesh's own field. */
export type MeshContext = Pick<ModelContext, 'parameter' | 'place'>;

export type MovingPoint = (dimension: ValueOf) => Point;

export const nominal: ValueOf = (parameter: Parameter) => parameter.nominal;

export function bindPoint(
  context: MeshContext,
  point: readonly [Quantity, Quantity],
  ...keys: (string | number)[]
): MovingPoint {
  const [x, y] = point.map((value, axis) => context.parameter(value, ...keys, axis));
  return (dimension) => [dimension(x), dimension(y)];
}

export function pointBetween(from: Point, to: Point, fraction: number): Point {
  return [from[0] + (to[0] - from[0]) * fraction, from[1] + (to[1] - from[1]) * fraction];
}

/** `cells + 1` stations from 0 to 1, in a geometric series whose last cell is `ratio` times its first. */
export function gradedStations(cells: number, ratio: number): number[] {
  const growth = cells > 1 ? Math.log(ratio) / (cells - 1) : 0;
  return Array.from({ length: cells + 1 }, (_, i) =>
    growth === 0 ? i / cells : Math.expm1(growth * i) / Math.expm1(growth * cells),
  );
}
