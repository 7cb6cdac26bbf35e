// The nodes and elements of a dam's section: rock, plinth, fill, slab and reservoir, each a block of a structured grid.
// Blocks share their nodes where joints are welded, and have their own where joints slide.
import type { Point } from '../fe/mesh/mesh.js';
import type { Dam } from './dam.js';
import { type DamGrid, PLINTH_COLUMNS, slabSurface } from './grid.js';
import type { Joint } from './schema.js';

/** Node numbers, by row from the bottom and by column from upstream. */
type Block = number[][];

const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);
const columnOf = (block: Block, index: number): number[] => block.map((row) => row.at(index) as number);

export const edgesAlong = (line: readonly number[]): number[][] => line.slice(1).map((node, k) => [line[k], node]);

/** Pairs the edges of two lines of nodes that lie on one another. */
const facing = (a: readonly number[], b: readonly number[]): number[][] =>
  a.slice(1).map((node, k) => [a[k], node, b[k], b[k + 1]]);

export const cellOf = (block: Block, row: number, column: number): number[] => [
  block[row][column],
  block[row][column + 1],
  block[row + 1][column + 1],
  block[row + 1][column],
];

export const cellsOf = (block: Block): number[][] =>
  block.slice(1).flatMap((nodes, row) => nodes.slice(1).map((_, column) => cellOf(block, row, column)));

export class DamSection {
  readonly grid: DamGrid;
  readonly rock: Block;
  /** Empty without a plinth; the slab's foot then bears on the rock. */
  readonly plinth: Block = [];
  readonly fill: Block;
  /** Each row is the wet node, then the one on the fill. */
  readonly slab: Block;
  readonly water: Block;
  nodeCount = 0;
  /** The top of the rock and the plinth, from upstream to the toe of the fill. */
  private readonly ground: number[];

  constructor(grid: DamGrid, options: { plinth: boolean; welded: boolean }) {
    const { footColumn, rows } = grid;
    const { welded } = options;
    this.grid = grid;
    const plinthStart = footColumn - PLINTH_COLUMNS;
    const top = grid.rockLayers.length;
    const overPlinth = (row: number, column: number): boolean =>
      options.plinth && row === top && column > plinthStart && column <= footColumn;
    this.rock = this.block(top, grid.rockColumns, () => undefined);
    if (options.plinth) {
      this.plinth = this.block(1, PLINTH_COLUMNS + 1, (row, column) => {
        const at = [top - 1 + row, plinthStart + column] as const;
        return welded || overPlinth(...at) ? this.rock[at[0]][at[1]] : undefined;
      });
    }
    const surface = this.rock[top];
    this.ground = [...surface.slice(0, options.plinth ? plinthStart : footColumn + 2), ...(this.plinth[1] ?? [])];
    this.fill = this.block(rows, grid.columnZones.length, (row, column) =>
      welded && row === 0 ? surface[footColumn + 1 + column] : undefined,
    );
    this.slab = this.block(rows, 1, (row, column) => {
      if (!welded) return undefined;
      return column === 1 ? this.fill[row][0] : row === 0 ? surface[footColumn] : undefined;
    });
    this.water = grid.wetRows > 0 ? this.block(grid.wetRows, footColumn, () => undefined) : [];
  }

  private block(rows: number, columns: number, shared: (row: number, column: number) => number | undefined): Block {
    return range(rows + 1).map((row) => range(columns + 1).map((column) => shared(row, column) ?? this.nodeCount++));
  }

  get crestNode(): number {
    return this.fill[this.grid.rows][this.grid.axisLine];
  }

  /** On the base of the rock, under the crest. */
  get baseNode(): number {
    return this.rock[0][this.grid.footColumn + 1 + this.grid.axisLine];
  }

  /** The upstream and downstream ends of the rock, each from the bottom. */
  get rockSides(): number[][] {
    return [columnOf(this.rock, 0), columnOf(this.rock, -1)];
  }

  get waterEnd(): number[] {
    return columnOf(this.water, 0);
  }

