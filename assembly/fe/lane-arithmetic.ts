import { Floats, Ints } from '../runtime/arrays.js';

export const LANES: i32 = 8;

/** target = (first − Σ a·b) × scale, over the pairs of slots in `pairs[start .. end)`. */
export function subtractProducts(
  slots: Floats,
  target: i32,
  first: i32,
  scale: i32,
  pairs: Ints,
  start: i32,
  end: i32,
): void {
  for (let lane = 0; lane < LANES; lane += 4) {
    let s0: f64 = slots[first + lane];
    let s1: f64 = slots[first + lane + 1];
    let s2: f64 = slots[first + lane + 2];
    let s3: f64 = slots[first + lane + 3];
    for (let at = start; at < end; at += 2) {
      const a = pairs[at] + lane;
      const b = pairs[at + 1] + lane;
      s0 -= slots[a] * slots[b];
      s1 -= slots[a + 1] * slots[b + 1];
      s2 -= slots[a + 2] * slots[b + 2];
      s3 -= slots[a + 3] * slots[b + 3];
    }
    slots[target + lane] = s0 * slots[scale + lane];
    slots[target + lane + 1] = s1 * slots[scale + lane + 1];
    slots[target + lane + 2] = s2 * slots[scale + lane + 2];
    slots[target + lane + 3] = s3 * slots[scale + lane + 3];
  }
}

export function inverseRoot(slots: Floats, target: i32): void {
  for (let i = target; i < target + LANES; i++) slots[i] = 1 / Math.sqrt(slots[i]);
}
