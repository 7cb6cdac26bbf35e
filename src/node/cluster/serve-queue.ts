// The worker's end of a cluster. Tasks run in threads, so that this one stays free to tell the queue that it lives.

import type { Job } from 'bullmq';
import { AnalysisError, InputError } from '../../base/errors.js';
import { plural } from '../../base/format.js';
import type { JobRequest } from '../../engine/job.js';
import { type Outcome, packError, ThreadPool } from '../../engine/threads.js';
import type { ModelSetup } from '../../model/model-job.js';
import { fromExactJson, toExactJson } from '../exact-json.js';
import { nodePlatform } from '../platform.js';
import { addressOf, connect, loadBullMq, QUEUE, type QueuedTask, SECONDS_KEPT } from './connection.js';

export interface WorkerSettings {
  url: string;
  threads?: number;
  allowCommands: boolean;
  /** The worker stops when this is aborted. Its unfinished tasks go to other workers. */
  signal: AbortSignal;
  log(line: string): void;
}

/** A dead worker's task is taken by another after about twice this time. */
const MILLISECONDS_OF_SILENCE = 3000;
/** A task that outlives this many workers is taken to be what kills them. */
const MOST_RESTARTS = 5;
const MILLISECONDS_IDLE = 5000;

/** The threads that hold one request's models. They are ended once idle, which frees that memory. */
interface Session {
  pool: ThreadPool;
  perform: Promise<(input: unknown) => Promise<unknown>>;
  busy: number;
  timer?: NodeJS.Timeout;
}

export async function serveQueue({ url, threads, allowCommands, signal, log }: WorkerSettings): Promise<void> {
  const platform = await nodePlatform();
  if (!platform) throw new AnalysisError('a worker needs the installed package, not a bundled copy');
  const size = threads ?? platform.cores;
  const client = await connect(url, { maxRetriesPerRequest: null, retryStrategy: () => 1000 });
  const sessions = new Map<string, Session>();

  async function requestAt(key: string): Promise<JobRequest> {
    const text = await client.get(key);
    if (text === null) throw new AnalysisError('the run that this task belongs to has ended');
    const request = fromExactJson(text) as JobRequest;
    if ((request.setup as Partial<ModelSetup>).spec?.type === 'command' && !allowCommands) {
      throw new InputError('model', 'a worker refuses `command` models unless it is started with --allow-commands');
    }
    return { ...request, allowCommands: request.allowCommands && allowCommands };
  }

  const end = (key: string): unknown => {
    const session = sessions.get(key);
    sessions.delete(key);
    clearTimeout(session?.timer);
    return session?.pool.close();
  };

  const outcomeOf = async ({ request: key, input }: QueuedTask): Promise<Outcome> => {
    if (!sessions.has(key)) {
      const pool = new ThreadPool(size, platform.startThread);
      sessions.set(key, { pool, perform: requestAt(key).then((request) => pool.open(request)), busy: 0 });
    }
    const session = sessions.get(key) as Session;
    clearTimeout(session.timer);
    session.busy++;
    try {
      return { output: await (await session.perform)(fromExactJson(input)) };
    } catch (thrown) {
      return { error: packError(thrown) };
    } finally {
      if (--session.busy === 0) session.timer = setTimeout(end, MILLISECONDS_IDLE, key).unref();
    }
  };

  async function work({ id, data }: Job<QueuedTask>): Promise<void> {
    const outcome = await outcomeOf(data);
    // A task cut short by stopping is neither answered nor finished, so the queue hands it on.
    if (signal.aborted) await new Promise(() => {});
    await client
      .multi()
      .rpush(data.replies, toExactJson([id, outcome]))
      .expire(data.replies, SECONDS_KEPT)
      .exec();
  }

  const worker = new (await loadBullMq()).Worker<QueuedTask>(QUEUE, work, {
    connection: client,
    name: `threads-${size}`,
    concurrency: size,
    lockDuration: MILLISECONDS_OF_SILENCE,
    stalledInterval: MILLISECONDS_OF_SILENCE / 2,
    maxStalledCount: MOST_RESTARTS,
  });
  let connected = true;
  worker.on('error', () => {});
  client.on('close', () => {
    if (connected && !signal.aborted) log(`lost the connection to Redis at ${addressOf(url)}; trying again`);
    connected = false;
  });
  client.on('ready', () => {
    connected = true;
    log('connected again');
  });
  await worker.waitUntilReady();
  log(`ready: ${plural(size, 'thread')} on Redis at ${addressOf(url)}`);

  if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
  await Promise.all([worker.close(true), ...[...sessions.keys()].map(end)]);
  client.disconnect();
}
