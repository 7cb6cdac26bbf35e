// Draws from a proposal and sums the weighted failures: inside the kernel for formulas, batch by batch for the rest.
import * as v from 'valibot';
import { about } from '../../base/schema.js';
import { JobRunner } from '../../engine/job-runner.js';
import { type Columns, Machine } from '../../engine/machine.js';
import { compile, secondsPerSample } from '../../engine/program.js';
import {
  drawn,
  lessOrEqual,
  multiply,
  Op,
  select,
  substitute,
  subtract,
  supplied,
  type Term,
  type TermNode,
  term,
} from '../../engine/term.js';
import type { Draw } from '../../probability/base-variates.js';
import type { LimitState } from '../limit-state.js';
import { type ChunkRange, chunkRanges, piecesOf } from './chunks.js';
import { type SamplingPart, type SamplingTask, samplingJob } from './sampling-job.js';
import {
  addValues,
  type Bins,
  binsFor,
  emptyTally,
  mergeTally,
  type SampleStatistics,
  statisticsOf,
} from './statistics.js';

export const onNaNField = v.optional(
  about(
    'What a sample counts as when the limit state is NaN or its model fails.',
    v.picklist(['error', 'fail', 'safe']),
  ),
  'error',
);

/** Where samples come from: the physical variables, and the ratio of their true density to the proposal's. */
export type Proposal = (draw: Draw) => { x: Term[]; weight: Term };

export interface SamplingPlan {
  proposal: Proposal;
  /** The most to draw. */
  samples: number;
  seed: number;
  /** Different streams of one seed are independent. */
  stream?: number;
  onNaN: 'error' | 'fail' | 'safe';
  /** Sums the safe samples instead, for when they are the rare ones. */
  countSafe?: boolean;
  /** Quantities to describe, without their weights. */
  observed?: { terms: Term[]; bins: number; keep: number };
  /** Sees the sums as they grow, at counts that depend on the problem alone. Returns true to stop. */
  enough?(sums: Sums): boolean;
  /** Roughly how many samples will be drawn, where `enough` will stop far short of `samples`. */
  expected?: number;
}

/** Σw, Σw² and Σw⁴ over the samples counted. */
export interface WeightSums {
  weights: number;
  squares: number;
  fourths: number;
}

export interface Sums extends WeightSums {
  count: number;
  nanCount: number;
  /** Σw over those. */
  nanWeights: number;
  /** One for each of a system's limit states. */
  components: WeightSums[];
}

const SECONDS_A_TASK = 0.02;
const SECONDS_A_BATCH = 1;
const MOST_VALUES_A_BATCH = 2 ** 21;
/** Larger arrays come fresh from the system, page by page, which only work shared among threads repays. */
const CACHED_SAMPLES = 4096;
const PILOT_SAMPLES = 4096;

class Sampler {
  private readonly limitState: LimitState;
  private readonly plan: SamplingPlan;
  private readonly draws: TermNode[] = [];
  private readonly drawnTerms: { x: Term[]; weight: Term };
  /** g, then a system's limit states. */
  private readonly limitTerms: Term[];
  private readonly observed: Term[];
  bins: Bins[] = [];

  constructor(limitState: LimitState, plan: SamplingPlan) {
    this.limitState = limitState;
    this.plan = plan;
    this.drawnTerms = plan.proposal((op, ...parameters) => this.draws[this.draws.push(drawn(op, ...parameters)) - 1]);
    this.limitTerms = [limitState.term, ...(limitState.system?.terms ?? [])];
    this.observed = plan.observed?.terms ?? [];
  }

  /** The sums of each g, then those of the NaNs. Unless it is to be counted, a NaN makes its sum NaN. */
  private totalTerms(gs: readonly Term[], weight: Term): Term[] {
    const { onNaN, countSafe } = this.plan;
    const sums = gs.flatMap((g) => {
      const fails =
        onNaN === 'error' ? lessOrEqual(g, 0) : select(term(Op.IsNaN, g), onNaN === 'fail' ? 1 : 0, lessOrEqual(g, 0));
      const counted = multiply(countSafe ? subtract(1, fails) : fails, weight);
      const square = multiply(counted, counted);
      return weight === 1 ? [counted] : [counted, square, multiply(square, square)];
    });
    const unknown = term(Op.IsNaN, gs[0]);
    return onNaN === 'error' ? sums : [...sums, unknown, multiply(unknown, weight)];
  }

  sumsOf(count: number, totals: readonly number[]): Sums {
    const step = this.drawnTerms.weight === 1 ? 0 : 1;
    const width = 1 + 2 * step;
    const [whole, ...components] = this.limitTerms.map((_, k) => ({
      weights: totals[width * k],
      squares: totals[width * k + step],
      fourths: totals[width * k + 2 * step],
    }));
    const [nanCount = 0, nanWeights = 0] = totals.slice(width * this.limitTerms.length);
    return { count, ...whole, nanCount, nanWeights, components };
  }

