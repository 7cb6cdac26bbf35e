// Sampling wholly inside the kernel. A worker needs only the compiled program.
import type { Job } from '../../engine/job.js';
import { Machine, openSamplingKernel } from '../../engine/machine.js';
import { type Program, secondsPerSample } from '../../engine/program.js';
import { simplified } from '../../engine/simplify.js';
import { type ChunkRange, piecesOf } from './chunks.js';
import { addValues, type Bins, emptyTally, type Tally } from './statistics.js';

export interface SamplingSetup {
  /** Its totals are the sums wanted; its outputs are tallied, each in its bins. */
  program: Program;
  bins: Bins[];
  seed: number;
  stream: number;
}

export interface SamplingTask extends ChunkRange {
  /** How many of its first values each tally keeps. */
  keep: number;
}

export interface SamplingPart {
  count: number;
  totals: number[];
  tallies: Tally[];
}

const SECONDS_A_CALL = 0.002;

export const samplingJob: Job<SamplingSetup, SamplingTask, SamplingPart> = {
  name: 'sampling',
  async open({ program, bins, seed, stream }, run) {
    // A checkpoint is known by the setup, so tuning belongs here, where it leaves old checkpoints good.
    const machine = new Machine(await openSamplingKernel(run.engine), simplified(program));
    const longest = SECONDS_A_CALL / secondsPerSample(program);
    return async (task) => {
      const tallies = bins.map(emptyTally);
      for (const { starts, size } of piecesOf(task, longest)) {
        if (starts !== null) machine.seed(seed, stream, starts);
        if (bins.length === 0) machine.sample(size);
        else
          for (const [k, values] of machine.evaluate([], size).entries())
            addValues(tallies[k], bins[k], values, task.keep);
        await run.pause();
      }
      return { count: task.count, totals: machine.takeTotals(), tallies };
    };
  },
};
