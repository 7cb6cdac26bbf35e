// The reference cases, through the built package.
import { readdirSync, realpathSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { start } from './support/cli.js';
import { engines, shared, withoutShared } from './support/outside.js';

const files = withoutShared ? ['../shared/cases'] : readdirSync(shared('cases'));

describe.skipIf(withoutShared).each(engines)('on %s', (engine) => {
  it.each(files)('%s passes', async (file) => {
    const { stdout, status } = await start(process.execPath, [
      realpathSync(shared('check-cases.mjs')),
      '--engine',
      engine,
      shared(`cases/${file}`),
    ]);
    expect(stdout).toMatch(/^\d+ passed, 0 failed\n$/);
    expect(status).toBe(0);
  });
});
