import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';

const plate = (mesh) => ({
  type: 'fe',
  mesh: { type: 'plate-with-hole', width: 0.1, height: 0.1, radius: 0.01, ...mesh },
  elements: [{ type: mesh.element ?? 'tri6', group: 'all', plane: 'stress', thickness: 0.001, E: 2e8, nu: 0.3 }],
  supports: [
    { group: 'left-middle', fix: ['x', 'y'] },
    { group: 'right-middle', fix: ['y'] },
  ],
  loads: ['top', 'bottom'].map((group) => ({ group, pressure: -30_000 })),
  outputs: { peak: { quantity: 'stress', group: 'hole', component: 'max-principal', take: 'max' } },
});
const peakOf = async (mesh) => (await runStudy({ model: plate(mesh), method: 'evaluate' })).outputs.peak;

test.each(['tri6', 'quad4'])(
  "with %s the peak stress converges on CalculiX's 100,800 kPa",
  async (element) => {
    const errors = [];
    for (const divisions of [
      [32, 10],
      [64, 20],
      [128, 40],
    ])
      errors.push(Math.abs((await peakOf({ element, divisions })) / 100_800 - 1));
    expect(errors[2]).toBeLessThan(errors[0] / 3);
    expect(errors[2]).toBeLessThan(0.005);
  },
  30_000,
);

test("a small hole has Kirsch's factor of 3", async () => {
  expect((await peakOf({ radius: 0.0005, divisions: [64, 60] })) / 30_000).toBeCloseTo(3, 1);
});

test('FORM finds the radius at which the plate just fails', async () => {
  const divisions = [32, 10];
  const { designPoint } = await runStudy({
    variables: { r: { type: 'lognormal', mean: 0.01, cov: 0.1 } },
    model: plate({ radius: 'r', divisions }),
    limitState: '110000 - peak',
    method: 'form',
  });
  expect((await peakOf({ radius: designPoint.r, divisions })) / 110_000).toBeCloseTo(1, 4);
});
