// The built CLI, run as a user would run it.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** A folder with these files in it, removed after the test. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Resolves to the status and the output. Until then `child` can be signalled and `seen` read. */
export function start(program, args, { cwd = root, input = '' } = {}) {
  const child = spawn(program, args, { cwd });
  const seen = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      seen[stream] += text;
    });
  }
  child.stdin.on('error', () => {}).end(input);
  const ended = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...seen })),
  );
  return Object.assign(ended, { child, seen });
}

export const gzero = (args, options) => start(process.execPath, [join(root, 'dist/node/cli.js'), ...args], options);
