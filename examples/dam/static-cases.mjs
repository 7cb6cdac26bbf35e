// Compression in Torul's face slab under static loads, beside Kartal (2010), tables 11 to 18 and 27 to 34.
import { analyse, printRow, VARIANTS, WITHOUT_DILATION } from './torul.mjs';

const HEIGHTS = [20, 50, 90, 120];
const THESIS = {
  'welded, empty': [
    [20334, 18082, 15310, 14526],
    [20236, 17968, 15199, 14464],
    [26162, 19811, 12164, 14678],
    [16328, 14320, 10367, 13322],
  ],
  'welded, full': [
    [33909, 24509, 16241, 15060],
    [33821, 24428, 16101, 14940],
    [55080, 37215, 18778, 17593],
    [13334, 13352, 10443, 13821],
  ],
  'friction, empty': [
    [3473, 2972, 2446, 1884],
    [3319, 2771, 2184, 1560],
    [2272, 2088, 1483, 1002],
    [1819, 1750, 1276, 922],
  ],
  'friction, full': [
    [17202, 12443, 6044, 2271],
    [13118, 9020, 4448, 1945],
    [23175, 14131, 5278, 1883],
    [10381, 9023, 3345, 1543],
  ],
};
const outputs = {
  ...Object.fromEntries(HEIGHTS.map((height) => [`at${height}`, { quantity: 'slab-compression', height }])),
  tension: { quantity: 'slab-tension' },
  crest: { quantity: 'crest-displacement', direction: 'y' },
};

console.log(
  'Slab compression in kPa, ours/thesis. The geometry of the zones and the friction coefficients are stand-ins.',
);
printRow('', ...HEIGHTS.map((height) => `${height} m`), 'tension', 'crest (mm)');
for (const { name, number, remark = '', fields } of [...VARIANTS, ...WITHOUT_DILATION]) {
  const ours = (await analyse({ ...fields, outputs })).outputs;
  const pairs = HEIGHTS.map((height, k) => `${Math.round(ours[`at${height}`])}/${THESIS[name][number - 1][k]}`);
  printRow(`${name}, case ${number}${remark}`, ...pairs, ours.tension, 1000 * ours.crest);
}
for (const [name, waterLevel] of [
  ['empty', 0],
  ['full', 137],
]) {
  const ours = (await analyse({ construction: 'staged', waterLevel, outputs })).outputs;
  printRow(`staged, ${name}, case 1`, ...HEIGHTS.map((height) => ours[`at${height}`]), ours.tension, 1000 * ours.crest);
}
