import { Floats, fillFloats, Ints, maxInt, minInt, newFloats, newInts } from '../runtime/arrays.js';
import { Cholesky } from './cholesky.js';
import { findSorted, SparsePattern } from './pattern.js';

/** A symmetric matrix known only by its action. */
export abstract class LinearOperator {
  /** y = A x */
  abstract multiply(x: Floats, y: Floats): void;
}

/** The lower triangle of a symmetric matrix, by rows, each ending with its diagonal entry. */
export class SparseMatrix extends LinearOperator {
  size: i32;
  /** The first is spare: fixed unknowns add into it. */
  values: Floats;
  length: i32;
  private rowStarts: Ints;
  private columns: Ints;
  private factorPositions: Ints = newInts(0);
  private mapped: bool = false;

  constructor(pattern: SparsePattern) {
    super();
    const size = pattern.size;
    const length = 1 + ((pattern.rowStarts[size] + size) >> 1);
    const rowStarts = newInts(size + 1);
    const columns = newInts(length);
    let end = 1;
    rowStarts[0] = end;
    for (let i = 0; i < size; i++) {
      for (let k = pattern.rowStarts[i]; k < pattern.rowStarts[i + 1] && pattern.columns[k] <= i; k++) {
        columns[end++] = pattern.columns[k];
      }
      rowStarts[i + 1] = end;
    }
    this.size = size;
    this.length = length;
    this.values = newFloats(length);
    this.rowStarts = rowStarts;
    this.columns = columns;
  }

  /** The index in `values` of the one entry for (i, j) and (j, i). If either is negative, that of the spare value. */
  position(i: i32, j: i32): i32 {
    if (i < 0 || j < 0) return 0;
    const row = maxInt(i, j);
    return findSorted(this.columns, this.rowStarts[row], this.rowStarts[row + 1], minInt(i, j));
  }

  clear(): void {
    fillFloats(this.values, 0, this.length, 0);
  }

  override multiply(x: Floats, y: Floats): void {
    const values = this.values;
    const columns = this.columns;
    for (let i = 0; i < this.size; i++) {
      const diagonal = this.rowStarts[i + 1] - 1;
      const own = x[i];
      let sum = values[diagonal] * own;
      for (let k = this.rowStarts[i]; k < diagonal; k++) {
        sum += values[k] * x[columns[k]];
        y[columns[k]] += values[k] * own;
      }
      y[i] = sum;
    }
  }

  /** Adds a multiple of this matrix to one that is yet to be factorised. Every call must give one of the same plan. */
  addTo(target: Cholesky, scale: f64): void {
    if (!this.mapped) this.mapInto(target);
    const positions = this.factorPositions;
    const values = this.values;
    const sums = target.values;
    for (let k = 1; k < this.length; k++) sums[positions[k]] += scale * values[k];
  }

  private mapInto(target: Cholesky): void {
    this.factorPositions = newInts(this.length);
    for (let i = 0; i < this.size; i++) {
      for (let k = this.rowStarts[i]; k < this.rowStarts[i + 1]; k++) {
        this.factorPositions[k] = target.position(i, this.columns[k]);
      }
    }
    this.mapped = true;
  }
}
