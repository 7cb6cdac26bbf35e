// The two buildings of Börekçi (2008), each with three hysteresis models, beside the curves of the thesis.
//   node examples/seismic/thesis-buildings.mjs [DATA]
// DATA holds records/suite/ and pushover/building-{a,b}.csv, which are not ours to ship; by default ../shared/data.
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { diskFiles, fragility, readRecordFolder } from 'gzero/node';

const data = process.argv[2] ?? fileURLToPath(new URL('../../../shared/data', import.meta.url));
if (!process.argv[2] && !existsSync(data)) {
  console.log('Skipped: give the folder that holds the real records and the pushover tables.');
  process.exit(0);
}

const buildings = {
  A: { roofFactor: 1.477 * 0.878, oscillator: { period: 0.79, yieldAcceleration: 3.05, hardening: 0.0142 } },
  B: { roofFactor: 1.751 * 0.788, oscillator: { period: 1.3, yieldAcceleration: 1.3, hardening: 0.0274 } },
};
const models = {
  bilinear: { type: 'bilinear' },
  'γ = 30': { type: 'peak-oriented', gamma: 30 },
  'γ = 100': { type: 'peak-oriented', gamma: 100 },
};
const thesis = {
  'A bilinear': ['2.071, 0.518', '2.822, 0.417', '3.415, 0.363'],
  'A γ = 30': ['2.135, 0.548', '2.817, 0.433', '3.290, 0.374'],
  'A γ = 100': ['2.171, 0.583', '2.899, 0.460', '3.401, 0.393'],
  'B bilinear': ['2.055, 0.547', '2.876, 0.459', '3.497, 0.408'],
  'B γ = 30': ['2.160, 0.617', '2.902, 0.462', '3.335, 0.360'],
  'B γ = 100': ['2.135, 0.600', '2.911, 0.462', '3.389, 0.369'],
};

const show = (...cells) =>
  console.log(
    cells
      .map((cell) => String(cell).padEnd(15))
      .join('')
      .trimEnd(),
  );
console.log("ln(median Sd in cm), dispersion. The thesis's records are not these, so its curves are a guide only.\n");
show('', '', '1% drift', '2% drift', '4% drift', 'collapses');

const started = performance.now();
const { records } = await readRecordFolder(`${data}/records/suite`);
let analyses = 0;
for (const [building, { roofFactor, oscillator }] of Object.entries(buildings)) {
  for (const [model, hysteresis] of Object.entries(models)) {
    const study = {
      oscillator: { ...oscillator, hysteresis },
      records,
      intensity: 'sd',
      levels: { from: 0.01, to: 0.25, count: 25 },
      pushover: { file: `pushover/building-${building.toLowerCase()}.csv`, roofFactor },
      fit: 'probability-paper',
    };
    const result = await fragility(study, { files: diskFiles(data) });
    const curves = Object.values(result.curves).map(
      ({ median, dispersion }) => `${Math.log(100 * median).toFixed(3)}, ${dispersion.toFixed(3)}`,
    );
    show(`${building} ${model}`, 'gzero', ...curves, result.collapses);
    show('', 'thesis', ...thesis[`${building} ${model}`]);
    analyses += result.analyses;
  }
}
console.log(`\n${analyses} analyses in ${((performance.now() - started) / 1000).toFixed(2)} s, reading included.`);
