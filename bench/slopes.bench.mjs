// Monte Carlo on one thread: the planar slope beside OpenTURNS, and Bishop's procedure beside vectorised NumPy.
import { readFileSync } from 'node:fs';
import { runStudy } from 'gzero';
import { pythonPeer, secondsOf, showTarget } from './measure.mjs';

const example = (name) => JSON.parse(readFileSync(new URL(`../examples/slopes/${name}.json`, import.meta.url)));

const planar = example('highway-slope');
// Weaker than Fredlund and Krahn's soil, so that there are failures to compare.
const bishop = {
  variables: {
    c: { type: 'normal', mean: 300, sd: 50 },
    phi: { type: 'normal', mean: 16, sd: 2 },
    gamma: { type: 'normal', mean: 120, sd: 5 },
  },
  model: {
    ...example('fredlund-krahn').model,
    material: { unitWeight: 'gamma', cohesion: 'c', frictionAngle: 'phi' },
    procedure: 'bishop',
    sliceCount: 50,
  },
  limitState: 'safetyFactor - 1',
};
const varied = (changes) => ({ ...bishop, model: { ...bishop.model, ...changes } });

async function ours(study, engine, samples) {
  let pf;
  const run = async () =>
    ({ pf } = await runStudy({ ...study, method: { name: 'monte-carlo', samples } }, { engine, threads: 1 }));
  // V8 is still optimising during the first three runs or so, which a median of three would measure.
  return { rate: samples / (await secondsOf(run, { iterations: 3, time: 2000 })), pf, samples };
}

function report(title, runs) {
  console.log(title);
  for (const [who, { rate, pf, samples }] of Object.entries(runs)) {
    const error = Math.sqrt(runs.wasm.pf * (1 / samples + 1 / runs.wasm.samples));
    if (Math.abs(pf - runs.wasm.pf) > 5 * error) throw new Error(`${who} disagrees: pf ${pf}, not ${runs.wasm.pf}`);
    console.log(`  ${who.padEnd(24)}${(rate / 1e6).toPrecision(3)} million samples a second, pf ${pf.toPrecision(3)}`);
  }
}

const { points } = (await runStudy({ ...bishop, method: 'evaluate' })).details[0].surface;
const peers = pythonPeer('slopes.py', { planar, bishop, ends: [points[0][0], points.at(-1)[0]] });

const block = { wasm: await ours(planar, 'wasm', 1e7), js: await ours(planar, 'js', 1e6), OpenTURNS: peers.openturns };
report('Planar slope', block);
showTarget('Planar slope, WASM / OpenTURNS', block.wasm.rate / peers.openturns.rate, { atLeast: 12 });

const circle = {
  wasm: await ours(bishop, 'wasm', 2e6),
  js: await ours(bishop, 'js', 5e5),
  'NumPy, usual iteration': peers.fixedPoint,
  "NumPy, Newton's method": peers.newton,
};
report('Bishop, 50 slices', circle);
showTarget('Bishop, WASM / NumPy with the usual iteration', circle.wasm.rate / peers.fixedPoint.rate, { atLeast: 3 });
showTarget("Bishop, WASM / NumPy with Newton's method", circle.wasm.rate / peers.newton.rate, { atLeast: 3 });

for (const [label, changes, samples] of [
  ['Spencer on that circle', { procedure: 'spencer' }, 1e5],
  ['Bishop with a search for every sample', { surface: { search: 'every-sample' } }, 500],
]) {
  console.log(`${label}: ${(1e6 / (await ours(varied(changes), 'wasm', samples)).rate).toPrecision(3)} µs a sample`);
}
