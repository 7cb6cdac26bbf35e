// Supernodal Cholesky factorisation, A = L Lᵀ, right-looking and in place: assembly adds straight into the factor's storage.
// The diagonal of L is kept as its reciprocal.
import { Floats, fillFloats, Ints, maxInt, minInt, newFloats, newInts } from '../runtime/arrays.js';
import { Elimination, padded } from './elimination.js';
import { Layout } from './layout.js';
import { backwardPanel, divideTile, forwardPanel, updateAncestors, updateTile } from './panels.js';
import { Scrambler } from './scrambler.js';

/** A pivot that is this small a part of its diagonal entry is only rounding. */
const SMALLEST_PIVOT: f64 = 1e-14;
/** Likewise for an eigenvalue of the matrix scaled to a unit diagonal. */
const SMALLEST_EIGENVALUE: f64 = 1e-15;

export class Cholesky {
  size: i32;
  /** The matrix before `factorize`, and its factor after. */
  values: Floats;
  length: i32;
  /** The reciprocal of the least eigenvalue of the matrix scaled to a unit diagonal, as `findMechanism` estimated it. */
  condition: f64 = 1;
  layout: Layout;
  private plan: Elimination;
  private diagonalPositions: Ints;
  /** By slot. */
  private diagonal: Floats;
  private work: Floats;
  private scrambler: Scrambler = new Scrambler();

  constructor(plan: Elimination) {
    const layout = new Layout(plan);
    this.plan = plan;
    this.layout = layout;
    this.size = plan.pattern.size;
    this.length = layout.valueCount;
    this.values = newFloats(layout.valueCount);
    this.diagonal = newFloats(layout.slotCount);
    this.work = newFloats(layout.slotCount + 1);
    this.diagonalPositions = newInts(layout.slotCount);
    for (let i = 0; i < this.size; i++) this.diagonalPositions[layout.slots[i]] = this.position(i, i);
  }

  /** The index in `values` of the one entry for (i, j) and (j, i). If either is negative, that of a spare value. */
  position(i: i32, j: i32): i32 {
    if (i < 0 || j < 0) return 0;
    const slots = this.layout.slots;
    return this.layout.position(maxInt(slots[i], slots[j]), minInt(slots[i], slots[j]));
  }

  clear(): void {
    fillFloats(this.values, 0, this.length, 0);
  }

  /** Returns −1, or the unknown whose pivot vanished, was negative or was not a number. */
  factorize(): i32 {
    const layout = this.layout;
    for (let slot = 0; slot < layout.slotCount; slot++) this.diagonal[slot] = this.values[this.diagonalPositions[slot]];
    for (let s = 0; s < layout.supernodeCount; s++) {
      const failed = this.factorizeSupernode(s);
      if (failed >= 0) return this.plan.order[this.plan.firstColumns[s] + failed];
    }
    return -1;
  }

  private factorizeSupernode(s: i32): i32 {
    const values = this.values;
    const layout = this.layout;
    const width = layout.widths[s];
    const end = layout.firstValues[s + 1];
    let panel = layout.firstValues[s];
    for (let column = 0; column < width; column += 4, panel += 4 * width) {
      const count = minInt(4, width - column);
      const tile = panel + 4 * column;
      updateTile(values, panel, panel, column);
      const failed = factorizeTile(values, tile, count, this.diagonal, layout.firstSlots[s] + column);
      if (failed >= 0) return column + failed;
      for (let below = panel + 4 * width; below < end; below += 4 * width) {
        updateTile(values, below, panel, column);
        divideTile(values, below + 4 * column, tile, count);
      }
    }
    updateAncestors(values, layout, panel, width, layout.firstRows[s] + padded(width), layout.firstRows[s + 1]);
    return -1;
  }

  /** Replaces the right-hand side in `x[offset .. offset + size)` with the solution. */
  solve(x: Floats, offset: i32): void {
    this.toSlots(x, offset, this.work);
    this.forward(this.work);
    this.backward(this.work);
    this.fromSlots(this.work, x, offset);
  }

  /** `slotted` has `layout.slotCount + 1` entries. */
  toSlots(x: Floats, offset: i32, slotted: Floats): void {
    const slots = this.layout.slots;
    fillFloats(slotted, 0, this.layout.slotCount + 1, 0);
    for (let i = 0; i < this.size; i++) slotted[slots[i]] = x[offset + i];
  }

  fromSlots(slotted: Floats, x: Floats, offset: i32): void {
    const slots = this.layout.slots;
    for (let i = 0; i < this.size; i++) x[offset + i] = slotted[slots[i]];
  }

  /** x ← L⁻¹ x, by slot. */
  forward(x: Floats): void {
    const values = this.values;
    const layout = this.layout;
    const rows = layout.rows;
    for (let s = 0; s < layout.supernodeCount; s++) {
      const width = layout.widths[s];
      const first = layout.firstSlots[s];
      const end = layout.firstRows[s + 1];
      let panel = layout.firstValues[s];
      let row = layout.firstRows[s];
      for (let column = 0; column < width; column += 4, row += 4, panel += 4 * width) {
        if (column > 0) forwardPanel(values, panel, column, x, first, rows, row);
        forwardTile(values, panel + 4 * column, width - column, x, first + column);
      }
      for (; row < end; row += 4, panel += 4 * width) forwardPanel(values, panel, width, x, first, rows, row);
    }
  }

