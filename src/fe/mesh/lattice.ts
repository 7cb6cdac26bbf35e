// The topology of a structured grid of cells, open or closed into a ring.
import { checkNodeCount, Groups } from './mesh.js';

export class Lattice {
  readonly groups = new Groups();
  /** Node spacings in a cell: 1 for quad4, 2 for tri6. */
  readonly order: number;
  readonly columns: number;
  readonly rows: number;
  readonly nodeCount: number;

  /** In a `ring` the last row of cells joins the first. */
  constructor(cells: readonly [number, number], element: 'quad4' | 'tri6', place: string, ring = false) {
    this.order = element === 'tri6' ? 2 : 1;
    this.columns = cells[0] * this.order + 1;
    this.rows = cells[1] * this.order + (ring ? 0 : 1);
    this.nodeCount = this.columns * this.rows;
    checkNodeCount(this.nodeCount, place);
    for (let j = 0; j < cells[1]; j++) {
      for (let i = 0; i < cells[0]; i++) this.addCell(i, j);
    }
  }

  node(column: number, row: number): number {
    return ((row + this.rows) % this.rows) * this.columns + column;
  }

  /** Names the edges on a straight walk between two nodes. */
  addEdges(name: string, from: readonly [number, number], to: readonly [number, number]): void {
    const [across, up] = [to[0] - from[0], to[1] - from[1]];
    const at = (step: number): number => this.node(from[0] + step * Math.sign(across), from[1] + step * Math.sign(up));
    for (let step = 0; step < Math.abs(across + up); step += this.order) {
      this.groups.addEdge(name, this.order === 1 ? [at(step), at(step + 1)] : [at(step), at(step + 2), at(step + 1)]);
    }
  }

  private addCell(i: number, j: number): void {
    const at = (across: number, up: number): number => this.node(i * this.order + across, j * this.order + up);
    if (this.order === 1) {
      this.groups.addElement('all', 'quad4', [at(0, 0), at(1, 0), at(1, 1), at(0, 1)]);
      return;
    }
    // Diagonals alternate, so that a symmetric region gets a symmetric mesh.
    const triangles =
      (i + j) % 2 === 0
        ? [
            [at(0, 0), at(2, 0), at(2, 2), at(1, 0), at(2, 1), at(1, 1)],
            [at(0, 0), at(2, 2), at(0, 2), at(1, 1), at(1, 2), at(0, 1)],
          ]
        : [
            [at(0, 0), at(2, 0), at(0, 2), at(1, 0), at(1, 1), at(0, 1)],
            [at(2, 0), at(2, 2), at(0, 2), at(2, 1), at(1, 2), at(1, 1)],
          ];
    for (const nodes of triangles) this.groups.addElement('all', 'tri6', nodes);
  }
}
