// A linear earthquake on Torul beside CalculiX on the same mesh. It needs `ccx`, which takes far the longer.
// Arguments: the duration in seconds (8) and the number of elements (1800).
import { calculixEarthquake } from '../../../bench/peers/dam-calculix.mjs';
import { analyse, chooseRecord, printRow, torul } from '../torul.mjs';

const [duration = 8, elements = 1800] = process.argv.slice(2).map(Number);
const earthquake = { record: chooseRecord(), duration, dt: 0.01, boundaries: 'fixed' };
const { details } = await analyse({ elements, earthquake });
const { history, slab } = details;
const theirs = calculixEarthquake(torul, details, { dt: earthquake.dt, accelerations: history.baseAcceleration }, 0.05);

printRow('', 'our peak', 'CalculiX', 'largest gap');
for (const [label, factor, ours, reference] of [
  ['crest x over time (mm)', 1000, history.crestX, theirs.crestX],
  ['crest y over time (mm)', 1000, history.crestY, theirs.crestY],
  ['compression by height', 1, slab.compression, theirs.compression],
  ['tension by height', 1, slab.tension, theirs.tension],
]) {
  const peakOf = (values) => factor * Math.max(...values.map(Math.abs));
  const gap = peakOf(ours.map((value, k) => value - reference[k])) / peakOf(reference);
  printRow(label, peakOf(ours), peakOf(reference), `${(100 * gap).toFixed(2)}%`);
}
