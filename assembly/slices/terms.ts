import { Floats, newFloats } from '../runtime/arrays.js';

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
