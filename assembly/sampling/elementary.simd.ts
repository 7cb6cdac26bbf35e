// Vector exp, log, sin and cos, good to a unit or two in the last place. Each is split into short passes, so that
// the processor overlaps many vectors and the constants stay in registers. A block that holds a value outside the
// usual range returns false, and is done again by the scalar functions.
import { BLOCK } from './layout.js';
import { TAIL_SERIES, TAIL_TERMS } from './normal.js';

const first = memory.data(8 * BLOCK, 64);
const second = memory.data(8 * BLOCK, 64);

/** @inline Constants come from memory, since V8 would rebuild a constant vector at every use. */
function constant(table: usize, index: i32): v128 {
  return v128.load64_splat(table + 8 * index);
}

/** @inline */
function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** @inline */
function bytesOf(count: i32): usize {
  return (count as usize) << 3;
}

/** Adding 1.5·2⁵² rounds to a whole number, and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

const STEPS = 256;
const PER_STEP: f64 = STEPS / Math.LN2;
const EXP = memory.data<f64>([PER_STEP, ROUNDER, LN2_HIGH / STEPS, LN2_LOW / STEPS, 700 * 700, 0.5, 1.0 / 6, 1.0 / 24]);
/** 2^(j/256), less j in the bits that the whole number will be shifted onto. */
const POWERS = memory.data(8 * STEPS, 64);
for (let j = 0; j < STEPS; j++)
  store<u64>(POWERS + 8 * j, reinterpret<u64>(2.0 ** ((j as f64) / STEPS)) - ((j as u64) << 44));

/** @inline */
function finishPair(out: usize, steps: usize, c2: v128, c3: v128, c4: v128): void {
  const low = v128.load64_zero((load<u8>(steps) as usize) << 3, POWERS);
  const pair = v128.load64_lane((load<u8>(steps, 8) as usize) << 3, low, 1, POWERS);
  const power = i64x2.add(pair, i64x2.shl(v128.load(steps), 44));
  const r = v128.load(out);
  const square = f64x2.mul(r, r);
  const growth = mulAdd(square, mulAdd(square, c4, mulAdd(r, c3, c2)), r);
  v128.store(out, mulAdd(power, growth, power));
}

/** Turns each r in `out`, with its k in the low bits of `first`, into 2^(k/256)·eʳ. */
function finishExp(out: usize, end: usize): void {
  const c2 = constant(EXP, 5);
  const c3 = constant(EXP, 6);
  const c4 = constant(EXP, 7);
  for (let i: usize = 0; i < end; i += 64) {
    finishPair(out + i, first + i, c2, c3, c4);
    finishPair(out + i + 16, first + i + 16, c2, c3, c4);
    finishPair(out + i + 32, first + i + 32, c2, c3, c4);
    finishPair(out + i + 48, first + i + 48, c2, c3, c4);
  }
}

/** eˣ = 2^(k/256)·eʳ with |r| ≤ ln 2/512, where a quartic is enough (Tang 1989). */
export function expBlock(out: usize, from: usize, count: i32): bool {
  const end = bytesOf(count);
  const perStep = constant(EXP, 0);
  const rounder = constant(EXP, 1);
  const stepHigh = constant(EXP, 2);
  const stepLow = constant(EXP, 3);
  const largestSquare = constant(EXP, 4);
  let outside = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(from + i);
    const shifted = mulAdd(x, perStep, rounder);
    const k = f64x2.sub(shifted, rounder);
    outside = v128.or(outside, f64x2.lt(largestSquare, f64x2.mul(x, x)));
    v128.store(first + i, shifted);
    v128.store(out + i, f64x2.sub(f64x2.sub(x, f64x2.mul(k, stepHigh)), f64x2.mul(k, stepLow)));
  }
  finishExp(out, end);
  return !v128.any_true(outside);
}

/** The factor and the offset of the call, in steps, and a step. */
const AFFINE = memory.data<f64>([0, 0, Math.LN2 / STEPS]);

/** @inline Returns the square of the exponent, in steps. */
function reduceAffine(out: usize, from: usize, i: usize, factor: v128, offset: v128, rounder: v128, step: v128): v128 {
  const steps = mulAdd(v128.load(from + i), factor, offset);
  const shifted = f64x2.add(steps, rounder);
  v128.store(first + i, shifted);
  v128.store(out + i, f64x2.mul(f64x2.sub(steps, f64x2.sub(shifted, rounder)), step));
  return f64x2.mul(steps, steps);
}

