import { addressOf, Floats } from '../runtime/arrays.js';
import {
  cosBlock,
  expAffineBlock,
  expBlock,
  logBlock,
  normalCdfBlock,
  powerBlock,
  sinBlock,
} from './elementary.simd.js';
import { TURN } from './layout.js';
import { Op } from './operation.js';

const BYTES_A_TURN: usize = 8 * TURN;
const ONE = memory.data<f64>([1]);

/** @inline 1 or 0, and NaN (all bits set) where either side is NaN. */
function truth(holds: v128, a: v128, b: v128, one: v128): v128 {
  return v128.or(v128.and(holds, one), v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
}

/** @inline `op` is a constant at each call, so only its line remains. */
function combine(op: i32, a: v128, b: v128, c: v128, one: v128): v128 {
  if (op === Op.Add) return f64x2.add(a, b);
  if (op === Op.Subtract) return f64x2.sub(a, b);
  if (op === Op.Multiply) return f64x2.mul(a, b);
  if (op === Op.Divide) return f64x2.div(a, b);
  if (op === Op.MultiplyAdd) return f64x2.add(f64x2.mul(a, b), c);
  // `pmin` is one instruction where `min` is eight, but it keeps only its first operand's NaN.
  if (op === Op.Min) return v128.or(f64x2.pmin(a, b), f64x2.ne(b, b));
  if (op === Op.Max) return v128.or(f64x2.pmax(a, b), f64x2.ne(b, b));
  if (op === Op.Less) return truth(f64x2.lt(a, b), a, b, one);
  if (op === Op.LessOrEqual) return truth(f64x2.le(a, b), a, b, one);
  if (op === Op.Equal) return truth(f64x2.eq(a, b), a, b, one);
  if (op === Op.Select) return v128.or(v128.bitselect(c, b, f64x2.eq(a, f64x2.splat(0))), f64x2.ne(a, a));
  if (op === Op.IsNaN) return v128.and(f64x2.ne(a, a), one);
  if (op === Op.Abs) return f64x2.abs(a);
  if (op === Op.Sqrt) return f64x2.sqrt(a);
  return f64x2.floor(a);
}

/** @inline The pointer of a constant does not advance. */
function sweep(op: i32, operands: i32, m: Floats, registers: i32, to: i32, a: i32, b: i32, c: i32, n: i32): void {
  const stepA: usize = a < registers ? 0 : BYTES_A_TURN;
  const stepB: usize = b < registers ? 0 : BYTES_A_TURN;
  const stepC: usize = c < registers ? 0 : BYTES_A_TURN;
  const one = v128.load64_splat(ONE);
  let pa = addressOf(m, a);
  let pb = addressOf(m, b);
  let pc = addressOf(m, c);
  const hasB = operands > 1;
  const hasC = operands > 2;
  for (let out = addressOf(m, to), end = addressOf(m, to + n); out < end; out += BYTES_A_TURN) {
    v128.store(
      out,
      combine(op, v128.load(pa, 0), hasB ? v128.load(pb, 0) : one, hasC ? v128.load(pc, 0) : one, one),
      0,
    );
    v128.store(
      out,
      combine(op, v128.load(pa, 16), hasB ? v128.load(pb, 16) : one, hasC ? v128.load(pc, 16) : one, one),
      16,
    );
    v128.store(
      out,
      combine(op, v128.load(pa, 32), hasB ? v128.load(pb, 32) : one, hasC ? v128.load(pc, 32) : one, one),
      32,
    );
    v128.store(
      out,
      combine(op, v128.load(pa, 48), hasB ? v128.load(pb, 48) : one, hasC ? v128.load(pc, 48) : one, one),
      48,
    );
    pa += stepA;
    pb += stepB;
    pc += stepC;
  }
}

/** @inline x·constant + constant, the commonest instruction, with both constants kept in registers. */
function affine(m: Floats, to: i32, x: i32, factor: i32, offset: i32, n: i32): void {
  const b = v128.load(addressOf(m, factor));
  const c = v128.load(addressOf(m, offset));
  let from = addressOf(m, x);
  for (let out = addressOf(m, to), end = addressOf(m, to + n); out < end; out += BYTES_A_TURN, from += BYTES_A_TURN) {
    v128.store(out, f64x2.add(f64x2.mul(v128.load(from, 0), b), c), 0);
    v128.store(out, f64x2.add(f64x2.mul(v128.load(from, 16), b), c), 16);
    v128.store(out, f64x2.add(f64x2.mul(v128.load(from, 32), b), c), 32);
    v128.store(out, f64x2.add(f64x2.mul(v128.load(from, 48), b), c), 48);
  }
}

export function runOperation(m: Floats, registers: i32, op: i32, to: i32, a: i32, b: i32, c: i32, n: i32): bool {
  if (op === Op.MultiplyAdd && b < registers && c < registers) affine(m, to, a, b, c, n);
  else if (op === Op.MultiplyAdd) sweep(Op.MultiplyAdd, 3, m, registers, to, a, b, c, n);
  else if (op === Op.Add) sweep(Op.Add, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Subtract) sweep(Op.Subtract, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Multiply) sweep(Op.Multiply, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Divide) sweep(Op.Divide, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Min) sweep(Op.Min, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Max) sweep(Op.Max, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Less) sweep(Op.Less, 2, m, registers, to, a, b, c, n);
  else if (op === Op.LessOrEqual) sweep(Op.LessOrEqual, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Equal) sweep(Op.Equal, 2, m, registers, to, a, b, c, n);
  else if (op === Op.Select) sweep(Op.Select, 3, m, registers, to, a, b, c, n);
  else if (op === Op.IsNaN) sweep(Op.IsNaN, 1, m, registers, to, a, b, c, n);
  else if (op === Op.Abs) sweep(Op.Abs, 1, m, registers, to, a, b, c, n);
  else if (op === Op.Sqrt) sweep(Op.Sqrt, 1, m, registers, to, a, b, c, n);
  else if (op === Op.Floor) sweep(Op.Floor, 1, m, registers, to, a, b, c, n);
  else if (op === Op.Exp) return expBlock(addressOf(m, to), addressOf(m, a), n);
  else if (op === Op.ExpAffine) return expAffineBlock(addressOf(m, to), addressOf(m, a), m[b], m[c], n);
  else if (op === Op.Log) return logBlock(addressOf(m, to), addressOf(m, a), n);
  else if (op === Op.Sin) return sinBlock(addressOf(m, to), addressOf(m, a), n);
  else if (op === Op.Cos) return cosBlock(addressOf(m, to), addressOf(m, a), n);
  else if (op === Op.NormalCdf) return normalCdfBlock(addressOf(m, to), addressOf(m, a), n);
  else if (op === Op.Power && b < registers) return powerBlock(addressOf(m, to), addressOf(m, a), m[b], n);
  else return false;
  return true;
}

/** @inline */
function addLanes(total: f64, pair: v128): f64 {
  return total + f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function sumOf(m: Floats, a: i32, n: i32): f64 {
  const whole = n & ~7;
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (let from = addressOf(m, a), end = addressOf(m, a + whole); from < end; from += BYTES_A_TURN) {
    s0 = f64x2.add(s0, v128.load(from, 0));
    s1 = f64x2.add(s1, v128.load(from, 16));
    s2 = f64x2.add(s2, v128.load(from, 32));
    s3 = f64x2.add(s3, v128.load(from, 48));
  }
  let total = addLanes(addLanes(addLanes(addLanes(0, s0), s1), s2), s3);
  for (let i = whole; i < n; i++) total += m[a + i];
  return total;
}

export function countFailures(m: Floats, a: i32, n: i32): f64 {
  const whole = n & ~3;
  const zero = f64x2.splat(0);
  // A comparison that holds is −1 in its lane. NaN is neither safe nor failed.
  let safe = zero;
  let failed = zero;
  for (let from = addressOf(m, a), end = addressOf(m, a + whole); from < end; from += 32) {
    const low = v128.load(from);
    const high = v128.load(from, 16);
    safe = i64x2.add(safe, i64x2.add(f64x2.lt(zero, low), f64x2.lt(zero, high)));
    failed = i64x2.add(failed, i64x2.add(f64x2.le(low, zero), f64x2.le(high, zero)));
  }
  let safeCount = -(i32x4.extract_lane(safe, 0) + i32x4.extract_lane(safe, 2));
  let failedCount = -(i32x4.extract_lane(failed, 0) + i32x4.extract_lane(failed, 2));
  for (let i = whole; i < n; i++) {
    safeCount += (m[a + i] > 0) as i32;
    failedCount += (m[a + i] <= 0) as i32;
  }
  return safeCount + failedCount === n ? (failedCount as f64) : NaN;
}
