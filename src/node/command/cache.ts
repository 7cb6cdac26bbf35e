import { randomUUID } from 'node:crypto';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Reading } from './outputs.js';

/** The outputs of finished runs, one file each, named by a hash of all that went in. Several studies may share it. */
export class RunCache {
  private readonly folder: string;
  private readonly outputCount: number;

  constructor(folder: string, outputCount: number) {
    this.folder = folder;
    this.outputCount = outputCount;
  }

  /** A missing or damaged entry is a run yet to do. */
  async find(key: string): Promise<Reading[] | undefined> {
    try {
      const readings: Reading[] = JSON.parse(await readFile(join(this.folder, `${key}.json`), 'utf8'));
      return readings.length === this.outputCount && readings.every(({ value }) => Number.isFinite(value))
        ? readings
        : undefined;
    } catch {
      return undefined;
    }
  }

  /** The entry appears whole or not at all. */
  async keep(key: string, readings: readonly Reading[]): Promise<void> {
    const partial = join(this.folder, `${randomUUID()}.partial`);
    try {
      await writeFile(partial, JSON.stringify(readings));
      await rename(partial, join(this.folder, `${key}.json`));
    } finally {
      await rm(partial, { force: true });
    }
  }
}
