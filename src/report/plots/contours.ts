// Filled contours on a mesh. Their size grows with the length of the contours, not with the number of cells.
import { GAP, type Layer, type Point, shape } from './layers.js';
import { bandOf, type ColorBands } from './legend.js';

/** Nodes in order around a cell. */
export type Ring = readonly number[];

export interface FieldCell {
  ring: Ring;
  /** One for each node of the ring. */
  values: readonly number[];
}

/** The closed outlines of a set of cells, parted by gaps: the sides that no two of them share. */
export function outlineOf(rings: readonly Ring[], nodes: readonly Point[]): Point[] {
  const neighbours = new Map<number, Set<number>>();
  const toggle = (a: number, b: number): void => {
    for (const [from, to] of [
      [a, b],
      [b, a],
    ]) {
      const known = neighbours.get(from) ?? new Set<number>();
      if (!known.delete(to)) known.add(to);
      neighbours.set(from, known);
    }
  };
  for (const ring of rings) {
    for (const [i, node] of ring.entries()) {
      const next = ring[(i + 1) % ring.length];
      if (next !== node) toggle(node, next);
    }
  }
  const points: Point[] = [];
  for (const [start, open] of neighbours) {
    // Every node has an even number of sides left, so a walk can stop only where it began.
    while (open.size > 0) {
      let node = start;
      do {
        points.push(nodes[node]);
        const [next] = neighbours.get(node) as Set<number>;
        toggle(node, next);
        node = next;
      } while (node !== start);
      points.push(GAP);
    }
  }
  return points;
}

/** The part of a cell at or above a level, with the values linear along its sides. */
function partAbove({ ring, values }: FieldCell, nodes: readonly Point[], level: number): Point[] {
  const points: Point[] = [];
  for (const [i, value] of values.entries()) {
    const k = (i + 1) % ring.length;
    const [[x0, y0], [x1, y1]] = [nodes[ring[i]], nodes[ring[k]]];
    const share = (level - value) / (values[k] - value);
    if (value >= level) points.push([x0, y0]);
    if (value >= level !== values[k] >= level) points.push([x0 + share * (x1 - x0), y0 + share * (y1 - y0)]);
  }
  return [...points, GAP];
}

/** Each cell is painted in its lowest band, and its higher parts over that. */
export function contourLayers(cells: readonly FieldCell[], nodes: readonly Point[], bands: ColorBands): Layer[] {
  const painted = bands.colors.map(() => ({ whole: [] as Ring[], parts: [] as Point[] }));
  for (const cell of cells) {
    const [lowest, highest] = [Math.min, Math.max].map((end) => bandOf(bands, end(...cell.values)));
    painted[lowest].whole.push(cell.ring);
    for (let band = lowest + 1; band <= highest; band++)
      painted[band].parts.push(...partAbove(cell, nodes, bands.edges[band]));
  }
  return painted.map(({ whole, parts }, band) => {
    const fill = bands.colors[band];
    // The thin stroke closes the seams that smoothing leaves between neighbours.
    return shape([...outlineOf(whole, nodes), ...parts], { color: fill, fill, width: 0.5 });
  });
}
