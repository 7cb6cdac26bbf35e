import { readdirSync, readFileSync, statSync } from 'node:fs';
import { expect } from 'vitest';
import { shared } from '../support/outside.js';

/** `Files` over ../shared/data. */
export const sharedFiles = {
  read: async (path) => readFileSync(shared(`data/${path}`)),
  list: async (path) =>
    statSync(shared(`data/${path}`)).isDirectory()
      ? readdirSync(shared(`data/${path}`))
          .sort()
          .map((name) => `${path}/${name}`)
      : null,
};

/** The rows of a reference table, as objects of text. */
export function sharedRows(path, delimiter = ','): Record<string, string>[] {
  const [names, ...rows] = readFileSync(shared(`data/${path}`), 'utf8')
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split(delimiter));
  return rows.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

export function expectNear(actual, expected, relative, label = '') {
  expect(Math.abs(actual / expected - 1), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(relative);
}

/** What the real files leave unsaid. */
export const unstated = {
  'formats/NGA_no_829_RIO360.txt': { units: 'g' },
  'formats/SanSalvador1986GIC090.txt': { units: 'm/s2' },
  'formats/URP0_RSN900_LANDERS_YER270.dat': { units: 'g', dt: 0.02 },
};

/** Each row of EXPECTED.tsv with its source. */
export function realRecords() {
  const rows = sharedRows('records/EXPECTED.tsv', '\t');
  return rows.map((row, i) => {
    const channel = i - rows.findIndex(({ file }) => file === row.file);
    return { row, source: { file: `records/${row.file}`, channel, ...unstated[row.file] } };
  });
}
