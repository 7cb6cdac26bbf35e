// A pool of worker threads, and the messages that pass between it and `serveJobs`.
import { AnalysisError, InputError, messageOf } from '../base/errors.js';
import type { JobRequest, Workers } from './job.js';
import type { OnProgress, Progress } from './run.js';

/** One worker, whatever the platform calls it. */
export interface Thread {
  post(message: TaskMessage): void;
  stop(): unknown;
}
export type StartThread = (onReply: (reply: Reply) => void, onCrash: (error: unknown) => void) => Thread;

/** A job's request goes to a worker with the first task of that job it gets. */
export interface TaskMessage {
  jobId: number;
  request?: JobRequest;
  input: unknown;
}

/** An error as plain data, since its class does not survive the trip. */
export interface SentError {
  message: string;
  place?: string;
  point?: Record<string, number>;
}
export type Outcome = { output: unknown } | { error: SentError };
export type Reply = Outcome | { progress: Progress };

export function packError(thrown: unknown): SentError {
  if (thrown instanceof InputError) return { message: thrown.reason, place: thrown.place };
  return { message: messageOf(thrown), point: thrown instanceof AnalysisError ? thrown.point : undefined };
}

export function unpackError({ message, place, point }: SentError): Error {
  return place === undefined ? new AnalysisError(message, { point }) : new InputError(place, message);
}

interface Task extends Required<TaskMessage> {
  onProgress?: OnProgress;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  openJobs: Set<number>;
  /** The task under way, and one more so that the worker never waits for this thread. */
  tasks: Task[];
}

/** Threads start only when a task finds none idle. */
export class ThreadPool implements Workers {
  readonly size: number;
  private readonly start: StartThread;
  private readonly members: Member[] = [];
  private readonly waiting: Task[] = [];
  private jobCount = 0;
  private failure?: Error;

  constructor(size: number, start: StartThread) {
    this.size = size;
    this.start = start;
  }

  async open(request: JobRequest): Promise<(input: unknown, onProgress?: OnProgress) => Promise<unknown>> {
    const jobId = this.jobCount++;
    return (input, onProgress) =>
      new Promise((resolve, reject) => {
        if (this.failure) return reject(this.failure);
        this.waiting.push({ jobId, request, input, onProgress, resolve, reject });
        this.dispatch();
      });
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      // A second task is queued on a worker only while plenty are left, so that the last ones go to whoever is free.
      const member =
        this.members.find(({ tasks }) => tasks.length === 0) ??
        (this.members.length < this.size ? this.enlist() : undefined) ??
        this.members.find(({ tasks }) => tasks.length === 1 && this.waiting.length > this.size);
      if (!member) return;
      const task = this.waiting.shift() as Task;
      const { jobId, request, input } = task;
      member.tasks.push(task);
      member.thread.post(member.openJobs.has(jobId) ? { jobId, input } : { jobId, request, input });
      member.openJobs.add(jobId);
    }
  }

  private enlist(): Member {
    const tasks: Task[] = [];
    const onReply = (reply: Reply): void => {
      if ('progress' in reply) {
        // The caller's own function may throw, which must fail the analysis and not the process.
        Promise.resolve(reply.progress)
          .then(tasks[0]?.onProgress)
          .catch((thrown) => this.fail(thrown));
        return;
      }
      const task = tasks.shift();
      if ('error' in reply) task?.reject(unpackError(reply.error));
      else task?.resolve(reply.output);
      this.dispatch();
    };
    const onCrash = (cause: unknown): void =>
      this.fail(new AnalysisError(`a worker thread stopped: ${messageOf(cause)}`, { cause }));
    const member = { thread: this.start(onReply, onCrash), openJobs: new Set<number>(), tasks };
    this.members.push(member);
    return member;
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const task of [...this.waiting.splice(0), ...this.members.flatMap(({ tasks }) => tasks.splice(0))])
      task.reject(error);
  }

  async close(): Promise<void> {
    this.fail(new AnalysisError('the analysis has ended'));
    await Promise.all(this.members.splice(0).map(({ thread }) => thread.stop()));
  }
}
