import { addressOf, Floats } from '../runtime/arrays.js';
import { TILE } from './layout.js';

export function addCombination(out: Floats, at: i32, weights: Floats, from: i32, tiles: Floats, count: i32): void {
  const target = addressOf(out, at);
  let a = v128.load(target);
  let b = v128.load(target, 16);
  let c = v128.load(target, 32);
  let d = v128.load(target, 48);
  const end = addressOf(weights, from + count);
  for (let p = addressOf(weights, from), q = addressOf(tiles, 0); p < end; p += 8, q += 64) {
    const weight = v128.load64_splat(p);
    a = f64x2.add(a, f64x2.mul(weight, v128.load(q)));
    b = f64x2.add(b, f64x2.mul(weight, v128.load(q, 16)));
    c = f64x2.add(c, f64x2.mul(weight, v128.load(q, 32)));
    d = f64x2.add(d, f64x2.mul(weight, v128.load(q, 48)));
  }
  v128.store(target, a);
  v128.store(target, b, 16);
  v128.store(target, c, 32);
  v128.store(target, d, 48);
}

/** In memory, since V8 would rebuild a constant vector at every use. */
const CONSTANTS = memory.data<f64>([0, 1, 0.125, 0.25]);

/** @inline */
function fourthPower(x: v128): v128 {
  const square = f64x2.mul(x, x);
  return f64x2.mul(square, square);
}

/** The two laws of correlation.ts, operation for operation. */
export function toCovariances(tiles: Floats, count: i32, smooth: f64, rough: f64): void {
  const zero = v128.load64_splat(CONSTANTS);
  const one = v128.load64_splat(CONSTANTS, 8);
  const eighth = v128.load64_splat(CONSTANTS, 16);
  const quarter = v128.load64_splat(CONSTANTS, 24);
  const smooths = f64x2.splat(smooth);
  const roughs = f64x2.splat(rough);
  for (let p = addressOf(tiles, 0), end = addressOf(tiles, count * TILE); p < end; p += 16) {
    const square = f64x2.pmax(zero, v128.load(p));
    const distance = f64x2.sqrt(square);
    const smoothPart = fourthPower(f64x2.div(one, f64x2.add(one, f64x2.mul(square, eighth))));
    const decay = f64x2.div(one, f64x2.add(one, f64x2.mul(distance, quarter)));
    const roughPart = f64x2.mul(fourthPower(decay), f64x2.add(one, f64x2.mul(distance, decay)));
    v128.store(p, f64x2.add(f64x2.mul(smooths, smoothPart), f64x2.mul(roughs, roughPart)));
  }
}

export function dot(x: Floats, xAt: i32, y: Floats, yAt: i32, count: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  const whole = count & ~3;
  for (let p = addressOf(x, xAt), q = addressOf(y, yAt), end = addressOf(x, xAt + whole); p < end; p += 32, q += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(p), v128.load(q)));
    second = f64x2.add(second, f64x2.mul(v128.load(p, 16), v128.load(q, 16)));
  }
  const pair = f64x2.add(first, second);
  let sum = f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
  for (let i = whole; i < count; i++) sum += x[xAt + i] * y[yAt + i];
  return sum;
}
