import { addressOf, Floats, Ints } from '../runtime/arrays.js';

export const LANES: i32 = 8;

/** @inline */
export function subtractProducts(
  slots: Floats,
  target: i32,
  first: i32,
  scale: i32,
  pairs: Ints,
  start: i32,
  end: i32,
): void {
  const from = addressOf(slots, first);
  let s0 = v128.load(from);
  let s1 = v128.load(from, 16);
  let s2 = v128.load(from, 32);
  let s3 = v128.load(from, 48);
  for (let at = start; at < end; at += 2) {
    const a = addressOf(slots, pairs[at]);
    const b = addressOf(slots, pairs[at + 1]);
    s0 = f64x2.sub(s0, f64x2.mul(v128.load(a), v128.load(b)));
    s1 = f64x2.sub(s1, f64x2.mul(v128.load(a, 16), v128.load(b, 16)));
    s2 = f64x2.sub(s2, f64x2.mul(v128.load(a, 32), v128.load(b, 32)));
    s3 = f64x2.sub(s3, f64x2.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  const by = addressOf(slots, scale);
  const to = addressOf(slots, target);
  v128.store(to, f64x2.mul(s0, v128.load(by)));
  v128.store(to, f64x2.mul(s1, v128.load(by, 16)), 16);
  v128.store(to, f64x2.mul(s2, v128.load(by, 32)), 32);
  v128.store(to, f64x2.mul(s3, v128.load(by, 48)), 48);
}

/** @inline */
export function inverseRoot(slots: Floats, target: i32): void {
  const ones = f64x2.splat(1);
  for (let p = addressOf(slots, target), end = p + 64; p < end; p += 16) {
    v128.store(p, f64x2.div(ones, f64x2.sqrt(v128.load(p))));
  }
}
