// Two slices at a time. An odd count is padded with a slice of no influence; arrays have room past their ends.
import { addressOf, Floats } from '../runtime/arrays.js';
import { BlockTerms, Terms } from './terms.js';

/** @inline */
function pair(array: Floats, index: i32): v128 {
  return v128.load(addressOf(array, index));
}

/** @inline */
function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function setScaled(target: Floats, source: Floats, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i < count; i += 2) v128.store(addressOf(target, i), f64x2.mul(factors, pair(source, i)));
}

export function addScaled(target: Floats, source: Floats, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i < count; i += 2) {
    v128.store(addressOf(target, i), f64x2.add(pair(target, i), f64x2.mul(factors, pair(source, i))));
  }
}

export function fillRange(target: Floats, start: i32, end: i32, value: f64): void {
  const values = f64x2.splat(value);
  for (let i = start; i < end; i += 2) v128.store(addressOf(target, i), values);
}

export function setTerms(
  terms: Terms,
  width: Floats,
  slope: Floats,
  influence: Floats,
  effective: Floats,
  cohesion: Floats,
  friction: Floats,
  direction: f64,
): void {
  const count = terms.count;
  const numerators = terms.numerators;
  const shifts = terms.shifts;
  width[count] = 0;
  slope[count] = 0;
  influence[count] = 0;
  effective[count] = 0;
  cohesion[count] = 0;
  friction[count] = 0;
  const directions = f64x2.splat(direction);
  const zero = f64x2.splat(0);
  let first = zero;
  let second = zero;
  let lowest = zero;
  for (let i = 0; i < count; i += 2) {
    const tangent = pair(friction, i);
    const strength = f64x2.add(f64x2.mul(pair(cohesion, i), pair(width, i)), f64x2.mul(pair(effective, i), tangent));
    const p = f64x2.mul(f64x2.pmax(zero, strength), pair(influence, i));
    const q = v128.and(f64x2.mul(f64x2.mul(directions, pair(slope, i)), tangent), f64x2.lt(zero, p));
    v128.store(addressOf(numerators, i), p);
    v128.store(addressOf(shifts, i), q);
    first = f64x2.add(first, p);
    second = f64x2.add(second, f64x2.mul(p, q));
    lowest = f64x2.pmin(lowest, q);
  }
  terms.first = total(first);
  terms.second = total(second);
  terms.pole = -Math.min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1));
}

export function sumTerms(terms: Terms, safetyFactor: f64): void {
  const count = terms.count;
  const numerators = terms.numerators;
  const shifts = terms.shifts;
  const factors = f64x2.splat(safetyFactor);
  const one = f64x2.splat(1);
  let first = f64x2.splat(0);
  let second = first;
  for (let i = 0; i < count; i += 2) {
    const inverse = f64x2.div(one, f64x2.add(factors, pair(shifts, i)));
    const share = f64x2.mul(pair(numerators, i), inverse);
    first = f64x2.add(first, share);
    second = f64x2.add(second, f64x2.mul(share, inverse));
  }
  terms.first = total(first);
  terms.second = total(second);
}

const DEGREE = memory.data<f64>([Math.PI / 360, 1, 34459425, 4729725, 135135, 990, 16216200, 945945, 13860, 45]);

/** @inline From memory, since V8 would rebuild a constant vector at every use. */
function constant(index: i32): v128 {
  return v128.load64_splat(DEGREE + 8 * index);
}

/** @inline c0 − z (c1 − z (c2 − z (c3 − z c4))) */
function alternating(z: v128, c0: v128, c1: v128, c2: v128, c3: v128, c4: v128): v128 {
  const inner = f64x2.sub(c2, f64x2.mul(z, f64x2.sub(c3, f64x2.mul(z, c4))));
  return f64x2.sub(c0, f64x2.mul(z, f64x2.sub(c1, f64x2.mul(z, inner))));
}

/** Lambert's continued fraction gives the tangent of half the angle to rounding, for angles within ±90°. */
export function setTangents(angles: Floats, count: i32): void {
  for (let i = 0; i < count; i += 2) {
    const half = f64x2.mul(pair(angles, i), constant(0));
    const z = f64x2.mul(half, half);
    const rise = f64x2.mul(half, alternating(z, constant(2), constant(3), constant(4), constant(5), constant(1)));
    const run = alternating(z, constant(2), constant(6), constant(7), constant(8), constant(9));
    const divisor = f64x2.mul(f64x2.sub(run, rise), f64x2.add(run, rise));
    v128.store(addressOf(angles, i), f64x2.div(f64x2.mul(f64x2.add(rise, rise), run), divisor));
  }
}

export function addSliceTerms(
  terms: BlockTerms,
  cohesion: Floats,
  friction: Floats,
  weights: Floats,
  area: f64,
  width: f64,
  slope: f64,
): void {
  const count = terms.count;
  const factor = terms.factor;
  const first = terms.first;
  const second = terms.second;
  const third = terms.third;
  const areas = f64x2.splat(area);
  const widths = f64x2.splat(width);
  const slopes = f64x2.splat(slope);
  const zero = f64x2.splat(0);
  const one = constant(1);
  for (let s = 0; s < count; s += 2) {
    const tangent = pair(friction, s);
    const effective = f64x2.pmax(zero, f64x2.mul(pair(weights, s), areas));
    const strength = f64x2.add(f64x2.mul(pair(cohesion, s), widths), f64x2.mul(effective, tangent));
    const inverse = f64x2.div(one, f64x2.add(pair(factor, s), f64x2.mul(slopes, tangent)));
    const share = f64x2.mul(f64x2.pmax(zero, strength), inverse);
    const rate = f64x2.mul(share, inverse);
    v128.store(addressOf(first, s), f64x2.add(pair(first, s), share));
    v128.store(addressOf(second, s), f64x2.add(pair(second, s), rate));
    v128.store(addressOf(third, s), f64x2.add(pair(third, s), f64x2.mul(rate, inverse)));
  }
}