  rockCells(layer: number): number[][] {
    const { rockLayers, rockColumns, footColumn } = this.grid;
    return rockLayers.flatMap((layerOfRow, fromTop) => {
      const isPlinth = (column: number): boolean =>
        this.plinth.length > 0 && fromTop === 0 && column >= footColumn - PLINTH_COLUMNS && column <= footColumn;
      const columns = layerOfRow === layer ? range(rockColumns).filter((column) => !isPlinth(column)) : [];
      return columns.map((column) => cellOf(this.rock, rockLayers.length - 1 - fromTop, column));
    });
  }

  /** The edges of the reservoir's floor, from upstream. */
  floorEdges(): number[][] {
    const edges = edgesAlong(this.ground.slice(0, -1));
    // The rock's last edge ends on its own node, not on the plinth's.
    const last = this.grid.footColumn - PLINTH_COLUMNS - 1;
    edges[last][1] = this.rock[this.rock.length - 1][last + 1];
    return edges;
  }

  faceEdges(): number[][] {
    return edgesAlong(columnOf(this.slab, 0));
  }

  /** The facing edges of a joint that is not welded. */
  jointEdges(joint: Joint): number[][] {
    const { footColumn } = this.grid;
    const [below, surface] = this.rock.slice(-2);
    if (joint === 'slab-fill') return facing(columnOf(this.slab, 1), columnOf(this.fill, 0));
    if (joint === 'fill-rock') return facing(this.fill[0], surface.slice(footColumn + 1));
    if (joint === 'slab-plinth') return facing(this.slab[0], this.ground.slice(-2));
    if (this.plinth.length === 0) return [];
    const [start, end] = [footColumn - PLINTH_COLUMNS, footColumn + 1];
    const [bottom, top] = this.plinth;
    return facing(
      [top[0], ...bottom, top[top.length - 1]],
      [surface[start], ...below.slice(start, end + 1), surface[end]],
    );
  }

  /** The facing edges of the water and what it touches. */
  waterEdges(): number[][] {
    const floor = edgesAlong(this.water[0]);
    return [
      ...this.floorEdges().map((edge, k) => [...floor[k], ...edge]),
      ...facing(columnOf(this.water, -1), columnOf(this.slab, 0)),
    ];
  }

  /** Writes x and y of every node. The rock upstream stands as high as the slab's foot, whose end is square. */
  place(dam: Dam, coordinates: Float64Array): void {
    const { grid } = this;
    const put = (block: Block, rowAt: (row: number) => (column: number) => Point): void => {
      for (const [row, nodes] of block.entries()) {
        const pointAt = rowAt(row);
        for (const [column, node] of nodes.entries()) {
          const point = pointAt(column);
          coordinates[2 * node] = point[0];
          coordinates[2 * node + 1] = point[1];
        }
      }
    };
    const [levels, across, depths] = [grid.levels(dam), grid.acrossRock(dam), grid.depths(dam).reverse()];
    const foot = slabSurface(dam, 0);
    const inRock = (row: number, column: number): Point => [
      across[column],
      row === depths.length - 1 && column <= grid.footColumn ? foot[1] : 0 - depths[row],
    ];
    put(this.rock, (row) => (column) => inRock(row, column));
    put(this.plinth, (row) => (column) => inRock(depths.length - 2 + row, grid.footColumn - PLINTH_COLUMNS + column));
    put(this.fill, (row) => {
      const xs = grid.acrossFill(dam, levels[row]);
      return (column) => [xs[column], levels[row]];
    });
    put(
      this.slab,
      (row) => (column) =>
        column === 0 ? slabSurface(dam, levels[row]) : [dam.upstreamSlope * levels[row], levels[row]],
    );
    put(this.water, (row) => {
      const [x, y] = slabSurface(dam, levels[row]);
      const stretch = (x - across[0]) / (foot[0] - across[0]);
      return (column) => [across[0] + (across[column] - across[0]) * stretch, y];
    });
  }
}
