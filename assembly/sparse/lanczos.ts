// The lowest modes of K φ = ω² M φ, by Lanczos iteration on L⁻¹ M L⁻ᵀ, whose greatest eigenvalues are θ = 1/ω².
// In this form a massless unknown is merely θ = 0. One run sees one vector of a repeated eigenvalue, so converged
// vectors are locked and runs are repeated, orthogonal to them, until one finds nothing that belongs among them.
import { copyFloats, Floats, fillFloats, maxInt, minInt, newFloats } from '../runtime/arrays.js';
import { Cholesky } from './cholesky.js';
import { LinearOperator } from './matrix.js';
import { Scrambler } from './scrambler.js';
import { Tridiagonal } from './tridiagonal.js';
import { addScaled, dot } from './vectors.js';

const TOLERANCE: f64 = 1e-10;
/** The tolerance for the first eigenvalue that is not wanted. */
const LOOSE_TOLERANCE: f64 = 1e-4;
/** Beside the greatest θ, one this small is no mode, and a residual this small is rounding. */
const MASSLESS: f64 = 1e-14;
const ROUNDING: f64 = 1e-17;
const MOST_RESTARTS: i32 = 300;

export class ModeSolver {
  /** ω², ascending. */
  eigenvalues: Floats;
  /** One after another, with φᵀ M φ = 1 and the largest component positive. */
  shapes: Floats;
  private factor: Cholesky;
  private count: i32;
  private length: i32;
  private mostSteps: i32;
  private tridiagonal: Tridiagonal;
  private basis: Floats[] = [];
  /** Greatest θ first, with one vector to spare. */
  private locked: Floats[] = [];
  private lockedValues: Floats;
  private lockedCount: i32 = 0;
  /** θ is worked with in units of the first estimate, so that its squares stay in range. */
  private unit: f64 = 0;
  private motion: Floats;
  private inertia: Floats;
  private scrambler: Scrambler = new Scrambler();

  constructor(factor: Cholesky, count: i32) {
    const mostSteps = minInt(factor.size, 2 * count + 60);
    this.factor = factor;
    this.count = count;
    this.length = factor.layout.slotCount;
    this.mostSteps = mostSteps;
    this.eigenvalues = newFloats(count);
    this.shapes = newFloats(count * factor.size);
    this.lockedValues = newFloats(count + 1);
    this.tridiagonal = new Tridiagonal(mostSteps);
    this.motion = newFloats(factor.size);
    this.inertia = newFloats(factor.size);
    for (let k = 0; k <= mostSteps; k++) this.basis.push(newFloats(this.length + 1));
    for (let k = 0; k <= count; k++) this.locked.push(newFloats(this.length + 1));
  }

  /** With the stiffness factorised: how many of the modes asked for exist, or −1 if they did not converge. */
  solve(mass: LinearOperator): i32 {
    this.scrambler.restart();
    this.lockedCount = 0;
    this.unit = 0;
    let fresh = true;
    for (let run = 0; this.count > 0 && this.lockedCount < this.factor.size; run++) {
      if (run === MOST_RESTARTS + this.count) return -1;
      if (fresh) this.startAtRandom();
      const steps = this.iterate(mass);
      if (steps < 0) return -1;
      const wanted = this.countWanted(steps);
      const settled = this.isSettled(steps);
      if (settled && wanted === 0 && fresh) break;
      this.tridiagonal.solve(steps, 0);
      this.harvest(steps, wanted);
      // A repeat of the only eigenvalue wanted would change nothing.
      if (settled && fresh && this.count === 1) break;
      fresh = settled;
    }
    for (let m = 0; m < this.lockedCount; m++) this.writeMode(m);
    return this.lockedCount;
  }

  private startAtRandom(): void {
    for (let i = 0; i < this.factor.size; i++) this.motion[i] = this.scrambler.signed();
    this.factor.toSlots(this.motion, 0, this.basis[0]);
  }

  /** Lanczos steps from `basis[0]`. Returns their count, or −1 on meeting a value that is not finite. */
  private iterate(mass: LinearOperator): i32 {
    const factor = this.factor;
    const tridiagonal = this.tridiagonal;
    const mostSteps = minInt(this.mostSteps, factor.size - this.lockedCount);
    this.orthonormalize(this.basis[0], 0);
    for (let steps = 1; steps <= mostSteps; steps++) {
      const next = this.basis[steps];
      copyFloats(this.basis[steps - 1], 0, next, 0, this.length);
      factor.backward(next);
      factor.fromSlots(next, this.motion, 0);
      mass.multiply(this.motion, this.inertia);
      factor.toSlots(this.inertia, 0, next);
      factor.forward(next);
      const quotient = dot(next, this.basis[steps - 1], this.length);
      if (!isFinite(quotient)) return -1;
      if (this.unit === 0) this.unit = quotient > 0 ? quotient : 1.0;
      tridiagonal.diagonal[steps - 1] = quotient / this.unit;
      const remainder = this.orthonormalize(next, steps) / this.unit;
      tridiagonal.offDiagonal[steps - 1] = steps + this.lockedCount < factor.size ? remainder : 0.0;
      tridiagonal.solve(steps, steps - 1);
      if (this.isSettled(steps)) return steps;
    }
    return mostSteps;
  }

