// What every analysis gets: the engine, files, workers, and its line to the caller for progress, warnings and stopping.
import * as v from 'valibot';
import type { Warning } from '../base/errors.js';
import { type Files, memoryFiles } from '../base/files.js';
import { isObject, whole } from '../base/schema.js';
import type { Checkpoint, Workers } from './job.js';
import { chooseEngine, type Engine, type EngineChoice } from './kernel.js';

export interface Progress {
  /** What is being counted, such as `samples` or `records`. */
  stage: string;
  done: number;
  /** Null when the end is not known in advance. */
  total: number | null;
  /** From the pace of this stage so far; null until there is one. */
  secondsLeft: number | null;
}

export type OnProgress = (progress: Progress) => void;

/** The options that every analysis takes. */
export interface RunOptions {
  /** `auto`, the default, is WASM where it has SIMD and is allowed, else JavaScript. */
  engine?: EngineChoice;
  /** The most threads to use; by default one per core, for work long enough to gain. It never changes a result. */
  threads?: number;
  onProgress?: OnProgress;
  /** Aborting it rejects the analysis with the signal's reason. */
  signal?: AbortSignal;
  /** Where file names lead. */
  files?: Files;
  /** Lets a `command` model start its program. */
  allowCommands?: boolean;
  /** Other machines to run on, in place of threads. */
  workers?: Workers;
  /** Where finished work is kept, so that a stopped analysis resumes. */
  checkpoint?: Checkpoint;
}

const handle = <Type>() => v.optional(v.custom<Type>(isObject, 'expected an object'));

/** The schema of `RunOptions`, to spread into that of an analysis's own options. */
export const runOptionFields = {
  engine: v.optional(v.picklist(['auto', 'wasm', 'js'])),
  threads: v.optional(whole(1, 256)),
  onProgress: v.optional(v.custom<OnProgress>((f) => typeof f === 'function', 'expected a function')),
  signal: handle<AbortSignal>(),
  files: handle<Files>(),
  allowCommands: v.optional(v.boolean()),
  workers: handle<Workers>(),
  checkpoint: handle<Checkpoint>(),
};

const MILLISECONDS_BETWEEN_PAUSES = 40;

export class Run {
  readonly engine: Engine;
  readonly options: RunOptions;
  readonly files: Files;
  /** Goes into the result as `warnings`. */
  readonly warnings: Warning[] = [];
  private readonly cleanups: (() => unknown)[] = [];
  private readonly stageStarts = new Map<string, { time: number; done: number }>();
  private lastPause = performance.now();

  constructor(engine: Engine, options: RunOptions) {
    this.engine = engine;
    this.options = options;
    this.files = options.files ?? memoryFiles({});
  }

  /** The same warning is kept once. */
  warn(code: string, message: string): void {
    if (!this.warnings.some((known) => known.code === code && known.message === message)) {
      this.warnings.push({ code, message });
    }
  }

  progress(stage: string, done: number, total: number | null): void {
    if (!this.options.onProgress) return;
    const time = performance.now();
    let start = this.stageStarts.get(stage);
    if (!start || done < start.done) {
      start = { time, done };
      this.stageStarts.set(stage, start);
    }
    const pace = (time - start.time) / 1000 / (done - start.done);
    const secondsLeft = total !== null && done > start.done ? Math.max(0, total - done) * pace : null;
    this.options.onProgress({ stage, done, total, secondsLeft });
  }

  /** Await this often in long loops. It throws once the run is aborted, and now and then lets other events through. */
  async pause(): Promise<void> {
    if (performance.now() - this.lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resume) => (globalThis.setImmediate ?? setTimeout)(resume));
      this.lastPause = performance.now();
    }
    this.options.signal?.throwIfAborted();
  }

  /** Waits for something that may take long, but not past an abort. */
  unlessAborted<Value>(waited: Promise<Value>): Promise<Value> {
    const { signal } = this.options;
    if (!signal) return waited;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      waited.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** Runs `cleanup` when the analysis ends, however it ends. */
  onEnd(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  async end(): Promise<void> {
    for (const cleanup of this.cleanups.splice(0).reverse()) await cleanup();
  }
}

/** Runs one analysis, given options that are already validated. */
export async function withRun<Result>(options: RunOptions, analyse: (run: Run) => Promise<Result>): Promise<Result> {
  options.signal?.throwIfAborted();
  const run = new Run(await chooseEngine(options.engine), options);
  try {
    return await analyse(run);
  } finally {
    await run.end();
  }
}
