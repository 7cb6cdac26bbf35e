// BFGS with backtracking. It keeps its point and its curvature, so it follows a minimum that drifts as data arrive.
import { along, dot, moved, times, type Vector, zeros } from '../vectors.js';

/** The value at a point, and a way to get the gradient there before any other point is tried. */
export type Objective = (at: Vector) => { value: number; gradient(): Vector };

const LONGEST_STEP = 2;
const SMALLEST_GAIN = 0.01;

export class QuasiNewton {
  at: Vector;
  private inverseHessian: Vector[];

  constructor(start: Vector) {
    this.at = start;
    this.inverseHessian = this.firstGuess();
  }

  private firstGuess(): Vector[] {
    return this.at.map((_, i) => moved(zeros(this.at.length), i, 0.3));
  }

  /** Returns the least value found. */
  descend(objective: Objective, iterations: number): number {
    const first = objective(this.at);
    let { value } = first;
    if (!Number.isFinite(value)) return Infinity;
    let gradient = first.gradient();
    for (let iteration = 0; iteration < iterations; iteration++) {
      const direction = this.inverseHessian.map((row) => -dot(row, gradient));
      if (!(-dot(direction, gradient) > SMALLEST_GAIN)) break;
      let step = times(direction, Math.min(1, LONGEST_STEP / Math.max(...direction.map(Math.abs))));
      let trial = objective(along(this.at, step, 1));
      for (let cuts = 0; !(trial.value < value); cuts++) {
        if (cuts === 4) {
          this.inverseHessian = this.firstGuess();
          return value;
        }
        step = times(step, 0.3);
        trial = objective(along(this.at, step, 1));
      }
      const next = trial.gradient();
      this.learn(step, along(next, gradient, -1));
      [this.at, value, gradient] = [along(this.at, step, 1), trial.value, next];
    }
    return value;
  }

  private learn(step: Vector, change: Vector): void {
    const curvature = dot(step, change);
    if (!(curvature > 0.01 * dot(step, step))) return;
    const mapped = this.inverseHessian.map((row) => dot(row, change));
    const stretch = 1 + dot(change, mapped) / curvature;
    this.inverseHessian = this.inverseHessian.map((row, i) =>
      row.map(
        (entry, j) => entry + (stretch * step[i] * step[j] - mapped[i] * step[j] - step[i] * mapped[j]) / curvature,
      ),
    );
  }
}
