import { Floats } from '../runtime/arrays.js';

/** Points from left to right, as x, y pairs in an array. It may step vertically, and runs on level beyond its ends. */
export class Polyline {
  values: Floats;
  start: i32;
  count: i32;
  /** Where the last look-up ended; slices are visited in order. */
  private cursor: i32 = 0;

  constructor(values: Floats, start: i32, count: i32) {
    this.values = values;
    this.start = start;
    this.count = count;
  }

  /** @inline */
  x(point: i32): f64 {
    return this.values[this.start + 2 * point];
  }

  /** @inline */
  y(point: i32): f64 {
    return this.values[this.start + 2 * point + 1];
  }

  move(point: i32, x: f64, y: f64): void {
    this.values[this.start + 2 * point] = x;
    this.values[this.start + 2 * point + 1] = y;
  }

  runsRightward(): bool {
    for (let i = 1; i < this.count; i++) if (this.x(i) < this.x(i - 1)) return false;
    return true;
  }

  /** At a vertical step, the height just to the right of it. */
  heightAt(x: f64): f64 {
    const last = this.count - 1;
    if (x >= this.x(last)) return this.y(last);
    if (x < this.x(0)) return this.y(0);
    let i = this.cursor < last ? this.cursor : 0;
    while (x < this.x(i)) i--;
    while (x >= this.x(i + 1)) i++;
    this.cursor = i;
    return this.y(i) + ((x - this.x(i)) * (this.y(i + 1) - this.y(i))) / (this.x(i + 1) - this.x(i));
  }

  /** At a vertical step, the height just to the left of it. */
  heightBefore(x: f64): f64 {
    const height = this.heightAt(x);
    let i = x >= this.x(this.count - 1) ? this.count - 1 : this.cursor;
    if (x < this.x(0) || x !== this.x(i)) return height;
    while (i > 0 && this.x(i - 1) === x) i--;
    return this.y(i);
  }
}
