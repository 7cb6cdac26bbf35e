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

/** Of the one step that finishes a sample of a block, as shares of F's distance from the pole. */
export const LONGEST_STEP: f64 = 0.03;
export const STEP_TOLERANCE: f64 = 1e-9;

/** The same equation with one entry per sample of a block. */
export class BlockTerms {
  count: i32 = 0;
  drive: Floats = newFloats(BLOCK);
  /** The part of the drive that is not seismic. */
  gravity: Floats = newFloats(BLOCK);
  factor: Floats = newFloats(BLOCK);
  /** Infinite for a sample that must be left to the general solver. */
  pole: Floats = newFloats(BLOCK);
  /** First Σ p qᵏ for k = 0, 1 and 2, then Σ p / (F + q)ᵏ for k = 1, 2 and 3. */
  first: Floats = newFloats(BLOCK);
  second: Floats = newFloats(BLOCK);
  third: Floats = newFloats(BLOCK);
  /** The columns of c, tan φ and the unit weight that the next term is made of. */
  cohesion: Floats = newFloats(0);
  friction: Floats = newFloats(0);
  weight: Floats = newFloats(0);

  clear(count: i32): void {
    this.count = count;
    fillFloats(this.drive, 0, count, 0);
    fillFloats(this.gravity, 0, count, 0);
    fillFloats(this.pole, 0, count, 0);
    this.clearSums();
  }

  clearSums(): void {
    fillFloats(this.first, 0, this.count, 0);
    fillFloats(this.second, 0, this.count, 0);
    fillFloats(this.third, 0, this.count, 0);
  }
}
