import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { summarizeMomentCurvature, summarizePushover } from '../../src/report/summaries/pushover.js';

const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/pushover/${name}.json`, import.meta.url), 'utf8'));
const frame = example('frame-to-fragility');
const fragility = {
  records: { synthetic: { count: 8 } },
  levels: { from: 0.02, to: 0.5, count: 12 },
  fit: 'probability-paper',
};

test('a frame feeds a fragility study just as its table would', async () => {
  const result = await runStudy({ ...frame, fragility });
  const { baseShear, roofDisplacement, drifts, mode } = result;
  const pushover = { baseShear, roofDisplacement, drifts, roofFactor: mode.roofFactor, modalMass: mode.modalMass };
  const { warnings: _, ...nested } = result.fragility;
  expect(await runStudy({ kind: 'fragility', ...fragility, pushover })).toMatchObject(nested);
  expect(result.warnings.map(({ code }) => code)).toContain('limits-past-failure');
  expect(summarizePushover(result)).toMatch(/first yield.*beam[\s\S]*Fragility curves/);
});

test('pushed in its first mode, the oscillator has that mode’s period', async () => {
  const result = await runStudy({ ...frame, pattern: 'first-mode', fragility });
  expect(result.fragility.oscillator.period).toBeCloseTo(result.mode.period, 8);
});

test('errors name the study’s own fields', async () => {
  await expect(runStudy({ ...frame, roofDrift: 0.001 })).rejects.toThrow(/cannot feed a fragility study.*push further/);
  await expect(runStudy({ ...frame, fragility: { ...fragility, levels: [-1] } })).rejects.toThrow(/^fragility\.levels/);
});

test('a section is a study too', async () => {
  expect(summarizeMomentCurvature(await runStudy(example('column-section')))).toMatch(
    /first yield \(steel\)[\s\S]*ultimate \(concrete\)/,
  );
});

test('a load on beams that are not there is refused', async () => {
  await expect(
    runStudy({ ...frame, bays: [], columns: Object.keys(frame.sections)[0], beams: undefined }),
  ).rejects.toThrow(/^beamLoad: there is no beam over storey 0/);
});
