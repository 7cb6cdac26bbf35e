// Every kind of method on one problem with two design points, beside the exact pf. Note which of them warn.
import { auto, form, importanceSampling, latinHypercube, normal, sobolSampling, sorm, subset } from 'gzero';

const standard = normal({ mean: 0, sd: 1 });
const problem = { variables: { x: standard, y: standard }, limitState: '3 - x*y' };
const exact = 9.8193e-3;

const runs = {
  FORM: () => form(problem),
  SORM: () => sorm(problem),
  'SORM, several points': () => sorm(problem, { designPoints: 4 }),
  'importance sampling': () => importanceSampling(problem),
  'Latin hypercube': () => latinHypercube(problem, { samples: 2 ** 16 }),
  'Sobol points': () => sobolSampling(problem, { samples: 2 ** 16 }),
  subset: () => subset(problem),
  auto: () => auto(problem, { targetCov: 0.01 }),
};

const rows = {};
for (const [name, run] of Object.entries(runs)) {
  const { pf, calls, warnings } = await run();
  rows[name] = {
    'pf / exact': Number((pf / exact).toFixed(3)),
    calls,
    warnings: warnings.map(({ code }) => code).join(', '),
  };
}
console.table(rows);
