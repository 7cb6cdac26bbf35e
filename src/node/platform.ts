import type { Platform } from '../engine/platform.js';

/** Node's modules are fetched only now, since most runs start no thread and a first result should be quick. */
export async function nodePlatform(): Promise<Platform | null> {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  let script: string;
  try {
    const manifest = process
      .getBuiltinModule('node:module')
      .createRequire(import.meta.url)
      .resolve('gzero/package.json');
    script = process.getBuiltinModule('node:path').join(manifest, '../dist/node/worker.cjs');
  } catch {
    // The package was bundled into another file and is not installed beside it.
    return null;
  }
  return {
    cores: process.getBuiltinModule('node:os').availableParallelism(),
    sparesCaller: false,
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
