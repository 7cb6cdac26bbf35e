import { addressOf, Floats, Ints } from '../runtime/arrays.js';
import { laneStart, Slot } from './lane-layout.js';

/** @inline Steps the pair at that address. The result's sign bits mark the lanes that left their branch. */
function stepPair(at: usize, load: v128, zero: v128): v128 {
  const before = v128.load(at, 8 * Slot.Displacement);
  const carried = f64x2.mul(v128.load(at, 8 * Slot.Carry), v128.load(at, 8 * Slot.Increment));
  const pushed = f64x2.add(
    carried,
    f64x2.add(f64x2.mul(v128.load(at, 8 * Slot.Gain), load), v128.load(at, 8 * Slot.Bias)),
  );
  const increment = f64x2.sub(pushed, f64x2.mul(v128.load(at, 8 * Slot.Restoring), before));
  const after = f64x2.add(before, increment);
  v128.store(at, increment, 8 * Slot.Increment);
  v128.store(at, after, 8 * Slot.Displacement);
  const outside = v128.or(f64x2.lt(after, v128.load(at, 8 * Slot.Low)), f64x2.gt(after, v128.load(at, 8 * Slot.High)));
  return v128.or(outside, f64x2.lt(f64x2.mul(increment, v128.load(at, 8 * Slot.Direction)), zero));
}

/** @inline Four lanes at a time. Those just outside `[first, end)` are idle, and stepping them changes nothing. */
export function sweep(lanes: Floats, first: i32, end: i32, load: f64, strays: Ints): i32 {
  const loads = f64x2.splat(load);
  // Made from a variable, so that V8 keeps it in a register.
  const zero = f64x2.sub(loads, loads);
  let count = 0;
  let at = addressOf(lanes, laneStart(first & ~3));
  for (let lane = first & ~3; lane < end; lane += 4) {
    const lower = stepPair(at, loads, zero);
    const upper = stepPair(at + 8 * Slot.PairSize, loads, zero);
    at += 16 * Slot.PairSize;
    if (!v128.any_true(v128.or(lower, upper))) continue;
    const left = i64x2.bitmask(lower) | (i64x2.bitmask(upper) << 2);
    strays[count] = lane;
    count += left & 1;
    strays[count] = lane + 1;
    count += (left >> 1) & 1;
    strays[count] = lane + 2;
    count += (left >> 2) & 1;
    strays[count] = lane + 3;
    count += left >> 3;
  }
  return count;
}
