import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { BLOCK } from './layout.js';

/** The terms p / (F + q) of Bishop's or Janbu's equation, and the last two sums taken over them. */
export class Terms {
  count: i32 = 0;
  numerators: Floats;
  shifts: Floats;
  first: f64 = 0;
  second: f64 = 0;
  /** The F below which some slice has a negative m-alpha; zero if none can. */
  pole: f64 = 0;

  constructor(capacity: i32) {
    this.numerators = newFloats(capacity);
    this.shifts = newFloats(capacity);
  }
}

/** The sums Σ p / (F + q)ᵏ for k = 1, 2 and 3, with one entry per sample of a block. */
export class BlockTerms {
  count: i32 = 0;
  factor: Floats = newFloats(BLOCK);
  first: Floats = newFloats(BLOCK);
  second: Floats = newFloats(BLOCK);
  third: Floats = newFloats(BLOCK);

  clear(count: i32): void {
    this.count = count;
    fillFloats(this.first, 0, count, 0);
    fillFloats(this.second, 0, count, 0);
    fillFloats(this.third, 0, count, 0);
  }
}
