import { copyFloats, Floats, newFloats, toFloat } from '../runtime/arrays.js';

const SIZE = 3;
const MOST_STEPS = 400;

/** Nelder and Mead's simplex method in up to three variables. It needs no derivatives, and F has kinks. */
export class NelderMead {
  /** The start, and afterwards the lowest point. */
  point: Floats = newFloats(SIZE);
  /** The first simplex's edges. A variable with a step of zero stays fixed. */
  steps: Floats = newFloats(SIZE);
  private vertices: Floats = newFloats(SIZE * (SIZE + 1));
  private heights: Floats = newFloats(SIZE + 1);
  private centroid: Floats = newFloats(SIZE);

  /** The function to minimise, at `point`. */
  objective(): f64 {
    return 0;
  }

  /** Stops when the heights of the simplex agree to that relative tolerance. */
  minimize(tolerance: f64): f64 {
    const heights = this.heights;
    let last = 0;
    this.keep(0, this.objective());
    for (let axis = 0; axis < SIZE; axis++) {
      if (this.steps[axis] === 0) continue;
      copyFloats(this.vertices, 0, this.point, 0, SIZE);
      this.point[axis] += this.steps[axis];
      this.keep(++last, this.objective());
    }
    let best = 0;
    for (let steps = 0; ; steps++) {
      let worst = 0;
      for (let i = 0; i <= last; i++) {
        if (heights[i] < heights[best]) best = i;
        if (heights[i] > heights[worst]) worst = i;
      }
      if (steps === MOST_STEPS || !(heights[worst] - heights[best] > tolerance * heights[best])) break;
      this.improve(best, worst, last);
    }
    copyFloats(this.vertices, SIZE * best, this.point, 0, SIZE);
    return heights[best];
  }

  private improve(best: i32, worst: i32, last: i32): void {
    const heights = this.heights;
    let secondWorst = heights[best];
    for (let i = 0; i <= last; i++) if (i !== worst && heights[i] > secondWorst) secondWorst = heights[i];
    for (let axis = 0; axis < SIZE; axis++) {
      // Offsets from one vertex, so that a fixed variable stays exactly fixed.
      const origin = this.vertices[SIZE * best + axis];
      let sum: f64 = 0;
      for (let i = 0; i <= last; i++) if (i !== worst) sum += this.vertices[SIZE * i + axis] - origin;
      this.centroid[axis] = origin + sum / toFloat(last);
    }
    const reflected = this.probe(worst, -1);
    if (reflected < heights[worst]) this.keep(worst, reflected);
    if (reflected < secondWorst && reflected >= heights[best]) return;
    const expands = reflected < heights[best];
    const next = this.probe(worst, expands ? 2 : 0.5);
    if (next < heights[worst]) this.keep(worst, next);
    else if (!expands) {
      copyFloats(this.vertices, SIZE * best, this.centroid, 0, SIZE);
      for (let i = 0; i <= last; i++) if (i !== best) this.keep(i, this.probe(i, 0.5));
    }
  }

  private probe(vertex: i32, reach: f64): f64 {
    for (let axis = 0; axis < SIZE; axis++) {
      this.point[axis] = this.centroid[axis] + reach * (this.vertices[SIZE * vertex + axis] - this.centroid[axis]);
    }
    return this.objective();
  }

  private keep(vertex: i32, height: f64): void {
    copyFloats(this.point, 0, this.vertices, SIZE * vertex, SIZE);
    this.heights[vertex] = height;
  }
}
