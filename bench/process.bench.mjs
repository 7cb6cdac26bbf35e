// What a whole process sees: the gain from a second thread, memory as the samples grow, and the time to a first result.
import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { monteCarlo } from 'gzero';
import { secondsOf, showTarget } from './measure.mjs';

// Extra certificates make every start of Node several times slower, which would flatter the ratio.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
const cwd = fileURLToPath(new URL('..', import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { env, cwd, encoding: 'utf8' });
const script = (text) => node('--input-type=module', '-e', text);

function problemNamed(name) {
  const { variables, limitState } = JSON.parse(readFileSync(`${cwd}/examples/reliability/${name}.json`));
  return { variables, limitState };
}

const truss = problemNamed('truss');
const firstForm = `import { form } from 'gzero'; await form(${JSON.stringify(truss)});`;
const bare = await secondsOf(() => node('-e', '0'), { iterations: 30 });
const first = await secondsOf(() => script(firstForm), { iterations: 30 });
console.log(`node -e 0: ${(1000 * bare).toFixed(1)} ms; import and FORM on the truss: ${(1000 * first).toFixed(1)} ms`);
showTarget('First result / node -e 0', first / bare, { atMost: 3 });

const onThreads = (threads) => secondsOf(() => monteCarlo(truss, { samples: 2e8, threads }), { iterations: 3 });
const [one, two] = [await onThreads(1), await onThreads(2)];
showTarget('Two threads / one, 2e8 samples of the truss', one / two, { atLeast: 1.7 });

// The cores of a shared machine can differ in speed, and one thread runs on either. Two processes at once time both.
const timed = `import { monteCarlo } from 'gzero'; const start = performance.now();
  await monteCarlo(${JSON.stringify(truss)}, { samples: 2e8, threads: 1 }); console.log(performance.now() - start);`;
const apart = await Promise.all(
  [0, 1].map(() => promisify(execFile)(process.execPath, ['--input-type=module', '-e', timed], { env, cwd })),
);
const [firstCore, secondCore] = apart.map(({ stdout }) => Number(stdout) / 1000);
console.log(`One thread on each core at once: ${firstCore.toFixed(2)} and ${secondCore.toFixed(2)} s`);
console.log(`Two threads / the mean rate of those: ${(2 / (1 / firstCore + 1 / secondCore) / two).toPrecision(3)}`);

const peaks = [1e6, 1e8, 1e10].map((samples) => {
  const run = `await monteCarlo(${JSON.stringify(problemNamed('cantilever'))}, { samples: ${samples}, threads: 1 });`;
  const megabytes =
    Number(script(`import { monteCarlo } from 'gzero'; ${run} console.log(process.resourceUsage().maxRSS);`)) / 1024;
  console.log(`Peak memory at ${samples.toExponential()} samples: ${megabytes.toFixed(0)} MB`);
  return megabytes;
});
showTarget('Memory at 1e10 / at 1e6 samples', peaks[2] / peaks[0], { atMost: 1.25 });
