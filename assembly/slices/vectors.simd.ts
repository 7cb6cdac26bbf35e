// Two slices at a time. An odd count is padded with a slice of no influence; arrays have room past their ends.
import { addressOf, Floats } from '../runtime/arrays.js';
import { Terms } from './terms.js';

/** @inline */
export function pair(array: Floats, index: i32): v128 {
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
