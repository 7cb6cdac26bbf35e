// The `command` model: an outside program computes the outputs.
import { setMaxListeners } from 'node:events';
import { access, constants, mkdir } from 'node:fs/promises';
import { availableParallelism, tmpdir } from 'node:os';
import { resolve } from 'node:path';
import { AnalysisError, InputError, messageOf } from '../../base/errors.js';
import { formatValue } from '../../base/format.js';
import {
  type Batch,
  createModel,
  type Model,
  type ModelContext,
  type ModelFields,
  type ModelType,
  type NumericModel,
  valueAt,
} from '../../model/model.js';
import { RunCache } from './cache.js';
import { prepareInputs, type RunInputs } from './inputs.js';
import { type Reading, RunFailure } from './outputs.js';
import { Runner } from './runner.js';
import { type CommandSpec, commandSchema } from './schema.js';

/** That of seven printed digits. */
const DEFAULT_NOISE = 1e-6;
/** If this many runs fail before any succeeds, the fault is in the set-up and not in the points. */
const HOPELESS_FAILURES = 10;

class CommandModel implements NumericModel {
  readonly external = true;
  readonly secondsPerCall = 1;
  readonly outputs: string[];
  readonly noise: number;
  private readonly printed: { digits: number; values: Set<number> }[];
  private successes = 0;
  private failures = 0;

  constructor(
    private readonly spec: CommandSpec,
    private readonly context: ModelContext,
    private readonly inputsAt: Awaited<ReturnType<typeof prepareInputs>>,
    private readonly runner: Runner,
    private readonly cache?: RunCache,
  ) {
    this.outputs = Object.keys(spec.outputs);
    this.noise = spec.noise ?? DEFAULT_NOISE;
    this.printed = this.outputs.map(() => ({ digits: 0, values: new Set() }));
  }

  async evaluate(batch: Batch): Promise<void> {
    const { signal, threads } = this.context.run.options;
    signal?.throwIfAborted();
    const lanes = Math.min(batch.count, this.spec.concurrency ?? threads ?? availableParallelism());
    const stop = new AbortController();
    setMaxListeners(lanes + 1, stop.signal);
    const onAbort = (): void => stop.abort(signal?.reason);
    signal?.addEventListener('abort', onAbort);

    // Points that differ only in variables that the program never sees share one run.
    const started = new Map<string, Promise<Reading[]>>();
    let next = 0;
    const work = async (): Promise<void> => {
      while (next < batch.count && !stop.signal.aborted) await this.evaluatePoint(batch, next++, started, stop.signal);
    };
    await Promise.all(Array.from({ length: lanes }, () => work().catch((cause) => stop.abort(cause))));
    signal?.removeEventListener('abort', onAbort);
    stop.signal.throwIfAborted();
    this.warnOfFewDigits();
  }

  private async evaluatePoint(
    batch: Batch,
    point: number,
    started: Map<string, Promise<Reading[]>>,
    signal: AbortSignal,
  ): Promise<void> {
    const inputs = this.inputsAt((parameter) => valueAt(parameter, batch, point));
    const readings = started.get(inputs.key) ?? this.findOrRun(inputs, signal);
    started.set(inputs.key, readings);
    try {
      for (const [k, { value, digits }] of (await readings).entries()) {
        batch.outputs[k][point] = value;
        const printed = this.printed[k];
        printed.digits = Math.max(printed.digits, digits);
        if (printed.values.size < 3) printed.values.add(value);
      }
      this.successes++;
    } catch (cause) {
      if (!(cause instanceof RunFailure)) throw cause;
      if (++this.failures >= HOPELESS_FAILURES && this.successes === 0) {
        throw new AnalysisError(`the first ${HOPELESS_FAILURES} runs all failed; in the last, ${cause.message}`);
      }
      batch.fail(point, cause.message);
    }
    this.context.run.progress('runs', this.successes + this.failures, null);
  }

  private async findOrRun(inputs: RunInputs, signal: AbortSignal): Promise<Reading[]> {
    const known = await this.cache?.find(inputs.key);
    if (known) return known;
    const readings = await this.runner.run(inputs, signal);
    await this.cache?.keep(inputs.key, readings).catch(() => {
      this.context.run.warn('cache-not-written', 'Some runs could not be written to the cache.');
    });
    return readings;
  }

  private warnOfFewDigits(): void {
    for (const [k, { digits, values }] of this.printed.entries()) {
      if (this.spec.noise !== undefined || values.size < 3 || digits >= 6) continue;
      const advice = 'Have it print more, or set `noise`, or gradients will be mostly rounding.';
      this.context.run.warn(
        'few-digits',
        `The program prints "${this.outputs[k]}" with fewer than 6 digits. ${advice}`,
      );
    }
  }
}

async function writableFolder(path: string, place: string): Promise<string> {
  try {
    await mkdir(path, { recursive: true });
    await access(path, constants.W_OK);
    return path;
  } catch (cause) {
    throw new InputError(place, `cannot write in this folder: ${messageOf(cause)}`, { cause });
  }
}

export const commandModel: ModelType<typeof commandSchema> = {
  type: 'command',
  schema: commandSchema,
  async prepare(spec, context) {
    if (context.run.options.allowCommands !== true) {
      const remedy = 'If you trust it, run with --allow-commands (in code, allowCommands: true)';
      throw new InputError(
        context.place('command'),
        `this study starts the program ${formatValue(spec.command[0])}. ${remedy}`,
      );
    }
    const outputCount = Object.keys(spec.outputs).length;
    if (outputCount === 0) throw new InputError(context.place('outputs'), 'expected at least one output');
    const baseDir = (context.run.files as { baseDir?: string }).baseDir ?? '.';
    const inputsAt = await prepareInputs(spec, context, baseDir);
    const parentFolder = resolve(baseDir, spec.folder ?? tmpdir());
    const runner = new Runner(spec, context, parentFolder);
    await writableFolder(parentFolder, context.place('folder'));
    const cacheFolder = spec.cache && (await writableFolder(resolve(baseDir, spec.cache), context.place('cache')));
    return new CommandModel(
      spec,
      context,
      inputsAt,
      runner,
      cacheFolder ? new RunCache(cacheFolder, outputCount) : undefined,
    );
  },
};

export type CommandFields = ModelFields<typeof commandSchema>;

/** A model computed by an outside program. The analysis needs `allowCommands: true`. */
export const command = (spec: CommandFields): Model => createModel(commandModel, spec);
