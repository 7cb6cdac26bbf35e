// The worker's side of a job.
import { AnalysisError } from '../base/errors.js';
import type { Job, JobRequest } from './job.js';
import { type Progress, Run } from './run.js';
import { packError, type Reply, type TaskMessage } from './threads.js';

const MILLISECONDS_BETWEEN_REPORTS = 100;

/** The jobs among which the one of this name is, if the worker has it. */
export type JobsWith = (name: string) => Promise<readonly Job[]>;

async function openJob(
  jobsWith: JobsWith,
  request: JobRequest,
  reply: (reply: Reply) => void,
): Promise<(input: unknown) => unknown> {
  const jobs = await jobsWith(request.job);
  const job = jobs.find(({ name }) => name === request.job) as Job<unknown, unknown> | undefined;
  if (!job) throw new AnalysisError(`this worker has no job named "${request.job}"`);
  let due = 0;
  const onProgress = (progress: Progress): void => {
    if (performance.now() < due) return;
    due = performance.now() + MILLISECONDS_BETWEEN_REPORTS;
    reply({ progress });
  };
  return job.open(
    request.setup,
    new Run(request.engine, { threads: 1, allowCommands: request.allowCommands, onProgress }),
  );
}

/** Returns a worker's message handler. It does one task at a time, and replies in the order of the messages. */
export function serveJobs(jobsWith: JobsWith, reply: (reply: Reply) => void): (message: TaskMessage) => void {
  const opened = new Map<number, ReturnType<typeof openJob>>();
  let queue = Promise.resolve();
  return ({ jobId, request, input }) => {
    queue = queue.then(async () => {
      try {
        if (request) opened.set(jobId, openJob(jobsWith, request, reply));
        const perform = await opened.get(jobId);
        reply({ output: await perform?.(input) });
      } catch (thrown) {
        reply({ error: packError(thrown) });
      }
    });
  };
}
