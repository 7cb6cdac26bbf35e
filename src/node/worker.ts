// The script of a worker thread.
import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../engine/serve-jobs.js';
import { jobsOf } from '../study/catalogs.js';
import { nodeCatalogs } from './catalogs.js';

parentPort?.on(
  'message',
  serveJobs(jobsOf(nodeCatalogs), (reply) => parentPort?.postMessage(reply)),
);
