// Integrals along the side of an element: `[from, to]` or `[from, to, middle]`, with the element on its left.

type Coordinates = ArrayLike<number>;

const GAUSS_POINTS = [-Math.sqrt(0.6), 0, Math.sqrt(0.6)];
const GAUSS_WEIGHTS = [5 / 9, 8 / 9, 5 / 9];
const NODE_POSITIONS = [-1, 1, 0];
const SIMPSON_WEIGHTS = [1 / 3, 1 / 3, 4 / 3];

function shapeFunctions(count: number, s: number): number[] {
  return count === 2 ? [(1 - s) / 2, (1 + s) / 2] : [(s * (s - 1)) / 2, (s * (s + 1)) / 2, 1 - s * s];
}

/** The outward normal at s, times the length per unit of s. */
function normalAt(nodes: readonly number[], coordinates: Coordinates, s: number): [x: number, y: number] {
  const slopes = nodes.length === 2 ? [-0.5, 0.5] : [s - 0.5, s + 0.5, -2 * s];
  const along = (axis: number) => nodes.reduce((sum, node, k) => sum + slopes[k] * coordinates[2 * node + axis], 0);
  return [along(1), -along(0)];
}

/** The outward normal at the side's k-th node, times the length that the node stands for. */
export function tributaryNormal(nodes: readonly number[], k: number, coordinates: Coordinates): [x: number, y: number] {
  const [x, y] = normalAt(nodes, coordinates, NODE_POSITIONS[k]);
  const weight = nodes.length === 2 ? 1 : SIMPSON_WEIGHTS[k];
  return [weight * x, weight * y];
}

/**
 * Integrates over the part of a side that is below `level`. `visit` gets each node at each integration point, with
 * its shape function times the outward normal and the length, the depth below the level, and the shape function's sign.
 */
export function integrateEdge(
  nodes: readonly number[],
  coordinates: Coordinates,
  level: number,
  visit: (k: number, normalX: number, normalY: number, depth: number, sign: number) => void,
): void {
  const [first, last] = [level - coordinates[2 * nodes[0] + 1], level - coordinates[2 * nodes[1] + 1]];
  if (first <= 0 && last <= 0) return;
  const crossing = (first + last) / (first - last);
  const [start, end] = [first < 0 ? crossing : -1, last < 0 ? crossing : 1];
  for (const [point, position] of GAUSS_POINTS.entries()) {
    const s = (start + end + position * (end - start)) / 2;
    const weight = (GAUSS_WEIGHTS[point] * (end - start)) / 2;
    const shapes = shapeFunctions(nodes.length, s);
    const [x, y] = normalAt(nodes, coordinates, s);
    const height = nodes.reduce((sum, node, k) => sum + shapes[k] * coordinates[2 * node + 1], 0);
    for (const [k, shape] of shapes.entries())
      visit(k, weight * shape * x, weight * shape * y, Math.max(0, level - height), Math.sign(shape));
  }
}
