import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../write-atomically.js';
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

  keep(key: string, readings: readonly Reading[]): Promise<void> {
    return writeAtomically(join(this.folder, `${key}.json`), JSON.stringify(readings));
  }
}