  /** Makes x a unit vector orthogonal to the locked vectors and the first `steps` of the basis. Returns its norm. */
  private orthonormalize(x: Floats, steps: i32): f64 {
    const length = this.length;
    // In exact arithmetic only the last two matter. With them gone, one more pass is usually enough.
    for (let k = steps - 1; k >= 0 && k >= steps - 2; k--) this.project(x, this.basis[k]);
    let norm = Math.sqrt(dot(x, x, length));
    for (let pass = 0; pass < 3; pass++) {
      const before = norm;
      for (let k = 0; k < this.lockedCount; k++) this.project(x, this.locked[k]);
      for (let k = 0; k < steps; k++) this.project(x, this.basis[k]);
      norm = Math.sqrt(dot(x, x, length));
      if (norm > 0.5 * before) break;
    }
    const scale: f64 = norm > 0 ? 1.0 / norm : 0.0;
    for (let i = 0; i < length; i++) x[i] *= scale;
    return norm;
  }

  private project(x: Floats, away: Floats): void {
    addScaled(x, -dot(x, away, this.length), away, this.length);
  }

  private greatest(): f64 {
    return this.lockedCount > 0 ? this.lockedValues[0] : Math.abs(this.tridiagonal.value(0));
  }

  /** How many of this run's Ritz values would be among the modes. */
  private countWanted(steps: i32): i32 {
    let wanted = 0;
    for (; wanted < steps && wanted < this.count; wanted++) {
      const value = this.tridiagonal.value(wanted);
      const rival = this.count - 1 - wanted;
      if (value <= MASSLESS * this.greatest()) break;
      if (rival < this.lockedCount && value <= this.lockedValues[rival] * (1.0 + TOLERANCE)) break;
    }
    return wanted;
  }

  private hasConverged(rank: i32, steps: i32, tolerance: f64): bool {
    const residual = Math.abs(this.tridiagonal.offDiagonal[steps - 1] * this.tridiagonal.component(rank, steps - 1));
    return residual <= tolerance * this.tridiagonal.value(rank) + ROUNDING * this.greatest();
  }

  /** Whether further steps would add nothing to this run. */
  private isSettled(steps: i32): bool {
    if (this.tridiagonal.offDiagonal[steps - 1] <= ROUNDING * this.greatest()) return true;
    const wanted = this.countWanted(steps);
    for (let rank = 0; rank < wanted; rank++) if (!this.hasConverged(rank, steps, TOLERANCE)) return false;
    if (wanted > 0) return true;
    if (this.tridiagonal.value(0) <= MASSLESS * this.greatest()) return steps > 2;
    return this.hasConverged(0, steps, LOOSE_TOLERANCE);
  }

  /**
   * Locks the wanted vectors that converged, and leaves a new start in `basis[0]`: the old one with the lower half of the
   * Ritz values filtered out, from which the next steps rebuild the upper half (Sorensen 1992).
   */
  private harvest(steps: i32, wanted: i32): void {
    const tridiagonal = this.tridiagonal;
    const kept = maxInt(wanted, (steps + 1) >> 1);
    const restart = this.basis[steps];
    fillFloats(restart, 0, this.length, 0);
    let leader = -1;
    for (let rank = 0; rank < kept; rank++) {
      if (rank < wanted && this.hasConverged(rank, steps, TOLERANCE)) {
        this.lock(rank, steps);
        continue;
      }
      if (leader < 0) leader = rank;
      let weight = tridiagonal.component(rank, 0);
      for (let k = kept; k < steps; k++) {
        const shift = tridiagonal.value(k);
        if (rank > leader) weight *= (tridiagonal.value(rank) - shift) / (tridiagonal.value(leader) - shift);
      }
      this.addRitzVector(restart, weight, rank, steps);
    }
    copyFloats(restart, 0, this.basis[0], 0, this.length);
  }

  private addRitzVector(sum: Floats, weight: f64, rank: i32, steps: i32): void {
    for (let k = 0; k < steps; k++)
      addScaled(sum, weight * this.tridiagonal.component(rank, k), this.basis[k], this.length);
  }

  private lock(rank: i32, steps: i32): void {
    const value = this.tridiagonal.value(rank);
    let place = this.lockedCount;
    const vector = this.locked[place];
    fillFloats(vector, 0, this.length, 0);
    this.addRitzVector(vector, 1.0, rank, steps);
    for (; place > 0 && this.lockedValues[place - 1] < value; place--) {
      this.locked[place] = this.locked[place - 1];
      this.lockedValues[place] = this.lockedValues[place - 1];
    }
    this.locked[place] = vector;
    this.lockedValues[place] = value;
    this.lockedCount = minInt(this.count, this.lockedCount + 1);
  }

  private writeMode(mode: i32): void {
    const size = this.factor.size;
    const shape = this.motion;
    this.eigenvalues[mode] = 1.0 / (this.lockedValues[mode] * this.unit);
    this.factor.backward(this.locked[mode]);
    this.factor.fromSlots(this.locked[mode], shape, 0);
    let largest: f64 = 0;
    // The margin lets the first of two equal peaks decide, not rounding.
    for (let i = 0; i < size; i++) if (Math.abs(shape[i]) > 1.000001 * Math.abs(largest)) largest = shape[i];
    const scale = Math.sqrt(this.eigenvalues[mode]) * (largest < 0 ? -1.0 : 1.0);
    for (let i = 0; i < size; i++) this.shapes[mode * size + i] = scale * shape[i];
  }
}
