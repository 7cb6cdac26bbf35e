// The factorised stiffness of a structure, with some of its unknowns held.
import type { KernelArray } from '../../engine/kernel.js';
import type { Vector } from '../kernel.js';
import { UnsoundStructure } from '../properties.js';
import type { Structure } from '../structure.js';

const ILL_CONDITIONED = 1e12;

export class Equations {
  /** The value that each held unknown takes in a solution. */
  readonly targets: Vector;
  held: readonly number[] = [];
  private readonly structure: Structure;
  private readonly heldList: KernelArray<Int32Array>;
  /** The structure's version if the factor is that of its elastic stiffness, else −1. */
  private elasticVersion = -1;
  private knownStable = false;

  constructor(structure: Structure) {
    this.structure = structure;
    this.targets = structure.newVector();
    this.heldList = structure.kernel.ints(structure.unknowns.count);
  }

  hold(unknowns: readonly number[]): void {
    if (unknowns === this.held) return;
    this.held = unknowns;
    this.heldList.view.set(unknowns);
    this.elasticVersion = -1;
  }

  clear(): void {
    this.elasticVersion = -1;
    this.structure.kernel.exports.clearFactor(this.structure.factor);
  }

  /** Returns the unknown at which the matrix is not positive definite, or −1. */
  factorize(): number {
    return this.structure.kernel.exports.factorizeHeld(this.structure.factor, this.heldList.handle, this.held.length);
  }

  /** In place. The held unknowns come out as `scale` times their targets. */
  solve(x: Vector, scale: number): void {
    const { kernel, factor } = this.structure;
    kernel.exports.solveHeld(factor, this.heldList.handle, this.held.length, this.targets.handle, scale, x.handle);
  }

  /** Factorises the elastic stiffness of the whole structure, unless that is what the factor still holds. */
  factorizeElastic(supports: readonly number[]): void {
    const { kernel, assembler, factor, parts, version } = this.structure;
    this.hold(supports);
    if (this.elasticVersion === version) return;
    this.clear();
    for (const { block } of parts) kernel.exports.addStiffnessToFactor(assembler, block, factor);
    // Whether a structure is a mechanism does not turn on how stiff its parts are, so the closer look is taken once.
    this.refuseMechanism(this.factorize(), !this.knownStable);
    this.knownStable = true;
    this.elasticVersion = version;
  }

  /** `failed` is what `factorize` returned. A closer look finds the mechanisms that rounding hides from the pivots. */
  refuseMechanism(failed: number, looksCloser: boolean, when = ''): void {
    const { kernel, factor, unknowns, context } = this.structure;
    const free = failed < 0 && looksCloser ? kernel.exports.findMechanism(factor) : failed;
    if (free >= 0) {
      const { node, direction } = unknowns.describe(free);
      const motion = direction === 'rotation' ? 'turn freely' : `move freely in ${direction}`;
      throw new UnsoundStructure(
        context.place(),
        `the structure is a mechanism${when}: ${node} can ${motion}. It lacks a support or a member`,
      );
    }
    if (looksCloser && kernel.exports.conditionOf(factor) > ILL_CONDITIONED) {
      context.run.warn(
        'ill-conditioned',
        'The stiffness matrix is nearly singular, so that results may have fewer than four good digits. Look for very stiff or very short elements.',
      );
    }
  }
}
