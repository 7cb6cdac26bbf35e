// Work that can be spread out. The same job runs in this thread, in workers or on other machines.
import type { Engine } from './kernel.js';
import type { OnProgress, Run } from './run.js';

/**
 * A job is opened once per thread and then does many tasks. Setups, inputs and outputs are plain data and typed arrays.
 * An output depends on the setup and the input alone, so that it does not matter who computes it, or in what order.
 */
export interface Job<Setup = never, Input = never, Output = unknown> {
  /** Workers find the job by this name, in its subject's catalog. */
  name: string;
  open(setup: Setup, run: Run): Promise<(input: Input) => Output | Promise<Output>>;
}

/** All that a worker needs to open a job. */
export interface JobRequest {
  job: string;
  setup: unknown;
  engine: Engine;
  allowCommands: boolean;
}

/** Threads, or machines behind a queue. */
export interface Workers {
  /** How many tasks to keep under way. */
  readonly size: number;
  /** Returns the function that has one task of this job done by some worker. */
  open(request: JobRequest): Promise<(input: unknown, onProgress?: OnProgress) => Promise<unknown>>;
  close(): Promise<void>;
}

/** Finished tasks, kept so that they need not be done again. */
export interface Checkpoint {
  /** The tasks of one job. Refuses with an InputError if the store holds those of a different study. */
  open(request: JobRequest): Promise<{
    find(input: unknown): unknown | undefined;
    keep(input: unknown, output: unknown): Promise<void>;
  }>;
}
