import type { Job } from './job.js';
import type { Run } from './run.js';

/** Does the tasks of one job, here or in workers, and hands back their outputs in order. */
export class JobRunner<Setup, Input, Output> {
  private readonly job: Job<Setup, Input, Output>;
  private readonly setup: Setup;
  private readonly run: Run;
  private local?: ReturnType<Job<Setup, Input, Output>['open']>;

  constructor(job: Job<Setup, Input, Output>, setup: Setup, run: Run) {
    this.job = job;
    this.setup = setup;
    this.run = run;
  }

  /**
   * `seconds` is a rough guess at the whole work on one thread; it only decides whether workers are worth starting.
   * `take` sees the outputs in the order of the inputs, and returns false to stop early.
   */
  async each(
    inputs: Iterable<Input>,
    _seconds: number,
    take: (output: Output, index: number) => unknown,
  ): Promise<void> {
    this.local ??= this.job.open(this.setup, this.run);
    const perform = await this.local;
    let index = 0;
    for (const input of inputs) {
      if (take(await perform(input), index++) === false) return;
      await this.run.pause();
    }
  }
}
