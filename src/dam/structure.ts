// A dam as a structure for the general finite-element code: its elements, joints, supports and loads.
import type { Quantity } from '../base/schema.js';
import type { StructureInput } from '../fe/schema/model.js';
import type { Dam, Elastic } from './dam.js';
import { type CfrdSpec, JOINTS, type Joint, ZONES } from './schema.js';
import { cellOf, cellsOf, type DamSection, edgesAlong } from './section.js';

type ElementInput = StructureInput['elements'][number];

/** Turns one of a dam's numbers into a quantity of the structure. */
export type Bind = (select: (dam: Dam) => number) => Quantity;

/** What one structure holds. Frequencies may need another than the earthquake does. */
export interface StructureOptions {
  readonly wet: boolean;
  /** How many frequencies will be asked for. */
  readonly modes: number;
  /** How long the earthquake lasts, if there is one. */
  readonly duration?: number;
}

/** Solid elements of one material, placed in one stage. `group` is their index among the structure's. */
export interface Part {
  readonly name: string;
  readonly group: number;
  readonly cells: number[][];
}

export class DamStructure {
  readonly input: StructureInput;
  readonly parts: Part[] = [];
  readonly slabGroup: number;
  /** Of the joints that slide: their index among the structure's groups, and how many elements they have. */
  readonly joints = new Map<Joint, { group: number; count: number }>();
  private readonly elements: ElementInput[] = [];
  private readonly spec: CfrdSpec;
  private readonly section: DamSection;
  private readonly bind: Bind;
  private readonly lifts: number;

  constructor(spec: CfrdSpec, section: DamSection, bind: Bind, { wet, modes, duration }: StructureOptions) {
    this.spec = spec;
    this.section = section;
    this.bind = bind;
    this.lifts = spec.construction === 'staged' ? Math.min(spec.lifts, section.grid.rows) : 0;
    const waterStage = this.lifts > 0 ? this.lifts + 1 : 0;
    this.addRock();
    this.addFill();
    if (section.plinth.length > 0) this.addConcrete('plinth', cellsOf(section.plinth), 0);
    this.slabGroup = this.addConcrete('slab', cellsOf(section.slab), this.lifts);
    if (spec.joints === 'friction') this.addJoints();
    if (wet) this.addReservoir(waterStage);

    const body = [...ZONES, 'slab', ...(section.plinth.length > 0 ? ['plinth'] : [])];
    const waterPressure = {
      edges: [...section.floorEdges(), ...section.faceEdges()],
      waterLevel: bind((dam) => dam.waterLevel),
      unitWeight: bind((dam) => dam.waterDensity * dam.gravity),
      stage: waterStage,
    };
    const earthquake = duration === undefined ? undefined : spec.earthquake;
    this.input = {
      elements: this.elements,
      supports: this.addBoundaries(earthquake?.boundaries ?? 'fixed', waterStage + 1),
      loads: [{ gravity: bind((dam) => dam.gravity), on: body }, ...(wet ? [waterPressure] : [])],
      largeDisplacements: spec.nonlinearity.includes('geometry'),
      modes,
      steps: spec.steps,
      tolerance: spec.tolerance,
      dynamics: earthquake && {
        dt: earthquake.dt,
        duration,
        gamma: earthquake.gamma,
        groundMotion: { wave: earthquake.boundaries === 'absorbing' ? 'outcrop' : 'within' },
        damping: { ratio: bind((dam) => dam.damping), modes: [0, 5] },
      },
    };
  }

  private addSolid(
    name: string,
    cells: number[][],
    stage: number,
    material: (dam: Dam) => Elastic,
    plasticity: Extract<ElementInput, { type: 'quad4' }>['plasticity'],
  ): number {
    const [E, nu, density] = (['E', 'nu', 'density'] as const).map((key) => this.bind((dam) => material(dam)[key]));
    const group = this.elements.length;
    this.elements.push({ type: 'quad4', plane: 'strain', name, nodes: cells, stage, E, nu, density, plasticity });
    this.parts.push({ name, group, cells });
    return group;
  }

  private addRock(): void {
    const yields = this.spec.nonlinearity.includes('fill');
    for (const [layer, { curve }] of this.spec.foundation.entries()) {
      const plasticity = yields ? ({ type: 'multilinear', curve } as const) : undefined;
      this.addSolid(`rock-${layer}`, this.section.rockCells(layer), 0, (dam) => dam.foundation[layer], plasticity);
    }
  }