/** exp(factor·x + offset). The exponent is rounded in any case, so its reduction need not be exact. */
export function expAffineBlock(out: usize, from: usize, factor: f64, offset: f64, count: i32): bool {
  const end = bytesOf(count);
  store<f64>(AFFINE, factor * PER_STEP);
  store<f64>(AFFINE + 8, offset * PER_STEP);
  const b = constant(AFFINE, 0);
  const c = constant(AFFINE, 1);
  const step = constant(AFFINE, 2);
  const rounder = constant(EXP, 1);
  let largest = step;
  for (let i: usize = 0; i < end; i += 32) {
    largest = f64x2.pmax(largest, reduceAffine(out, from, i, b, c, rounder, step));
    largest = f64x2.pmax(largest, reduceAffine(out, from, i + 16, b, c, rounder, step));
  }
  finishExp(out, end);
  return i64x2.all_true(f64x2.le(f64x2.mul(largest, f64x2.mul(step, step)), constant(EXP, 4)));
}

const LOG = memory.data<f64>([
  Math.SQRT1_2,
  1,
  2.2250738585072014e-308,
  Infinity,
  ROUNDER,
  Math.LN2,
  0.666666666666667,
  0.3999999999989924,
  0.2857142862609589,
  0.2222221111514416,
  0.18182890556695602,
  0.1533167403016786,
  0.1461703754879165,
]);
const LOG_BITS = memory.data<u64>([0x3ff0000000000000 - 0x3fe6a09e667f3bcd, 0x000fffffffffffff]);

/** ln x = k ln 2 + 2 atanh(s), with x = 2ᵏ·m, √½ ≤ m < √2 and s = (m − 1)/(m + 1). */
export function logBlock(out: usize, from: usize, count: i32): bool {
  const end = bytesOf(count);
  const rootHalf = constant(LOG, 0);
  const one = constant(LOG, 1);
  const rounder = constant(LOG, 4);
  const biasedRounder = f64x2.add(rounder, f64x2.splat(1023));
  const ln2 = constant(LOG, 5);
  const toOne = constant(LOG_BITS, 0);
  const mantissa = constant(LOG_BITS, 1);
  // The sum is NaN or infinite if any value is.
  let least = one;
  let total = one;
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(from + i);
    least = f64x2.pmin(least, x);
    total = f64x2.add(total, x);
    const moved = i64x2.add(x, toOne);
    const m = i64x2.add(v128.and(moved, mantissa), rootHalf);
    const k = f64x2.sub(v128.or(i64x2.shr_u(moved, 52), rounder), biasedRounder);
    v128.store(first + i, f64x2.div(f64x2.sub(m, one), f64x2.add(m, one)));
    v128.store(out + i, f64x2.mul(k, ln2));
  }
  const c0 = constant(LOG, 6);
  const c1 = constant(LOG, 7);
  const c2 = constant(LOG, 8);
  const c3 = constant(LOG, 9);
  const c4 = constant(LOG, 10);
  const c5 = constant(LOG, 11);
  const c6 = constant(LOG, 12);
  for (let i: usize = 0; i < end; i += 16) {
    const s = v128.load(first + i);
    const z = f64x2.mul(s, s);
    const w = f64x2.mul(z, z);
    const even = mulAdd(mulAdd(mulAdd(w, c6, c4), w, c2), w, c0);
    const odd = mulAdd(mulAdd(w, c5, c3), w, c1);
    const atanh = mulAdd(f64x2.mul(s, z), mulAdd(z, odd, even), f64x2.add(s, s));
    v128.store(out + i, f64x2.add(v128.load(out + i), atanh));
  }
  return i64x2.all_true(v128.and(f64x2.le(constant(LOG, 2), least), f64x2.lt(total, constant(LOG, 3))));
}

/** xᵖ as exp(p ln x), which loses |p ln x| units in the last place. */
export function powerBlock(out: usize, from: usize, exponent: f64, count: i32): bool {
  return logBlock(second, from, count) && expAffineBlock(out, second, exponent, 0, count);
}

