import type { Checkpoint, Job, JobRequest, Workers } from './job.js';
import { findPlatform } from './platform.js';
import type { OnProgress, Run } from './run.js';
import { ThreadPool } from './threads.js';

type Perform<Input, Output> = (input: Input, onProgress?: OnProgress) => Output | Promise<Output>;

/** Starting threads takes about a twentieth of a second, and a message a twentieth of a millisecond. */
const SECONDS_WORTH_STARTING = 0.3;
const SECONDS_WORTH_SENDING = 0.002;
const JS_SLOWDOWN = 4;

/** All the jobs of one analysis share its threads. */
const pools = new WeakMap<Run, Promise<{ pool: Workers; takesLoneTasks: boolean } | null>>();

async function startPool(run: Run): Promise<{ pool: Workers; takesLoneTasks: boolean } | null> {
  const platform = await findPlatform();
  const size = run.options.threads ?? platform?.cores ?? 1;
  if (!platform || (size === 1 && !platform.sparesCaller)) return null;
  const pool = new ThreadPool(size, platform.startThread);
  run.onEnd(() => pool.close());
  return { pool, takesLoneTasks: platform.sparesCaller };
}

/** Does the tasks of one job, here or in workers, and hands back their outputs in order. */
export class JobRunner<Setup, Input, Output> {
  private readonly job: Job<Setup, Input, Output>;
  private readonly setup: Setup;
  private readonly run: Run;
  private local?: Promise<Perform<Input, Output>>;
  private remote?: Promise<Perform<Input, unknown>>;
  private store?: ReturnType<Checkpoint['open']>;
  private secondsSoFar = 0;

  constructor(job: Job<Setup, Input, Output>, setup: Setup, run: Run) {
    this.job = job;
    this.setup = setup;
    this.run = run;
  }

  private get request(): JobRequest {
    const { engine, options } = this.run;
    return { job: this.job.name, setup: this.setup, engine, allowCommands: options.allowCommands ?? false };
  }

  private async workersFor(seconds: number, lone: boolean): Promise<Workers | null> {
    const { run } = this;
    if (run.options.workers) return run.options.workers;
    if (seconds < SECONDS_WORTH_SENDING) return null;
    this.secondsSoFar += seconds;
    const wanted = (run.options.threads ?? 1) > 1 || this.secondsSoFar > SECONDS_WORTH_STARTING;
    if (wanted && !pools.has(run)) pools.set(run, startPool(run));
    const started = await pools.get(run);
    // Once the workers hold a model, this thread need not fill its own copy too.
    return started && (!lone || started.takesLoneTasks || this.remote) ? started.pool : null;
  }

  private async performer(workers: Workers | null, lone: boolean): Promise<(input: Input) => Promise<Output>> {
    this.store ??= this.run.options.checkpoint?.open(this.request);
    const store = await this.store;
    if (workers) this.remote ??= workers.open(this.request);
    else this.local ??= this.job.open(this.setup, this.run);
    const perform = (await (workers ? this.remote : this.local)) as Perform<Input, Output>;
    return async (input) => {
      const kept = store?.find(input);
      if (kept !== undefined) return kept as Output;
      // The progress inside a task is worth showing only when it is the only one.
      const output = await perform(input, lone ? this.run.options.onProgress : undefined);
      await store?.keep(input, output);
      return output;
    };
  }

  /**
   * `seconds` is a rough guess at the whole work on one thread; it only decides whether workers are worth starting.
   * `take` sees the outputs in the order of the inputs, and returns false to stop early.
   */
  async each(
    inputs: Iterable<Input>,
    seconds: number,
    take: (output: Output, index: number) => unknown,
  ): Promise<void> {
    const lone = Array.isArray(inputs) && inputs.length === 1;
    const workers = await this.workersFor(this.run.engine === 'js' ? JS_SLOWDOWN * seconds : seconds, lone);
    const perform = await this.performer(workers, lone);
    const remaining = inputs[Symbol.iterator]();
    const underWay: Promise<Output>[] = [];
    for (let index = 0; ; index++) {
      while (underWay.length < (workers ? 4 * workers.size : 1)) {
        const next = remaining.next();
        if (next.done) break;
        const task = perform(next.value);
        // It is awaited in its turn, or not at all after an early stop.
        task.catch(() => {});
        underWay.push(task);
      }
      const oldest = underWay.shift();
      if (!oldest || (await take(await this.run.unlessAborted(oldest), index)) === false) return;
      await this.run.pause();
    }
  }
}