  /** x ← L⁻ᵀ x, by slot. */
  backward(x: Floats): void {
    const values = this.values;
    const layout = this.layout;
    const rows = layout.rows;
    for (let s = layout.supernodeCount - 1; s >= 0; s--) {
      const width = layout.widths[s];
      const first = layout.firstSlots[s];
      const firstBelow = layout.firstRows[s] + padded(width);
      let panel = layout.firstValues[s + 1] - 4 * width;
      let row = layout.firstRows[s + 1] - 4;
      for (; row >= firstBelow; row -= 4, panel -= 4 * width) backwardPanel(values, panel, width, x, first, rows, row);
      if ((width & 1) !== 0) x[first + width] = 0;
      for (let column = padded(width) - 4; column >= 0; column -= 4, row -= 4, panel -= 4 * width) {
        backwardTile(values, panel + 4 * column, width - column, x, first + column);
        if (column > 0) backwardPanel(values, panel, column, x, first, rows, row);
      }
    }
  }

  /**
   * After `factorize`: −1, or the unknown that moves most in a mode with no stiffness beyond rounding. In a large model,
   * or beside a much stiffer part, rounding alone can give such a mode a fair pivot. Two steps of inverse iteration on
   * the matrix scaled to a unit diagonal find it whatever the units.
   */
  findMechanism(): i32 {
    const slots = this.layout.slots;
    const x = this.work;
    this.scrambler.restart();
    fillFloats(x, 0, this.layout.slotCount + 1, 0);
    for (let i = 0; i < this.size; i++) x[slots[i]] = this.scrambler.signed();
    for (let step = 0; step < 2; step++) {
      const before = this.scaleByDiagonal(x);
      this.forward(x);
      this.backward(x);
      this.scaleByDiagonal(x);
      this.condition = this.size > 0 ? this.norm(x) / before : 1.0;
    }
    if (this.condition * SMALLEST_EIGENVALUE < 1.0) return -1;
    let freest = 0;
    for (let i = 1; i < this.size; i++) if (Math.abs(x[slots[i]]) > Math.abs(x[slots[freest]])) freest = i;
    return freest;
  }

  /** Multiplies by the square root of the diagonal, and returns the norm that x had. */
  private scaleByDiagonal(x: Floats): f64 {
    const norm = this.norm(x);
    for (let i = 0; i < this.size; i++) x[this.layout.slots[i]] *= Math.sqrt(this.diagonal[this.layout.slots[i]]);
    return norm;
  }

  private norm(x: Floats): f64 {
    let sum: f64 = 0;
    for (let slot = 0; slot < this.layout.slotCount; slot++) sum += x[slot] * x[slot];
    return Math.sqrt(sum);
  }
}

/** @inline Factorises the first `count` columns of a diagonal tile. Returns −1, or the column that failed. */
function factorizeTile(values: Floats, tile: i32, count: i32, diagonal: Floats, slot: i32): i32 {
  for (let j = 0; j < count; j++) {
    const column = tile + 4 * j;
    const pivot = values[column + j];
    if (!(pivot > SMALLEST_PIVOT * Math.abs(diagonal[slot + j]))) return j;
    const reciprocal = 1.0 / Math.sqrt(pivot);
    values[column + j] = reciprocal;
    for (let i = j + 1; i < count; i++) {
      const entry = values[column + i] * reciprocal;
      values[column + i] = entry;
      for (let k = j + 1; k <= i; k++) values[tile + 4 * k + i] -= entry * values[column + k];
    }
  }
  return -1;
}

/** @inline */
function forwardTile(values: Floats, tile: i32, count: i32, x: Floats, slot: i32): void {
  const x0 = x[slot] * values[tile];
  x[slot] = x0;
  if (count < 2) return;
  const x1 = (x[slot + 1] - values[tile + 1] * x0) * values[tile + 5];
  x[slot + 1] = x1;
  if (count < 3) return;
  const x2 = (x[slot + 2] - values[tile + 2] * x0 - values[tile + 6] * x1) * values[tile + 10];
  x[slot + 2] = x2;
  if (count < 4) return;
  x[slot + 3] =
    (x[slot + 3] - values[tile + 3] * x0 - values[tile + 7] * x1 - values[tile + 11] * x2) * values[tile + 15];
}

/** @inline Rows past `count` are padding, and zero. */
function backwardTile(values: Floats, tile: i32, count: i32, x: Floats, slot: i32): void {
  const x3: f64 = count > 3 ? x[slot + 3] * values[tile + 15] : 0.0;
  const x2: f64 = count > 2 ? (x[slot + 2] - values[tile + 11] * x3) * values[tile + 10] : 0.0;
  const x1: f64 = count > 1 ? (x[slot + 1] - values[tile + 7] * x3 - values[tile + 6] * x2) * values[tile + 5] : 0.0;
  x[slot] = (x[slot] - values[tile + 3] * x3 - values[tile + 2] * x2 - values[tile + 1] * x1) * values[tile];
  x[slot + 1] = x1;
  x[slot + 2] = x2;
  x[slot + 3] = x3;
}
