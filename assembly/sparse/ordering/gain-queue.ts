import { Ints, newInts } from '../../runtime/arrays.js';

/** A binary heap of vertices, greatest gain first. Gains only rise. */
export class GainQueue {
  count: i32 = 0;
  private heap: Ints;
  private places: Ints;
  private gains: Ints;

  constructor(mostVertices: i32) {
    this.heap = newInts(mostVertices);
    this.places = newInts(mostVertices);
    this.gains = newInts(mostVertices);
  }

  add(vertex: i32, gain: i32): void {
    this.gains[vertex] = 0;
    this.places[vertex] = this.count++;
    this.raise(vertex, gain);
  }

  raise(vertex: i32, by: i32): void {
    const gain = this.gains[vertex] + by;
    this.gains[vertex] = gain;
    let place = this.places[vertex];
    // Among equals the latest goes first, so that a run of moves stays in one neighbourhood.
    while (place > 0 && this.gains[this.heap[(place - 1) >> 1]] <= gain) {
      this.put(this.heap[(place - 1) >> 1], place);
      place = (place - 1) >> 1;
    }
    this.put(vertex, place);
  }

  takeBest(): i32 {
    const heap = this.heap;
    const gains = this.gains;
    const best = heap[0];
    const last = heap[--this.count];
    let place = 0;
    for (let child = 1; child < this.count; child = 2 * place + 1) {
      if (child + 1 < this.count && gains[heap[child + 1]] > gains[heap[child]]) child++;
      if (gains[heap[child]] < gains[last]) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(last, place);
    return best;
  }

  /** @inline */
  private put(vertex: i32, place: i32): void {
    this.heap[place] = vertex;
    this.places[vertex] = place;
  }
}
