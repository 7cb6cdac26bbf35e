// Brings the other layouts of plain numbers to the usual one: a named column for each series, and a row for each sample.
import { InputError } from '../../base/errors.js';
import { formatValue } from '../../base/format.js';
import type { Row } from '../../input/rows.js';
import type { Table } from '../../input/table.js';
import { withWholeNames } from '../../input/whole-names.js';
import { numberFrom } from './numbers.js';

/** With fewer numbers than this, a pattern may be chance. */
const ENOUGH = 10;

const filled = ({ cells }: Row): string[] => cells.filter((cell) => cell !== '');
const numberIn = (cell = ''): number => numberFrom(cell.replace(',', '.'));
const ascends = (cells: string[]): boolean =>
  cells.length >= ENOUGH && cells.every((cell, i) => i === 0 || numberIn(cell) > numberIn(cells[i - 1]));

function withColumns(table: Table, names: string[], rows: readonly Row[]): Table {
  return { ...table, names, units: names.map(() => ''), numericColumns: [...names.keys()], rows };
}

/** The count of samples may stand above them, with the step beside or below it. */
function withoutCount(table: Table): Table {
  const cellCount = table.rows.reduce((sum, row) => sum + filled(row).length, 0);
  for (const lines of [1, 2]) {
    const above = table.rows.slice(0, lines).flatMap(filled).map(numberIn);
    const counts = [table.rows.length - lines, cellCount - above.length];
    if (above.length > 2 || !above.some((value) => value >= ENOUGH && counts.includes(value))) continue;
    const rows = table.rows.slice(lines);
    if (rows.some((row) => filled(row).some((cell) => numberIn(cell) % 1))) return { ...table, rows };
  }
  return table;
}

/** Several pairs of time and acceleration on each line, as on punched cards. */
function unpaired(table: Table): Table {
  const width = table.numericColumns.length;
  if (width < 4 || width % 2 === 1) return table;
  const pairsOf = (row: Row): Row[] => {
    const cells = filled(row);
    return cells.flatMap((_, i) => (i % 2 ? [] : { line: row.line, cells: cells.slice(i, i + 2) }));
  };
  const isTimed = (rows: readonly Row[]) => ascends(rows.flatMap(pairsOf).map(({ cells }) => cells[0]));
  // The first rows settle most files quickly, but a quiet start can rise too.
  if (!isTimed(table.rows.slice(0, ENOUGH)) || !isTimed(table.rows)) return table;
  return withColumns(table, ['', ''], table.rows.flatMap(pairsOf));
}

/** One series on a line of its own, or a line of times with a line for each channel. */
function upright(table: Table): Table {
  const { rows, numericColumns } = table;
  if (numericColumns.length < Math.max(ENOUGH, 2 * rows.length) || table.names[numericColumns[ENOUGH - 1]])
    return table;
  if (rows.length > 1 && !ascends(numericColumns.map((column) => rows[0].cells[column]))) return table;
  const first = numericColumns[0];
  const samples = table.names.slice(first).map((_, i) => ({
    line: rows[0].line,
    cells: rows.map(({ cells }) => cells[first + i] ?? ''),
  }));
  const names = rows.map(({ cells }) => cells.slice(0, first).join(' '));
  return withColumns(table, names, samples.slice(0, samples.findLastIndex((row) => filled(row).length > 0) + 1));
}

/** Cut there, 1.234e-03 would pass for 1.234. Only an exponent shows that digits are missing. */
function requireWholeLastNumber({ rows, place }: Table): void {
  const cells = rows.slice(-ENOUGH).map((row) => filled(row).at(-1) ?? '');
  const shapes = cells.map((cell) => cell.replace(/[-+]/g, '').replace(/\d/g, '0'));
  const [usual, last] = [shapes[0], shapes.pop() ?? ''];
  const isRegular = cells.length === ENOUGH && /e/i.test(usual) && shapes.every((shape) => shape === usual);
  if (!isRegular || last === usual || !usual.startsWith(last) || numberIn(cells.at(-1)) === 0) return;
  const reason = `the file is truncated inside its last number, ${formatValue(cells.at(-1))}`;
  throw new InputError(`${place}, line ${rows[rows.length - 1].line}`, reason);
}

export function inUsualLayout(table: Table, endsInNumber: boolean): Table {
  if (endsInNumber) requireWholeLastNumber(table);
  return upright(unpaired(withWholeNames(withoutCount(table), /\b(time|acc)/i)));
}
