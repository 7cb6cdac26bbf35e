// The loads of a dynamic analysis, as fixed patterns with factors that vary in time.
import { MatrixKind } from '../../../assembly/fe/group.js';
import type { MatrixHandle, Vector } from '../kernel.js';
import { addLoads, type LoadTerm } from '../loads.js';
import type { Property, Read } from '../properties.js';
import type { Structure } from '../structure.js';
import { type Excitation, type Motion, readHistory, sampleAt } from './excitation.js';

/** What one solution may bring in place of, or beside, the model's own ground motion. */
export interface Shaking {
  motion?: Motion;
  /** More forces on nodes, sampled as the motion is. */
  forces?: readonly { node: number; direction: number; values: ArrayLike<number> }[];
}

export class DynamicLoads {
  groundAcceleration: (time: number) => number = () => 0;
  private readonly structure: Structure;
  private readonly excitation: Excitation;
  private readonly patterns = new Map<
    Property[][],
    { terms: LoadTerm[]; forces: Vector; factorAt(time: number): number }
  >();
  /** M ι, and C ι for the dashpots on water, which pull towards rest and not towards the ground. */
  private readonly inertia: Vector;
  private readonly drag: Vector;
  private readonly rigid: Vector;
  private shaking: Shaking = {};

  constructor(structure: Structure, excitation: Excitation, terms: readonly LoadTerm[]) {
    this.structure = structure;
    this.excitation = excitation;
    this.inertia = structure.newVector();
    this.drag = structure.newVector();
    this.rigid = structure.newVector();
    for (let node = 0; node < structure.topology.nodeCount; node++) {
      const unknown = structure.unknowns.at(node, excitation.direction);
      if (unknown >= 0) this.rigid.view[unknown] = 1;
    }
    for (const term of terms) {
      if (!term.history) continue;
      const pattern = this.patterns.get(term.history) ?? {
        terms: [],
        forces: structure.newVector(),
        factorAt: () => 0,
      };
      this.patterns.set(term.history, { ...pattern, terms: [...pattern.terms, term] });
    }
  }

  /** `spare` is a matrix that may be overwritten. */
  prepare(read: Read, shaking: Shaking, mass: MatrixHandle, spare: MatrixHandle): void {
    const { kernel, assembler, parts } = this.structure;
    const { exports } = kernel;
    this.shaking = { ...shaking, motion: shaking.motion ?? this.excitation.record };
    this.groundAcceleration = this.excitation.groundAcceleration(read, this.shaking.motion);
    exports.multiply(mass, this.rigid.handle, this.inertia.handle);
    exports.clearMatrix(spare);
    for (const { block, plan } of parts)
      if (plan.wet) exports.addMatrices(assembler, block, MatrixKind.Damping, 1, spare);
    exports.multiply(spare, this.rigid.handle, this.drag.handle);
    for (const [history, pattern] of this.patterns) {
      pattern.factorAt = readHistory(history, read);
      pattern.forces.view.fill(0);
      addLoads(pattern.terms, read, pattern.forces);
    }
  }

  factorOf({ history }: LoadTerm, time: number): number {
    return history ? (this.patterns.get(history)?.factorAt(time) ?? 0) : 1;
  }

  evaluate(time: number, groundVelocity: number, out: Vector): void {
    const { kernel, length, unknowns } = this.structure;
    const { addScaled } = kernel.exports;
    const { view } = out;
    view.fill(0);
    addScaled(out.handle, -this.groundAcceleration(time), this.inertia.handle, length);
    addScaled(out.handle, -groundVelocity, this.drag.handle, length);
    for (const { forces, factorAt } of this.patterns.values())
      addScaled(out.handle, factorAt(time), forces.handle, length);
    const { motion, forces = [] } = this.shaking;
    for (const { node, direction, values } of forces) {
      view[unknowns.at(node, direction)] += sampleAt(values, motion?.dt ?? this.excitation.spec.dt, time);
    }
  }
}
