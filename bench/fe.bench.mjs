// Sampling finite-element models on one thread: a plane mesh beside CalculiX, and the 23-bar truss beside NumPy.
import { analyzeStructure, buildMesh, runStudy } from 'gzero';
import { pythonPeer, secondsOf, showTarget } from './measure.mjs';
import { materialCards, meshCards, runCalculix } from './peers/fe-calculix.mjs';

const range = (count) => Array.from({ length: count }, (_, k) => k);
const lognormal = (mean, cov) => ({ type: 'lognormal', mean, sd: mean * cov });

/** Whole Monte Carlo studies are timed, with their preparation. */
async function sample(study, samples, engine) {
  let result;
  const seconds = await secondsOf(
    async () => {
      result = await runStudy({ ...study, method: { name: 'monte-carlo', samples, seed: 1 } }, { engine, threads: 1 });
    },
    { iterations: 3 },
  );
  return { seconds: seconds / samples, pf: result.pf };
}

async function planeModel() {
  const mesh = {
    type: 'mapped',
    corners: [
      [0, 0],
      [100, 0],
      [70, 40],
      [40, 40],
    ],
    divisions: [60, 30],
  };
  const material = { E: 2.5e5, nu: 0.32, density: 1.85 };
  const modelOf = (properties) => ({
    mesh,
    elements: [{ type: 'quad4', group: 'all', plane: 'strain', ...material, ...properties }],
    supports: [{ group: 'bottom', fix: ['x', 'y'] }],
    loads: [{ gravity: 10 }],
    outputs: { settlement: { quantity: 'displacement', group: 'top-left', direction: 'y' } },
  });
  const study = {
    variables: { E: lognormal(material.E, 0.2), nu: lognormal(material.nu, 0.05) },
    model: { type: 'fe', ...modelOf({ E: 'E', nu: 'nu' }) },
    limitState: '0.05 + settlement',
  };
  const cards = [
    ...meshCards(await buildMesh(mesh), 'CPE4', ['bottom', 'top-left']),
    ...['*BOUNDARY', 'bottom, 1, 2', ...materialCards(material), '*STEP', '*STATIC', '*DLOAD'],
    ...['eall, GRAV, 10., 0., -1., 0.', '*NODE PRINT, NSET=topleft', 'U', '*END STEP'],
  ];
  const [, calculix] = range(3)
    .map(() => runCalculix(cards))
    .sort((a, b) => a.seconds - b.seconds);
  const { outputs } = await analyzeStructure(modelOf({}));
  const [wasm, js] = [await sample(study, 400, 'wasm'), await sample(study, 200, 'js')];
  const milliseconds = ({ seconds }) => `${(1000 * seconds).toPrecision(3)} ms`;
  console.log(
    `1800 quad4, random E and ν: WASM ${milliseconds(wasm)}, JS ${milliseconds(js)}, CalculiX ${milliseconds(calculix)}`,
  );
  console.log(
    `  settlement at the means: ${outputs.settlement.toPrecision(5)}, CalculiX ${calculix.tables[0].rows[0][2].toPrecision(5)}`,
  );
  showTarget('  a new sample, times faster than a CalculiX run', calculix.seconds / wasm.seconds, { atLeast: 40 });
  showTarget('  WASM, times faster than JS', js.seconds / wasm.seconds, { atLeast: 2 });
}

async function truss() {
  const loads = range(6).map((k) => `P${k}`);
  const chords = [...range(6).map((k) => [k, k + 1]), ...range(5).map((k) => [k + 7, k + 8])];
  const study = {
    variables: {
      ...{ E1: lognormal(2.1e11, 0.1), E2: lognormal(2.1e11, 0.1), A1: lognormal(2e-3, 0.1), A2: lognormal(1e-3, 0.1) },
      ...Object.fromEntries(loads.map((name) => [name, { type: 'gumbel', mean: 5e4, sd: 7500 }])),
    },
    model: {
      type: 'fe',
      nodes: [...range(7).map((k) => [4 * k, 0]), ...range(6).map((k) => [4 * k + 2, 2])],
      elements: [
        { type: 'truss', E: 'E1', A: 'A1', nodes: chords },
        { type: 'truss', E: 'E2', A: 'A2', nodes: range(12).map((k) => [(k + 1) >> 1, 7 + (k >> 1)]) },
      ],
      supports: [
        { nodes: [0], fix: ['x', 'y'] },
        { nodes: [6], fix: ['y'] },
      ],
      loads: loads.map((name, k) => ({ nodes: [7 + k], fy: `-${name}` })),
      outputs: { u: { quantity: 'displacement', node: 3, direction: 'y' } },
    },
    limitState: '0.11 + u',
  };
  const numpy = pythonPeer('fe_truss.py', { ...study, allowed: 0.11 });
  const [wasm, js] = [await sample(study, 2e6, 'wasm'), await sample(study, 5e5, 'js')];
  const millions = (rate) => `${(rate / 1e6).toPrecision(3)} M/s`;
  console.log(
    `23-bar truss: WASM ${millions(1 / wasm.seconds)}, JS ${millions(1 / js.seconds)}, NumPy ${millions(numpy.rate)}`,
  );
  console.log(`  pf: ${wasm.pf}, NumPy ${numpy.pf}`);
  showTarget('  Monte Carlo, times faster than NumPy', 1 / wasm.seconds / numpy.rate, { atLeast: 5 });
}

await planeModel();
await truss();
