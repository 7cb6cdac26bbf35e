import { fillInts, Ints, newInts } from '../runtime/arrays.js';
import { SparsePattern } from './pattern.js';

/** The elimination tree of an order (Liu 1990), with its columns renumbered so that each subtree is contiguous. */
export class EliminationTree {
  /** The unknown of each column. */
  order: Ints;
  /** The first row below the diagonal in each column of the factor; −1 if there is none. */
  parents: Ints;
  /** The entries below the diagonal in each column of the factor. */
  counts: Ints;

  constructor(pattern: SparsePattern, order: Ints) {
    const postordered = postorder(pattern.size, findParents(pattern, order), order);
    const parents = findParents(pattern, postordered);
    this.order = postordered;
    this.parents = parents;
    this.counts = countColumns(pattern, postordered, parents);
  }
}

export function invert(order: Ints, size: i32): Ints {
  const places = newInts(size);
  for (let k = 0; k < size; k++) places[order[k]] = k;
  return places;
}

export function unsetInts(length: i32): Ints {
  const array = newInts(length);
  fillInts(array, 0, length, -1);
  return array;
}

function findParents(pattern: SparsePattern, order: Ints): Ints {
  const columnOf = invert(order, pattern.size);
  const parents = unsetInts(pattern.size);
  const ancestors = unsetInts(pattern.size);
  for (let row = 0; row < pattern.size; row++) {
    for (let k = pattern.rowStarts[order[row]]; k < pattern.rowStarts[order[row] + 1]; k++) {
      let column = columnOf[pattern.columns[k]];
      while (column >= 0 && column < row) {
        const next = ancestors[column];
        ancestors[column] = row;
        if (next < 0) parents[column] = row;
        column = next;
      }
    }
  }
  return parents;
}

function postorder(size: i32, parents: Ints, order: Ints): Ints {
  const descendants = newInts(size);
  for (let j = 0; j < size; j++) if (parents[j] >= 0) descendants[parents[j]] += descendants[j] + 1;
  // From the top down, each column takes the last free place under its parent.
  const lastFree = newInts(size);
  const result = newInts(size);
  let lastFreeForRoots = size - 1;
  for (let j = size - 1; j >= 0; j--) {
    const place = parents[j] < 0 ? lastFreeForRoots : lastFree[parents[j]];
    if (parents[j] < 0) lastFreeForRoots -= descendants[j] + 1;
    else lastFree[parents[j]] -= descendants[j] + 1;
    lastFree[j] = place - 1;
    result[place] = order[j];
  }
  return result;
}

/**
 * Column counts in nearly the time of reading the matrix (Gilbert, Ng and Peyton 1994). A row of the factor is a
 * subtree: +1 at each of its entries in the matrix, −1 where the paths from two consecutive ones meet, and −1 at its
 * root. Summed over a column's descendants, that is 1 if the row has an entry there and 0 if not.
 */
function countColumns(pattern: SparsePattern, order: Ints, parents: Ints): Ints {
  const size = pattern.size;
  const columnOf = invert(order, size);
  const counts = newInts(size);
  const previous = unsetInts(size);
  const merged = unsetInts(size);
  for (let column = 0; column < size; column++) {
    for (let k = pattern.rowStarts[order[column]]; k < pattern.rowStarts[order[column] + 1]; k++) {
      const row = columnOf[pattern.columns[k]];
      if (row <= column) continue;
      counts[column] += 1;
      counts[previous[row] < 0 ? row : findRoot(merged, previous[row])] -= 1;
      previous[row] = column;
    }
    merged[column] = parents[column];
  }
  for (let j = 0; j < size; j++) if (parents[j] >= 0) counts[parents[j]] += counts[j];
  return counts;
}

function findRoot(merged: Ints, start: i32): i32 {
  let root = start;
  while (merged[root] >= 0) root = merged[root];
  for (let column = start; column !== root; ) {
    const next = merged[column];
    merged[column] = root;
    column = next;
  }
  return root;
}
