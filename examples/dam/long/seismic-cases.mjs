// Torul through 15 s of earthquake in every case, beside Kartal (2010), tables 43 to 54.
// Arguments are base thicknesses of the slab: by default 0.7; `all` gives the thesis's five.
import { analyse, chooseRecord, printRow, THICKNESSES, VARIANTS, WITHOUT_DILATION, withThickness } from '../torul.mjs';

// For cases 2, 3 and 4: the largest compression, then the largest tension, for each of the five thicknesses.
const THESIS = {
  'welded, empty': [
    [55811, 48243, 45673, 42637, 39023, 32344, 28036, 26621, 24780, 22542],
    [69352, 55793, 51810, 47024, 41966, 36375, 29971, 27959, 25470, 22593],
    [19194, 19092, 19023, 18966, 18891, 3989, 3810, 3893, 3791, 3778],
  ],
  'welded, full': [
    [58473, 50573, 47967, 44783, 40984, 35499, 29368, 27913, 26063, 23776],
    [73542, 59225, 54983, 49879, 44422, 38895, 32393, 30246, 27580, 24490],
    [19168, 19118, 19070, 19032, 18991, 4003, 3971, 3944, 3848, 3776],
  ],
  'friction, empty': [
    [13591, 9077, 8591, 7206, 5891, 1334, 1252, 1028, 1023, 995],
    [15527, 10724, 10598, 9219, 7580, 3237, 3022, 2572, 2262, 1611],
    [15137, 9670, 8792, 7445, 6232, 2590, 2577, 2402, 2028, 1259],
  ],
  'friction, full': [
    [21187, 13307, 11499, 9649, 8302, 2360, 1397, 1327, 1207, 1092],
    [27570, 17344, 15330, 12974, 11881, 8499, 7743, 5400, 4549, 3431],
    [17847, 14387, 13143, 12906, 12060, 3617, 3259, 3075, 2071, 1173],
  ],
};

const given = process.argv.slice(2);
const earthquake = { record: chooseRecord(), duration: 15, dt: 0.01 };
const outputs = {
  compression: { quantity: 'slab-compression' },
  tension: { quantity: 'slab-tension' },
  slip: { quantity: 'joint-slip' },
};

for (const thickness of given[0] === 'all' ? THICKNESSES : given.length > 0 ? given.map(Number) : [0.7]) {
  console.log(`\nSlab ${thickness} m at its base. Stresses in kPa; the crest's movement from rest, and slip, in mm.`);
  printRow('', 'compression', 'thesis', 'tension', 'thesis', 'upstream', 'downstream', 'slip', 'seconds');
  const column = THICKNESSES.indexOf(thickness);
  for (const { name, number, remark = '', fields } of [...VARIANTS, ...WITHOUT_DILATION]) {
    const start = performance.now();
    const { outputs: ours, details } = await analyse({ ...fields, ...withThickness(thickness), earthquake, outputs });
    const thesis = (column >= 0 && THESIS[name][number - 2]) || [];
    const sway = details.history.crestX.map((x) => 1000 * (x - details.history.crestX[0]));
    const stresses = [ours.compression, thesis[column], ours.tension, thesis[column + 5]];
    printRow(
      `${name}, case ${number}${remark}`,
      ...stresses,
      -Math.min(...sway),
      Math.max(...sway),
      1000 * ours.slip,
      (performance.now() - start) / 1000,
    );
  }
}
