// Runs CalculiX on the mesh of a welded, empty `cfrd` model with a fixed base, as given by the model's details.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** CalculiX reads at most 20 characters of a number. */
const line = (...cells) =>
  cells.map((cell) => (Number.isInteger(cell) || cell.length ? cell : cell.toExponential(10))).join(', ');

function materialOf(model, name) {
  if (name.startsWith('rock-')) return model.foundation[Number(name.slice(5))];
  return model.materials[name] ?? model.materials.concrete;
}

/** The node in the middle of the crest. */
function crestOf(model, { nodes }) {
  const x = model.upstreamSlope * model.height + model.crestWidth / 2;
  return nodes.findIndex((node) => Math.hypot(node[0] - x, node[1] - model.height) < 1e-6);
}

/** Only CalculiX's brick has incompatible modes, so `C3D8I` is one layer of bricks held in plane strain. */
function meshDeck(model, details, element, rayleigh) {
  const { nodes, parts } = details;
  const layers = element === 'C3D8I' ? [0, 1] : [0];
  const numbersOf = (list) => layers.flatMap((layer) => list.map((node) => layer * nodes.length + node + 1));
  const deck = ['*NODE, NSET=ALL'];
  for (const layer of layers)
    deck.push(...nodes.map(([x, y], node) => line(layer * nodes.length + node + 1, x, y, layer)));
  let count = 0;
  const addSet = (set, type, cells, { E, nu, density }) => {
    deck.push(`*ELEMENT, TYPE=${type}, ELSET=${set}`, ...cells.map((cell) => line(++count, ...numbersOf(cell))));
    deck.push(`*MATERIAL, NAME=${set}`, '*ELASTIC', line(E, nu), '*DENSITY', line(density));
    if (rayleigh) deck.push(`*DAMPING, ALPHA=${line(rayleigh.mass)}, BETA=${line(rayleigh.stiffness)}`);
    deck.push(`*SOLID SECTION, ELSET=${set}, MATERIAL=${set}`);
  };
  for (const [k, { name, cells }] of parts.entries()) {
    const material = materialOf(model, name);
    const set = `PART${k}`;
    if (element === 'C3D8I') {
      // CalculiX gives its incompatible modes mass and weight, so those are left to plain bricks without stiffness.
      addSet(name === 'slab' ? 'SLAB' : `STIFF${k}`, element, cells, { ...material, density: 1e-6 * material.density });
      addSet(set, 'C3D8', cells, { ...material, E: 1e-9 * material.E });
    } else addSet(set, element, cells, material);
    deck.push('*ELSET, ELSET=EVERY', set);
    if (!name.startsWith('rock-')) deck.push('*ELSET, ELSET=BODY', set);
  }
  const [xs, ys] = [0, 1].map((axis) => nodes.map((node) => node[axis]));
  const [left, right, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys)];
  const held = (test, last) => numbersOf([...nodes.keys()].filter(test)).map((node) => line(node, 1, last));
  deck.push('*NSET, NSET=CREST', line(crestOf(model, details) + 1), '*BOUNDARY');
  deck.push(...held((node) => ys[node] === bottom, 2), ...held((node) => xs[node] === left || xs[node] === right, 1));
  if (layers.length > 1) deck.push('ALL, 3, 3');
  return deck;
}

function run(deck) {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-ccx-'));
  try {
    writeFileSync(join(folder, 'dam.inp'), `${deck.join('\n')}\n`);
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const start = performance.now();
    const log = execFileSync('ccx', ['dam'], { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (log.includes('*ERROR')) throw new Error(`CalculiX failed: ${log.slice(-1000)}`);
    return { seconds: (performance.now() - start) / 1000, text: readFileSync(join(folder, 'dam.dat'), 'utf8') };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const rowsOf = (text) =>
  text
    .split('\n')
    .map((row) =>
      row
        .trim()
        .split(/\s+/)
        .map((cell) => Number(cell.replace(/(\d)([+-]\d{3})$/, '$1E$2'))),
    )
    .filter((row) => row.length > 1 && row.every(Number.isFinite));

/** For each instant: the crest's [x, y], and each slab element's [xx, yy, xy], averaged over its points. */
function instantsOf(text) {
  return text
    .split('displacements (')
    .slice(1)
    .map((block) => {
      const [crest, ...points] = rowsOf(block);
      const slab = Array.from({ length: points.length / 8 }, (_, element) =>
        [2, 3, 5].map((column) =>
          points.slice(8 * element, 8 * element + 8).reduce((sum, row) => sum + row[column] / 8, 0),
        ),
      );
      return { crest: crest.slice(1, 3), slab };
    });
}

const PRINT = ['*NODE PRINT, NSET=CREST', 'U', '*EL PRINT, ELSET=SLAB', 'S'];

/** The ground's acceleration acts as a body force, since displacements are relative to the base. */
function shakingDeck({ accelerations, dt }, steps, print) {
  return [
    '*AMPLITUDE, NAME=GROUND',
    ...Array.from(accelerations, (acceleration, k) => line(k * dt, acceleration)),
    `*STEP, INC=${steps + 10}`,
    '*DYNAMIC, DIRECT, ALPHA=0',
    line(dt, steps * dt),
    '*DLOAD, AMPLITUDE=GROUND',
    'EVERY, GRAV, 1, -1, 0, 0',
    ...print,
    '*END STEP',
  ];
}

/** Peaks under gravity and then `record`, with Rayleigh damping from CalculiX's own first and sixth modes. */
export function calculixEarthquake(model, details, record, dampingRatio) {
  const mesh = meshDeck(model, details, 'C3D8I');
  const modes = run([...mesh, '*STEP', '*FREQUENCY', '6', '*END STEP']);
  const omegas = rowsOf(modes.text)
    .slice(0, 6)
    .map((row) => row[2]);
  const stiffness = (2 * dampingRatio) / (omegas[0] + omegas[5]);
  const damped = meshDeck(model, details, 'C3D8I', { mass: stiffness * omegas[0] * omegas[5], stiffness });
  const gravity = ['*STEP', '*STATIC', '*DLOAD', line('BODY', 'GRAV', model.gravity, 0, -1, 0), ...PRINT, '*END STEP'];
  const [atRest] = instantsOf(run([...mesh, ...gravity]).text);
  const shaken = instantsOf(run([...damped, ...shakingDeck(record, record.accelerations.length - 1, PRINT)]).text);
  const envelope = (sign) =>
    atRest.slab.map((rest, element) =>
      shaken.reduce((most, { slab }) => {
        const [xx, yy, xy] = rest.map((stress, k) => stress + slab[element][k]);
        return Math.max(most, Math.hypot((xx - yy) / 2, xy) + (sign * (xx + yy)) / 2);
      }, 0),
    );
  const crest = (axis) => [0, ...shaken.map((instant) => instant.crest[axis])].map((u) => u + atRest.crest[axis]);
  return {
    frequencies: omegas.map((omega) => omega / (2 * Math.PI)),
    crestX: crest(0),
    crestY: crest(1),
    compression: envelope(-1),
    tension: envelope(1),
  };
}

/** Of one linear implicit step with plain four-node elements and no output; start-up is taken off. */
export function calculixStepSeconds(model, details, record, steps) {
  const mesh = meshDeck(model, details, 'CPE4', { mass: 0.25, stiffness: 0.008 });
  const secondsOf = (count) => run([...mesh, ...shakingDeck(record, count, [])]).seconds;
  return (secondsOf(steps + 2) - secondsOf(2)) / steps;
}
