// What is read from the finite-element state at each instant: the slab's stresses, displacements, and the joints.
import type { State } from '../fe/analysis.js';
import type { Dam } from './dam.js';
import { faceNormal, slabSurface } from './grid.js';
import type { DamOutput, Joint } from './schema.js';
import type { DamSection } from './section.js';
import type { DamStructure } from './structure.js';

/** Shows its value at each of its places to `see`. */
export type Gauge = (see: (value: number) => void) => void;

const AXES = { x: 0, y: 1 } as const;

/** A gauge on values at ascending heights: all of them, or the one at `height`, which is level beyond the ends. */
function alongSlab(heights: readonly number[], valueAt: (index: number) => number, height: number | undefined): Gauge {
  if (height === undefined) {
    return (see) => {
      for (let k = 0; k < heights.length; k++) see(valueAt(k));
    };
  }
  const below = Math.max(
    0,
    Math.min(
      heights.length - 2,
      heights.findLastIndex((level) => level <= height),
    ),
  );
  const share = Math.max(0, Math.min(1, (height - heights[below]) / (heights[below + 1] - heights[below])));
  return (see) => see((1 - share) * valueAt(below) + share * valueAt(below + 1));
}

export class Gauges {
  /** Of the middles of the slab's elements, where stresses are read. */
  readonly slabHeights: number[];
  /** Principal stresses in the plane, both positive or zero. */
  readonly compression: Float64Array;
  readonly tension: Float64Array;
  private readonly nodeHeights: number[];
  private readonly scratch = new Float64Array(4);
  private readonly baseAtRest = [0, 0];
  private readonly baseShift = [0, 0];
  private readonly dam: Dam;
  private readonly section: DamSection;
  private readonly structure: DamStructure;
  private readonly state: State;

  constructor(dam: Dam, section: DamSection, structure: DamStructure, state: State) {
    this.dam = dam;
    this.section = section;
    this.structure = structure;
    this.state = state;
    this.nodeHeights = section.grid.levels(dam);
    const middles = this.nodeHeights.map((y) => (y + slabSurface(dam, y)[1]) / 2);
    this.slabHeights = middles.slice(1).map((y, row) => (middles[row] + y) / 2);
    this.compression = new Float64Array(this.slabHeights.length);
    this.tension = new Float64Array(this.slabHeights.length);
  }

  /** Call it whenever the state has changed, before any gauge. */
  update(): void {
    const { state, scratch: stress } = this;
    for (let row = 0; row < this.slabHeights.length; row++) {
      state.stressAt(this.structure.slabGroup, row, 0, 0, stress);
      const mean = (stress[0] + stress[1]) / 2;
      const radius = Math.hypot((stress[0] - stress[1]) / 2, stress[2]);
      this.compression[row] = Math.max(0, radius - mean);
      this.tension[row] = Math.max(0, radius + mean);
    }
    for (const axis of [0, 1] as const) {
      const base = state.displacement(this.section.baseNode, axis);
      if (state.time === 0) this.baseAtRest[axis] = base;
      this.baseShift[axis] = base - this.baseAtRest[axis];
    }
  }

  /** Relative to the base of the rock under the crest, which moves when it rests on dashpots. */
  displacement(node: number, axis: 0 | 1): number {
    return this.state.displacement(node, axis) - this.baseShift[axis];
  }

  /** Into the dam, at a line of the slab's nodes. */
  slabDeflection(line: number): number {
    const [nx, ny] = faceNormal(this.dam);
    const node = this.section.slab[line][1];
    return -nx * this.displacement(node, 0) - ny * this.displacement(node, 1);
  }

  gaugeOf(output: Exclude<DamOutput, { quantity: 'frequency' }>, height: number | undefined): Gauge {
    const { section } = this;
    switch (output.quantity) {
      case 'slab-compression':
        return alongSlab(this.slabHeights, (row) => this.compression[row], height);
      case 'slab-tension':
        return alongSlab(this.slabHeights, (row) => this.tension[row], height);
      case 'slab-displacement': {
        const { direction } = output;
        const valueAt = (line: number): number =>
          direction === 'normal'
            ? this.slabDeflection(line)
            : this.displacement(section.slab[line][1], AXES[direction]);
        return alongSlab(this.nodeHeights, valueAt, height);
      }
      case 'crest-displacement':
        return (see) => see(this.displacement(section.crestNode, AXES[output.direction]));
      case 'crest-acceleration':
        return (see) => see(this.state.acceleration(section.crestNode, AXES[output.direction]));
      case 'fill-displacement': {
        const nodes = section.fill.flat();
        return (see) => {
          for (const node of nodes) see(this.displacement(node, AXES[output.direction]));
        };
      }
      case 'joint-slip':
        return this.inJoint(output.joint, ([slip]) => Math.abs(slip));
      case 'joint-opening':
        return this.inJoint('slab-plinth', ([, opening]) => Math.max(0, opening));
    }
  }

  /** A welded joint shows 0. */
  private inJoint(name: Joint, read: (contact: Float64Array) => number): Gauge {
    const joint = this.structure.joints.get(name);
    if (!joint) return (see) => see(0);
    return (see) => {
      for (let element = 0; element < joint.count; element++) {
        for (const end of [0, 1] as const) {
          this.state.contactAt(joint.group, element, end, this.scratch);
          see(read(this.scratch));
        }
      }
    };
  }
}

export type TimeChoice = 'max' | 'min' | 'abs' | 'start' | 'end';

/** Reduces a gauge to one number. At one instant that is the value of largest magnitude, with its sign. */
export class Extreme {
  private least = Infinity;
  private most = -Infinity;
  private readonly gauge: Gauge;
  private readonly choice: TimeChoice;

  constructor(gauge: Gauge, choice: TimeChoice) {
    this.gauge = gauge;
    this.choice = choice;
  }

  private readonly see = (value: number): void => {
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  };

  observe(time: number): void {
    if (this.choice === 'start' && time > 0) return;
    if (this.choice === 'end') [this.least, this.most] = [Infinity, -Infinity];
    this.gauge(this.see);
  }

  get value(): number {
    if (this.choice === 'max') return this.most;
    if (this.choice === 'min') return this.least;
    const largest = this.most >= -this.least ? this.most : this.least;
    return this.choice === 'abs' ? Math.abs(largest) : largest;
  }
}
