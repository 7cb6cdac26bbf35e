// The run's end of a cluster: tasks go into a BullMQ queue, and replies come back on a list of this run's own.
import { randomUUID } from 'node:crypto';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { AnalysisError, messageOf } from '../../base/errors.js';
import type { JobRequest, Workers } from '../../engine/job.js';
import { type Outcome, unpackError } from '../../engine/threads.js';
import { fromExactJson, toExactJson } from '../exact-json.js';
import { addressOf, connect, loadBullMq, QUEUE, type QueuedTask, SECONDS_KEPT } from './connection.js';

const SECONDS_BETWEEN_CHECKS = 1;
const SECONDS_WITHOUT_ANSWER = 15;
const SECONDS_WITHOUT_WORKERS = 60;

class RedisWorkers implements Workers {
  size = 1;
  private readonly id = `${QUEUE}:${randomUUID()}`;
  private readonly replies = `${this.id}:replies`;
  private readonly requests: string[] = [];
  private readonly pending = new Map<string, { resolve(output: unknown): void; reject(error: Error): void }>();
  private readonly address: string;
  private readonly client: Redis;
  private readonly listener: Redis;
  private readonly queue: Queue<QueuedTask>;
  private failure?: Error;
  private lastWorkerSeen = Date.now();

  constructor(address: string, client: Redis, listener: Redis, queue: Queue<QueuedTask>) {
    this.address = address;
    this.client = client;
    this.listener = listener;
    this.queue = queue;
    this.listen().catch((cause) => this.fail(this.lost(cause)));
  }

  private lost(cause: unknown): Error {
    const remedy = 'A checkpoint keeps the finished work: run again to resume';
    return new AnalysisError(`lost the connection to Redis at ${this.address} (${messageOf(cause)}). ${remedy}`, {
      cause,
    });
  }

  private fail(error: Error): void {
    this.failure ??= error;
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  private async listen(): Promise<void> {
    for (let due = 0; !this.failure; ) {
      if (Date.now() >= due) {
        await this.check();
        due = Date.now() + 1000 * SECONDS_BETWEEN_CHECKS;
      }
      const popped = await this.listener.blpop(this.replies, SECONDS_BETWEEN_CHECKS);
      if (!popped) continue;
      // A task whose worker only seemed dead is answered twice; the second finds no one waiting.
      const [jobId, outcome] = fromExactJson(popped[1]) as [string, Outcome];
      const task = this.pending.get(jobId);
      this.pending.delete(jobId);
      if ('error' in outcome) task?.reject(unpackError(outcome.error));
      else task?.resolve(outcome.output);
    }
  }

  /** Counts the workers' threads, keeps the requests alive, and notices what would otherwise be a wait for ever. */
  private async check(): Promise<void> {
    const workers = await this.queue.getWorkers();
    this.size = Math.max(
      1,
      workers.reduce((total, { rawname }) => total + Number(rawname?.match(/threads-(\d+)/)?.[1] ?? 1), 0),
    );
    if (workers.length > 0 || this.pending.size === 0) this.lastWorkerSeen = Date.now();
    if (Date.now() - this.lastWorkerSeen > 1000 * SECONDS_WITHOUT_WORKERS) {
      const remedy = 'start `gzero worker --redis URL`, of the same version';
      this.fail(
        new AnalysisError(`no worker has been on Redis at ${this.address} for ${SECONDS_WITHOUT_WORKERS} s: ${remedy}`),
      );
    }
    const kept = await Promise.all(this.requests.map((key) => this.client.expire(key, SECONDS_KEPT)));
    if (kept.includes(0)) this.fail(this.lost('its data are gone'));
    const abandoned = (await this.queue.getFailed()).find((job) => this.pending.has(job?.id ?? ''));
    if (abandoned) this.fail(new AnalysisError(`the workers gave up on a task: ${abandoned.failedReason}`));
  }

  async open(request: JobRequest): Promise<(input: unknown) => Promise<unknown>> {
    const key = `${this.id}:${randomUUID()}`;
    await this.client
      .set(key, toExactJson(request), 'EX', SECONDS_KEPT)
      .catch((cause) => Promise.reject(this.lost(cause)));
    this.requests.push(key);
    return (input) =>
      new Promise((resolve, reject) => {
        if (this.failure) return reject(this.failure);
        const jobId = randomUUID();
        this.pending.set(jobId, { resolve, reject });
        const task = { request: key, input: toExactJson(input), replies: this.replies };
        const options = { jobId, removeOnComplete: true, removeOnFail: { age: SECONDS_KEPT, count: 100 } };
        this.queue.add(request.job, task, options).catch((cause) => this.fail(this.lost(cause)));
      });
  }

  async close(): Promise<void> {
    const reachable = this.client.status === 'ready' && !this.failure?.cause;
    this.fail(new AnalysisError('the analysis has ended'));
    this.listener.disconnect();
    if (reachable) {
      const unwanted = [...this.pending.keys()].map((jobId) => this.queue.remove(jobId));
      await Promise.allSettled([...unwanted, this.client.del(this.replies, ...this.requests)]);
    }
    this.client.disconnect();
  }
}

/** The workers on a Redis server, for the `workers` option. Close them when done. */
export async function redisWorkers(url: string): Promise<Workers> {
  // No retry: after a restart Redis may have lost the tasks, and a checkpoint resumes better than a guess.
  const options = { retryStrategy: () => null, commandTimeout: 1000 * SECONDS_WITHOUT_ANSWER };
  const client = await connect(url, options);
  try {
    const listener = await connect(url, options);
    const queue = new (await loadBullMq()).Queue<QueuedTask>(QUEUE, { connection: client });
    // Every error also rejects the call that met it.
    queue.on('error', () => {});
    return new RedisWorkers(addressOf(url), client, listener, queue);
  } catch (thrown) {
    client.disconnect();
    throw thrown;
  }
}
