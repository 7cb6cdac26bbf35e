// Web Workers from an inlined script, so that no bundler needs a setting and no server a header.
import type { Platform } from '../engine/platform.js';

const scriptUrl = (text: string): string => URL.createObjectURL(new Blob([text], { type: 'text/javascript' }));

/** A content security policy may forbid such workers, and says so only by an event. */
function workersAllowed(): Promise<boolean> {
  const url = scriptUrl('postMessage(0); close();');
  return new Promise<boolean>((resolve) => {
    const probe = new Worker(url);
    probe.onmessage = () => resolve(true);
    probe.onerror = () => resolve(false);
  })
    .catch(() => false)
    .finally(() => URL.revokeObjectURL(url));
}

async function findWebWorkers(): Promise<Platform | null> {
  if (typeof Worker === 'undefined' || !(await workersAllowed())) return null;
  const url = scriptUrl((await import('./worker-source.js')).source);
  return {
    cores: navigator.hardwareConcurrency || 1,
    sparesCaller: true,
    startThread(onReply, onCrash) {
      const worker = new Worker(url, { name: 'gzero' });
      worker.onmessage = ({ data }) => onReply(data);
      worker.onerror = ({ message }) => onCrash(message);
      return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
    },
  };
}

let found: Promise<Platform | null> | undefined;

export function webPlatform(): Promise<Platform | null> {
  found ??= findWebWorkers();
  return found;
}
