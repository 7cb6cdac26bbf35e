import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { Marginal } from '../../src/probability/distribution.js';
import { createRandom } from '../../src/probability/random.js';
import { RandomSpace } from '../../src/probability/space.js';
import { Kriging } from '../../src/reliability/learning/kriging.js';
import { openWorkspace } from '../../src/reliability/learning/workspace.js';
import { engines } from '../support/outside.js';

const random = createRandom(3);
const pointsOf = (count) => Array.from({ length: count }, () => [0, 1, 2].map(() => random.normal()));
const [known, fresh] = [pointsOf(27), pointsOf(11)];
const g = ([a, b, c]) => 2 - a + Math.sin(b) + 0.2 * a * c;
/** The logarithms of the six variances and three inverse lengths, then the warp. */
const at = [-1, -4, -3, 0, -2, -6, -1, -0.5, -1.5, 0.3, 1];

async function krigingOn(engine) {
  const marginals = [
    { type: 'normal', mean: 0, sd: 1 },
    { type: 'normal', mean: 5, sd: 2 },
    { type: 'lognormal', mu: 0, sigma: 0.3 },
  ];
  const space = new RandomSpace(
    ['a', 'b', 'c'],
    marginals.map((spec) => new Marginal(spec as never, '')),
    [],
  );
  const kriging = new Kriging(await openWorkspace(engine, space, 40));
  for (const point of known) kriging.add(point, g(point));
  kriging.fit();
  return kriging;
}

function covariance(u, v) {
  const [linear, square, physical, smooth, rough, , ...inverseLengths] = at.map(Math.exp);
  const r = Math.hypot(...u.map((value, k) => (value - v[k]) * inverseLengths[k]));
  const departure = (z) => Math.expm1(0.3 * z) / Math.sinh(0.3) - z;
  const trend = u.reduce((total, value, k) => total + linear * value * v[k] + square * (value * v[k]) ** 2, 4);
  const matern = (1 + r / 4) ** -4 + r * (1 + r / 4) ** -5;
  return trend + physical * departure(u[2]) * departure(v[2]) + smooth * (1 + r ** 2 / 8) ** -4 + rough * matern;
}
const gram = (rows, columns) => new Matrix(rows.map((u) => columns.map((v) => covariance(u, v))));

describe.each(engines)('on %s', (engine) => {
  test('means and covariances are those of the textbook formulas', async () => {
    const kriging = await krigingOn(engine);
    kriging.objective(at);
    const weights = gram(fresh, known).mmul(
      inverse(gram(known, known).add(Matrix.eye(known.length).mul(Math.exp(at[5])))),
    );
    const warped = known.map((point) => kriging.warped(g(point)));
    const mean = warped.reduce((a, b) => a + b) / known.length;
    const expectedMeans = weights.mmul(Matrix.columnVector(warped).sub(mean)).add(mean).to1DArray();
    const expected = gram(fresh, fresh).sub(weights.mmul(gram(known, fresh)));
    const { means, sds } = kriging.predict(Float64Array.from(fresh.flat()));
    for (const i of fresh.keys()) {
      expect(means[i]).toBeCloseTo(expectedMeans[i], 5);
      expect(sds[i]).toBeCloseTo(Math.sqrt(expected.get(i, i)), 5);
    }
    expect([...kriging.covariance(fresh)]).toEqual(expected.to1DArray().map((value) => expect.closeTo(value, 5)));
  });

  test('the gradient of the likelihood is that of finite differences', async () => {
    const { objective } = await krigingOn(engine);
    const slopes = at.map(
      (value, i) => (objective(at.with(i, value + 1e-4)).value - objective(at.with(i, value - 1e-4)).value) / 2e-4,
    );
    expect(objective(at).gradient()).toEqual(slopes.map((slope) => expect.closeTo(slope, 4)));
  });
});

test('both engines fit and predict to the same bits', async () => {
  const [wasm, js] = await Promise.all(engines.map(krigingOn));
  expect(wasm.predict(Float64Array.from(fresh.flat()))).toEqual(js.predict(Float64Array.from(fresh.flat())));
});
