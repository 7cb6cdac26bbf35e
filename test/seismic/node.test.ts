import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fragility, readRecord, readRecordFolder, scaleRecord } from 'gzero/node';
import { expect, onTestFinished, test } from 'vitest';

test('reads a file and a folder from disk', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-records-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'a.txt'), Buffer.from('\ufeff0 100\r\n0.02 -50\r\n', 'utf16le'));
  writeFileSync(join(folder, 'notes.pdf'), '%PDF\0');
  const record = await readRecord(join(folder, 'a.txt'), { units: 'gal' });
  expect([record.dt, ...scaleRecord(record, 2).accelerations]).toEqual([0.02, 2, -1]);
  expect(await readRecordFolder(folder, { units: 'gal' })).toMatchObject({
    records: [{ dt: 0.02 }],
    ignored: [{ file: `${folder}/notes.pdf` }],
  });
  await expect(readRecordFolder(join(folder, 'none'))).rejects.toThrow(/none: is not a folder/);
});

test('threads do not change a fragility study', async () => {
  const study = {
    oscillator: { period: 0.8, yieldAcceleration: 3, hysteresis: { type: 'peak-oriented', gamma: 30 } },
    records: { synthetic: { count: 10 } },
    levels: { from: 0.01, to: 0.5, count: 300 },
    limits: { collapse: { collapse: true } },
  };
  expect(await fragility(study, { threads: 2 })).toEqual(await fragility(study, { threads: 1 }));
});
