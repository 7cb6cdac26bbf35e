import { expect, it } from 'vitest';
import { runStudy } from '../../src/index.js';

const weir = (width) => ({ type: 'spillway', coefficient: 2, width, head: 4 });
const evaluated = (study) => runStudy({ ...study, method: 'evaluate' });

it('tells two models of one type apart by a prefix', async () => {
  const model = [{ ...weir(10), prefix: 'left' }, weir('left_capacity/32')];
  expect(await evaluated({ model, limitState: 'left_capacity - capacity' })).toMatchObject({
    outputs: { left_capacity: 160, capacity: 80 },
    g: 80,
  });
  await expect(evaluated({ model: [weir(10), weir(5)] })).rejects.toThrow(
    /model\[1\]: .*"capacity" too; give one of them a `prefix`/,
  );
});

it('refuses a name that is both a variable and an output only where it is used as either', async () => {
  const study = { variables: { capacity: 10 }, model: weir('capacity') };
  expect((await evaluated(study)).outputs.capacity).toBe(160);
  await expect(evaluated({ ...study, limitState: 'capacity - 1' })).rejects.toThrow(
    /"capacity" is both a variable and an output/,
  );
});

it('evaluates a model that names no output, for its details', async () => {
  const model = {
    type: 'fe',
    nodes: [[0, 0]],
    elements: [{ type: 'spring', direction: 'x', k: 4, nodes: [[0]] }],
    supports: [{ nodes: [0], fix: ['y'] }],
    loads: [{ nodes: [0], fx: 2 }],
    outputs: {},
  };
  expect((await evaluated({ model })).details[0].displacements[0][0]).toBeCloseTo(0.5, 12);
});

const variables = { R: { type: 'normal', mean: 5, sd: 0.6 }, S: { type: 'normal', mean: 3, sd: 0.8 } };

it('warns that a comparison is safe where it holds', async () => {
  const { pf, warnings } = await runStudy({ variables, limitState: 'R < S' });
  expect(pf).toBeCloseTo(0.97725, 2);
  expect(warnings).toEqual([{ code: 'comparison', message: expect.stringContaining('SAFE') }]);
});

it('takes options with no name to be those of auto', async () => {
  const result = await runStudy({ variables, limitState: 'R - S', method: { targetCov: 0.005 } });
  expect(result).toMatchObject({ method: 'auto', pf: expect.closeTo(0.02275, 3) });
  expect(result.cov).toBeLessThanOrEqual(0.005);
  await expect(runStudy({ variables, limitState: 'R - S', method: { samples: 10 } })).rejects.toThrow(
    /method.name: is missing/,
  );
});
