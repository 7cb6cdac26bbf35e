// Where the grid lines of a dam's section lie. x runs downstream from the toe of the fill, and y up from its base.
// Their counts and proportions are settled once, at the means, so that the mesh moves smoothly with the dimensions.
import { gradedStations } from '../fe/mesh/dimensions.js';
import type { Point } from '../fe/mesh/mesh.js';
import type { Dam } from './dam.js';
import type { Zone } from './schema.js';

/** Columns between the upstream side of the plinth and the slab. */
export const PLINTH_COLUMNS = 2;
/** Rows at the toe and the crest are this much thinner than the average. */
const END_REFINEMENT = 0.5;
/** The depth, in heights of the dam, at which rows of rock have doubled in thickness. */
const DOUBLING_DEPTH = 0.15;

const spread = (from: number, to: number, stations: readonly number[]): number[] =>
  stations.slice(1).map((station) => from + (to - from) * station);

/** The unit normal of the face, out of the dam. */
export function faceNormal({ upstreamSlope }: Dam): Point {
  const length = Math.hypot(1, upstreamSlope);
  return [-1 / length, upstreamSlope / length];
}

/** The point on the wet side of the slab, opposite the face at this height. */
export function slabSurface(dam: Dam, y: number): Point {
  const thickness = dam.slab.base + ((dam.slab.crest - dam.slab.base) * y) / dam.height;
  const [nx, ny] = faceNormal(dam);
  return [dam.upstreamSlope * y + thickness * nx, y + thickness * ny];
}

/** The share of the slab that is under water. */
export function wetShare(dam: Dam): number {
  const [foot, top] = [slabSurface(dam, 0)[1], slabSurface(dam, dam.height)[1]];
  return (dam.waterLevel - foot) / (top - foot);
}

function rockStations(dam: Dam, rows: number): number[][] {
  const stretch = (depth: number): number => Math.log1p(depth / (DOUBLING_DEPTH * dam.height));
  let bottom = 0;
  return dam.foundation.map(({ thickness }, layer) => {
    const top = layer === 0 ? dam.plinth.depth : bottom;
    bottom += thickness;
    const growth = stretch(bottom) - stretch(top);
    const count = Math.max(1, Math.round((rows * growth) / stretch(dam.height)));
    return gradedStations(count, Math.exp((growth * (count - 1)) / count));
  });
}

export class DamGrid {
  /** Of the fill and the slab. */
  readonly rows: number;
  /** Those that have fluid elements beside them. */
  readonly wetRows: number;
  /** The zone of each column of fill. */
  readonly columnZones: Zone[];
  /** The layer of each row of rock, from the top. The first row is as deep as the plinth. */
  readonly rockLayers: number[];
  /** The column of rock whose top is the joint with the slab's foot. Those before it lie under the reservoir. */
  readonly footColumn: number;
  readonly rockColumns: number;
  private readonly stations: Record<'rows' | 'upstream' | '3B' | '3C' | 'downstream', number[]>;
  private readonly layerStations: number[][];

  constructor(dam: Dam, rows: number, withFluid: boolean) {
    const share = (ratio: number): number => Math.max(2, Math.round(ratio * rows));
    this.rows = rows;
    this.stations = {
      rows: gradedStations(rows, 1).map((s) => s - (END_REFINEMENT * Math.sin(2 * Math.PI * s)) / (2 * Math.PI)),
      upstream: gradedStations(share(0.4), 0.12),
      '3B': gradedStations(share(0.5), 3),
      '3C': gradedStations(share(0.4), 1),
      downstream: gradedStations(share(0.14), 2),
    };
    this.layerStations = rockStations(dam, 0.25 * rows);
    const misses = this.stations.rows.slice(1, -1).map((station) => Math.abs(station - wetShare(dam)));
    this.wetRows = withFluid ? 1 + misses.indexOf(Math.min(...misses)) : 0;
    const columnsOf = (zone: '3B' | '3C'): Zone[] => this.stations[zone].slice(1).map(() => zone);
    this.columnZones = ['2A', '3A', ...columnsOf('3B'), ...columnsOf('3C'), '3D'];
    this.rockLayers = [0, ...this.layerStations.flatMap((stations, layer) => stations.slice(1).map(() => layer))];
    this.footColumn = this.stations.upstream.length - 1 + PLINTH_COLUMNS;
    this.rockColumns = this.footColumn + this.columnZones.length + this.stations.downstream.length;
  }

  /** The grid whose number of solid and fluid elements is nearest to that asked for. */
  static withAbout(elements: number, dam: Dam, withFluid: boolean): DamGrid {
    let grid = new DamGrid(dam, 4, withFluid);
    for (;;) {
      const finer = new DamGrid(dam, grid.rows + 1, withFluid);
      if (finer.elements - elements > elements - grid.elements) return grid;
      grid = finer;
    }
  }

  get elements(): number {
    return (
      this.rows * (this.columnZones.length + 1) +
      this.rockLayers.length * this.rockColumns +
      this.wetRows * this.footColumn
    );
  }

  /** The line under the crest's middle, counted from the face. */
  get axisLine(): number {
    return this.columnZones.indexOf('3C');
  }

  /** The y of each line across the fill. With fluid elements, one of them meets the water's surface. */
  levels(dam: Dam): number[] {
    const [station, wet] = [this.stations.rows[this.wetRows], this.wetRows > 0 ? wetShare(dam) : 0];
    return this.stations.rows.map(
      (s) => dam.height * (s < station ? (wet * s) / station : 1 - ((1 - wet) * (1 - s)) / (1 - station)),
    );
  }

  /** The x of each node across the fill at this height. */
  acrossFill(dam: Dam, y: number): number[] {
    const { height, crestWidth, baseWidth, zoneWidths } = dam;
    const face = dam.upstreamSlope * y;
    const back = baseWidth + ((dam.upstreamSlope * height + crestWidth - baseWidth) * y) / height;
    const [start, end] = [face + zoneWidths['2A'] + zoneWidths['3A'], back - zoneWidths['3D']];
    // Under a narrow crest the boundary of 3B and 3C leaves the vertical, so that both zones reach the top.
    const least = (crestWidth - zoneWidths['2A'] - zoneWidths['3A'] - zoneWidths['3D']) / 10;
    const axis = Math.min(Math.max(dam.upstreamSlope * height + crestWidth / 2, start + least), end - least);
    return [
      face,
      face + zoneWidths['2A'],
      start,
      ...spread(start, axis, this.stations['3B']),
      ...spread(axis, end, this.stations['3C']),
      back,
    ];
  }

  /** The x of each vertical line of the rock. */
  acrossRock(dam: Dam): number[] {
    const { reach, plinth, baseWidth } = dam;
    return [
      -reach.upstream,
      ...spread(-reach.upstream, -plinth.width, this.stations.upstream),
      ...spread(-plinth.width, slabSurface(dam, 0)[0], gradedStations(PLINTH_COLUMNS, 0.4)),
      ...this.acrossFill(dam, 0),
      ...spread(baseWidth, baseWidth + reach.downstream, this.stations.downstream),
    ];
  }

  /** The depth of each level line of the rock, from 0. */
  depths(dam: Dam): number[] {
    const depths = [0, dam.plinth.depth];
    let bottom = 0;
    for (const [layer, stations] of this.layerStations.entries()) {
      bottom += dam.foundation[layer].thickness;
      depths.push(...spread(depths[depths.length - 1], bottom, stations));
    }
    return depths;
  }
}
