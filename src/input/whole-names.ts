// Where blanks part a table's columns, they also part a name such as `Base shear (kN)`. Only a reader that knows what
// to expect can join such words again.
import type { Table } from './table.js';

const LONGEST_HEADING = 1000;
const NAME_WITH_UNIT = /[^()[\]]+[([][^)\]]*[)\]]/g;
const WORD_WITH_UNIT = /[^\s()[\]]+(\s*[([][^)\]]*[)\]])?/g;

export const widthOf = ({ rows }: Table): number => rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);

/** Puts the names together again, one to a column. `expected` tells a line of names from a title. */
export function withWholeNames(read: Table, expected: RegExp): Table {
  // A number far along a title makes no column.
  const width = widthOf(read);
  const table = { ...read, numericColumns: read.numericColumns.filter((column) => column < width) };
  const { numericColumns, names, heading } = table;
  const isPartedByBlanks = table.delimiter === ' ' || heading.at(-1)?.cells.length === 1;
  if (!isPartedByBlanks || numericColumns.length < width) return table;
  if (names.every((name, column) => (name !== '') === column < numericColumns.length)) return table;
  const line = (heading.at(-1)?.cells.join(' ') ?? '').slice(0, LONGEST_HEADING).replace(/^[#/\s]+/, '');
  const whole = [NAME_WITH_UNIT, WORD_WITH_UNIT]
    .map((pattern) => (line.match(pattern) ?? []).map((name) => name.trim()))
    .find((found) => found.length === numericColumns.length);
  return whole && expected.test(line) ? { ...table, names: whole, units: whole.map(() => '') } : table;
}
