// `auto` at a c.o.v. of 1% on each benchmark problem, against the time of 2e8 plain samples of the same problem.
import { auto, monteCarlo } from 'gzero';
import { benchmarkProblems } from '../test/methods/benchmark-problems.mjs';
import { secondsOf, showTarget } from './measure.mjs';

const PLAIN_SAMPLES = 2e8;
const once = { iterations: 1, time: 100 };

const ratios = [];
const errors = [];
for (const { name, problem, pf } of benchmarkProblems) {
  // Plain sampling takes time in proportion to its count, so a part of it is timed.
  const samples = Math.round(4e7 / Object.keys(problem.variables).length);
  const plain = (await secondsOf(() => monteCarlo(problem, { samples, threads: 1 }), once)) * (PLAIN_SAMPLES / samples);
  let result;
  const seconds = await secondsOf(async () => {
    result = await auto(problem, { targetCov: 0.01, threads: 1 });
  }, once);
  ratios.push(seconds / plain);
  errors.push(100 * Math.abs(result.pf / pf - 1));
  const figures = `${(1000 * seconds).toFixed(0)} ms, ${(seconds / plain).toFixed(3)} of ${plain.toFixed(1)} s`;
  console.log(`${name.padEnd(36)} ${result.strategy.padEnd(20)} off by ${errors.at(-1).toFixed(1)}%, ${figures}`);
}
showTarget('auto, largest error in %', Math.max(...errors), { atMost: 5 });
showTarget('auto over 2e8 plain samples, largest ratio of times', Math.max(...ratios), { atMost: 1 });
