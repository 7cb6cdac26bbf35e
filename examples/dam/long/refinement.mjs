// How the slab's stresses settle as the mesh and the time step are refined.
// The argument `linear` or `nonlinear` runs only that part.
import { analyse, CASES, chooseRecord, printRow } from '../torul.mjs';

const outputs = {
  at20: { quantity: 'slab-compression', height: 20 },
  at90: { quantity: 'slab-compression', height: 90 },
  compression: { quantity: 'slab-compression' },
  tension: { quantity: 'slab-tension' },
  crest: { quantity: 'crest-displacement', direction: 'x' },
};
const record = chooseRecord();
// The strong motion is over by then.
const duration = 8;

async function refine(title, fields, runs) {
  console.log(`\n${title}. Stresses in kPa.`);
  printRow('elements, time step', 'at 20 m', 'at 90 m', 'compression', 'tension', 'crest x (mm)');
  for (const [elements, dt] of runs) {
    const result = await analyse({ ...fields, elements, earthquake: dt && { record, duration, dt }, outputs });
    const { at20, at90, compression, tension, crest } = result.outputs;
    printRow(`${result.details.elements}${dt ? `, ${dt} s` : ''}`, at20, at90, compression, tension, 1000 * crest);
  }
}

const meshes = [450, 900, 1800, 3600, 7200];
const runs = [...meshes.map((elements) => [elements, 0.01]), [1800, 0.02], [1800, 0.005], [1800, 0.0025]];
if (process.argv[2] !== 'nonlinear') {
  await refine(
    'Static: welded, empty, case 1',
    {},
    meshes.map((elements) => [elements]),
  );
  await refine('Earthquake: welded, empty, case 1', {}, runs);
}
if (process.argv[2] !== 'linear') {
  await refine(
    'Earthquake: friction, full, case 4',
    { joints: 'friction', waterLevel: 137, nonlinearity: CASES[4] },
    runs,
  );
}
