// The surrogate of one function of standard normal space: a Gaussian process at its most probable parameters.
import { Slot } from '../../../assembly/kriging/layout.js';
import { dot, moved, type Vector } from '../vectors.js';
import { type Objective, QuasiNewton } from './quasi-newton.js';
import { typicalSize, warp } from './warp.js';
import { BLOCK, type Workspace } from './workspace.js';

/** Of the warped g, less the warped zero: the mean has the sign of g. */
export interface Prediction {
  means: Float64Array;
  /** Zero if they were not asked for. */
  sds: Float64Array;
}

/** The mean and sd of the normal prior of each log variance, in the order of the slots, and where a search starts. */
const VARIANCE_PRIORS = [
  { mean: -2, sd: 3, start: -2 },
  { mean: -8, sd: 4, start: -7 },
  { mean: -5, sd: 4, start: -4 },
  { mean: 0, sd: 3, start: 0 },
  { mean: -3, sd: 4, start: -3 },
  { mean: -16, sd: 5, start: -8 },
];
const WARP_PRIORS = [
  { mean: 0, sd: 2, start: 0 },
  { mean: 1.5, sd: 1.2, start: 1.5 },
];
/** Of the mean log length, and of each log length about that mean. */
const COMMON_LENGTH_SD = 1;
const OWN_LENGTH_SD = 1;
/** The least nugget, as a share of the other variances, which keeps K positive definite under rounding. */
const JITTER = 1e-12;

export class Kriging {
  private readonly work: Workspace;
  private readonly parameters;
  private readonly weights;
  private readonly process;
  private readonly gs: number[] = [];
  /** It moves the logarithms of the kernel's parameters, followed by the warp's two. */
  private search: QuasiNewton;
  private countAtRestart = 0;
  private unit = 0;
  private apply = (g: number): number => g;

  constructor(work: Workspace) {
    const { kernel, dimension, capacity } = work;
    this.work = work;
    this.parameters = kernel.floats(Slot.InverseLengths + dimension);
    this.weights = kernel.floats(capacity);
    this.process = kernel.exports.createProcess(
      dimension,
      capacity,
      work.tables.handle,
      this.parameters.handle,
      this.weights.handle,
    );
    this.search = this.freshSearch();
  }

  private get usualLogInverseLength(): number {
    return -Math.log(3 * Math.sqrt(this.work.dimension));
  }

  private freshSearch(): QuasiNewton {
    const lengths = new Array<number>(this.work.dimension).fill(this.usualLogInverseLength);
    return new QuasiNewton([
      ...VARIANCE_PRIORS.map(({ start }) => start),
      ...lengths,
      ...WARP_PRIORS.map(({ start }) => start),
    ]);
  }

  add(u: Vector, g: number): void {
    this.work.kernel.exports.addPoint(this.process, this.work.load(u));
    this.gs.push(g);
  }

  /** The scatter of g that no smooth function explains, as an sd in the units of a prediction. */
  get noise(): number {
    return Math.sqrt(this.parameters.view[Slot.Nugget]);
  }

  /** g in the units of a prediction. */
  warped(g: number): number {
    return this.apply(g) - this.apply(0);
  }

  private warpAt(at: Vector) {
    return warp(this.gs, this.unit, at[at.length - 2], at[at.length - 1]);
  }

  /** −ln of the prior, and its gradient. */
  private penalty(at: Vector): { value: number; gradient: number[] } {
    const { dimension } = this.work;
    const lengths = at.slice(Slot.InverseLengths, -WARP_PRIORS.length);
    const common = lengths.reduce((total, value) => total + value, 0) / dimension;
    const commonPull = (common - this.usualLogInverseLength) / COMMON_LENGTH_SD ** 2;
    const priors = [...VARIANCE_PRIORS, ...lengths.map(() => ({ mean: common, sd: OWN_LENGTH_SD })), ...WARP_PRIORS];
    const gradient = priors.map(({ mean, sd }, i) => (at[i] - mean) / sd ** 2);
    const value =
      gradient.reduce((total, pull, i) => total + (pull * priors[i].sd) ** 2, (commonPull * COMMON_LENGTH_SD) ** 2) / 2;
    for (let k = 0; k < dimension; k++) gradient[Slot.InverseLengths + k] += commonPull / dimension;
    return { value, gradient };
  }

