// Plain Monte Carlo for `auto`: a count that can be stopped, judged and taken up again.
import { formatCount } from '../../base/format.js';
import type { SamplingEstimate } from '../sampling/estimate.js';
import { countedProbability } from '../sampling/monte-carlo.js';
import { sample } from '../sampling/sample.js';
import type { Answer, Task } from './task.js';

const FEWEST_HITS = 10;

export class Counter {
  samples = 0;
  /** Of the whole, then of each of a system's limit states. */
  readonly failures: number[];
  private readonly task: Task;
  private readonly history: SamplingEstimate['history'] = [];
  private nanCount = 0;

  constructor(task: Task) {
    this.task = task;
    this.failures = [0, ...(task.limitState.system?.names.map(() => 0) ?? [])];
  }

  /** Draws more, as far as the budget goes. Returns the first `keep` values of g. */
  async draw(wanted: number, keep = 0): Promise<number[]> {
    const { limitState, budget, costs, seed, onNaN } = this.task;
    // Every answer rests on at least one sample.
    const samples = Math.max(this.samples > 0 ? 0 : 1, Math.min(Math.ceil(wanted), budget.left(costs.plain)));
    if (samples === 0) return [];
    const { sums, statistics } = await budget.charge(costs.plain, () =>
      sample(limitState, {
        proposal: (draw) => ({ x: limitState.space.drawTerms(draw), weight: 1 }),
        samples,
        seed,
        stream: this.history.length,
        onNaN,
        observed: keep > 0 ? { terms: [limitState.term], bins: 1, keep } : undefined,
        enough: () => budget.isOverdue(),
      }),
    );
    this.samples += sums.count;
    this.nanCount += sums.nanCount;
    for (const [k, { weights }] of [sums, ...sums.components].entries()) this.failures[k] += weights;
    const { pf, ci95 } = countedProbability(this.failures[0], this.samples);
    this.history.push({ samples: this.samples, pf, ci95 });
    return statistics[0]?.samples ?? [];
  }

  /** The samples in all that would bring an outcome seen `hits` times so far to the target. */
  private needed(hits: number): number {
    const { targetCov } = this.task;
    const share = Math.min(1, hits / this.samples);
    return Math.max(2 / targetCov, Math.max(FEWEST_HITS, (1 - share) / targetCov ** 2) / share);
  }

  hasReached(hits: number): boolean {
    return this.needed(hits) <= this.samples;
  }

  /** Whether even a lucky reading of the count so far needs more than `limit` samples. */
  private isHopeless(hits: number, limit: number): boolean {
    return this.needed(hits + 2 * Math.sqrt(hits) + 3) > limit;
  }

  /** Draws until each outcome that `hitsOf` lists has reached the target, or cannot within `limit` samples. */
  async pursue(hitsOf: () => number[], limit: number): Promise<void> {
    const { budget, costs } = this.task;
    while (budget.left(costs.plain) > 0) {
      const open = hitsOf().filter((hits) => !this.hasReached(hits) && !this.isHopeless(hits, limit));
      if (open.length === 0) return;
      const wanted = 1.02 * Math.max(...open.map((hits) => this.needed(hits))) - this.samples;
      await this.draw(Math.min(3 * this.samples, Math.max(this.samples / 16, wanted)));
    }
  }

  get description(): string {
    return `Plain Monte Carlo: ${formatCount(this.failures[0])} of ${formatCount(this.samples)} samples failed`;
  }

  get answer(): Answer {
    const [whole, ...parts] = this.failures.map((failures) => ({
      ...countedProbability(failures, this.samples),
      converged: this.hasReached(failures),
    }));
    const names = this.task.limitState.system?.names;
    return {
      ...whole,
      strategy: 'monte-carlo',
      history: this.history,
      unknown: [this.nanCount, this.samples],
      ...(names && { components: Object.fromEntries(names.map((name, k) => [name, parts[k]])) }),
    };
  }
}
