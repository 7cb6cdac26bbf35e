// The inner loops of kriging. A tile holds one quantity for eight points, so a vector's lanes never mix and both
// engines add in the same order.
import { Floats } from '../runtime/arrays.js';
import { roughCorrelation, smoothCorrelation } from './correlation.js';
import { TILE } from './layout.js';

/** out[at + lane] += Σⱼ weights[from + j]·tiles[j·TILE + lane] */
export function addCombination(out: Floats, at: i32, weights: Floats, from: i32, tiles: Floats, count: i32): void {
  for (let lane = 0; lane < TILE; lane += 4) {
    let a = out[at + lane];
    let b = out[at + lane + 1];
    let c = out[at + lane + 2];
    let d = out[at + lane + 3];
    for (let j = 0, k = lane; j < count; j++, k += TILE) {
      const weight = weights[from + j];
      a += weight * tiles[k];
      b += weight * tiles[k + 1];
      c += weight * tiles[k + 2];
      d += weight * tiles[k + 3];
    }
    out[at + lane] = a;
    out[at + lane + 1] = b;
    out[at + lane + 2] = c;
    out[at + lane + 3] = d;
  }
}

/** Turns `count` tiles of squared distances into covariances. */
export function toCovariances(tiles: Floats, count: i32, smooth: f64, rough: f64): void {
  for (let i = 0; i < count * TILE; i++) {
    const square = Math.max(0, tiles[i]);
    tiles[i] = smooth * smoothCorrelation(square) + rough * roughCorrelation(square);
  }
}

export function dot(x: Floats, xAt: i32, y: Floats, yAt: i32, count: i32): f64 {
  let a: f64 = 0;
  let b: f64 = 0;
  let c: f64 = 0;
  let d: f64 = 0;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    a += x[xAt + i] * y[yAt + i];
    b += x[xAt + i + 1] * y[yAt + i + 1];
    c += x[xAt + i + 2] * y[yAt + i + 2];
    d += x[xAt + i + 3] * y[yAt + i + 3];
  }
  let sum = a + c + (b + d);
  for (; i < count; i++) sum += x[xAt + i] * y[yAt + i];
  return sum;
}
