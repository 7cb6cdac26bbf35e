// Starts a program, with no shell, and sees that it and all that it started are gone afterwards.
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';

export const STDOUT_FILE = 'gzero-stdout.txt';
export const STDERR_FILE = 'gzero-stderr.txt';

const ON_WINDOWS = process.platform === 'win32';
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Each child leads a process group, which the terminal's Ctrl-C does not reach. So this process must end them. */
const running = new Set<number>();

function killGroup(leader: number): void {
  try {
    if (ON_WINDOWS) spawnSync('taskkill', ['/pid', String(leader), '/t', '/f']);
    else process.kill(-leader, 'SIGKILL');
  } catch {
    // It has already ended.
  }
}

function killAll(): void {
  for (const leader of running) killGroup(leader);
}

/** With no other listener the signal would have ended this process, so it still does. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  killAll();
  watch('off');
  process.kill(process.pid, signal);
}

function watch(turn: 'prependListener' | 'off'): void {
  const emitter: NodeJS.EventEmitter = process;
  emitter[turn]('exit', killAll);
  for (const signal of ENDING_SIGNALS) emitter[turn](signal, onSignal);
}

export interface Launch {
  command: readonly string[];
  folder: string;
  environment: Record<string, string>;
  timeLimit: number;
  signal: AbortSignal;
}

/** Resolves to null on success, else to what went wrong. Rejects if the program cannot start, or on an abort. */
export async function runProgram({ command, folder, environment, timeLimit, signal }: Launch): Promise<string | null> {
  signal.throwIfAborted();
  const logs = [STDOUT_FILE, STDERR_FILE].map((name) => openSync(join(folder, name), 'w'));
  let child: ReturnType<typeof spawn>;
  try {
    child = spawn(command[0], command.slice(1), {
      cwd: folder,
      env: { ...process.env, PWD: folder, ...environment },
      stdio: ['ignore', ...logs],
      detached: !ON_WINDOWS,
      windowsHide: true,
    });
  } finally {
    for (const log of logs) closeSync(log);
  }
  const ended = new Promise<string | null>((resolve, reject) => {
    child.once('error', reject);
    child.once('exit', (status, killer) => {
      resolve(status === 0 ? null : killer ? `was ended by ${killer}` : `exited with status ${status}`);
    });
  });
  const leader = child.pid;
  if (leader === undefined) return ended;

  if (running.size === 0) watch('prependListener');
  running.add(leader);
  const kill = (): void => killGroup(leader);
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    kill();
  }, 1000 * timeLimit);
  signal.addEventListener('abort', kill);
  try {
    const fault = await ended;
    signal.throwIfAborted();
    return late ? `was stopped at the time limit of ${timeLimit} s` : fault;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', kill);
    if (!ON_WINDOWS) kill();
    running.delete(leader);
    if (running.size === 0) watch('off');
  }
}
