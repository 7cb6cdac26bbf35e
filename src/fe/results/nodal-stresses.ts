// Stresses at nodes: carried out from the integration points, and averaged over the elements of one material.
import type { StressComponent } from '../schema/outputs.js';
import type { Part } from '../structure.js';
import { extrapolation, type State } from './state.js';

const QUAD_WEIGHTS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
].map(([xi, eta]) => extrapolation(4, xi, eta));
const TRIANGLE_WEIGHTS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [0.5, 0],
  [0.5, 0.5],
  [0, 0.5],
].map(([xi, eta]) => extrapolation(6, xi, eta));

/** One measure of the stress whose xx, yy, xy and zz start at `at`. Principal stresses are those in the plane. */
export function stressMeasure(stresses: Float64Array, at: number, component: StressComponent | 'pressure'): number {
  const [xx, yy, xy, zz] = [stresses[at], stresses[at + 1], stresses[at + 2], stresses[at + 3]];
  switch (component) {
    case 'xx':
      return xx;
    case 'yy':
      return yy;
    case 'xy':
      return xy;
    case 'zz':
      return zz;
    case 'pressure':
      return -(xx + yy + zz) / 3;
    case 'von-mises':
      return Math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy * xy);
    default:
      return (xx + yy) / 2 + (component === 'max-principal' ? 1 : -1) * Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  }
}

export function byMaterial(parts: readonly Part[]): Part[][] {
  const materials = new Map<string, Part[]>();
  for (const part of parts) {
    const { material } = part.plan;
    if (material) materials.get(material)?.push(part) ?? materials.set(material, [part]);
  }
  return [...materials.values()];
}

/** The stresses of one material, at all its nodes or at those that are `wanted`. */
export class NodalStresses {
  readonly nodes: number[] = [];
  /** The elements that touch those nodes, with the row of each of their nodes, or −1. */
  private readonly visits: { part: Part; element: number; rows: number[] }[] = [];
  private readonly counts: number[] = [];
  private readonly values: Float64Array;

  constructor(parts: readonly Part[], wanted?: ReadonlySet<number>) {
    const rowsByNode = new Map<number, number>();
    const rowOf = (node: number): number => {
      if (wanted && !wanted.has(node)) return -1;
      const row = rowsByNode.get(node) ?? this.nodes.push(node) - 1;
      rowsByNode.set(node, row);
      this.counts[row] = (this.counts[row] ?? 0) + 1;
      return row;
    };
    for (const part of parts) {
      for (const [element, nodes] of part.plan.elements.entries()) {
        if (!wanted || nodes.some((node) => wanted.has(node)))
          this.visits.push({ part, element, rows: nodes.map(rowOf) });
      }
    }
    this.values = new Float64Array(4 * this.nodes.length);
  }

  /** xx, yy, xy and zz at each of `nodes`. The next call overwrites them. */
  evaluate(state: State): Float64Array {
    const { values, counts } = this;
    values.fill(0);
    for (const { part, element, rows } of this.visits) {
      const stresses = state.pointStresses(part, element);
      const table = rows.length === 4 ? QUAD_WEIGHTS : TRIANGLE_WEIGHTS;
      for (let corner = 0; corner < rows.length; corner++) {
        const row = rows[corner];
        for (let point = 0; row >= 0 && point < table[corner].length; point++) {
          const weight = table[corner][point] / counts[row];
          for (let k = 0; k < 4; k++) values[4 * row + k] += weight * stresses[4 * point + k];
        }
      }
    }
    return values;
  }
}
