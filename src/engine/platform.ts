// How threads start here. An entry point says so, which keeps Node's modules and the browser's worker script out of
// every bundle that does not use them.
import type { StartThread } from './threads.js';

export interface Platform {
  cores: number;
  /** True where the calling thread also draws a page, so that even a single long task should leave it. */
  sparesCaller: boolean;
  startThread: StartThread;
}

let find: () => Promise<Platform | null> = async () => null;

export function usePlatform(finder: typeof find): void {
  find = finder;
}

/** Null where there are no threads; the work then runs in the calling one. */
export const findPlatform: typeof find = () => find();
