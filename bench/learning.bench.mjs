// Active learning over 20 seeds: calls, error and how often ci95 holds pf. With --all, the whole table of the docs.
import { activeLearning } from 'gzero';
import { others, published } from './learning-problems.mjs';
import { secondsOf, showTarget } from './measure.mjs';

const SEEDS = 20;

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

const problems = process.argv.includes('--all') ? { ...published, ...others } : published;
const targets = [];
console.log(
  '| problem | variables | pf | median calls | most calls | median error | worst error | `ci95` holds pf | converged |',
);
console.log(`|${'---|'.repeat(9)}`);
for (const [name, { pf, mostCalls, ...problem }] of Object.entries(problems)) {
  const results = [];
  for (let seed = 1; seed <= SEEDS; seed++) results.push(await activeLearning(problem, { seed }));
  const calls = results.map((result) => result.calls);
  const errors = results.map((result) => 100 * Math.abs(result.pf / pf - 1));
  const cells = [
    name,
    Object.keys(problem.variables).length,
    pf.toExponential(2),
    median(calls),
    Math.max(...calls),
    ...[median(errors), Math.max(...errors)].map((error) => `${error.toFixed(1)}%`),
    results.filter(({ ci95: [low, high] }) => low <= pf && pf <= high).length,
    results.filter(({ converged }) => converged).length,
  ];
  console.log(`| ${cells.join(' | ')} |`);
  if (mostCalls)
    targets.push(
      [`${name}, median calls`, median(calls), { atMost: mostCalls }],
      [`${name}, median error in %`, median(errors), { atMost: 5 }],
    );
}
console.log();
for (const target of targets) showTarget(...target);

const { variables, limitState } = published.truss;
const seconds = (engine) => secondsOf(() => activeLearning({ variables, limitState }, { engine }), { iterations: 2 });
const [wasm, js] = [await seconds('wasm'), await seconds('js')];
console.log(`truss, one analysis: ${wasm.toFixed(2)} s on WASM, ${js.toFixed(2)} s on JavaScript`);
