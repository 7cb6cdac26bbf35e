import { Floats, Ints } from '../runtime/arrays.js';
import { laneStart, Slot } from './lane-layout.js';

/** One step of the lanes `[first, end)` along their branches. Lists those that left theirs, and returns how many. */
export function sweep(lanes: Floats, first: i32, end: i32, load: f64, strays: Ints): i32 {
  let count = 0;
  for (let lane = first; lane < end; lane++) {
    const at = laneStart(lane);
    const before = lanes[at + Slot.Displacement];
    const pushed =
      lanes[at + Slot.Carry] * lanes[at + Slot.Increment] + (lanes[at + Slot.Gain] * load + lanes[at + Slot.Bias]);
    const increment = pushed - lanes[at + Slot.Restoring] * before;
    const after = before + increment;
    lanes[at + Slot.Increment] = increment;
    lanes[at + Slot.Displacement] = after;
    if (after < lanes[at + Slot.Low] || after > lanes[at + Slot.High] || increment * lanes[at + Slot.Direction] < 0) {
      strays[count++] = lane;
    }
  }
  return count;
}
