// What the benchmarks share: timing, running a Python peer, and printing a ratio beside its target.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Bench } from 'tinybench';

/** The median seconds of one call, after a warm-up. */
export async function secondsOf(task, { iterations = 5, time = 300 } = {}) {
  const bench = new Bench({ iterations, time, warmupIterations: 1, warmupTime: 100, throws: true });
  bench.add('task', task, { async: true });
  const [{ result }] = await bench.run();
  return result.latency.p50 / 1000;
}

/** Runs `bench/peers/SCRIPT` on one thread under Debian's Python. It reads JSON and prints JSON. */
export function pythonPeer(script, input = {}) {
  const oneThread = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', NUMBA_NUM_THREADS: '1' };
  const output = execFileSync('/usr/bin/python3', [fileURLToPath(new URL(`peers/${script}`, import.meta.url))], {
    input: JSON.stringify(input),
    env: { ...process.env, ...oneThread },
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(output);
}

export function showTarget(label, figure, { atLeast, atMost }) {
  const met = atLeast === undefined ? figure <= atMost : figure >= atLeast;
  const target = atLeast === undefined ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(`${label}: ${Number(figure.toPrecision(3))} (target ${target}: ${met ? 'met' : 'MISSED'})`);
}
