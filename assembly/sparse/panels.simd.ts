// panels.ts with two rows to a vector. A 4 × 4 tile is eight sums, which is what the sixteen registers allow.
// The product loop is written out twice, since a function could not return its eight sums in registers.
import { addressOf, Floats, Ints } from '../runtime/arrays.js';
import { Layout } from './layout.js';

/** @inline */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** @inline */
function lessProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** @inline */
function subtractAt(address: usize, amount: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), amount));
}

/** @inline */
function subtractApart(array: Floats, first: i32, second: i32, amount: v128): void {
  array[first] -= f64x2.extract_lane(amount, 0);
  array[second] -= f64x2.extract_lane(amount, 1);
}

/** @inline */
export function updateTile(values: Floats, a: i32, b: i32, depth: i32): void {
  if (depth === 0) return;
  const left = addressOf(values, a);
  const right = addressOf(values, b);
  let top0 = f64x2.splat(0);
  let low0 = top0;
  let top1 = f64x2.splat(0);
  let low1 = top1;
  let top2 = f64x2.splat(0);
  let low2 = top2;
  let top3 = f64x2.splat(0);
  let low3 = top3;
  for (let p = left, q = right, end = left + ((depth as usize) << 5); p < end; p += 32, q += 32) {
    const top = v128.load(p);
    const low = v128.load(p, 16);
    const b0 = v128.load64_splat(q);
    top0 = addProduct(top0, top, b0);
    low0 = addProduct(low0, low, b0);
    const b1 = v128.load64_splat(q, 8);
    top1 = addProduct(top1, top, b1);
    low1 = addProduct(low1, low, b1);
    const b2 = v128.load64_splat(q, 16);
    top2 = addProduct(top2, top, b2);
    low2 = addProduct(low2, low, b2);
    const b3 = v128.load64_splat(q, 24);
    top3 = addProduct(top3, top, b3);
    low3 = addProduct(low3, low, b3);
  }
  const tile = addressOf(values, a + 4 * depth);
  subtractAt(tile, top0);
  subtractAt(tile + 16, low0);
  subtractAt(tile + 32, top1);
  subtractAt(tile + 48, low1);
  subtractAt(tile + 64, top2);
  subtractAt(tile + 80, low2);
  subtractAt(tile + 96, top3);
  subtractAt(tile + 112, low3);
}

/** @inline */
export function divideTile(values: Floats, tile: i32, diagonal: i32, count: i32): void {
  divideRowPair(addressOf(values, tile), addressOf(values, diagonal), count);
  divideRowPair(addressOf(values, tile + 2), addressOf(values, diagonal), count);
}

/** @inline */
function divideRowPair(pair: usize, diagonal: usize, count: i32): void {
  const x0 = f64x2.mul(v128.load(pair), v128.load64_splat(diagonal));
  v128.store(pair, x0);
  if (count < 2) return;
  let x1 = lessProduct(v128.load(pair, 32), x0, v128.load64_splat(diagonal, 8));
  x1 = f64x2.mul(x1, v128.load64_splat(diagonal, 40));
  v128.store(pair, x1, 32);
  if (count < 3) return;
  let x2 = lessProduct(v128.load(pair, 64), x0, v128.load64_splat(diagonal, 16));
  x2 = lessProduct(x2, x1, v128.load64_splat(diagonal, 48));
  x2 = f64x2.mul(x2, v128.load64_splat(diagonal, 80));
  v128.store(pair, x2, 64);
  if (count < 4) return;
  let x3 = lessProduct(v128.load(pair, 96), x0, v128.load64_splat(diagonal, 24));
  x3 = lessProduct(x3, x1, v128.load64_splat(diagonal, 56));
  x3 = lessProduct(x3, x2, v128.load64_splat(diagonal, 88));
  x3 = f64x2.mul(x3, v128.load64_splat(diagonal, 120));
  v128.store(pair, x3, 96);
}

