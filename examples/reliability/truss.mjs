// The 23-bar truss of Başağa (2009) by five methods: 1e8 samples, beside the approximations.
import { readFileSync } from 'node:fs';
import { form, improvedResponseSurface, monteCarlo, responseSurface, sorm } from 'gzero';

const { title, variables, limitState } = JSON.parse(readFileSync(new URL('truss.json', import.meta.url), 'utf8'));
const truss = { variables, limitState };

const analyses = {
  'Monte Carlo': () => monteCarlo(truss, { samples: 1e8, seed: 1 }),
  FORM: () => form(truss),
  SORM: () => sorm(truss),
  'response surface': () => responseSurface(truss),
  'improved response surface': () => improvedResponseSurface(truss),
};

const row = (name, ...cells) => console.log(name.padEnd(26) + cells.map((cell) => cell.padStart(13)).join(''));
console.log(`${title}\n`);
row('method', 'pf', 'β', 'calls', 'seconds', 'engine');
for (const [name, analyse] of Object.entries(analyses)) {
  const start = performance.now();
  const { pf, beta, calls, engine } = await analyse();
  const seconds = (performance.now() - start) / 1000;
  row(name, pf.toExponential(2), beta.toFixed(3), calls.toLocaleString('en'), seconds.toFixed(2), engine);
}