export function normalCdfBlock(out: usize, from: usize, count: i32): bool {
  const end = bytesOf(count);
  const half = f64x2.splat(0.5);
  const four = f64x2.splat(4);
  for (let i: usize = 0; i < end; i += 16) {
    const u = v128.load(from + i);
    v128.store(second + i, f64x2.mul(f64x2.mul(u, u), f64x2.neg(half)));
  }
  if (!expBlock(out, second, count)) return false;
  for (let i: usize = 0; i < end; i += 16) {
    const size = f64x2.abs(v128.load(from + i));
    const r = f64x2.div(f64x2.add(half, half), f64x2.add(size, four));
    v128.store(first + i, f64x2.mul(f64x2.sub(size, four), r));
    v128.store(out + i, f64x2.mul(v128.load(out + i), r));
  }
  memory.fill(second, 0, end + (end & 8));
  // Horner's rule, four terms a pass.
  for (let k = TAIL_TERMS + 1; k > 0; k -= 4) {
    const c3 = f64x2.splat(k < TAIL_TERMS ? TAIL_SERIES[k] : 0);
    const c2 = f64x2.splat(k < TAIL_TERMS ? TAIL_SERIES[k - 1] : 0);
    const c1 = f64x2.splat(TAIL_SERIES[k - 2]);
    const c0 = f64x2.splat(TAIL_SERIES[k - 3]);
    for (let i: usize = 0; i < end; i += 16) {
      const t = v128.load(first + i);
      v128.store(second + i, mulAdd(mulAdd(mulAdd(mulAdd(v128.load(second + i), t, c3), t, c2), t, c1), t, c0));
    }
  }
  const zero = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) {
    const tail = f64x2.mul(v128.load(out + i), v128.load(second + i));
    v128.store(
      out + i,
      v128.bitselect(tail, f64x2.sub(f64x2.add(half, half), tail), f64x2.lt(v128.load(from + i), zero)),
    );
  }
  return true;
}

const SIN = memory.data<f64>([
  1 / Math.PI,
  ROUNDER,
  3.1415926218032837,
  3.1786509424591713e-8,
  1.2246467991473532e-16,
  1e12,
  -0.16666666666666666,
  0.008333333333333316,
  -0.00019841269841254885,
  2.7557319219139183e-6,
  -2.505210761393476e-8,
  1.6058977114074673e-10,
  -7.643963965925357e-13,
  2.731365867494017e-15,
]);

/** ±sin r with x = (k − phase)π + r and |r| ≤ π/2. π comes in three parts, so that the products are exact. */
function waveBlock(out: usize, from: usize, phase: f64, count: i32): bool {
  const end = bytesOf(count);
  const shift = f64x2.splat(phase);
  const perTurn = constant(SIN, 0);
  const rounder = constant(SIN, 1);
  const piHigh = constant(SIN, 2);
  const piMiddle = constant(SIN, 3);
  const piLow = constant(SIN, 4);
  const largestSquare = constant(SIN, 5);
  let outside = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(from + i);
    outside = v128.or(outside, f64x2.lt(largestSquare, f64x2.mul(x, x)));
    const shifted = f64x2.add(mulAdd(x, perTurn, shift), rounder);
    const k = f64x2.sub(f64x2.sub(shifted, rounder), shift);
    const r = f64x2.sub(f64x2.sub(f64x2.sub(x, f64x2.mul(k, piHigh)), f64x2.mul(k, piMiddle)), f64x2.mul(k, piLow));
    v128.store(out + i, v128.xor(r, i64x2.shl(shifted, 63)));
  }
  const c0 = constant(SIN, 6);
  const c1 = constant(SIN, 7);
  const c2 = constant(SIN, 8);
  const c3 = constant(SIN, 9);
  const c4 = constant(SIN, 10);
  const c5 = constant(SIN, 11);
  const c6 = constant(SIN, 12);
  const c7 = constant(SIN, 13);
  const one = constant(LOG, 1);
  for (let i: usize = 0; i < end; i += 16) {
    const r = v128.load(out + i);
    const z = f64x2.mul(r, r);
    const w = f64x2.mul(z, z);
    const even = mulAdd(mulAdd(mulAdd(w, c6, c4), w, c2), w, c0);
    const odd = mulAdd(mulAdd(mulAdd(w, c7, c5), w, c3), w, c1);
    // Rounding must not carry it past ±1, where asin and sqrt(1 − sin²) would be NaN.
    v128.store(out + i, f64x2.pmax(f64x2.pmin(mulAdd(f64x2.mul(r, z), mulAdd(z, odd, even), r), one), f64x2.neg(one)));
  }
  return !v128.any_true(outside);
}

export function sinBlock(out: usize, from: usize, count: i32): bool {
  return waveBlock(out, from, 0, count);
}

export function cosBlock(out: usize, from: usize, count: i32): bool {
  return waveBlock(out, from, 0.5, count);
}
