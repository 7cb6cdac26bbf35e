// The values to fit: a list, or a column of a file.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { formatCount, formatValue } from '../base/format.js';
import { about, finite, whole } from '../base/schema.js';
import type { Run } from '../engine/run.js';
import { isMissing } from '../input/cell.js';
import { checkRowsLineUp, findColumn, readColumn, readTable, type Table, tableOptionFields } from '../input/table.js';
import { lMomentsOf, momentsOf, quantileOf } from './statistics.js';

const FEWEST_VALUES = 3;
const MOST_VALUES = 2_000_000;
const SHORT_RECORD = 20;
/** Cubes of the values must be within the range of a double. */
const LARGEST_VALUE = 1e90;
const GAP_MARKS = [-99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, 9999, 99999];
const COUNTER = /^(water ?year|year|yr|yıl|yil|jahr|année|año|date|no\.?|id|index|sample|test|#)$/i;

export const dataSchema = about(
  'A CSV file, or a list of numbers in which null is a missing one.',
  v.union([v.string(), v.pipe(v.array(v.nullable(finite)), v.maxLength(MOST_VALUES))]),
);

export const columnFields = {
  column: v.optional(about("A column's name, or its index from 0.", v.union([v.string(), whole(0)]))),
  missingValue: v.optional(about('A number that stands for a gap, such as -999.', finite)),
  ...tableOptionFields,
};

type Source = v.InferOutput<v.ObjectSchema<typeof columnFields, undefined>> & {
  data: v.InferOutput<typeof dataSchema>;
};

export interface SampleStatistics {
  count: number;
  /** Cells that were blank or marked as missing. */
  missing: number;
  mean: number;
  sd: number;
  /** Null if the mean is 0. */
  cov: number | null;
  skew: number;
  min: number;
  median: number;
  max: number;
  /** The second L-moment, and the L-skewness. */
  lScale: number;
  lSkew: number;
}

function chooseColumn(table: Table, wanted: Source['column']): number {
  if (wanted !== undefined) return findColumn(table, wanted);
  const { numericColumns, names } = table;
  // pandas and R save their row numbers under no name.
  const isCounter = (column: number) => COUNTER.test(names[column]) || (column === 0 && !names[0] && !!names[1]);
  const candidates = numericColumns.filter((column) => !isCounter(column));
  if (candidates.length === 1) return candidates[0];
  if (names.length === 1) return 0;
  if (candidates.length === 0) {
    // The data are blank or spoilt. Reading them says where, and the years must not stand in for them.
    const others = [...names.keys()].filter((column) => !isCounter(column));
    if (others.length === 1) return others[0];
    throw new InputError(table.place, 'has numbers only in what looks like a year or an index; set `column`');
  }
  const choices = numericColumns.slice(0, 24).map((column) => formatValue(names[column] || column));
  const hint = table.delimiter === ',' && names.length === 2 && !names[0] ? ', or `decimal` to "," if it has one' : '';
  throw new InputError(
    table.place,
    `has several columns of numbers; set \`column\` to one of ${choices.join(', ')}${hint}`,
  );
}

/** Words in place of the last years mark statistics or notes, in whatever language. */
function withoutFooter(table: Table, column: number): Table {
  if (column === 0 || table.numericColumns[0] !== 0) return table;
  const isLabel = (cell: string) => /^\p{L}\D*$/u.test(cell) && !isMissing(cell);
  const end = table.rows.findLastIndex(({ cells }) => !isLabel(cells[0])) + 1;
  const summaries = [...table.rows.slice(end), ...table.summaries].sort((a, b) => a.line - b.line);
  return { ...table, rows: table.rows.slice(0, end), summaries };
}

async function readFile(source: Source, file: string, run: Run): Promise<{ table: Table; cells: (number | null)[] }> {
  const whole = readTable(await run.files.read(file), file, source);
  const column = chooseColumn(whole, source.column);
  const table = withoutFooter(whole, column);
  checkRowsLineUp(table);
  return { table, cells: readColumn(table, column) };
}

function listOfLines(lines: number[]): string {
  return `${lines.length > 1 ? 'lines' : 'line'} ${lines.slice(0, 10).join(', ')}${lines.length > 10 ? ', …' : ''}`;
}

function warnOfSkippedLines({ place, names, rows, summaries }: Table, run: Run): void {
  if (summaries.length > 0) {
    const lines = listOfLines(summaries.map(({ line }) => line));
    run.warn('summary-rows', `${place}: left out ${lines}, as a total or the like.`);
  }
  // In a file of one column, an empty cell is a blank line.
  const blanks = rows[rows.length - 1].line - rows[0].line + 1 - rows.length;
  if (names.length === 1 && blanks > 0) {
    run.warn('missing-values', `${place}: lines with no value among the data: ${blanks}.`);
  }
}

/** Marks that files often use for a gap, which would wreck a fit unnoticed. */
function warnOfStrays(values: number[], place: string, run: Run): void {
  const marker = values.find((value) => GAP_MARKS.includes(value));
  if (marker !== undefined && values.every((value) => value === marker || value / marker < 0.5)) {
    run.warn('suspect-value', `${place}: if ${marker} stands for a gap, set missingValue to it.`);
  }
  const [last, total] = [values[values.length - 1], values.reduce((sum, value) => sum + value, 0)];
  if (values.length > 4 && Math.abs(total - 2 * last) < 1e-6 * Math.abs(last)) {
    run.warn(
      'suspect-value',
      `${place}: the last value, ${last}, is the sum of the others; remove it if it is a total.`,
    );
  }
}

/** `place` is that of the field `data`. */
export async function readSample(
  source: Source,
  place: string,
  run: Run,
): Promise<{ sorted: Float64Array; statistics: SampleStatistics }> {
  const { data } = source;
  const { table, cells } =
    typeof data === 'string' ? await readFile(source, data, run) : { table: undefined, cells: data };
  const name = table?.place ?? place;
  const isKnown = (cell: number | null): cell is number => cell !== null && cell !== source.missingValue;
  const values = cells.filter(isKnown);
  const [count, missing] = [values.length, cells.length - values.length];
  if (count < FEWEST_VALUES || count > MOST_VALUES) {
    const gaps = missing > 0 ? ` and ${missing} missing` : '';
    const limit =
      count < FEWEST_VALUES
        ? `too few values: a fit needs at least ${FEWEST_VALUES}`
        : `the limit is ${formatCount(MOST_VALUES)} values`;
    throw new InputError(name, `${limit}, found ${count}${gaps}`);
  }
  const sorted = Float64Array.from(values).sort();
  const [min, max] = [sorted[0], sorted[count - 1]];
  const size = Math.max(-min, max);
  if (max - min <= 1e-13 * size)
    throw new InputError(name, `the data are constant (all ${min}), so they have no spread to fit`);
  if (size > LARGEST_VALUE || size < 1 / LARGEST_VALUE)
    throw new InputError(name, `values of size ${size} cannot be fitted; change their unit`);

  if (missing > 0) {
    const lines = table
      ? ` (${listOfLines(table.rows.filter((_, i) => !isKnown(cells[i])).map(({ line }) => line))})`
      : '';
    run.warn('missing-values', `${name}: left out ${missing} missing of ${cells.length} values${lines}.`);
  }
  if (table) warnOfSkippedLines(table, run);
  warnOfStrays(values, name, run);
  warnIfShort(count, run);
  const { mean, sd, skew } = momentsOf(sorted);
  const { l2, t3 } = lMomentsOf(sorted);
  const [cov, median] = [mean === 0 ? null : sd / Math.abs(mean), quantileOf(sorted, 0.5)];
  return { sorted, statistics: { count, missing, mean, sd, cov, skew, min, median, max, lScale: l2, lSkew: t3 } };
}

export function warnIfShort(count: number, run: Run): void {
  if (count >= SHORT_RECORD) return;
  run.warn(
    'short-record',
    `${count} values say little about the family or its tail: rely on the intervals, not on one figure.`,
  );
}