  /** Draws in the kernel and evaluates through the pipeline. It finds the point to blame for a NaN. */
  private batchwise(): (task: SamplingTask) => Promise<SamplingPart> {
    const { limitState, plan, limitTerms } = this;
    const { pipeline } = limitState;
    const { x, weight } = this.drawnTerms;
    const source = new Machine(pipeline.kernel, compile({ draws: this.draws, outputs: [...x, weight] }));
    const evaluator = pipeline.evaluator([...limitTerms, ...this.observed]);
    const inputs = [weight, ...limitTerms].map(supplied);
    const adder = new Machine(
      pipeline.kernel,
      compile({ inputs, totals: this.totalTerms(inputs.slice(1), weight === 1 ? 1 : inputs[0]) }),
    );
    const longest = Math.min(
      SECONDS_A_BATCH / evaluator.secondsPerCall,
      MOST_VALUES_A_BATCH / (x.length + limitTerms.length),
      limitState.run.options.threads === 1 || evaluator.secondsPerCall < 3e-7 ? CACHED_SAMPLES : Infinity,
    );
    // Fresh arrays for every piece would cost a cheap model a third of its time.
    let points: Columns | undefined;
    return async (task) => {
      let tallies = this.bins.map(emptyTally);
      for (const { starts, size } of piecesOf(task, longest)) {
        if (starts !== null) source.seed(plan.seed, plan.stream ?? 0, starts);
        points = source.evaluate([], size, points?.[0].length === size ? points : undefined);
        const { columns, errorAt } = await limitState.evaluate(points.slice(0, -1), size, evaluator);
        const gs = columns.slice(0, limitTerms.length);
        for (const [k, g] of plan.onNaN === 'error' ? gs.entries() : []) {
          const bad = firstNaN(g);
          if (bad >= 0)
            throw errorAt(bad, k === 0 ? 'the limit state' : `the limit state ${limitState.system?.names[k - 1]}`);
        }
        adder.evaluate([points[x.length], ...gs], size);
        const values = columns.slice(limitTerms.length);
        if (this.bins.length < values.length) tallies = this.chooseBins(values).map(emptyTally);
        for (const [k, column] of values.entries()) addValues(tallies[k], this.bins[k], column, task.keep);
      }
      return { count: task.count, totals: adder.takeTotals(), tallies };
    };
  }

  private chooseBins(pilot: Columns): Bins[] {
    this.bins = pilot.map((values) => binsFor(values, this.plan.observed?.bins ?? 1));
    return this.bins;
  }

  private *tasks(longest: number): Generator<SamplingTask> {
    let keep = this.plan.observed?.keep ?? 0;
    for (const range of chunkRanges(this.plan.samples, longest)) {
      yield { ...range, keep };
      keep = Math.max(0, keep - range.count);
    }
  }

  async each(take: (part: SamplingPart) => boolean): Promise<void> {
    const { limitState, plan, draws } = this;
    const { pipeline, run } = limitState;
    const wanted = [...this.limitTerms, ...this.observed];
    if (pipeline.evaluator(wanted).stages.length > 0) {
      const perform = this.batchwise();
      for (const task of this.tasks(0)) if (!take(await perform(task))) return;
      return;
    }
    const terms = substitute(wanted, new Map(pipeline.x.map((node, i) => [node, this.drawnTerms.x[i]])));
    const outputs = terms.slice(this.limitTerms.length);
    const program = compile({
      draws,
      outputs,
      totals: this.totalTerms(terms.slice(0, this.limitTerms.length), this.drawnTerms.weight),
    });
    const { seed, stream = 0 } = plan;
    if (outputs.length > 0) {
      const pilot = new Machine(pipeline.kernel, program);
      pilot.seed(seed, stream, 0);
      this.chooseBins(pilot.evaluate([], PILOT_SAMPLES));
    }
    const seconds = secondsPerSample(program);
    const longest = SECONDS_A_TASK / seconds;
    const ranges: Iterator<ChunkRange> = chunkRanges(plan.samples, longest);
    const runner = new JobRunner(samplingJob, { program, bins: this.bins, seed, stream }, run);
    await runner.each(
      this.tasks(longest),
      seconds * Math.min(plan.samples, plan.expected ?? Infinity),
      async (part) => {
        const range = ranges.next().value;
        // The kernel keeps no points, so the range is drawn again to show the one that gave NaN.
        if (part.totals.some(Number.isNaN)) return take(await this.batchwise()({ ...range, keep: 0 }));
        limitState.calls += part.count;
        return take(part);
      },
    );
  }
}

function firstNaN(values: Float64Array): number {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return i;
  return -1;
}

export async function sample(
  limitState: LimitState,
  plan: SamplingPlan,
): Promise<{ sums: Sums; statistics: (SampleStatistics | null)[] }> {
  const sampler = new Sampler(limitState, plan);
  const total = plan.expected === undefined ? plan.samples : null;
  limitState.plannedCalls = total === null ? null : limitState.calls + total;
  let whole: SamplingPart | undefined;
  await sampler.each((part) => {
    if (whole) {
      whole.count += part.count;
      whole.totals = whole.totals.map((value, k) => value + part.totals[k]);
    } else whole = { ...part, tallies: sampler.bins.map(emptyTally) };
    for (const [k, tally] of part.tallies.entries()) mergeTally(whole.tallies[k], tally, plan.observed?.keep ?? 0);
    limitState.run.progress('samples', whole.count, total);
    return !plan.enough?.(sampler.sumsOf(whole.count, whole.totals));
  });
  const { count, totals, tallies } = whole as SamplingPart;
  return {
    sums: sampler.sumsOf(count, totals),
    statistics: tallies.map((tally, k) => statisticsOf(tally, sampler.bins[k])),
  };
}
