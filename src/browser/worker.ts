// The script of a Web Worker. The build bundles it whole into `worker-source.js`.
import { serveJobs } from '../engine/serve-jobs.js';
import { catalogs, jobsOf } from '../study/catalogs.js';

const handle = serveJobs(
  async () => jobsOf(catalogs),
  (reply) => postMessage(reply),
);
addEventListener('message', ({ data }) => handle(data));
