// The sparse solver beside CHOLMOD, on square plane-stress plates. Both sides report their least processor time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SparseSystem } from '../dist/lib/src/sparse/system.js';
import { plate } from '../test/sparse/problems.mjs';
import { showTarget } from './measure.mjs';

const SIDES = [22, 49, 70, 223, 500];
const TARGET_SIDE = 223;

const plateOf = (side) => plate(side, side);
const loadOf = (size) => Float64Array.from({ length: size }, (_, i) => i % 2);
const repeatsFor = (size) => Math.max(2, Math.round(5e5 / size));

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function leastSeconds(repeats, task) {
  let least = Number.POSITIVE_INFINITY;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = processorSeconds();
    task();
    least = Math.min(least, processorSeconds() - start);
  }
  return least;
}

/** The factorisation's time includes clearing the factor and copying the matrix in, as CHOLMOD's does. */
async function timeOurs({ size, groups, blockOf }, engine) {
  const start = processorSeconds();
  const system = await SparseSystem.open(size, groups, engine);
  const analyse = processorSeconds() - start;
  const matrix = system.assemble(blockOf);
  const load = loadOf(size);
  const factorize = leastSeconds(repeatsFor(size), () => system.factorize(matrix));
  const solve = leastSeconds(repeatsFor(size), () => system.solve(load));
  const work = system.solve(load).reduce((sum, motion, i) => sum + motion * load[i], 0);
  return { analyse, factorize, solve, work, flops: system.flops, peakMegabytes: process.resourceUsage().maxRSS / 1000 };
}

function timeCholmod(program, { size, groups, blockOf }) {
  const most = 36 * groups.length;
  const [rows, columns, values] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  for (const [g, group] of groups.entries()) {
    for (const [k, value] of blockOf(g).entries()) {
      const [row, column] = [group[k >> 3], group[k & 7]];
      if (column >= 0 && row >= column) [rows[count], columns[count], values[count++]] = [row, column, value];
    }
  }
  const parts = [
    Int32Array.of(size, count),
    ...[rows, columns, values].map((list) => list.slice(0, count)),
    loadOf(size),
  ];
  const input = Buffer.concat(parts.map((part) => Buffer.from(part.buffer)));
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...untuned } = process.env;
  // OpenBLAS may be faster with the environment's choice of kernels or with its own.
  const tryBoth = (OPENBLAS_CORETYPE || OPENBLAS_L2_SIZE) && size < 2e5;
  const runs = (tryBoth ? [process.env, untuned] : [untuned]).map((environment) => {
    const env = { ...environment, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
    return JSON.parse(execFileSync(program, [String(repeatsFor(size))], { input, env }));
  });
  return runs.sort((a, b) => a.factorize - b.factorize)[0];
}

/** In a process of its own, so that the peak memory is that of one size. */
function timeApart(side, engine) {
  return JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), String(side), engine]));
}

function compare(program) {
  const milliseconds = (seconds) => Number((1000 * seconds).toPrecision(3));
  const rows = {};
  let target;
  for (const side of SIDES) {
    const problem = plateOf(side);
    const [ours, cholmod] = [timeApart(side, 'wasm'), timeCholmod(program, problem)];
    if (!(Math.abs(ours.work / cholmod.work - 1) < 1e-8))
      throw new Error(`The solutions differ at ${problem.size} unknowns`);
    const both = (name) => `${milliseconds(ours[name])} | ${milliseconds(cholmod[name])}`;
    rows[problem.size] = {
      analyse: both('analyse'),
      factorise: both('factorize'),
      solve: both('solve'),
      'flops ratio': Number((ours.flops / cholmod.flops).toFixed(2)),
      'GFlop/s': Number((ours.flops / ours.factorize / 1e9).toFixed(1)),
      'peak MB': Math.round(ours.peakMegabytes),
    };
    if (side === TARGET_SIDE) target = { ours, cholmod };
  }
  console.log('By unknowns; times in ms, gzero | CHOLMOD');
  console.table(rows);
  showTarget('Factorisation at 100,000 unknowns, time over CHOLMOD', target.ours.factorize / target.cholmod.factorize, {
    atMost: 2.5,
  });
  showTarget('Peak memory of that whole process, MB', target.ours.peakMegabytes, { atMost: 500 });
  console.log(
    `The JS path takes ${(timeApart(TARGET_SIDE, 'js').factorize / target.ours.factorize).toFixed(1)} times as long`,
  );
}

const [side, engine] = process.argv.slice(2);
if (engine) {
  console.log(JSON.stringify(await timeOurs(plateOf(Number(side)), engine)));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'gzero-cholmod-'));
  try {
    const program = join(folder, 'cholmod');
    execFileSync('cc', [
      '-O2',
      fileURLToPath(new URL('peers/sparse-cholmod.c', import.meta.url)),
      '-o',
      program,
      '-lcholmod',
    ]);
    compare(program);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
