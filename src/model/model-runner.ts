import { JobRunner } from '../engine/job-runner.js';
import { type Columns, columnsOf, newColumns, pointOf } from '../engine/machine.js';
import type { Run } from '../engine/run.js';
import type { NumericModel } from './model.js';
import { evaluateModel, MODEL_JOB, type ModelInput, type ModelOutput, type ModelSetup } from './model-job.js';

/** Outputs by column, and the reason for each point that has none. */
export interface Outcome {
  outputs: Columns;
  failures: Map<number, string>;
}

const SECONDS_A_TASK = 0.01;
const MOST_POINTS_A_TASK = 8192;
/** A run that costs this much is remembered, since gradients and limit states that share a model ask for it again. */
const SECONDS_WORTH_REMEMBERING = 0.001;
const MOST_REMEMBERED = 20_000;

/** Evaluates a prepared model on many points: cut into tasks, spread over workers, and never twice if it is costly. */
export class ModelRunner {
  readonly model: NumericModel;
  /** The points that the model has really been run on. */
  runs = 0;
  /** Set this before a single point is run, and `details` holds what the model knows of it. */
  detailed = false;
  details?: object;
  private readonly run: Run;
  private readonly jobs?: JobRunner<ModelSetup, ModelInput, ModelOutput>;
  private readonly remembered?: Map<string, { values: number[]; failure?: string }>;

  /** Without a setup it is the caller's own function, which cannot leave this thread. */
  constructor(model: NumericModel, setup: ModelSetup | null, run: Run) {
    this.model = model;
    this.run = run;
    if (setup && model.secondsPerCall >= SECONDS_WORTH_REMEMBERING) this.remembered = new Map();
    if (setup && (!model.external || run.options.workers)) {
      const open = async () => (input: ModelInput) => evaluateModel(model, input, run);
      this.jobs = new JobRunner({ name: MODEL_JOB, open }, setup, run);
    }
  }

  /** `onShare` hears what share of the points is done. */
  async evaluate(inputs: Columns, count: number, onShare: (share: number) => void): Promise<Outcome> {
    const { remembered } = this;
    if (!remembered || this.detailed) return this.compute(inputs, count, onShare);
    if (remembered.size > MOST_REMEMBERED) remembered.clear();
    const points = Array.from({ length: count }, (_, index) => pointOf(inputs, index));
    const keys = points.map(String);
    const fresh = new Map(keys.flatMap((key, index) => (remembered.has(key) ? [] : [[key, points[index]] as const])));
    const { outputs, failures } = await this.compute(
      columnsOf([...fresh.values()], inputs.length),
      fresh.size,
      onShare,
    );
    for (const [index, key] of [...fresh.keys()].entries()) {
      remembered.set(key, { values: pointOf(outputs, index), failure: failures.get(index) });
    }
    const known = keys.flatMap((key) => remembered.get(key) ?? []);
    return {
      outputs: columnsOf(
        known.map(({ values }) => values),
        outputs.length,
      ),
      failures: new Map(
        known.flatMap(({ failure }, index) => (failure === undefined ? [] : [[index, failure] as const])),
      ),
    };
  }

  private async compute(inputs: Columns, count: number, onShare: (share: number) => void): Promise<Outcome> {
    const { model, jobs, run } = this;
    // The cut depends on the model alone, so that a checkpoint serves any number of threads.
    const size = Math.max(1, Math.min(MOST_POINTS_A_TASK, Math.floor(SECONDS_A_TASK / model.secondsPerCall)));
    const tasks = jobs && count > size ? cut(inputs, count, size) : [{ count, inputs, detailed: this.detailed }];
    const outcome: Outcome = {
      outputs: newColumns(model.outputs.length, tasks.length > 1 ? count : 0),
      failures: new Map(),
    };
    if (count === 0) return outcome;
    const take = ({ outputs, failures, warnings, details }: ModelOutput, task: number): void => {
      if (tasks.length === 1) outcome.outputs = outputs;
      else for (const [column, values] of outputs.entries()) outcome.outputs[column].set(values, task * size);
      for (const [point, reason] of failures) outcome.failures.set(task * size + point, reason);
      for (const { code, message } of warnings) run.warn(code, message);
      this.details = details;
      onShare((task + 1) / tasks.length);
    };
    if (jobs) await jobs.each(tasks, count * model.secondsPerCall, take);
    else take(await evaluateModel(model, tasks[0], run), 0);
    this.runs += count;
    return outcome;
  }
}

function cut(inputs: Columns, count: number, size: number): ModelInput[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, task) => {
    const [start, end] = [task * size, Math.min(count, (task + 1) * size)];
    return { count: end - start, inputs: inputs.map((column) => column.slice(start, end)) };
  });
}
