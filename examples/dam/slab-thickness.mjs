// Crushing of Torul's slab where it is most compressed, for five thicknesses at its base, beside Kartal (2010), table 19.
import { runStudy } from 'gzero/node';
import { analyse, printRow, readStudy, THICKNESSES, withThickness } from './torul.mjs';

const THESIS = [
  [26011, -0.954],
  [21680, -0.319],
  [20334, -0.082],
  [18716, 0.253],
  [16852, 0.682],
];
const { variables, model } = readStudy('torul-reliability.json');

console.log('Empty, linear and welded. The geometry of the zones is a stand-in.');
printRow('base thickness (m)', 'at (m)', 'kPa', 'thesis', 'β', 'thesis');
for (const [k, thickness] of THICKNESSES.entries()) {
  const { heights, compression } = (await analyse(withThickness(thickness))).details.slab;
  const most = Math.max(...compression);
  const height = heights[compression.indexOf(most)];
  const { beta } = await runStudy({
    variables,
    model: { ...model, ...withThickness(thickness), outputs: { stress: { quantity: 'slab-compression', height } } },
    limitState: 'fc - stress',
    method: 'form',
  });
  printRow(String(thickness), height, most, THESIS[k][0], beta.toFixed(3), THESIS[k][1].toFixed(3));
}
