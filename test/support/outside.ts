// Tests that need ../shared or another program skip without it, except in CI, where they must run.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const engines = ['wasm', 'js'] as const;

export const shared = (path = '') => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** For `describe.skipIf`. */
export const withoutShared = !process.env.CI && !existsSync(shared('cases'));

/** For `describe.skipIf`. */
export const withoutProgram = (name) => !process.env.CI && spawnSync('which', [name]).status !== 0;
