// What a step along a straight branch needs. Lanes lie in pairs, slot by slot, so that a slot of a pair is one vector.

/** Offsets from a lane's start. One step is d ← carry·d − restoring·u + gain·load + bias, then u ← u + d. */
export enum Slot {
  Displacement = 0,
  Increment = 2,
  Carry = 4,
  Restoring = 6,
  Gain = 8,
  Bias = 10,
  Low = 12,
  High = 14,
  Direction = 16,
  PairSize = 18,
}

/** @inline */
export function laneStart(lane: i32): i32 {
  return (lane >> 1) * Slot.PairSize + (lane & 1);
}
