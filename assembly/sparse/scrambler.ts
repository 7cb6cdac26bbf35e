import { toFloat } from '../runtime/arrays.js';

/** Marsaglia's xorshift, for tie-breaks and start vectors that are the same on every run and on both engines. */
export class Scrambler {
  private state: i32 = 0x2545f491;

  restart(): void {
    this.state = 0x2545f491;
  }

  below(limit: i32): i32 {
    let state = this.state;
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    this.state = state;
    return (state & 0x3fffffff) % limit;
  }

  /** Uniform between −1 and 1. */
  signed(): f64 {
    return (toFloat(this.below(0x1000000)) + 0.5) / 8388608.0 - 1.0;
  }
}
