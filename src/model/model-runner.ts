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
  private readonly run: Run;
  private jobs?: JobRunner<ModelSetup, ModelInput, ModelOutput>;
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

  stayInThisThread(): void {
    this.jobs = undefined;
  }

  /** `onShare` hears what share of the points is done. */
  async evaluate(inputs: Columns, count: number, onShare: (share: number) => void): Promise<Outcome> {
    const { remembered } = this;
    if (!remembered) return this.compute(inputs, count, onShare);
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
    const outcome: Outcome = { outputs: newColumns(model.outputs.length, count), failures: new Map() };
    if (count === 0) return outcome;
    // The cut depends on the model alone, so that a checkpoint serves any number of threads.
    const size = jobs
      ? Math.max(1, Math.min(MOST_POINTS_A_TASK, Math.floor(SECONDS_A_TASK / model.secondsPerCall)))
      : count;
    const take = ({ outputs, failures, warnings }: ModelOutput, task: number): void => {
      const start = task * size;
      for (const [column, values] of outputs.entries()) outcome.outputs[column].set(values, start);
      for (const [point, reason] of failures) outcome.failures.set(start + point, reason);
      for (const { code, message } of warnings) run.warn(code, message);
      onShare(Math.min(1, (start + size) / count));
    };
    function* tasks(): Generator<ModelInput> {
      for (let start = 0; start < count; start += size) {
        const end = Math.min(count, start + size);
        yield { count: end - start, inputs: inputs.map((column) => column.slice(start, end)) };
      }
    }
    if (jobs) await jobs.each(tasks(), count * model.secondsPerCall, take);
    else take(await evaluateModel(model, { count, inputs }, run), 0);
    this.runs += count;
    return outcome;
  }
}
