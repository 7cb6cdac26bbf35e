// Anderson's acceleration of iteration on a fixed matrix K. It picks the mix of the iterates so far whose residual is
// least in the norm of K⁻¹. Unlike BFGS it assumes no symmetry, which friction and non-associated flow do not have.
import type { Vector } from '../kernel.js';
import type { Structure } from '../structure.js';
import type { Tangent } from './tangent.js';

const DEPTH = 10;
const LEAST_DESCENT = 0.1;

/** What one move changed. They are kept orthogonal in the norm of K⁻¹. */
interface Difference {
  /** The fall of the residual. */
  residual: Vector;
  /** K⁻¹ times `residual`. */
  correction: Vector;
  /** The move itself, less `correction`. */
  position: Vector;
  norm: number;
}

export class Anderson {
  private readonly structure: Structure;
  private readonly tangent: Tangent;
  private readonly differences: Difference[] = [];
  private count = 0;
  private isPending = false;

  constructor(structure: Structure, tangent: Tangent) {
    this.structure = structure;
    this.tangent = tangent;
  }

  forget(): void {
    this.count = 0;
    this.isPending = false;
  }

  /** Notes that the iterate has moved by `size` times the last direction. */
  moved(direction: Vector, size: number): void {
    const { kernel, length } = this.structure;
    const { position } = this.differences[this.count];
    position.view.fill(0);
    kernel.exports.addScaled(position.handle, size, direction.handle, length);
    this.isPending = true;
  }

  /** Writes the next direction, and returns the energy of the residual, rᵀ K⁻¹ r. */
  findDirection(residual: Vector, direction: Vector): number {
    const { structure, differences } = this;
    const { kernel, length } = structure;
    const { dot, addScaled } = kernel.exports;
    direction.view.set(residual.view);
    this.tangent.solve(direction, 0);
    const energy = dot(direction.handle, residual.handle, length);
    if (this.isPending) this.complete(residual, direction);
    differences[this.count] ??= {
      residual: structure.newVector(),
      correction: structure.newVector(),
      position: structure.newVector(),
      norm: 0,
    };
    differences[this.count].residual.view.set(residual.view);
    differences[this.count].correction.view.set(direction.view);
    for (let k = 0; k < this.count; k++) {
      const weight = dot(differences[k].correction.handle, residual.handle, length) / differences[k].norm;
      addScaled(direction.handle, weight, differences[k].position.handle, length);
    }
    // A mix that does not lead downhill has been misled by a kink.
    if (this.count > 0 && !(dot(direction.handle, residual.handle, length) > LEAST_DESCENT * energy)) {
      [differences[0], differences[this.count]] = [differences[this.count], differences[0]];
      direction.view.set(differences[0].correction.view);
      this.count = 0;
    }
    return energy;
  }

  /** Turns the copy of the last iterate into a difference. When there are too many, or it adds nothing, they start over. */
  private complete(residual: Vector, correction: Vector): void {
    const { kernel, length } = this.structure;
    const { dot, addScaled } = kernel.exports;
    const newest = this.differences[this.count];
    addScaled(newest.residual.handle, -1, residual.handle, length);
    addScaled(newest.correction.handle, -1, correction.handle, length);
    addScaled(newest.position.handle, -1, newest.correction.handle, length);
    const before = dot(newest.residual.handle, newest.correction.handle, length);
    for (let k = 0; k < this.count; k++) {
      const older = this.differences[k];
      const share = -dot(older.correction.handle, newest.residual.handle, length) / older.norm;
      addScaled(newest.residual.handle, share, older.residual.handle, length);
      addScaled(newest.correction.handle, share, older.correction.handle, length);
      addScaled(newest.position.handle, share, older.position.handle, length);
    }
    newest.norm = dot(newest.residual.handle, newest.correction.handle, length);
    this.count = newest.norm > 1e-6 * before && this.count < DEPTH ? this.count + 1 : 0;
    this.isPending = false;
  }
}
