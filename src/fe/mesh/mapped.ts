// Four-sided regions, by transfinite (Coons) interpolation between their sides.
import type * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { bindPoint, gradedStations, type MeshContext, type MovingPoint, nominal, pointBetween } from './dimensions.js';
import { Lattice } from './lattice.js';
import { type Layout, notPositive, type Point, type ValueOf } from './mesh.js';
import type { mappedSchema, rectangleSchema } from './schema.js';

type Mapped = v.InferOutput<typeof mappedSchema>;
type SideName = keyof Mapped['sides'];
/** The point at each fraction of the way along a side. */
type Curve = (fraction: number) => Point;

function grid(spec: Pick<Mapped, 'divisions' | 'grading' | 'element'>, context: MeshContext) {
  const lattice = new Lattice(spec.divisions, spec.element, context.place('divisions'));
  const [right, top] = [lattice.columns - 1, lattice.rows - 1];
  const walk = [
    ['bottom', 'bottom-left', [0, 0], [right, 0]],
    ['right', 'bottom-right', [right, 0], [right, top]],
    ['top', 'top-right', [right, top], [0, top]],
    ['left', 'top-left', [0, top], [0, 0]],
  ] as const;
  for (const [side, corner, from, to] of walk) {
    lattice.addEdges(side, from, to);
    lattice.groups.addNodes(corner, [lattice.node(from[0], from[1])]);
  }
  const cellStations = [0, 1].map((axis) => gradedStations(spec.divisions[axis], spec.grading[axis]));
  const [across, up] = cellStations.map((ends) =>
    lattice.order === 1 ? ends : ends.flatMap((end, i) => (i === 0 ? [end] : [(ends[i - 1] + end) / 2, end])),
  );
  return { nodeCount: lattice.nodeCount, groups: lattice.groups, cellStations, across, up };
}

export function meshRectangle(spec: v.InferOutput<typeof rectangleSchema>, context: MeshContext): Layout {
  const { nodeCount, groups, across, up } = grid(spec, context);
  const size = { width: context.parameter(spec.width, 'width'), height: context.parameter(spec.height, 'height') };
  const origin = bindPoint(context, spec.origin, 'origin');
  return {
    nodeCount,
    groups,
    place(dimension, coordinates) {
      const [width, height] = [dimension(size.width), dimension(size.height)];
      const [x, y] = origin(dimension);
      let at = 0;
      for (const t of up) {
        for (const s of across) {
          coordinates[at++] = x + s * width;
          coordinates[at++] = y + t * height;
        }
      }
      return notPositive({ width, height });
    },
  };
}

/** Written with the angle that the arc turns through, so that it passes smoothly through a straight line. */
function arc(from: Point, through: Point, to: Point): Curve {
  const [ax, ay, bx, by] = [through[0] - from[0], through[1] - from[1], to[0] - through[0], to[1] - through[1]];
  const halfTurn = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return (fraction) => {
    const chord = halfTurn === 0 ? fraction : Math.sin(fraction * halfTurn) / Math.sin(halfTurn);
    const [cos, sin] = [Math.cos((fraction - 1) * halfTurn), Math.sin((fraction - 1) * halfTurn)];
    return [from[0] + chord * (cos * dx - sin * dy), from[1] + chord * (sin * dx + cos * dy)];
  };
}

/** Gives each vertex of a broken line the nearest cell boundary, so that no cell cuts a corner. */
function stationsOfVertices(vertices: Point[], stations: number[], place: string): number[] {
  const segments = vertices.length - 1;
  if (segments >= stations.length) {
    throw new InputError(place, `has ${segments} segments, but the side has only ${stations.length - 1} divisions`);
  }
  const distances = [0];
  for (let k = 1; k <= segments; k++) {
    distances.push(
      distances[k - 1] + Math.hypot(vertices[k][0] - vertices[k - 1][0], vertices[k][1] - vertices[k - 1][1]),
    );
  }
  let station = -1;
  return distances.map((distance, k) => {
    const miss = (index: number): number => Math.abs(stations[index] - distance / distances[segments]);
    const latest = stations.length - 1 - (segments - k);
    station++;
    while (station < latest && miss(station + 1) < miss(station)) station++;
    return stations[station];
  });
}

function bindSide(
  name: SideName,
  ends: [MovingPoint, MovingPoint],
  stations: number[],
  spec: Mapped,
  context: MeshContext,
): (dimension: ValueOf) => Curve {
  const side = spec.sides[name];
  if (side?.arc) {
    const through = bindPoint(context, side.arc, 'sides', name, 'arc');
    return (dimension) => arc(ends[0](dimension), through(dimension), ends[1](dimension));
  }
  const inner = (side?.through ?? []).map((point, k) => bindPoint(context, point, 'sides', name, 'through', k));
  const verticesAt = (dimension: ValueOf): Point[] => [ends[0], ...inner, ends[1]].map((vertex) => vertex(dimension));
  const knots = side ? stationsOfVertices(verticesAt(nominal), stations, context.place('sides', name)) : [0, 1];
  return (dimension) => {
    const vertices = verticesAt(dimension);
    return (fraction) => {
      let k = 1;
      while (k < knots.length - 1 && knots[k] < fraction) k++;
      return pointBetween(vertices[k - 1], vertices[k], (fraction - knots[k - 1]) / (knots[k] - knots[k - 1]));
    };
  };
}

export function meshMappedRegion(spec: Mapped, context: MeshContext): Layout {
  const { nodeCount, groups, cellStations, across, up } = grid(spec, context);
  const corners = spec.corners.map((corner, k) => bindPoint(context, corner, 'corners', k));
  const bottomSide = bindSide('bottom', [corners[0], corners[1]], cellStations[0], spec, context);
  const topSide = bindSide('top', [corners[3], corners[2]], cellStations[0], spec, context);
  const leftSide = bindSide('left', [corners[0], corners[3]], cellStations[1], spec, context);
  const rightSide = bindSide('right', [corners[1], corners[2]], cellStations[1], spec, context);
  return {
    nodeCount,
    groups,
    place(dimension, coordinates) {
      const [bottom, top] = [across.map(bottomSide(dimension)), across.map(topSide(dimension))];
      const [left, right] = [up.map(leftSide(dimension)), up.map(rightSide(dimension))];
      const last = across.length - 1;
      let at = 0;
      for (const [j, t] of up.entries()) {
        for (const [i, s] of across.entries()) {
          for (let axis = 0; axis < 2; axis++) {
            const bulge = (side: Point[]): number => side[i][axis] - (1 - s) * side[0][axis] - s * side[last][axis];
            coordinates[at++] = (1 - s) * left[j][axis] + s * right[j][axis] + (1 - t) * bulge(bottom) + t * bulge(top);
          }
        }
      }
      const outline = [...bottom, ...right, ...top.reverse(), ...left.reverse()];
      const area = outline.reduce(
        (sum, [x, y], k) => sum + (outline.at(k - 1) as Point)[0] * y - (outline.at(k - 1) as Point)[1] * x,
        0,
      );
      return area > 0 ? undefined : 'the corners must go counter-clockwise round the region';
    },
  };
}
