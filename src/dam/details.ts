// All that a plot of one analysis needs.
import type { State } from '../fe/analysis.js';
import type { Gauges } from './gauges.js';
import { cellsOf, type DamSection } from './section.js';
import type { DamStructure } from './structure.js';

export interface CfrdDetails {
  /** Solid and fluid ones. */
  elements: number;
  nodes: [x: number, y: number][];
  /** At the end of the analysis, as are the stresses. */
  displacements: [x: number, y: number][];
  /** Rock layers, zones, plinth, slab and water. `stresses` are [xx, yy, xy] at each cell's middle, tension positive. */
  parts: { name: string; cells: number[][]; stresses?: [number, number, number][] }[];
  /** Principal stresses at mid-thickness: the largest over time, and those before any earthquake. */
  slab: {
    heights: number[];
    compression: number[];
    tension: number[];
    staticCompression: number[];
    staticTension: number[];
  };
  /** At every time step of an earthquake. The slab's stresses are the largest along it. */
  history?: Record<
    'time' | 'crestX' | 'crestY' | 'crestAcceleration' | 'baseAcceleration' | 'compression' | 'tension',
    number[]
  >;
  solver: { unknowns: number; steps: number; iterations: number; factorizations: number; cuts: number };
}

/** Follows the slab and the crest through time. */
export class Recorder {
  readonly slab: CfrdDetails['slab'];
  readonly history: NonNullable<CfrdDetails['history']> = {
    time: [],
    crestX: [],
    crestY: [],
    crestAcceleration: [],
    baseAcceleration: [],
    compression: [],
    tension: [],
  };
  private readonly gauges: Gauges;
  private readonly section: DamSection;

  constructor(gauges: Gauges, section: DamSection) {
    this.gauges = gauges;
    this.section = section;
    this.slab = { heights: gauges.slabHeights, compression: [], tension: [], staticCompression: [], staticTension: [] };
  }

  observe(state: State): void {
    const { gauges, history, slab } = this;
    const { crestNode, baseNode } = this.section;
    if (state.time === 0) [slab.staticCompression, slab.staticTension] = [[...gauges.compression], [...gauges.tension]];
    for (const stress of ['compression', 'tension'] as const) {
      let most = 0;
      for (let row = 0; row < slab.heights.length; row++) {
        slab[stress][row] = Math.max(slab[stress][row] ?? 0, gauges[stress][row]);
        most = Math.max(most, gauges[stress][row]);
      }
      history[stress].push(most);
    }
    history.time.push(state.time);
    history.crestX.push(gauges.displacement(crestNode, 0));
    history.crestY.push(gauges.displacement(crestNode, 1));
    history.crestAcceleration.push(state.acceleration(crestNode, 0));
    history.baseAcceleration.push(state.acceleration(baseNode, 0));
  }
}

/** The mesh, with the displacements and stresses of the present state. */
export function fieldsOf(
  section: DamSection,
  structure: DamStructure,
  coordinates: Float64Array,
  gauges: Gauges,
  state: State,
): Pick<CfrdDetails, 'elements' | 'nodes' | 'displacements' | 'parts'> {
  const stress = new Float64Array(4);
  const parts = new Map<string, Required<CfrdDetails['parts'][number]>>();
  for (const { name, group, cells } of structure.parts) {
    const part = parts.get(name) ?? { name, cells: [], stresses: [] };
    for (const [element, cell] of cells.entries()) {
      state.stressAt(group, element, 0, 0, stress);
      part.cells.push(cell);
      part.stresses.push([stress[0], stress[1], stress[2]]);
    }
    parts.set(name, part);
  }
  const atNodes = (read: (node: number, axis: 0 | 1) => number): [number, number][] =>
    Array.from({ length: section.nodeCount }, (_, node) => [read(node, 0), read(node, 1)]);
  return {
    elements: section.grid.elements,
    nodes: atNodes((node, axis) => coordinates[2 * node + axis]),
    displacements: atNodes((node, axis) => gauges.displacement(node, axis)),
    parts: [...parts.values(), ...(section.water.length > 0 ? [{ name: 'water', cells: cellsOf(section.water) }] : [])],
  };
}