  /** −ln of the posterior density. It leaves the process conditioned at these parameters. */
  readonly objective: Objective = (at) => {
    const { kernel, column, matrix, gradient: slopes } = this.work;
    const count = this.gs.length;
    const parameters = this.parameters.view;
    for (let i = 0; i < parameters.length; i++) parameters[i] = Math.exp(at[i]);
    const nugget = parameters[Slot.Nugget];
    const floors = parameters.slice(0, Slot.Nugget).map((variance) => JITTER * variance);
    parameters[Slot.Nugget] += floors.reduce((total, floor) => total + floor, 100 * JITTER);
    if (!kernel.exports.factorize(this.process, column.handle)) return { value: Infinity, gradient: () => [] };
    const logRoot = column.view.subarray(0, count).reduce((total, pivot) => total + Math.log(pivot), 0);
    const warped = this.warpAt(at);
    this.apply = warped.apply;
    column.view.set(warped.values);
    const penalty = this.penalty(at);
    return {
      value: kernel.exports.condition(this.process, column.handle) / 2 + logRoot - warped.logSlope + penalty.value,
      gradient: () => {
        kernel.exports.likelihoodGradient(this.process, matrix.handle, slopes.handle);
        const own = [...slopes.view];
        const perNugget = own[Slot.Nugget] / parameters[Slot.Nugget];
        for (const [slot, floor] of floors.entries()) own[slot] += perNugget * floor;
        own[Slot.Nugget] = perNugget * nugget;
        const weights = [...this.weights.view.subarray(0, count)];
        for (const index of [at.length - 2, at.length - 1]) {
          const [after, before] = [1e-4, -1e-4].map((step) => this.warpAt(moved(at, index, step)));
          own.push(
            (dot(weights, after.values) - dot(weights, before.values) - after.logSlope + before.logSlope) / 2e-4,
          );
        }
        return own.map((slope, i) => slope + penalty.gradient[i]);
      },
    };
  };

  /** Follows the last optimum. Now and then it also starts afresh, since a variance that has died out has no gradient. */
  fit(): void {
    const count = this.gs.length;
    this.unit ||= typicalSize(this.gs);
    const value = this.search.descend(this.objective, this.countAtRestart === 0 ? 40 : 5);
    this.countAtRestart ||= count;
    if (count >= 1.3 * this.countAtRestart || value === Infinity) {
      const fresh = this.freshSearch();
      if (fresh.descend(this.objective, 30) < value) this.search = fresh;
      this.countAtRestart = count;
    }
    this.objective(this.search.at);
  }

  /** `points` go row by row. */
  predict(points: Float64Array, withSds = true): Prediction {
    const { kernel, dimension, predictor, means, variances } = this.work;
    const count = points.length / dimension;
    const result = { means: new Float64Array(count), sds: new Float64Array(count) };
    const threshold = this.apply(0);
    // Below this, a variance is rounding.
    const least = this.parameters.view[Slot.Nugget] / this.gs.length;
    for (let first = 0; first < count; first += BLOCK) {
      const size = Math.min(BLOCK, count - first);
      const block = this.work.load(points.subarray(first * dimension, (first + size) * dimension));
      kernel.exports.predict(predictor, this.process, block, size, means.handle, variances.handle, withSds);
      const [mean, variance] = [means.view, variances.view];
      for (let i = 0; i < size; i++) result.means[first + i] = mean[i] - threshold;
      if (withSds) for (let i = 0; i < size; i++) result.sds[first + i] = Math.sqrt(Math.max(least, variance[i]));
    }
    return result;
  }

  /** The covariance of the predictions at up to `BLOCK` points, row by row. */
  covariance(points: readonly Vector[]): Float64Array {
    const { kernel, predictor, matrix, covariance } = this.work;
    const block = this.work.load(points.flat());
    kernel.exports.predictCovariance(predictor, this.process, block, points.length, matrix.handle, covariance.handle);
    return covariance.view.slice(0, points.length ** 2);
  }
}