/** @inline Two rows of two columns. The unknowns of a node stay side by side, so most go as whole vectors. */
function subtractBlock(values: Floats, layout: Layout, i: i32, j: i32, left: v128, right: v128): void {
  const targets = layout.targets;
  const leftTable = layout.targetTables[j] + i;
  const rightTable = layout.targetTables[j + 1] + i;
  const leftColumn = layout.targetColumns[j];
  const rightColumn = layout.targetColumns[j + 1];
  const first = targets[leftTable];
  const second = targets[leftTable + 1];
  if (leftTable === rightTable && second === first + 1) {
    subtractAt(addressOf(values, first + leftColumn), left);
    subtractAt(addressOf(values, first + rightColumn), right);
  } else {
    subtractApart(values, first + leftColumn, second + leftColumn, left);
    subtractApart(values, targets[rightTable] + rightColumn, targets[rightTable + 1] + rightColumn, right);
  }
}

export function updateAncestors(
  values: Floats,
  layout: Layout,
  panel: i32,
  width: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const stride = (width as usize) << 5;
  for (let j = firstRow, right = addressOf(values, panel); j < endRow; j += 4, right += stride) {
    for (let i = j, left = right; i < endRow; i += 4, left += stride) {
      let top0 = f64x2.splat(0);
      let low0 = top0;
      let top1 = f64x2.splat(0);
      let low1 = top1;
      let top2 = f64x2.splat(0);
      let low2 = top2;
      let top3 = f64x2.splat(0);
      let low3 = top3;
      for (let p = left, q = right, end = left + ((width as usize) << 5); p < end; p += 32, q += 32) {
        const top = v128.load(p);
        const low = v128.load(p, 16);
        const b0 = v128.load64_splat(q);
        top0 = addProduct(top0, top, b0);
        low0 = addProduct(low0, low, b0);
        const b1 = v128.load64_splat(q, 8);
        top1 = addProduct(top1, top, b1);
        low1 = addProduct(low1, low, b1);
        const b2 = v128.load64_splat(q, 16);
        top2 = addProduct(top2, top, b2);
        low2 = addProduct(low2, low, b2);
        const b3 = v128.load64_splat(q, 24);
        top3 = addProduct(top3, top, b3);
        low3 = addProduct(low3, low, b3);
      }
      subtractBlock(values, layout, i, j, top0, top1);
      subtractBlock(values, layout, i + 2, j, low0, low1);
      subtractBlock(values, layout, i, j + 2, top2, top3);
      subtractBlock(values, layout, i + 2, j + 2, low2, low3);
    }
  }
}

/** @inline An odd depth takes one column more, whose entry of x is padding and zero. */
export function forwardPanel(
  values: Floats,
  panel: i32,
  depth: i32,
  x: Floats,
  first: i32,
  rows: Ints,
  row: i32,
): void {
  let top = f64x2.splat(0);
  let low = top;
  const end = addressOf(x, first + depth);
  for (let p = addressOf(values, panel), q = addressOf(x, first); q < end; p += 64, q += 16) {
    const even = v128.load64_splat(q);
    const odd = v128.load64_splat(q, 8);
    top = f64x2.add(top, addProduct(f64x2.mul(v128.load(p), even), v128.load(p, 32), odd));
    low = f64x2.add(low, addProduct(f64x2.mul(v128.load(p, 16), even), v128.load(p, 48), odd));
  }
  subtractApart(x, rows[row], rows[row + 1], top);
  subtractApart(x, rows[row + 2], rows[row + 3], low);
}

/** @inline An odd depth leaves rubbish in the padding of x, which the caller clears. */
export function backwardPanel(
  values: Floats,
  panel: i32,
  depth: i32,
  x: Floats,
  first: i32,
  rows: Ints,
  row: i32,
): void {
  const top = f64x2(x[rows[row]], x[rows[row + 1]]);
  const low = f64x2(x[rows[row + 2]], x[rows[row + 3]]);
  const end = addressOf(x, first + depth);
  for (let p = addressOf(values, panel), q = addressOf(x, first); q < end; p += 64, q += 16) {
    const even = addProduct(f64x2.mul(v128.load(p), top), v128.load(p, 16), low);
    const odd = addProduct(f64x2.mul(v128.load(p, 32), top), v128.load(p, 48), low);
    subtractAt(q, f64x2.add(v128.shuffle<f64>(even, odd, 0, 2), v128.shuffle<f64>(even, odd, 1, 3)));
  }
}
