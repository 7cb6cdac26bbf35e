// What the Torul scripts share: the dam, the four cases of Kartal (2010), and the choice of record.
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { runStudy } from 'gzero/node';

export const readStudy = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url), 'utf8'));

export const torul = readStudy('torul-static.json').model;
export const CASES = { 1: [], 2: ['geometry'], 3: ['geometry', 'fill'], 4: ['geometry', 'fill', 'concrete'] };
export const THICKNESSES = [0.3, 0.584, 0.7, 0.868, 1.1];
export const LEVELS = { empty: 0, full: 137 };

/** Each of the four cases, empty and full, welded and with friction. */
export const VARIANTS = ['welded', 'friction'].flatMap((joints) =>
  Object.entries(LEVELS).flatMap(([reservoir, waterLevel]) =>
    Object.entries(CASES).map(([number, nonlinearity]) => ({
      name: `${joints}, ${reservoir}`,
      number: Number(number),
      fields: { joints, waterLevel, nonlinearity },
    })),
  ),
);

/** Case 4 again, with concrete that yields at constant volume. The thesis's stresses point to this flow rule. */
export const WITHOUT_DILATION = VARIANTS.filter(({ number }) => number === 4).map(({ fields, ...variant }) => ({
  ...variant,
  remark: ', ψ = 0',
  fields: { ...fields, materials: { ...torul.materials, concrete: { ...torul.materials.concrete, dilationAngle: 0 } } },
}));

export const withThickness = (base) => ({ slab: { crest: 0.3, base } });

/** One analysis of Torul with these fields changed. */
export async function analyse(fields) {
  const { outputs, details } = await runStudy({ model: { ...torul, ...fields }, method: 'evaluate' });
  return { outputs, details: details[0] };
}

/** Erzincan 1992 NS is not ours to ship. ERZINCAN may name a copy: columns NS and EW, in cm/s², 0.005 s apart. */
export function chooseRecord() {
  const file =
    process.env.ERZINCAN ?? fileURLToPath(new URL('../../../shared/data/records/named/erzikan.txt', import.meta.url));
  if (process.env.ERZINCAN || existsSync(file)) {
    console.log('Record: Erzincan 1992 NS.');
    return { file, units: 'cm/s2', dt: 0.005, channel: 0 };
  }
  console.log(
    'Record: SYNTHETIC, with the peak of Erzincan 1992 NS, which was not found. Results will differ from the thesis.',
  );
  return readStudy('long/torul-seismic-reliability.json').model.earthquake.record;
}

/** Prints one row of a table, as soon as it is known. */
export function printRow(label, ...cells) {
  const text = (cell) => (typeof cell === 'number' ? String(Math.round(cell)) : (cell ?? '-'));
  console.log(label.padEnd(32) + cells.map((cell) => text(cell).padStart(13)).join(''));
}
