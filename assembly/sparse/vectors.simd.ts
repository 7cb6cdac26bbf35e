import { addressOf, Floats } from '../runtime/arrays.js';

export function dot(x: Floats, y: Floats, length: i32): f64 {
  let sums = f64x2.splat(0);
  for (let p = addressOf(x, 0), q = addressOf(y, 0), end = addressOf(x, length); p < end; p += 32, q += 32) {
    const products = f64x2.add(f64x2.mul(v128.load(p), v128.load(q)), f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
    sums = f64x2.add(sums, products);
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

export function addScaled(y: Floats, scale: f64, x: Floats, length: i32): void {
  const scales = f64x2.splat(scale);
  for (let p = addressOf(x, 0), q = addressOf(y, 0), end = addressOf(x, length); p < end; p += 32, q += 32) {
    v128.store(q, f64x2.add(v128.load(q), f64x2.mul(scales, v128.load(p))));
    v128.store(q, f64x2.add(v128.load(q, 16), f64x2.mul(scales, v128.load(p, 16))), 16);
  }
}
