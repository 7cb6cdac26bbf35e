// Where each entry of the factor is stored.
//
// A supernode's rows (its own, then those below, each list padded to a multiple of four) lie in panels of four rows.
// A panel holds its columns one after another, so the dense kernels read it straight through and nothing is ever packed.
// Vectors are indexed by slot: the order of elimination, with each supernode padded in the same way.
import { fillInts, Ints, newInts } from '../runtime/arrays.js';
import { Elimination, padded, WIDEST_SUPERNODE } from './elimination.js';
import { unsetInts } from './elimination-tree.js';
import { findSorted } from './pattern.js';

/** The first values are never read: padding and fixed unknowns add into them. */
const SPARE_VALUES: i32 = 4 * WIDEST_SUPERNODE;

export class Layout {
  supernodeCount: i32;
  /** The slot at this index takes what padding rows add. */
  slotCount: i32 = 0;
  valueCount: i32 = 0;
  /** By unknown. */
  slots: Ints;
  /** By slot. */
  supernodeOf: Ints = newInts(0);
  /** By supernode. */
  widths: Ints;
  firstSlots: Ints;
  firstValues: Ints;
  firstRows: Ints;
  /** The slots of each supernode's rows, ascending. */
  rows: Ints = newInts(0);
  /**
   * A supernode's product for its rows i and j (indices into `rows`, i ≥ j) is subtracted from the value at
   * `targets[targetTables[j] + i] + targetColumns[j]`. Rows j that fall in one later supernode share a table.
   */
  targets: Ints = newInts(0);
  targetTables: Ints = newInts(0);
  targetColumns: Ints = newInts(0);

  constructor(plan: Elimination) {
    const count = plan.supernodeCount;
    this.supernodeCount = count;
    this.slots = newInts(plan.pattern.size);
    this.widths = newInts(count);
    this.firstSlots = newInts(count + 1);
    this.firstValues = newInts(count + 1);
    this.firstRows = newInts(count + 1);
    this.numberSlots(plan);
    this.listRows(plan);
    this.listTargets();
  }

  /** The index of the value in these two slots; `row` is not before `column`. */
  position(row: i32, column: i32): i32 {
    const s = this.supernodeOf[column];
    const index = findSorted(this.rows, this.firstRows[s], this.firstRows[s + 1], row);
    return this.rowPosition(s, index) + 4 * (column - this.firstSlots[s]);
  }

  private rowPosition(s: i32, index: i32): i32 {
    const local = index - this.firstRows[s];
    return this.firstValues[s] + (local & ~3) * this.widths[s] + (local & 3);
  }

  private numberSlots(plan: Elimination): void {
    for (let s = 0; s < this.supernodeCount; s++) {
      this.widths[s] = plan.firstColumns[s + 1] - plan.firstColumns[s];
      this.firstSlots[s + 1] = this.firstSlots[s] + padded(this.widths[s]);
      for (let k = 0; k < this.widths[s]; k++)
        this.slots[plan.order[plan.firstColumns[s] + k]] = this.firstSlots[s] + k;
    }
    this.slotCount = this.firstSlots[this.supernodeCount];
    this.supernodeOf = newInts(this.slotCount);
    for (let s = 0; s < this.supernodeCount; s++)
      fillInts(this.supernodeOf, this.firstSlots[s], padded(this.widths[s]), s);
  }

  private listRows(plan: Elimination): void {
    const count = this.supernodeCount;
    const ends = newInts(count);
    this.traceRows(plan, ends, false);
    this.firstValues[0] = SPARE_VALUES;
    for (let s = 0; s < count; s++) {
      const height = padded(this.widths[s]) + padded(ends[s]);
      this.firstRows[s + 1] = this.firstRows[s] + height;
      this.firstValues[s + 1] = this.firstValues[s] + height * this.widths[s];
    }
    // The kernels take four columns at a time, also where the last panel has fewer.
    this.valueCount = this.firstValues[count] + 16;
    this.rows = newInts(this.firstRows[count]);
    fillInts(this.rows, 0, this.firstRows[count], this.slotCount);
    for (let s = 0; s < count; s++) {
      for (let k = 0; k < padded(this.widths[s]); k++) this.rows[this.firstRows[s] + k] = this.firstSlots[s] + k;
      ends[s] = this.firstRows[s] + padded(this.widths[s]);
    }
    this.traceRows(plan, ends, true);
  }

  /** A row has entries in every supernode on the way from one of its entries in the matrix up to its own. */
  private traceRows(plan: Elimination, ends: Ints, write: bool): void {
    const pattern = plan.pattern;
    const parents = unsetInts(this.supernodeCount);
    const lastRows = unsetInts(this.supernodeCount);
    for (let k = 0; k < pattern.size; k++) {
      const unknown = plan.order[k];
      const row = this.slots[unknown];
      const own = this.supernodeOf[row];
      for (let e = pattern.rowStarts[unknown]; e < pattern.rowStarts[unknown + 1]; e++) {
        for (let s = this.supernodeOf[this.slots[pattern.columns[e]]]; s < own && lastRows[s] !== row; s = parents[s]) {
          if (write) this.rows[ends[s]] = row;
          ends[s] += 1;
          lastRows[s] = row;
          if (parents[s] < 0) parents[s] = own;
        }
      }
    }
  }

  private listTargets(): void {
    const rows = this.rows;
    this.targetTables = newInts(this.firstRows[this.supernodeCount]);
    this.targetColumns = newInts(this.firstRows[this.supernodeCount]);
    let length = 0;
    for (let s = 0; s < this.supernodeCount; s++) {
      for (let j = this.firstRows[s] + padded(this.widths[s]); j < this.firstRows[s + 1]; j++) {
        if (this.startsTable(j)) length += this.firstRows[s + 1] - (j & ~3);
        this.targetTables[j] = length - this.firstRows[s + 1];
        if (rows[j] < this.slotCount)
          this.targetColumns[j] = 4 * (rows[j] - this.firstSlots[this.supernodeOf[rows[j]]]);
      }
    }
    this.targets = newInts(length);
    for (let s = 0; s < this.supernodeCount; s++) {
      for (let j = this.firstRows[s] + padded(this.widths[s]); j < this.firstRows[s + 1]; j++) {
        if (this.startsTable(j)) this.fillTable(j, this.firstRows[s + 1]);
      }
    }
  }

  private startsTable(index: i32): bool {
    const row = this.rows[index];
    return row < this.slotCount && this.supernodeOf[row] !== this.supernodeOf[this.rows[index - 1]];
  }

  private fillTable(start: i32, end: i32): void {
    const rows = this.rows;
    const target = this.supernodeOf[rows[start]];
    let index = this.firstRows[target];
    for (let i = start; i < end && rows[i] < this.slotCount; i++) {
      while (rows[index] < rows[i]) index++;
      this.targets[this.targetTables[start] + i] = this.rowPosition(target, index);
    }
  }
}
