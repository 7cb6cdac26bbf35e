// How threads start here. Node's modules are fetched at run time, so that a bundler for the browser never sees them.
import type { StartThread } from './threads.js';

export interface Platform {
  cores: number;
  startThread: StartThread;
}

/** Null where there are no threads; the work then runs in the calling one. */
export function nodePlatform(): Platform | null {
  if (!globalThis.process?.getBuiltinModule) return null;
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  let script: string;
  try {
    const manifest = process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.url)
      .resolve('gzero/package.json');
    script = process.getBuiltinModule('node:path').join(manifest, '../dist/node/worker.js');
  } catch {
    // The package was bundled into another file and is not installed beside it.
    return null;
  }
  return {
    cores: process.getBuiltinModule('node:os').availableParallelism(),
    startThread(onReply, onCrash) {
      // Flags such as `--input-type` or `--eval` belong to the parent and would stop a worker.
      const worker = new Worker(script, { execArgv: [] });
      worker
        .on('message', onReply)
        .on('error', onCrash)
        .on('exit', (code) => onCrash(`it exited with status ${code}`));
      return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
    },
  };
}
