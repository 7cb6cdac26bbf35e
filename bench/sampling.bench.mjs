// Monte Carlo on the six examples of Başağa (2009), on one thread, beside NumPy and OpenTURNS.
import { readFileSync } from 'node:fs';
import { monteCarlo } from 'gzero';
import { pythonPeer, secondsOf, showTarget } from './measure.mjs';

const NAMES = ['exponential', 'cantilever', 'cubic', 'oscillator', 'rc-beam', 'truss'];

function problemNamed(name) {
  const { variables, limitState } = JSON.parse(
    readFileSync(new URL(`../examples/reliability/${name}.json`, import.meta.url)),
  );
  return { variables, limitState };
}

async function ours(problem, engine, samples) {
  let pf;
  const seconds = await secondsOf(async () => ({ pf } = await monteCarlo(problem, { samples, engine, threads: 1 })), {
    iterations: 3,
  });
  return { rate: samples / seconds, pf, samples };
}

const rows = {};
for (const name of NAMES) {
  const problem = problemNamed(name);
  const runs = {
    wasm: await ours(problem, 'wasm', 2e7),
    js: await ours(problem, 'js', 2e6),
    ...pythonPeer('sampling.py', [name, problem]),
  };
  for (const [who, { pf, samples }] of Object.entries(runs)) {
    const error = Math.sqrt(runs.wasm.pf * (1 / samples + 1 / runs.wasm.samples));
    if (Math.abs(pf - runs.wasm.pf) > 5 * error)
      throw new Error(`${who} disagrees on ${name}: ${pf}, not ${runs.wasm.pf}`);
  }
  rows[name] = Object.fromEntries(
    Object.entries(runs).map(([who, { rate }]) => [who, Number((rate / 1e6).toPrecision(3))]),
  );
}
console.log('Million samples a second');
console.table(rows);
const ratioTo = (peer) =>
  NAMES.reduce((product, name) => product * (rows[name].wasm / rows[name][peer]), 1) ** (1 / NAMES.length);
showTarget('WASM / NumPy, geometric mean', ratioTo('numpy'), { atLeast: 3 });
showTarget('WASM / OpenTURNS, geometric mean', ratioTo('openturns'), { atLeast: 12 });
console.log(`WASM / our JS path, geometric mean: ${ratioTo('js').toPrecision(3)}`);
