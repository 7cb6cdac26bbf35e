// The script of a worker thread.
import { parentPort } from 'node:worker_threads';
import { type JobsWith, serveJobs } from '../engine/serve-jobs.js';
import { samplingJob } from '../reliability/sampling/sampling-job.js';

/** Loading every subject would more than double the start of a thread that only samples. */
const jobsWith: JobsWith = async (name) => {
  if (name === samplingJob.name) return [samplingJob];
  const [{ jobsOf }, { nodeCatalogs }] = await Promise.all([import('../study/catalogs.js'), import('./catalogs.js')]);
  return jobsOf(nodeCatalogs);
};

parentPort?.on(
  'message',
  serveJobs(jobsWith, (reply) => parentPort?.postMessage(reply)),
);
