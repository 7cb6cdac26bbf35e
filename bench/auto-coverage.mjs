// How often the 95% interval holds the true pf, over many seeds. It prints the tables of docs/auto.md.
//   node bench/auto-coverage.mjs [--seeds 200] [--hard] [--methods auto,subset] [--only pattern]
import { parseArgs } from 'node:util';
import { auto, subset } from 'gzero';
import { benchmarkProblems } from '../test/methods/benchmark-problems.mjs';
import { hardProblems } from '../test/methods/problems.mjs';

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '200' },
    hard: { type: 'boolean', default: false },
    methods: { type: 'string', default: 'auto,subset' },
    only: { type: 'string', default: '' },
  },
});
const seeds = Number(values.seeds);
const methods = values.methods.split(',');

async function cellsFor(method, { problem, pf }) {
  const results = [];
  for (let seed = 1; seed <= seeds; seed++) results.push(await { auto, subset }[method](problem, { seed, threads: 1 }));
  const share = (test) => `${Number(((100 * results.filter(test).length) / seeds).toFixed(1))}%`;
  const holds = ({ ci95: [low, high] }) => low <= pf && pf <= high;
  const warns = ({ warnings }) => warnings.length > 0;
  const rms = (errorOf) => (Math.hypot(...results.map(errorOf)) / Math.sqrt(seeds)).toFixed(3);
  return [
    share(holds),
    share(warns),
    share((result) => holds(result) || warns(result)),
    `${rms(({ cov }) => cov ?? 0)} / ${rms((result) => result.pf / pf - 1)}`,
  ];
}

const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
const heads = methods.flatMap((method) => [`\`${method}\` holds`, 'warns', 'either', 'c.o.v. stated / true']);
row(['problem', 'pf', ...heads]);
row(['---', '---', ...heads.map(() => '---')]);
for (const item of values.hard ? hardProblems : benchmarkProblems) {
  if (!new RegExp(values.only).test(item.name)) continue;
  const cells = [];
  for (const method of methods) cells.push(...(await cellsFor(method, item)));
  row([item.name, item.pf.toExponential(2), ...cells]);
}
