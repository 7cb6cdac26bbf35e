import { fillInts, Ints, newInts } from '../runtime/arrays.js';

/** Which unknowns are coupled: both triangles of a symmetric matrix and its whole diagonal, each row sorted. */
export class SparsePattern {
  size: i32;
  rowStarts: Ints;
  columns: Ints;

  /** Group g couples `members[starts[g] .. starts[g + 1])`. Negative members are skipped. */
  constructor(size: i32, groupCount: i32, starts: Ints, members: Ints) {
    const groups = new GroupsByUnknown(size, groupCount, starts, members);
    const rowStarts = newInts(size + 1);
    for (let i = 0; i < size; i++) rowStarts[i + 1] = rowStarts[i] + groups.listCoupled(i);

    // By symmetry, adding i to the row of each of its neighbours fills every row in ascending order.
    const columns = newInts(rowStarts[size]);
    const filled = newInts(size);
    for (let i = 0; i < size; i++) {
      const count = groups.listCoupled(i);
      for (let k = 0; k < count; k++) {
        const row = groups.coupled[k];
        columns[rowStarts[row] + filled[row]] = i;
        filled[row] += 1;
      }
    }
    this.size = size;
    this.rowStarts = rowStarts;
    this.columns = columns;
  }
}

class GroupsByUnknown {
  coupled: Ints;
  private starts: Ints;
  private members: Ints;
  private firstGroup: Ints;
  private groups: Ints;
  private seenAt: Ints;
  private visit: i32 = 0;

  constructor(size: i32, groupCount: i32, starts: Ints, members: Ints) {
    const firstGroup = newInts(size + 1);
    for (let k = starts[0]; k < starts[groupCount]; k++) if (members[k] >= 0) firstGroup[members[k] + 1] += 1;
    for (let i = 0; i < size; i++) firstGroup[i + 1] += firstGroup[i];
    const groups = newInts(firstGroup[size]);
    const filled = newInts(size);
    for (let group = 0; group < groupCount; group++) {
      for (let k = starts[group]; k < starts[group + 1]; k++) {
        const unknown = members[k];
        if (unknown < 0) continue;
        groups[firstGroup[unknown] + filled[unknown]] = group;
        filled[unknown] += 1;
      }
    }
    fillInts(filled, 0, size, 0);
    this.seenAt = filled;
    this.coupled = newInts(size);
    this.starts = starts;
    this.members = members;
    this.firstGroup = firstGroup;
    this.groups = groups;
  }

  /** Lists in `coupled` the unknown and all that share a group with it, and returns their count. */
  listCoupled(unknown: i32): i32 {
    const visit = ++this.visit;
    const seenAt = this.seenAt;
    let count = 0;
    seenAt[unknown] = visit;
    this.coupled[count++] = unknown;
    for (let g = this.firstGroup[unknown]; g < this.firstGroup[unknown + 1]; g++) {
      const group = this.groups[g];
      for (let k = this.starts[group]; k < this.starts[group + 1]; k++) {
        const other = this.members[k];
        if (other < 0 || seenAt[other] === visit) continue;
        seenAt[other] = visit;
        this.coupled[count++] = other;
      }
    }
    return count;
  }
}

/** The first index in `[start, end)` of a sorted list whose value is not below `value`. */
export function findSorted(list: Ints, start: i32, end: i32, value: i32): i32 {
  let low = start;
  let high = end;
  while (low < high) {
    const middle = low + ((high - low) >> 1);
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
