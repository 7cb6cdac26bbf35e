// Clouds of points in standard space, and the Markov step that moves them without leaving a region.
import { type Columns, Machine, newColumns } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import { drawn, Op } from '../../engine/term.js';
import type { LimitState } from '../limit-state.js';
import type { Evaluator } from '../pipeline.js';
import type { Vector } from '../vectors.js';

/** The outcome whose probability is sought: failure or, if that is the likelier, survival. */
export interface RareEvent {
  limitState: LimitState;
  countSafe: boolean;
  onNaN: 'error' | 'fail' | 'safe';
}

export interface Cloud {
  u: Columns;
  /** At or below zero inside the event. The first column is the whole's; those of a system's limit states may follow. */
  margins: Columns;
}

export const sizeOf = ({ margins }: Cloud): number => margins[0].length;

export function pick(columns: Columns, indices: ArrayLike<number>): Float64Array[] {
  return columns.map((column) => {
    const picked = new Float64Array(indices.length);
    for (let i = 0; i < indices.length; i++) picked[i] = column[indices[i]];
    return picked;
  });
}

export const subCloud = ({ u, margins }: Cloud, indices: ArrayLike<number>): Cloud => ({
  u: pick(u, indices),
  margins: pick(margins, indices),
});

export function indicesAtOrBelow(values: Float64Array, threshold: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] <= threshold) indices.push(i);
  return indices;
}

/** At most `most` of the items, evenly spaced. */
export function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(items.length, Math.floor(most));
  return Array.from({ length: count }, (_, k) => items[Math.floor((k * items.length) / count)]);
}

export class Walker {
  readonly event: RareEvent;
  /** The points so far at which g had no value. */
  nanCount = 0;
  private readonly source: Machine;
  private readonly evaluator: Evaluator;
  /** The offers of a step, kept since large arrays are slow to come by. */
  private offers = new Float64Array(0);

  constructor(event: RareEvent, seed: number, stream: number, withComponents = false) {
    const { pipeline, term, system } = event.limitState;
    const normal = drawn(Op.DrawNormal);
    this.event = event;
    this.source = new Machine(pipeline.kernel, compile({ draws: [normal], outputs: [normal] }));
    this.source.seed(seed, stream, 0);
    this.evaluator = pipeline.evaluator([term, ...(withComponents && system ? system.terms : [])]);
  }

  get dimension(): number {
    return this.event.limitState.space.dimension;
  }

  private normals(count: number, all = new Float64Array(count * this.dimension)): Float64Array[] {
    this.source.evaluate([], count * this.dimension, [all]);
    return Array.from({ length: this.dimension }, (_, i) => all.subarray(i * count, (i + 1) * count));
  }

  async evaluate(u: Columns, count: number): Promise<Cloud> {
    const { limitState, countSafe, onNaN } = this.event;
    const x = limitState.pipeline.toPhysical(u, count);
    const { columns, errorAt } = await limitState.evaluate(x, count, this.evaluator);
    const margins = newColumns(columns.length, count);
    for (const [k, column] of columns.entries()) {
      const margin = margins[k];
      for (let i = 0; i < count; i++) {
        let g = column[i];
        if (Number.isNaN(g)) {
          if (onNaN === 'error') throw errorAt(i, (limitState.components[k - 1] ?? limitState).title);
          if (k === 0) this.nanCount++;
          g = onNaN === 'fail' ? -Infinity : Infinity;
        }
        // g = 0 fails, so it lies just outside survival.
        margin[i] = countSafe ? -g || Number.MIN_VALUE : g;
      }
    }
    return { u, margins };
  }

  /** Independent points, `width` times as widely spread as the variables themselves. */
  scatter(count: number, width = 1): Promise<Cloud> {
    const u = this.normals(count);
    for (const column of width === 1 ? [] : u) for (let i = 0; i < count; i++) column[i] *= width;
    return this.evaluate(u, count);
  }

  /**
   * Offers each point ρu + σz with ρ² + σ² = 1, which keeps the normal density, and takes it if its margin is at most
   * `threshold`: conditional sampling (Papaioannou and others 2015). σ is the point's size times the coordinate's.
   * Moves the cloud in place, and returns the points that moved.
   */
  async step(cloud: Cloud, threshold: number, sizes: Float64Array | number, byCoordinate?: Vector): Promise<number[]> {
    const count = sizeOf(cloud);
    if (this.offers.length < count * this.dimension) this.offers = new Float64Array(count * this.dimension);
    const offered = this.normals(count, this.offers);
    const sigmas = new Float64Array(count);
    const rhos = new Float64Array(count);
    for (const [i, to] of offered.entries()) {
      const from = cloud.u[i];
      const factor = byCoordinate?.[i] ?? 1;
      for (let k = 0; k < count && (i === 0 || factor !== (byCoordinate?.[i - 1] ?? 1)); k++) {
        sigmas[k] = Math.min(1, factor * (typeof sizes === 'number' ? sizes : sizes[k]));
        rhos[k] = Math.sqrt(1 - sigmas[k] * sigmas[k]);
      }
      for (let k = 0; k < count; k++) to[k] = rhos[k] * from[k] + sigmas[k] * to[k];
    }
    const { margins } = await this.evaluate(offered, count);
    const taken = indicesAtOrBelow(margins[0], threshold);
    const sources = [...offered, ...margins];
    for (const [c, column] of [...cloud.u, ...cloud.margins].entries()) {
      const source = sources[c];
      for (let k = 0; k < taken.length; k++) column[taken[k]] = source[taken[k]];
    }
    return taken;
  }
}
