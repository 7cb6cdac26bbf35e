// The plan of a factorisation: its order and its supernodes, which are runs of columns stored as one dense block.
import { Ints, minInt, newInts, toFloat } from '../runtime/arrays.js';
import { EliminationTree, unsetInts } from './elimination-tree.js';
import { nestedDissection } from './ordering/nested-dissection.js';
import { SparsePattern } from './pattern.js';

/** Wider supernodes are split, so that the rows in use stay in the cache. */
export const WIDEST_SUPERNODE: i32 = 64;

/** @inline Rows are stored in panels of four. */
export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/** Rough processor cycles to clear, factorise and solve with a supernode. */
function supernodeCost(width: i32, rowsBelow: i32): f64 {
  const w = toFloat(width);
  const own = toFloat(padded(width));
  const below = toFloat(padded(rowsBelow));
  const products = (w * (below * (below + 4.0) + own * below + (own * own) / 3.0)) / 2.0;
  return 0.33 * products + 0.7 * below * (below + 4.0) + 2.0 * w * (own + below) + 150.0;
}

export class Elimination {
  pattern: SparsePattern;
  /** The unknown that is eliminated k-th. */
  order: Ints;
  supernodeCount: i32 = 0;
  /** Supernode s holds the columns from `firstColumns[s]` to before `firstColumns[s + 1]`. */
  firstColumns: Ints;
  /** The entries of the factor, without the zeros that supernodes store. */
  nonzeros: f64 = 0;
  /** The additions and multiplications of one factorisation, likewise. */
  flops: f64 = 0;
  /** About what a `Cholesky` of this plan allocates. */
  bytes: f64 = 0;

  constructor(pattern: SparsePattern) {
    this.pattern = pattern;
    this.order = newInts(pattern.size);
    this.firstColumns = newInts(pattern.size + 1);
    const tree = new EliminationTree(pattern, nestedDissection(pattern));
    for (let j = 0; j < pattern.size; j++) {
      const count = toFloat(tree.counts[j] + 1);
      this.nonzeros += count;
      this.flops += count * count;
    }
    this.layOut(tree, amalgamate(tree, pattern.size));
  }

  /** Brings the columns of each supernode together, where its top column stood. */
  private layOut(tree: EliminationTree, tops: Ints): void {
    const size = this.pattern.size;
    const widths = newInts(size);
    for (let j = 0; j < size; j++) widths[tops[j]] += 1;
    const nextColumn = newInts(size);
    let column = 0;
    for (let top = 0; top < size; top++) {
      nextColumn[top] = column;
      for (let left = widths[top]; left > 0; left -= WIDEST_SUPERNODE) {
        const width = minInt(left, WIDEST_SUPERNODE);
        const rows = toFloat(padded(width) + padded(left - width + tree.counts[top]));
        // The values, and for each row its index and its entries in a few tables of targets.
        this.bytes += rows * (8.0 * toFloat(width) + 28.0 + rows / 32.0) + 32.0 * toFloat(padded(width));
        column += width;
        this.firstColumns[++this.supernodeCount] = column;
      }
    }
    for (let j = 0; j < size; j++) {
      this.order[nextColumn[tops[j]]] = tree.order[j];
      nextColumn[tops[j]] += 1;
    }
  }
}

/**
 * The top column of each column's supernode. Columns with the same rows go together, and then a child joins its parent
 * where the zeros that this stores cost less than a supernode of its own (Ashcraft and Grimes 1989).
 */
function amalgamate(tree: EliminationTree, size: i32): Ints {
  const parents = tree.parents;
  const counts = tree.counts;
  const tops = newInts(size);
  const widths = newInts(size);
  for (let j = size - 1; j >= 0; j--) {
    tops[j] = parents[j] === j + 1 && counts[j] === counts[j + 1] + 1 ? tops[j + 1] : j;
    widths[tops[j]] += 1;
  }

  const joined = unsetInts(size);
  for (let child = 0; child < size; child++) {
    if (tops[child] !== child || parents[child] < 0) continue;
    const parent = tops[parents[child]];
    const apart = supernodeCost(widths[child], counts[child]) + supernodeCost(widths[parent], counts[parent]);
    if (supernodeCost(widths[child] + widths[parent], counts[parent]) > apart) continue;
    joined[child] = parent;
    widths[parent] += widths[child];
  }
  for (let j = size - 1; j >= 0; j--) tops[j] = joined[j] >= 0 ? tops[joined[j]] : tops[tops[j]];
  return tops;
}
