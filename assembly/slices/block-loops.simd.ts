// Two samples at a time; arrays have room past their ends.
import { addressOf, Floats } from '../runtime/arrays.js';
import { LARGEST_SAFETY_FACTOR } from './layout.js';
import { RunRule } from './run-rule.js';
import { BlockTerms, LONGEST_STEP, STEP_TOLERANCE } from './terms.js';
import { pair } from './vectors.js';

/** @inline */
function addTo(array: Floats, index: i32, values: v128): void {
  v128.store(addressOf(array, index), f64x2.add(pair(array, index), values));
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

export function addMoment(terms: BlockTerms, sums: Floats, area: f64, width: f64, power: i32): void {
  const count = terms.count;
  const cohesion = terms.cohesion;
  const friction = terms.friction;
  const weight = terms.weight;
  const areas = f64x2.splat(area);
  const widths = f64x2.splat(width);
  for (let s = 0; s < count; s += 2) {
    const tangent = pair(friction, s);
    let moment = f64x2.add(f64x2.mul(pair(cohesion, s), widths), f64x2.mul(f64x2.mul(pair(weight, s), areas), tangent));
    if (power > 0) moment = f64x2.mul(moment, power === 1 ? tangent : f64x2.mul(tangent, tangent));
    addTo(sums, s, moment);
  }
}

export function guessFactors(terms: BlockTerms): void {
  const count = terms.count;
  const first = terms.first;
  const second = terms.second;
  const third = terms.third;
  const one = constant(1);
  for (let s = 0; s < count; s += 2) {
    const drive = pair(terms.drive, s);
    const inverse = f64x2.div(one, pair(first, s));
    const mean = f64x2.mul(pair(second, s), inverse);
    const variance = f64x2.sub(f64x2.mul(pair(third, s), inverse), f64x2.mul(mean, mean));
    const level = f64x2.sub(f64x2.div(pair(first, s), drive), mean);
    v128.store(addressOf(terms.factor, s), f64x2.add(level, f64x2.mul(f64x2.mul(variance, drive), inverse)));
  }
}

export function raisePoles(terms: BlockTerms, rule: RunRule): void {
  const count = terms.count;
  const poles = terms.pole;
  const lowest = f64x2.splat(rule.lowest);
  const highest = f64x2.splat(rule.highest);
  const lowestScale = f64x2.splat(rule.lowestScale);
  const highestScale = f64x2.splat(rule.highestScale);
  const largestTilt = f64x2.splat(rule.largestTilt);
  const infinity = f64x2.splat(Infinity);
  const zero = f64x2.splat(0);
  for (let s = 0; s < count; s += 2) {
    const tangent = pair(terms.friction, s);
    const factor = pair(terms.factor, s);
    const shift = f64x2.mul(tangent, lowest);
    const low = f64x2.mul(f64x2.add(factor, shift), lowestScale);
    const high = f64x2.mul(f64x2.add(factor, f64x2.mul(tangent, highest)), highestScale);
    const isNear = f64x2.le(f64x2.abs(f64x2.sub(high, low)), f64x2.mul(largestTilt, f64x2.add(high, low)));
    const suits = v128.and(isNear, f64x2.le(zero, f64x2.pmin(tangent, pair(terms.cohesion, s))));
    v128.store(
      addressOf(poles, s),
      f64x2.pmax(pair(poles, s), v128.bitselect(f64x2.sub(zero, shift), infinity, suits)),
    );
  }
}

export function addNode(terms: BlockTerms, area: f64, width: f64, slope: f64): void {
  const count = terms.count;
  const cohesion = terms.cohesion;
  const friction = terms.friction;
  const weight = terms.weight;
  const factor = terms.factor;
  const first = terms.first;
  const second = terms.second;
  const third = terms.third;
  const areas = f64x2.splat(area);
  const widths = f64x2.splat(width);
  const slopes = f64x2.splat(slope);
  const one = constant(1);
  for (let s = 0; s < count; s += 2) {
    const tangent = pair(friction, s);
    const inverse = f64x2.div(one, f64x2.add(pair(factor, s), f64x2.mul(slopes, tangent)));
    const load = f64x2.mul(pair(weight, s), areas);
    const share = f64x2.mul(f64x2.add(f64x2.mul(pair(cohesion, s), widths), f64x2.mul(load, tangent)), inverse);
    const rate = f64x2.mul(share, inverse);
    addTo(first, s, share);
    addTo(second, s, rate);
    addTo(third, s, f64x2.mul(rate, inverse));
  }
}

export function stepFactors(terms: BlockTerms, leastGravity: f64, factors: Floats): void {
  const count = terms.count;
  const longestStep = f64x2.splat(LONGEST_STEP);
  const tolerance = f64x2.splat(STEP_TOLERANCE);
  const largest = f64x2.splat(LARGEST_SAFETY_FACTOR);
  const least = f64x2.splat(leastGravity);
  const one = constant(1);
  const zero = f64x2.splat(0);
  for (let s = 0; s < count; s += 2) {
    const first = pair(terms.first, s);
    const second = pair(terms.second, s);
    const drive = pair(terms.drive, s);
    const guess = pair(terms.factor, s);
    const excess = f64x2.div(f64x2.sub(first, drive), f64x2.mul(drive, second));
    const newton = f64x2.mul(first, excess);
    const curvature = f64x2.sub(f64x2.mul(second, second), f64x2.mul(first, pair(terms.third, s)));
    const bend = f64x2.div(f64x2.mul(excess, curvature), second);
    const factor = f64x2.add(guess, f64x2.mul(newton, f64x2.sub(one, bend)));
    const room = f64x2.sub(f64x2.pmin(factor, guess), pair(terms.pole, s));
    const error = f64x2.mul(f64x2.mul(f64x2.abs(bend), newton), newton);
    const isShort = f64x2.lt(f64x2.abs(newton), f64x2.mul(longestStep, room));
    const isClose = v128.and(isShort, f64x2.lt(error, f64x2.mul(f64x2.mul(tolerance, room), room)));
    const isDriven = v128.and(f64x2.lt(zero, drive), f64x2.lt(least, pair(terms.gravity, s)));
    const holds = v128.and(v128.and(isClose, isDriven), f64x2.lt(factor, largest));
    v128.store(addressOf(terms.factor, s), factor);
    // A lane with every bit set is NaN.
    v128.store(addressOf(factors, s), v128.or(factor, v128.not(holds)));
  }
}
