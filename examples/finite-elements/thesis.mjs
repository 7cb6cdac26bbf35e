// Examples 5 to 9 of Başağa (2009), each by the thesis's methods, beside its results.
import { readFileSync } from 'node:fs';
import { runStudy } from 'gzero';

const METHODS = {
  FORM: 'form',
  SORM: 'sorm',
  'classical surface': 'response-surface',
  'improved surface': 'improved-response-surface',
  'importance sampling': 'importance-sampling',
};

/** The thesis's β and its count of limit-state calls, from its tables 16, 18, 20, 22, 24 and 25. */
const EXAMPLES = [
  { file: 'concrete-beam', thesis: { FORM: [3.1664], SORM: [3.1038], 'importance sampling': [3.0962] } },
  { file: 'plate-with-hole', samples: 800, thesis: row([2.6912, 54], [2.6892, 32], [2.682, 68], [2.6753, 10_054]) },
  { file: 'frame', thesis: row([2.5789, 375], [2.5687, 44], [2.5728, 92], [2.5705, 10_375]) },
  { file: 'truss-23-bar', thesis: row([2.5749, 48], [1.5523, 44], [2.4692, 92], [2.3643, 10_048]) },
  { file: 'shear-wall', thesis: row([1.8109, 67], [1.8098, 64], [1.4697, 132], [1.4974, 10_067]) },
  {
    file: 'shear-wall',
    limitState: '0.0035 - (u8 - u7) / 3',
    thesis: row([1.9246, 68], [1.9128, 64], [1.7451, 162], [1.7576, 10_068]),
  },
];

function row(form, classical, improved, sampling) {
  return { FORM: form, 'classical surface': classical, 'improved surface': improved, 'importance sampling': sampling };
}

const line = (name, ...cells) => `  ${name.padEnd(20)}${cells.map((cell) => String(cell).padStart(14)).join('')}`;

for (const { file, thesis, samples = 10_000, ...changes } of EXAMPLES) {
  const study = { ...JSON.parse(readFileSync(new URL(`${file}.json`, import.meta.url), 'utf8')), ...changes };
  console.log(`${study.title}: g = ${study.limitState}\n${[study.notes].flat()[0]}`);
  console.log(line('', 'β', 'thesis β', 'calls', 'thesis calls'));
  for (const [name, [thesisBeta, thesisCalls = '']] of Object.entries(thesis)) {
    const method = { name: METHODS[name], ...(name === 'importance sampling' && { samples, seed: 1 }) };
    const { beta, calls, cov, warnings } = await runStudy({ ...study, method });
    const remarks = [...(cov ? [`c.o.v. of pf ${(100 * cov).toFixed(1)}%`] : []), ...warnings.map(({ code }) => code)];
    console.log(line(name, beta.toFixed(4), thesisBeta.toFixed(4), calls, thesisCalls), ...remarks);
  }
  console.log();
}
