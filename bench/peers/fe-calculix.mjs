// Writes a plane-strain mesh for CalculiX, runs it on one thread and reads its tables.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const number = (value) => value.toExponential(11);

/**
 * The cards of a mesh from `buildMesh`, with a node set for each of its groups that `sets` names. C3D8I is our quad4:
 * one layer of bricks with incompatible modes, held across the plane. Its sets hold both faces.
 */
export function meshCards({ nodes, elementGroups, nodeGroups }, type, sets) {
  const faces = type === 'C3D8I' ? [0, 1] : [0];
  const ids = (own) => faces.flatMap((face) => own.map((node) => face * nodes.length + node + 1));
  return [
    '*NODE, NSET=nall',
    ...faces.flatMap((z) => nodes.map(([x, y], k) => `${z * nodes.length + k + 1}, ${number(x)}, ${number(y)}, ${z}`)),
    `*ELEMENT, TYPE=${type}, ELSET=eall`,
    ...elementGroups.all.nodes.map((own, k) => `${k + 1}, ${ids(own).join(', ')}`),
    ...sets.flatMap((name) => [`*NSET, NSET=${name.replace('-', '')}`, ...ids(nodeGroups[name]).map(String)]),
    ...(type === 'C3D8I' ? ['*BOUNDARY', 'nall, 3'] : []),
  ];
}

export function materialCards({ E, nu, density }, ...more) {
  const elastic = ['*MATERIAL, NAME=m', '*ELASTIC', `${number(E)}, ${nu}`, '*DENSITY', number(density)];
  return [...elastic, ...more, '*SOLID SECTION, ELSET=eall, MATERIAL=m', '1.'];
}

/** Returns the tables of the .dat file, each as its title and rows of numbers, and the seconds that the run took. */
export function runCalculix(cards) {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-ccx-'));
  try {
    writeFileSync(join(folder, 'job.inp'), `${cards.join('\n')}\n`);
    const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const start = performance.now();
    execFileSync('ccx', ['job'], { cwd: folder, env, maxBuffer: 2 ** 28, timeout: 120_000 });
    const seconds = (performance.now() - start) / 1000;
    const tables = [];
    for (const line of readFileSync(join(folder, 'job.dat'), 'utf8').split('\n')) {
      const row = line.trim().split(/\s+/).map(Number);
      if (line.trim() === '') continue;
      if (row.every(Number.isFinite)) tables.at(-1).rows.push(row);
      else tables.push({ title: line.trim(), rows: [] });
    }
    return { tables: tables.filter(({ rows }) => rows.length > 0), seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
