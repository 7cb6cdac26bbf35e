// Quasi-Newton updates on top of a factorised matrix (Matthies and Strang, 1979), in Nocedal's two-loop form.
import type { Vector } from '../kernel.js';
import type { Structure } from '../structure.js';
import type { Tangent } from './tangent.js';

const MOST_UPDATES = 12;

interface Update {
  step: Vector;
  /** The fall of the residual over the step. */
  change: Vector;
  curvature: number;
  weight: number;
}

export class Bfgs {
  private readonly structure: Structure;
  private readonly tangent: Tangent;
  private readonly updates: Update[] = [];
  private count = 0;

  constructor(structure: Structure, tangent: Tangent) {
    this.structure = structure;
    this.tangent = tangent;
  }

  forget(): void {
    this.count = 0;
  }

  /** Learns from a move of `size` times `direction`, which took the residual from `before` to `after`. */
  learn(direction: Vector, size: number, before: Vector, after: Vector): void {
    const { structure, updates } = this;
    const { kernel, length } = structure;
    if (this.count === MOST_UPDATES) {
      updates.push(updates.shift() as Update);
      this.count--;
    }
    updates[this.count] ??= { step: structure.newVector(), change: structure.newVector(), curvature: 0, weight: 0 };
    const update = updates[this.count];
    update.step.view.fill(0);
    kernel.exports.addScaled(update.step.handle, size, direction.handle, length);
    update.change.view.set(before.view);
    kernel.exports.addScaled(update.change.handle, -1, after.handle, length);
    update.curvature = kernel.exports.dot(update.step.handle, update.change.handle, length);
    // Without clear positive curvature the updated matrix would be near singular.
    if (update.curvature > 1e-4 * size * kernel.exports.dot(update.step.handle, before.handle, length)) this.count++;
  }

  /** Turns a residual into a direction of search. */
  solve(x: Vector): void {
    const { kernel, length } = this.structure;
    const { dot, addScaled } = kernel.exports;
    for (let k = this.count - 1; k >= 0; k--) {
      const update = this.updates[k];
      update.weight = dot(update.step.handle, x.handle, length) / update.curvature;
      addScaled(x.handle, -update.weight, update.change.handle, length);
    }
    this.tangent.solve(x, 0);
    for (let k = 0; k < this.count; k++) {
      const { step, change, curvature, weight } = this.updates[k];
      addScaled(x.handle, weight - dot(change.handle, x.handle, length) / curvature, step.handle, length);
    }
  }
}
