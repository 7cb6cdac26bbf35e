// The dense inner loops of the factorisation and its solves, on panels of four rows (see layout.ts).
// Every argument that names a panel or a tile is the index of its first value.
import { Floats, Ints, newFloats } from '../runtime/arrays.js';
import { Layout } from './layout.js';

const product = newFloats(16);

/** product = A Bᵀ over the first `depth` columns of two panels, column by column. */
function multiplyPanels(values: Floats, a: i32, b: i32, depth: i32): void {
  let s00: f64 = 0,
    s10: f64 = 0,
    s20: f64 = 0,
    s30: f64 = 0;
  let s01: f64 = 0,
    s11: f64 = 0,
    s21: f64 = 0,
    s31: f64 = 0;
  let s02: f64 = 0,
    s12: f64 = 0,
    s22: f64 = 0,
    s32: f64 = 0;
  let s03: f64 = 0,
    s13: f64 = 0,
    s23: f64 = 0,
    s33: f64 = 0;
  for (let k = 0; k < 4 * depth; k += 4) {
    const a0 = values[a + k];
    const a1 = values[a + k + 1];
    const a2 = values[a + k + 2];
    const a3 = values[a + k + 3];
    const b0 = values[b + k];
    s00 += a0 * b0;
    s10 += a1 * b0;
    s20 += a2 * b0;
    s30 += a3 * b0;
    const b1 = values[b + k + 1];
    s01 += a0 * b1;
    s11 += a1 * b1;
    s21 += a2 * b1;
    s31 += a3 * b1;
    const b2 = values[b + k + 2];
    s02 += a0 * b2;
    s12 += a1 * b2;
    s22 += a2 * b2;
    s32 += a3 * b2;
    const b3 = values[b + k + 3];
    s03 += a0 * b3;
    s13 += a1 * b3;
    s23 += a2 * b3;
    s33 += a3 * b3;
  }
  keepColumn(0, s00, s10, s20, s30);
  keepColumn(4, s01, s11, s21, s31);
  keepColumn(8, s02, s12, s22, s32);
  keepColumn(12, s03, s13, s23, s33);
}

function keepColumn(start: i32, first: f64, second: f64, third: f64, fourth: f64): void {
  product[start] = first;
  product[start + 1] = second;
  product[start + 2] = third;
  product[start + 3] = fourth;
}

/** Subtracts A Bᵀ, over the first `depth` columns, from the next four columns of A. */
export function updateTile(values: Floats, a: i32, b: i32, depth: i32): void {
  if (depth === 0) return;
  multiplyPanels(values, a, b, depth);
  for (let k = 0; k < 16; k++) values[a + 4 * depth + k] -= product[k];
}

/** Divides the first `count` columns of a tile by the transpose of a factorised diagonal tile. */
export function divideTile(values: Floats, tile: i32, diagonal: i32, count: i32): void {
  for (let i = tile; i < tile + 4; i++) {
    const x0 = values[i] * values[diagonal];
    values[i] = x0;
    if (count < 2) continue;
    const x1 = (values[i + 4] - x0 * values[diagonal + 1]) * values[diagonal + 5];
    values[i + 4] = x1;
    if (count < 3) continue;
    const x2 = (values[i + 8] - x0 * values[diagonal + 2] - x1 * values[diagonal + 6]) * values[diagonal + 10];
    values[i + 8] = x2;
    if (count < 4) continue;
    const rest = values[i + 12] - x0 * values[diagonal + 3] - x1 * values[diagonal + 7] - x2 * values[diagonal + 11];
    values[i + 12] = rest * values[diagonal + 15];
  }
}

/** Subtracts from later supernodes the products of the rows from `firstRow` to before `endRow`, which start at `panel`. */
export function updateAncestors(
  values: Floats,
  layout: Layout,
  panel: i32,
  width: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const targets = layout.targets;
  for (let j = firstRow, b = panel; j < endRow; j += 4, b += 4 * width) {
    for (let i = j, a = b; i < endRow; i += 4, a += 4 * width) {
      multiplyPanels(values, a, b, width);
      for (let c = 0; c < 4; c++) {
        const table = layout.targetTables[j + c] + i;
        const column = layout.targetColumns[j + c];
        values[targets[table] + column] -= product[4 * c];
        values[targets[table + 1] + column] -= product[4 * c + 1];
        values[targets[table + 2] + column] -= product[4 * c + 2];
        values[targets[table + 3] + column] -= product[4 * c + 3];
      }
    }
  }
}

/** Subtracts from x, in the four slots from `rows[row]` on, a panel times the `depth` entries from `x[first]` on. */
export function forwardPanel(
  values: Floats,
  panel: i32,
  depth: i32,
  x: Floats,
  first: i32,
  rows: Ints,
  row: i32,
): void {
  let s0: f64 = 0;
  let s1: f64 = 0;
  let s2: f64 = 0;
  let s3: f64 = 0;
  for (let k = 0, at = panel; k < depth; k++, at += 4) {
    const known = x[first + k];
    s0 += values[at] * known;
    s1 += values[at + 1] * known;
    s2 += values[at + 2] * known;
    s3 += values[at + 3] * known;
  }
  x[rows[row]] -= s0;
  x[rows[row + 1]] -= s1;
  x[rows[row + 2]] -= s2;
  x[rows[row + 3]] -= s3;
}

/** The transpose of `forwardPanel`. */
export function backwardPanel(
  values: Floats,
  panel: i32,
  depth: i32,
  x: Floats,
  first: i32,
  rows: Ints,
  row: i32,
): void {
  const x0 = x[rows[row]];
  const x1 = x[rows[row + 1]];
  const x2 = x[rows[row + 2]];
  const x3 = x[rows[row + 3]];
  for (let k = 0, at = panel; k < depth; k++, at += 4) {
    x[first + k] -= values[at] * x0 + values[at + 2] * x2 + (values[at + 1] * x1 + values[at + 3] * x3);
  }
}