  private addFill(): void {
    const { fill, grid } = this.section;
    const lifts = Math.max(1, this.lifts);
    for (const zone of ZONES) {
      const columns = [...grid.columnZones.keys()].filter((column) => grid.columnZones[column] === zone);
      const strainScale = this.bind((dam) => dam.zones[zone].strainScale);
      const plasticity = this.spec.nonlinearity.includes('fill')
        ? ({ type: 'multilinear', curve: this.spec.materials[zone].curve, strainScale } as const)
        : undefined;
      for (let lift = 0; lift < lifts; lift++) {
        const rows = [...Array(grid.rows).keys()].filter((row) => Math.floor((row * lifts) / grid.rows) === lift);
        const cells = rows.flatMap((row) => columns.map((column) => cellOf(fill, row, column)));
        this.addSolid(zone, cells, lift, (dam) => dam.zones[zone], plasticity);
      }
    }
  }

  private addConcrete(name: string, cells: number[][], stage: number): number {
    const cone = {
      type: 'drucker-prager',
      cohesion: this.bind((dam) => dam.concrete.cohesion),
      frictionAngle: this.bind((dam) => dam.concrete.frictionAngle),
      dilationAngle: this.bind((dam) => dam.concrete.dilationAngle),
    } as const;
    return this.addSolid(
      name,
      cells,
      stage,
      (dam) => dam.concrete,
      this.spec.nonlinearity.includes('concrete') ? cone : undefined,
    );
  }

  private addJoints(): void {
    for (const joint of JOINTS) {
      const nodes = this.section.jointEdges(joint);
      if (nodes.length === 0) continue;
      this.joints.set(joint, { group: this.elements.length, count: nodes.length });
      this.elements.push({
        type: 'contact',
        name: `${joint} joint`,
        nodes,
        stage: joint.startsWith('slab') ? this.lifts : 0,
        friction: this.bind((dam) => dam.friction[joint]),
        opening: joint === 'slab-plinth',
      });
    }
  }

  /** The water's weight is a load. Fluid elements join after it, and so carry only the pressure of the earthquake. */
  private addReservoir(waterStage: number): void {
    const { bind, section } = this;
    const density = bind((dam) => dam.waterDensity);
    if (section.water.length === 0) {
      const level = bind((dam) => Math.max(dam.waterLevel, 1e-9 * dam.height));
      this.elements.push({
        type: 'westergaard',
        edges: section.faceEdges(),
        waterLevel: level,
        depth: level,
        density,
        stage: waterStage,
      });
      return;
    }
    const stage = waterStage + 1;
    const surface = edgesAlong(section.water[section.water.length - 1]);
    this.elements.push(
      {
        type: 'fluid',
        name: 'water',
        nodes: cellsOf(section.water),
        bulkModulus: bind((dam) => dam.waterBulkModulus),
        density,
        stage,
      },
      { type: 'free-surface', edges: surface, gravity: bind((dam) => dam.gravity), stage },
      { type: 'contact', name: 'wet boundary', nodes: section.waterEdges(), friction: 0, opening: false, stage },
    );
  }

  private addBoundaries(
    boundaries: 'absorbing' | 'fixed-base' | 'fixed',
    fluidStage: number,
  ): StructureInput['supports'] {
    const { rock, rockSides, waterEnd } = this.section;
    if (boundaries === 'absorbing') this.elements.push({ type: 'absorbing', edges: edgesAlong(rock[0]) });
    if (boundaries !== 'fixed') {
      this.elements.push({ type: 'absorbing', edges: rockSides.flatMap(edgesAlong) });
      if (waterEnd.length > 0)
        this.elements.push({ type: 'absorbing', edges: edgesAlong(waterEnd), stage: fluidStage });
    }
    const ends = [...rockSides.flatMap((side) => side.slice(1)), ...waterEnd];
    return [
      { nodes: rock[0], fix: ['x', 'y'], staticOnly: boundaries === 'absorbing' },
      { nodes: ends, fix: ['x'], staticOnly: boundaries !== 'fixed' },
    ];
  }
}
