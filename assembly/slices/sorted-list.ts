import { Floats, newFloats } from '../runtime/arrays.js';

/** Numbers in rising order. They mostly arrive in order, so insertion is quick. */
export class SortedList {
  values: Floats;
  count: i32 = 0;
  capacity: i32;

  constructor(capacity: i32) {
    this.values = newFloats(capacity);
    this.capacity = capacity;
  }

  /** Does nothing if the list holds a value within `gap` of it, or is full. */
  add(value: f64, gap: f64): void {
    const values = this.values;
    let place = this.count;
    while (place > 0 && values[place - 1] > value) place--;
    if (this.count === this.capacity || (place > 0 && value - values[place - 1] <= gap)) return;
    if (place < this.count && values[place] - value <= gap) return;
    for (let i = this.count++; i > place; i--) values[i] = values[i - 1];
    values[place] = value;
  }
}
