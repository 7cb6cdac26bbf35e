// Large displacements, by a frame that turns with each element (Crisfield and Moita, 1996). The element keeps its
// small-strain laws and sees only what is left once the rotation of its mean deformation gradient is taken out.
import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { turnMatrix, turnPair } from './dense.js';
import { ElementGroup, LARGEST_ELEMENT } from './group.js';

export class Corotation {
  cos: f64 = 1;
  sin: f64 = 0;
  /** The trace of the stretch. A nodal movement δu turns the frame by Σ g × δu over it. */
  private trace: f64 = 1;
  private gradients: Floats = newFloats(LARGEST_ELEMENT);
  /** The nodes in the turned frame, from the first. */
  private positions: Floats = newFloats(LARGEST_ELEMENT);
  private spin: Floats = newFloats(LARGEST_ELEMENT);
  private lever: Floats = newFloats(LARGEST_ELEMENT);
  private coupling: Floats = newFloats(LARGEST_ELEMENT);

  /** Replaces the element's displacements by their deforming part. */
  enter(group: ElementGroup, element: i32, coordinates: Floats, displacement: Floats): void {
    const gradients = this.gradients;
    const positions = this.positions;
    const count = group.nodeCount;
    const stride = group.dofsPerNode;
    group.meanGradients(element, gradients);
    const origin = 2 * group.nodes[count * element];
    let trace: f64 = 0;
    let skew: f64 = 0;
    for (let i = 1; i < count; i++) {
      const node = 2 * group.nodes[count * element + i];
      positions[2 * i] = coordinates[node] - coordinates[origin];
      positions[2 * i + 1] = coordinates[node + 1] - coordinates[origin + 1];
      const ux: f64 = displacement[stride * i] - displacement[0];
      const uy: f64 = displacement[stride * i + 1] - displacement[1];
      trace += gradients[2 * i] * (positions[2 * i] + ux) + gradients[2 * i + 1] * (positions[2 * i + 1] + uy);
      skew += gradients[2 * i] * uy - gradients[2 * i + 1] * ux;
    }
    this.trace = Math.sqrt(trace * trace + skew * skew);
    const cos: f64 = trace / this.trace;
    const sin: f64 = skew / this.trace;
    this.cos = cos;
    this.sin = sin;
    // cos − 1, without cancellation.
    const shrink: f64 = cos > 0 ? (-sin * sin) / (1 + cos) : cos - 1;
    for (let i = 1; i < count; i++) {
      const x: f64 = positions[2 * i];
      const y: f64 = positions[2 * i + 1];
      const ux: f64 = displacement[stride * i] - displacement[0];
      const uy: f64 = displacement[stride * i + 1] - displacement[1];
      const localX: f64 = shrink * x + sin * y + cos * ux + sin * uy;
      const localY: f64 = shrink * y - sin * x + cos * uy - sin * ux;
      displacement[stride * i] = localX;
      displacement[stride * i + 1] = localY;
      positions[2 * i] = x + localX;
      positions[2 * i + 1] = y + localY;
    }
    displacement[0] = 0;
    displacement[1] = 0;
    if (stride < 3) return;
    // Whole turns are taken out of both ends alike, so that the ends cannot come a turn apart unnoticed.
    let angle: f64 = Math.atan2(sin, cos);
    angle += 2 * Math.PI * Math.round(((displacement[2] + displacement[5]) / 2 - angle) / (2 * Math.PI));
    displacement[2] -= angle;
    displacement[5] -= angle;
  }

  /** xᵀ K x, where x is a unit dilation of the element that was last entered. */
  dilationStiffness(group: ElementGroup, matrix: Floats): f64 {
    let sum: f64 = 0;
    for (let i = 2; i < 2 * group.nodeCount; i++) {
      const row = group.size * (group.dofsPerNode * (i >> 1) + (i & 1));
      for (let j = 2; j < 2 * group.nodeCount; j++) {
        sum += this.positions[i] * matrix[row + group.dofsPerNode * (j >> 1) + (j & 1)] * this.positions[j];
      }
    }
    return sum;
  }

  /** The moment that the element's forces leave unbalanced in its deformed shape. @inline */
  private moment(group: ElementGroup, force: Floats): f64 {
    const stride = group.dofsPerNode;
    let moment: f64 = stride === 3 ? force[2] + force[5] : 0;
    for (let i = 1; i < group.nodeCount; i++) {
      moment += this.positions[2 * i] * force[stride * i + 1] - this.positions[2 * i + 1] * force[stride * i];
    }
    return moment;
  }

  /** Brings the forces back to the fixed frame. */
  leave(group: ElementGroup, force: Floats): void {
    const stride = group.dofsPerNode;
    const couple: f64 = this.moment(group, force) / this.trace;
    const cos: f64 = this.cos;
    const sin: f64 = this.sin;
    for (let i = 0, count = group.nodeCount; i < count; i++) {
      force[stride * i] += couple * this.gradients[2 * i + 1];
      force[stride * i + 1] -= couple * this.gradients[2 * i];
      turnPair(force, stride * i, 1, cos, sin);
    }
  }

  /**
   * Brings a stiffness back to the fixed frame, before `leave`. With w the spin of the frame and l the nodes' movement
   * in a unit turn, it is (I − l wᵀ)ᵀ K (I − l wᵀ), plus `geometric` times the stiffness that the forces give.
   */
  leaveMatrix(group: ElementGroup, matrix: Floats, size: i32, force: Floats, geometric: f64): void {
    const spin = this.spin;
    const lever = this.lever;
    const coupling = this.coupling;
    const stride = group.dofsPerNode;
    const moment: f64 = geometric * this.moment(group, force);
    let own: f64 = 0;
    fillFloats(spin, 0, size, 0);
    fillFloats(lever, 0, size, 0);
    fillFloats(coupling, 0, size, 0);
    for (let i = 0; i < group.nodeCount; i++) {
      const x = stride * i;
      spin[x] = -this.gradients[2 * i + 1] / this.trace;
      spin[x + 1] = this.gradients[2 * i] / this.trace;
      lever[x] = -this.positions[2 * i + 1];
      lever[x + 1] = this.positions[2 * i];
      if (stride === 3) lever[x + 2] = 1;
      coupling[x] = moment * spin[x + 1] - geometric * force[x + 1];
      coupling[x + 1] = geometric * force[x] - moment * spin[x];
      own -= geometric * (force[x] * this.positions[2 * i] + force[x + 1] * this.positions[2 * i + 1]);
    }
    for (let i = 0; i < size; i++) {
      let resisted: f64 = 0;
      for (let j = 0; j < size; j++) resisted += matrix[i * size + j] * lever[j];
      coupling[i] -= resisted;
      own += lever[i] * resisted;
    }
    for (let i = 0; i < size; i++) coupling[i] += (own * spin[i]) / 2;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) matrix[i * size + j] += coupling[i] * spin[j] + spin[i] * coupling[j];
    }
    turnMatrix(matrix, size, group.nodeCount, stride, this.cos, this.sin);
  }
}
