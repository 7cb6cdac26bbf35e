// A group of elements as the global equations see it: where its entries go, and what it keeps between iterations.
import { Floats, fillFloats, Ints, newFloats, newInts } from '../runtime/arrays.js';
import { Cholesky } from '../sparse/cholesky.js';
import { SparseMatrix } from '../sparse/matrix.js';
import { ElementGroup } from './group.js';

/** What a corotating element keeps of the time when the damping matrix was formed. */
export enum Turn {
  Cos,
  Sin,
  /** Its damping against a unit dilation. */
  Dilation,
  /** The sine of its rotation since then, in the committed state. */
  Lag,
  Count,
}

export class Block {
  group: ElementGroup;
  /** Whether each element is followed through its rigid rotation. */
  corotates: bool;
  turns: Floats;
  /** Where the internal unknowns start in a state vector. */
  internalStart: i32;
  /** For each element, the rows [D⁻¹ Bᵀ, −D⁻¹] left by condensing its internal unknowns out of the last tangent. */
  condensation: Floats;
  /** For elements added in a later stage: the displacements at which they are free of stress. */
  bornLate: bool;
  birth: Floats;
  private factorSlots: Ints = newInts(0);
  private matrixSlots: Ints = newInts(0);
  private knowsFactor: bool = false;
  private knowsMatrix: bool = false;

  constructor(group: ElementGroup, corotates: bool, bornLate: bool, internalStart: i32) {
    this.group = group;
    this.corotates = corotates;
    this.bornLate = bornLate;
    this.internalStart = internalStart;
    this.turns = newFloats(corotates ? Turn.Count * group.count : 0);
    this.birth = newFloats(bornLate ? group.size * group.count : 0);
    this.condensation = newFloats(group.count * group.internalCount * (group.size + group.internalCount));
  }

  /** Where the lower triangle of each element lies among the factor's values. */
  slotsInFactor(factor: Cholesky): Ints {
    if (this.knowsFactor) return this.factorSlots;
    const slots = this.newSlots();
    const dofs = this.group.dofs;
    const size = this.group.size;
    for (let first = 0, slot = 0; first < size * this.group.count; first += size) {
      for (let i = first; i < first + size; i++) {
        for (let j = first; j <= i; j++) slots[slot++] = factor.position(dofs[i], dofs[j]);
      }
    }
    this.factorSlots = slots;
    this.knowsFactor = true;
    return slots;
  }

  /** The same for any matrix of the structure, as they share one pattern. */
  slotsInMatrix(matrix: SparseMatrix): Ints {
    if (this.knowsMatrix) return this.matrixSlots;
    const slots = this.newSlots();
    const dofs = this.group.dofs;
    const size = this.group.size;
    for (let first = 0, slot = 0; first < size * this.group.count; first += size) {
      for (let i = first; i < first + size; i++) {
        for (let j = first; j <= i; j++) slots[slot++] = matrix.position(dofs[i], dofs[j]);
      }
    }
    this.matrixSlots = slots;
    this.knowsMatrix = true;
    return slots;
  }

  private newSlots(): Ints {
    return newInts(this.group.count * ((this.group.size * (this.group.size + 1)) >> 1));
  }

  /** One element's displacements since its birth, out of a state vector. @inline */
  gather(element: i32, state: Floats, out: Floats): void {
    const size = this.group.size;
    const dofs = this.group.dofs;
    const internalCount = this.group.internalCount;
    const first = size * element;
    for (let i = 0; i < size; i++) out[i] = state[dofs[first + i]];
    if (this.bornLate) for (let i = 0; i < size; i++) out[i] -= this.birth[first + i];
    for (let i = 0; i < internalCount; i++) out[size + i] = state[this.internalStart + internalCount * element + i];
  }

  /** @inline */
  scatter(element: i32, forces: Floats, scale: f64, sums: Floats): void {
    const size = this.group.size;
    const dofs = this.group.dofs;
    for (let i = 0; i < size; i++) sums[dofs[size * element + i]] += scale * forces[i];
  }

  /** Adds the nodal part of an element's matrix, whose rows are `stride` apart. */
  scatterMatrix(element: i32, matrix: Floats, stride: i32, scale: f64, slots: Ints, sums: Floats): void {
    const size = this.group.size;
    let slot = element * ((size * (size + 1)) >> 1);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++, slot++) sums[slots[slot]] += scale * matrix[i * stride + j];
    }
  }

  recordBirth(state: Floats): void {
    if (this.corotates) fillFloats(this.turns, 0, Turn.Count * this.group.count, 0);
    for (let i = 0; this.bornLate && i < this.group.size * this.group.count; i++)
      this.birth[i] = state[this.group.dofs[i]];
  }
}
