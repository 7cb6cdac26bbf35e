// What the drawings of meshes share.
import { formatNumber } from '../../base/format.js';
import { roundStep } from './axis.js';
import { outlineOf, type Ring } from './contours.js';
import { extent, joined, type Layer, type Point, RED, shape } from './layers.js';

const MOST_CELLS_OUTLINED = 3000;

export const LENGTH_AXES = { x: { label: "x (the study's units)" }, y: { label: 'y' } };

/** The longer side of the box around the nodes. */
export function sizeOf(nodes: readonly Point[]): number {
  return (
    Math.max(...[0, 1].map((axis) => extent(nodes.map((node) => node[axis]))).map(([low, high]) => high - low)) || 1
  );
}

/** A round factor that makes the largest displacement visible, and never smaller than it is. */
export function magnification(nodes: readonly Point[], largest: number, share: number) {
  const wanted = (share * sizeOf(nodes)) / largest;
  const factor = wanted > 1 && wanted < 1e15 ? roundStep(wanted / 2) : 1;
  return { factor, label: factor > 1 ? `displacements × ${formatNumber(factor)}` : 'displacements to scale' };
}

export const largestOf = (motions: readonly (readonly number[])[]): number =>
  extent(motions.map(([x, y]) => Math.hypot(x, y)))[1];

export function moved(nodes: readonly Point[], motions: readonly (readonly number[])[], factor: number): Point[] {
  return nodes.map(([x, y], node) => [x + factor * motions[node][0], y + factor * motions[node][1]]);
}

/** The cells' edges, unless they are so many that they would hide all else. */
export function edgesOf(rings: readonly Ring[], nodes: readonly Point[]): Layer | false {
  if (rings.length > MOST_CELLS_OUTLINED) return false;
  return shape(joined(rings.map((ring) => ring.map((node) => nodes[node]))), {
    color: '#6b7480',
    width: rings.length > 500 ? 0.15 : 0.35,
  });
}

export function undeformedOutline(rings: readonly Ring[], nodes: readonly Point[]): Layer {
  return shape(outlineOf(rings, nodes), { color: RED, dash: '4 3', width: 0.9 }, 'Undeformed');
}
