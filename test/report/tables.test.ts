import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { memoryFiles, parseRecord, parseStudy, runStudy } from '../../src/index.js';
import { resultTables } from '../../src/report/index.js';

const example = (path) => parseStudy(readFileSync(new URL(`../../examples/${path}.json`, import.meta.url)));

it('writes a pushover curve that a fragility study reads back', async () => {
  const study = example('pushover/frame-to-fragility');
  const pushed = await runStudy(study);
  const { roofFactor, modalMass } = pushed.mode;
  const again = await runStudy(
    { kind: 'fragility', ...study.fragility, pushover: { file: 'pushover.csv', roofFactor, modalMass } },
    { files: memoryFiles(resultTables(pushed)) },
  );
  for (const [name, { median }] of Object.entries(pushed.fragility.curves))
    expect(again.curves[name].median).toBeCloseTo(median, 8);
});

it("writes a site's motion as a record that reads back", async () => {
  const site = await runStudy(example('site/gravel-on-rock'));
  const [{ record }] = Object.values(site.motions);
  const read = parseRecord(resultTables(site)['motions.csv'], { channel: 0 });
  expect(read.dt).toBeCloseTo(record.dt, 12);
  expect([...read.accelerations]).toEqual(record.accelerations);
});

it("writes a section's curve", async () => {
  const section = await runStudy(example('pushover/column-section'));
  const rows = resultTables(section)['moment-curvature.csv'].trim().split('\n');
  expect(rows.at(-1)).toBe(`${section.ultimate.curvature},${section.ultimate.moment}`);
});
