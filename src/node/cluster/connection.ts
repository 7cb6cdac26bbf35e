// What both ends of a cluster share: the connection to Redis, the names in it and the shape of a task.
import type { Redis, RedisOptions } from 'ioredis';
import { AnalysisError, InputError, messageOf } from '../../base/errors.js';
import { VERSION } from '../../study/version.js';

/** Another version could give other bits, so each has a queue of its own. */
export const QUEUE = `gzero-${VERSION}`;

/** What a run leaves in Redis goes after this long, even if the run was killed. */
export const SECONDS_KEPT = 3600;

export interface QueuedTask {
  /** The key of the job's request, which is stored once for all its tasks. */
  request: string;
  /** As exact JSON. */
  input: string;
  /** The list that the reply is pushed onto. */
  replies: string;
}

const MILLISECONDS_TO_CONNECT = 5000;

export async function loadBullMq(): Promise<typeof import('bullmq') & Pick<typeof import('ioredis'), 'Redis'>> {
  try {
    return { ...(await import('bullmq')), Redis: (await import('ioredis')).Redis };
  } catch (cause) {
    throw new InputError('redis', 'a cluster needs two optional packages: npm install bullmq ioredis', { cause });
  }
}

/** The host and port, for messages: the URL itself may hold a password. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (!parsed?.hostname || !['redis:', 'rediss:'].includes(parsed.protocol)) {
    throw new InputError('redis', 'expected a URL such as redis://127.0.0.1:6379');
  }
  return parsed.host;
}

export async function connect(url: string, options: RedisOptions): Promise<Redis> {
  const address = addressOf(url);
  const client = new (await loadBullMq()).Redis(url, { lazyConnect: true, ...options });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(reject, MILLISECONDS_TO_CONNECT, new Error('no answer'));
      // The listener stays, since an error event with none would end the process.
      client.on('error', reject).connect().then(resolve, reject);
    });
    return client;
  } catch (cause) {
    client.disconnect();
    throw new AnalysisError(`cannot reach Redis at ${address}: ${messageOf(cause)}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}
