// The runs of the limit state so far, and the kriging of each of its parts.
import type * as v from 'valibot';
import { columnsOf } from '../../engine/machine.js';
import { isConstant, type Term } from '../../engine/term.js';
import type { LimitState } from '../limit-state.js';
import type { Evaluator } from '../pipeline.js';
import type { onNaNField } from '../sampling/sample.js';
import type { Vector } from '../vectors.js';
import { Kriging, type Prediction } from './kriging.js';
import { combine, partsOf, type Structure } from './structure.js';
import { typicalSize } from './warp.js';
import type { Workspace } from './workspace.js';

type OnNaN = v.InferOutput<typeof onNaNField>;

/** How many of the latest runs judge a part's own error bars. */
const RUNS_REMEMBERED = 10;
const LARGEST_SURPRISE = 6;

export class Surrogate {
  readonly points: Vector[] = [];
  readonly parts: Kriging[];
  /** For each part, its value at each point. */
  readonly values: number[][];
  nanCount = 0;
  /** For each part, the error of each prediction that a run then tested, in predicted sds. */
  private readonly surprises: number[][];
  private readonly terms: readonly Term[];
  private readonly limitState: LimitState;
  private readonly evaluator: Evaluator;
  private readonly onNaN: OnNaN;

  constructor(limitState: LimitState, terms: readonly Term[], work: Workspace, onNaN: OnNaN) {
    this.limitState = limitState;
    this.evaluator = limitState.pipeline.evaluator(terms);
    this.onNaN = onNaN;
    this.terms = terms;
    this.parts = terms.map(() => new Kriging(work));
    this.values = terms.map(() => []);
    this.surprises = terms.map(() => []);
  }

  /** Runs the limit state at these points, as one batch, and fits again. */
  async learn(points: readonly Vector[]): Promise<void> {
    const { pipeline, space, run } = this.limitState;
    const x = pipeline.toPhysical(columnsOf(points, space.dimension), points.length);
    const { columns, errorAt } = await this.limitState.evaluate(x, points.length, this.evaluator);
    for (const index of points.keys()) {
      if (!columns.some((column) => Number.isNaN(column[index]))) continue;
      if (this.onNaN === 'error') throw errorAt(index, 'the limit state');
      this.nanCount++;
    }
    for (const [part, kriging] of this.parts.entries()) {
      const values = this.madeFinite(part, [...columns[part]]);
      // Only the sign of a constant part matters, and 0, as in max(0, …), is on the side of failure.
      const fitted = isConstant(this.terms[part]) ? values.map((g) => (g > 0 ? 1 : -1)) : values;
      if (this.points.length > 0) {
        const { means, sds } = kriging.predict(Float64Array.from(points.flat()));
        for (const [i, g] of fitted.entries())
          this.surprises[part].push(Math.abs(kriging.warped(g) - means[i]) / Math.hypot(sds[i], kriging.noise));
      }
      for (const [i, point] of points.entries()) kriging.add(point, fitted[i]);
      this.values[part].push(...values);
      kriging.fit();
      await run.pause();
    }
    this.points.push(...points);
  }

  /** An infinity, or a NaN that is to be counted, becomes an ordinary value of the right sign. */
  private madeFinite(part: number, values: number[]): number[] {
    const size = typicalSize([...this.values[part], ...values.filter(Number.isFinite)]);
    const nanSign = this.onNaN === 'fail' ? -1 : 1;
    return values.map((g) => (Number.isFinite(g) ? g : size * (Math.sign(g) || nanSign)));
  }

  /** By how much a part's sds are widened, because its latest predictions missed by more than they allowed. */
  inflation(part: number): number {
    const latest = this.surprises[part].slice(-RUNS_REMEMBERED);
    const squares = latest.reduce((total, error) => total + Math.min(error, LARGEST_SURPRISE) ** 2, 0);
    return Math.max(1, Math.sqrt(squares / (latest.length || 1)));
  }

  /** By part, for those of the structure. */
  predict(structure: Structure, points: Float64Array, withSds = true): Prediction[] {
    const predictions: Prediction[] = [];
    for (const part of partsOf(structure)) {
      predictions[part] = this.parts[part].predict(points, withSds);
      const { sds } = predictions[part];
      const inflation = this.inflation(part);
      for (let i = 0; i < sds.length; i++) sds[i] *= inflation;
    }
    return predictions;
  }

  /** Whether many runs gave the same value, other than that of a constant part. */
  isFlat(structure: Structure): boolean {
    const values = this.observed(structure).filter((g) => !this.terms.includes(g));
    return values.length === 0 || new Set(values).size < 0.8 * values.length;
  }

  /** The structure's true value at each run. */
  observed(structure: Structure): Float64Array {
    return combine(structure, (part) => Float64Array.from(this.values[part]));
  }
}
