// A ring of cells from the hole to the plate's outline. Cells grow with their distance from the centre, as the
// stresses' gradients fade, and so keep their shape.
import type * as v from 'valibot';
import { bindPoint, type MeshContext, pointBetween } from './dimensions.js';
import { Lattice } from './lattice.js';
import { type Layout, notPositive, type Point } from './mesh.js';
import type { plateSchema } from './schema.js';

const SIDES = ['right', 'top', 'left', 'bottom'];
const CORNERS = ['top-right', 'top-left', 'bottom-left', 'bottom-right'];

export function meshPlateWithHole(spec: v.InferOutput<typeof plateSchema>, context: MeshContext): Layout {
  const lattice = new Lattice([spec.divisions[1], spec.divisions[0]], spec.element, context.place('divisions'), true);
  const { groups, nodeCount, rows } = lattice;
  const outer = lattice.columns - 1;
  const octant = rows / 8;
  lattice.addEdges('hole', [0, rows], [0, 0]);
  for (const [k, side] of SIDES.entries()) {
    lattice.addEdges(side, [outer, (2 * k - 1) * octant], [outer, (2 * k + 1) * octant]);
    groups.addNodes(`hole-${side}`, [lattice.node(0, 2 * k * octant)]);
    groups.addNodes(`${side}-middle`, [lattice.node(outer, 2 * k * octant)]);
    groups.addNodes(CORNERS[k], [lattice.node(outer, (2 * k + 1) * octant)]);
  }
  const sizes = (['width', 'height', 'radius'] as const).map((name) => context.parameter(spec[name], name));
  const center = spec.center && bindPoint(context, spec.center, 'center');

  return {
    nodeCount,
    groups,
    place(dimension, coordinates) {
      const [width, height, radius] = sizes.map(dimension);
      const [x, y] = center?.(dimension) ?? [width / 2, height / 2];
      const fault = notPositive({ width, height, radius });
      if (fault) return fault;
      if (radius >= Math.min(x, y, width - x, height - y)) {
        return `a hole of radius ${radius} at (${x}, ${y}) does not lie inside the ${width} by ${height} plate`;
      }
      const outline: Point[] = [
        [width, y],
        [width, height],
        [x, height],
        [0, height],
        [0, y],
        [0, 0],
        [x, 0],
        [width, 0],
      ];
      for (let row = 0; row < rows; row++) {
        const angle = (2 * Math.PI * row) / rows;
        const k = Math.floor(row / octant);
        const onHole: Point = [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
        // In a square plate this puts the point on the radius through `onHole`.
        const share = k % 2 === 0 ? Math.tan(angle - (k * Math.PI) / 4) : 1 - Math.tan(((k + 1) * Math.PI) / 4 - angle);
        const onOutline = pointBetween(outline[k], outline[(k + 1) % 8], share);
        const growth = Math.log(Math.hypot(onOutline[0] - x, onOutline[1] - y) / radius);
        for (let column = 0; column <= outer; column++) {
          const fraction = Math.expm1((growth * column) / outer) / Math.expm1(growth);
          coordinates.set(pointBetween(onHole, onOutline, fraction), 2 * lattice.node(column, row));
        }
      }
      return undefined;
    },
  };
}
