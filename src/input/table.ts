// A CSV or TSV table of numbers, as people save it: under a title, with units, blank rows and a total.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { formatCount, formatValue } from '../base/format.js';
import { about } from '../base/schema.js';
import { suggest } from '../base/suggest.js';
import { type DecimalMark, decimalMarkOf, isMissing, isNumber, parseNumber } from './cell.js';
import { DELIMITERS, type Delimiter, findDelimiter, type Row, splitRows } from './rows.js';
import { decodeText } from './text.js';

/** Settles what a file leaves open. */
export interface TableOptions {
  delimiter?: Delimiter;
  decimal?: DecimalMark;
  encoding?: string;
}

function isEncoding(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

/** The schema of `TableOptions`, to spread beside the field that names a table's file. */
export const tableOptionFields = {
  delimiter: v.optional(about('What parts the cells; found from the file by default.', v.picklist(DELIMITERS))),
  decimal: v.optional(about('The decimal mark; found from the file by default.', v.picklist(['.', ',']))),
  encoding: v.optional(
    about(
      'The code page of a file that is not Unicode; windows-1252 by default.',
      v.pipe(v.string(), v.check(isEncoding, 'expected a code page such as "windows-1254"')),
    ),
  ),
};

export interface Table {
  /** The file's name, for messages. */
  readonly place: string;
  /** One per column; empty text where the file gives none. */
  readonly names: readonly string[];
  /** From a row of units under the names; empty text where there is none. */
  readonly units: readonly string[];
  /** The indices of the columns that hold mostly numbers. */
  readonly numericColumns: readonly number[];
  /** The data. A row may be shorter than `names`. */
  readonly rows: readonly Row[];
  /** All that stands above the data: titles, comments, names, units. */
  readonly heading: readonly Row[];
  /** Rows such as a total, a mean or a footnote, which were left out. Tell the user. */
  readonly summaries: readonly Row[];
  readonly delimiter: Delimiter;
  readonly decimal?: DecimalMark;
}

const LARGEST_FILE = 2 ** 27;
const ROWS_SNIFFED = 1000;
/** Further down, a row of dashes is missing data. */
const LAST_RULE = 3;
const TOTAL = /^((grand |sub-?|ara |genel )?(totals?|toplam)|sum|summe):?$/i;
const STATISTIC =
  /^(mean|average|avg|median|min(imum)?|max(imum)?|(st|std|standard)\.? ?dev(iation)?|std|sd|variance|count|ort(alama)?)\.?:?$/i;
const FOOTNOTE = /^(sources?|notes?|kaynak|not|quelle) ?:/i;
const UNIT = /^([([].*[)\]]|[-%°]|units?|[kMG]?(N|Pa|g)|[cmk]?m|s|sec|ft|in|kips?|cfs|gal|deg|rad|yr|\S+\/\S+)$/;
const NUMBER_WITH_NOTE = /^[<>~≈(]? ?[+-]?\d[\d.,]*[ *)-]|[ <>~≈][+-]?\d[\d.,]*$/;

const isComment = ({ cells }: Row): boolean => /^(#|\/\/|```)/.test(cells[0]) && !isMissing(cells[0]);
/** The line under the names of a table in Markdown or plain text. */
const isRule = ({ cells }: Row): boolean => /^(:?[-=]{3,}:?)?( +:?[-=]{3,}:?)+$/.test(cells.join(' '));
const isText = (cell = ''): boolean => !isMissing(cell) && !isNumber(cell);

function findNumericColumns(rows: readonly Row[]): number[] {
  const balance: number[] = [];
  const withNumbers = rows.slice(0, ROWS_SNIFFED).filter((row) => !isComment(row) && row.cells.some(isNumber));
  for (const { cells } of withNumbers) {
    for (const [column, cell] of cells.entries()) {
      balance[column] = (balance[column] ?? 0) + (isNumber(cell) ? 1.5 : isMissing(cell) ? 0 : -1);
    }
  }
  return [...balance.keys()].filter((column) => balance[column] > 0);
}

/** The index of the first row of data. A spoilt first row must count as data, or it would be lost as a title. */
function findData(rows: readonly Row[], numeric: readonly number[]): number {
  const cellsOf = (index: number) => numeric.map((column) => rows[index].cells[column] ?? '');
  const isNames = (index: number) => cellsOf(index).every(isText);
  const isClean = (index: number) =>
    !isComment(rows[index]) && cellsOf(index).some(isNumber) && !cellsOf(index).some(isText);
  let first = rows.findIndex((_, index) => isClean(index));
  if (first < 0) return rows.length;
  // Export details such as `Rows,65` can pass for data, but the names follow them after a gap.
  const later = rows.slice(0, first + 10).findIndex((row, index) => {
    const afterGap = index > first && row.line > rows[index - 1].line + 1;
    return afterGap && index < rows.length / 2 && isNames(index) && !isComment(row);
  });
  if (later > 0 && !rows.slice(0, first).some((row, i) => isNames(i) && row.cells.length > 1)) {
    first = rows.findIndex((_, index) => index > later && isClean(index));
    if (first < 0) return rows.length;
  }
  const isSpoilt = (index: number) =>
    cellsOf(index).some((cell) => isNumber(cell) || NUMBER_WITH_NOTE.test(cell)) ||
    cellsOf(index).every((cell) => isMissing(cell) || /^[+-]?inf(inity)?$/i.test(cell));
  let start = first;
  while (start > 0 && isSpoilt(start - 1) && !isComment(rows[start - 1])) start--;
  // A row of dashes under the names gives the units of pure numbers.
  if (start < first && rows[start].cells.every((cell) => cell === '' || cell === '-')) return start + 1;
  if (start === first) return first;
  // Without names right above them, such rows are the names: `step,1,2,3`.
  return start > 0 && isNames(start - 1) && rows[start - 1].line === rows[start].line - 1 ? start : first;
}

function findNames(heading: readonly Row[], numeric: readonly number[]): { names: string[]; units: string[] } {
  const [last = [], above = []] = [heading.at(-1)?.cells, heading.at(-2)?.cells];
  const covers = (cells: readonly string[]) => cells.length > (numeric.at(-1) ?? 0);
  const uncommented = (cells: readonly string[]) => cells.map((cell) => cell.replace(/^(#+|\/\/)\s*/, ''));
  const filled = last.filter((cell) => cell !== '');
  if (covers(above) && 2 * filled.filter((cell) => UNIT.test(cell)).length >= filled.length) {
    return { names: uncommented(above), units: last.map((cell) => cell.replace(/^[([]|[)\]]$/g, '')) };
  }
  return { names: covers(last) || last.length > 1 ? uncommented(last) : [], units: [] };
}

/** Where spaces part the cells, a comment mark and a `(unit)` stand apart but name no column. */
function joinWords(words: readonly string[]): string[] {
  const names: string[] = [];
  for (const word of words) {
    if (names.length > 0 && /^[([].*[)\]]$/.test(word)) names[names.length - 1] += ` ${word}`;
    else if (word !== '') names.push(word);
  }
  return names;
}

/** Totals wherever they stand, and the statistics and footnotes under the data. */
function findSummaries(body: readonly Row[], numeric: readonly number[]): Set<Row> {
  // Words after the numbers are remarks, not labels.
  const labelsOf = ({ cells }: Row) => cells.slice(0, Math.max(1, numeric.at(-1) ?? 0));
  const isTotal = (row: Row) => labelsOf(row).some((label) => TOTAL.test(label));
  const isFooter = (row: Row) =>
    isTotal(row) || FOOTNOTE.test(row.cells[0]) || labelsOf(row).some((label) => STATISTIC.test(label));
  const end = body.findLastIndex((row) => !isFooter(row)) + 1;
  return new Set(body.filter((row, index) => index >= end || isTotal(row)));
}

function checkedText(content: Uint8Array | string, place: string, encoding?: string): string {
  if (content.length > LARGEST_FILE) {
    throw new InputError(place, `has ${formatCount(content.length)} bytes; the limit is ${formatCount(LARGEST_FILE)}`);
  }
  if (['80,75,3,4', '208,207,17,224'].includes(String(content.slice(0, 4)))) {
    throw new InputError(place, 'is a workbook or an archive; save the sheet as CSV');
  }
  const text = decodeText(content, encoding);
  if (text.trim() === '') throw new InputError(place, 'is empty');
  return text;
}

/** `place` is the file's name. The table has at least one row and one column of numbers. */
export function readTable(content: Uint8Array | string, place: string, options: TableOptions = {}): Table {
  const whole = checkedText(content, place, options.encoding);
  const declared = /^"?sep=([\t;,| ])"?(?=\n)/i.exec(whole);
  const text = whole.slice(declared?.[0].length);
  const delimiter = options.delimiter ?? (declared?.[1] as Delimiter) ?? findDelimiter(text, place, options.decimal);
  const all = splitRows(text, delimiter, place).filter((row, index) => index > LAST_RULE || !isRule(row));
  const numericColumns = findNumericColumns(all);
  const start = findData(all, numericColumns);
  const heading = all.slice(0, start).filter(({ cells }) => !cells[0].startsWith('```'));
  const body = all.slice(start).filter((row) => !isComment(row));

  const summaries = findSummaries(body, numericColumns);
  const rows = body.filter((row) => !summaries.has(row));
  if (rows.length === 0) throw new InputError(place, 'has no rows of numbers');

  const { names: words, units } = findNames(heading, numericColumns);
  const names = delimiter === ' ' ? joinWords(words) : words;
  const lengths = rows.map(({ cells }) => cells.length);
  const width = names.length > 0 ? names.length : lengths[0];
  const wide = rows.find(({ cells }) => cells.length > width);
  // An extra cell shifts its neighbours, unless it is a remark at the end.
  if (wide && delimiter === ',' && wide.cells.slice(width).some(isNumber)) {
    const reason = `has ${wide.cells.length} cells where the table has ${width}; quote any cell that holds a comma`;
    throw new InputError(`${place}, line ${wide.line}`, reason);
  }
  const count = lengths.reduce((most, length) => Math.max(most, length), width);
  const padded = (cells: string[]) => Array.from({ length: count }, (_, column) => cells[column] ?? '');
  const labels = { names: padded(names), units: padded(units), summaries: [...summaries] };
  return { place, ...labels, numericColumns, rows, heading, delimiter, decimal: options.decimal };
}

const folded = (name: string): string => name.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase();
const withoutUnit = (name: string): string => folded(name).replace(/ ?[([][^([]*[)\]]$/, '');

/** Where spaces part the cells, a name or a label of two words moves the names off their columns. */
function checkNamesLineUp({ delimiter, names, numericColumns, rows, place }: Table): void {
  if (delimiter !== ' ') return;
  const named = names.filter((name) => name !== '').length;
  if (named > (numericColumns.at(-1) ?? 0) && rows.some(({ cells }) => cells.length >= named)) return;
  const found = `has ${named} names over ${rows[0].cells.length} cells that spaces part`;
  throw new InputError(place, `${found}; quote what holds a space, or give the column's index, from 0`);
}

/** Where spaces part the cells, a blank one moves the rest of its row to the left. */
export function checkRowsLineUp({ delimiter, numericColumns, rows, place }: Table): void {
  const width = (numericColumns.at(-1) ?? 0) + 1;
  const short = delimiter === ' ' && rows.find(({ cells }) => cells.length > 1 && cells.length < width);
  if (!short) return;
  const reason = `has ${short.cells.length} of ${width} cells, and spaces do not show which is missing; write NA for it`;
  throw new InputError(`${place}, line ${short.line}`, reason);
}

/** A column's index, given its index or its name: exactly, else in any letter case, else without a `(unit)`. */
export function findColumn(table: Table, wanted: string | number): number {
  const { names, place } = table;
  if (typeof wanted === 'number') {
    if (wanted < names.length) return wanted;
    throw new InputError(place, `has no column ${wanted}; its columns are 0 to ${names.length - 1}`);
  }
  if (names.some((name) => name !== '')) checkNamesLineUp(table);
  // Of two rows of headings, either may be the one meant.
  for (const row of [names, ...table.heading.slice(-2).map(({ cells }) => (cells.length > 1 ? cells : []))]) {
    for (const simplify of [String, folded, withoutUnit]) {
      const found = [...row.keys()].filter((column) => simplify(row[column]) === simplify(wanted));
      if (found.length === 1) return found[0];
      if (found.length > 1) {
        throw new InputError(place, `columns ${found.join(' and ')} are named ${formatValue(wanted)}; give an index`);
      }
    }
  }
  const known = names.filter((name) => name !== '');
  const advice = known.length > 0 ? suggest(wanted, known) : 'it has no names, so give an index, from 0';
  const garbled = /\P{ASCII}/u.test(wanted) && /\P{ASCII}/u.test(known.join(''));
  const hint = garbled ? ' (if letters look wrong, save it as UTF-8 or give its `encoding`)' : '';
  throw new InputError(place, `has no column ${formatValue(wanted)}; ${advice}${hint}`);
}

/** The place of a cell, for an InputError. */
export function placeOfCell(table: Table, row: Row, column: number): string {
  const name = table.names[column];
  return `${table.place}, line ${row.line}, column ${name ? formatValue(name) : column}`;
}

/** The first row that shows each kind of decimal mark. */
function marksIn({ rows }: Table, column: number): Map<ReturnType<typeof decimalMarkOf>, Row> {
  const marks = new Map<ReturnType<typeof decimalMarkOf>, Row>();
  for (const row of rows) {
    const cell = row.cells[column] ?? '';
    if (marks.has('.') && !cell.includes(',')) continue;
    const mark = decimalMarkOf(cell);
    if (!marks.has(mark)) marks.set(mark, row);
  }
  return marks;
}

function findDecimalMark(table: Table, column: number): DecimalMark {
  const marks = marksIn(table, column);
  const [point, comma, either] = [marks.get('.'), marks.get(','), marks.get('either')];
  if (point && comma) {
    const reason = `"${comma.cells[column]}" has a decimal comma, but "${point.cells[column]}" on line ${point.line} has a point`;
    throw new InputError(placeOfCell(table, comma, column), reason);
  }
  if (point || comma || !either) return comma ? ',' : '.';

  const cell = either.cells[column];
  const others = table.numericColumns.map((other) => marksIn(table, other));
  const [pointElsewhere, commaElsewhere] = (['.', ','] as const).map((mark) => others.some((seen) => seen.has(mark)));
  if (pointElsewhere !== commaElsewhere) return pointElsewhere ? '.' : ',';
  // 1.234 is taken as it stands, unless it sits among whole numbers in a file with semicolons.
  const amongWholes = table.rows.some(({ cells }) => /^[1-9]\d{1,2}$/.test(cells[column] ?? ''));
  if (cell.includes('.') && !(table.delimiter === ';' && amongWholes)) return '.';
  const readings = `${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}`;
  throw new InputError(
    placeOfCell(table, either, column),
    `"${cell}" may be ${readings}; set \`decimal\` to "." or ","`,
  );
}

/** One entry per row; null where the cell is missing. Any other cell that is not a finite number is an InputError. */
export function readColumn(table: Table, column: number): (number | null)[] {
  const decimal = table.decimal ?? findDecimalMark(table, column);
  return table.rows.map((row) => {
    const cell = row.cells[column] ?? '';
    const value = parseNumber(cell, decimal);
    if (Number.isFinite(value)) return value;
    if (isMissing(cell)) return null;
    throw new InputError(placeOfCell(table, row, column), `expected a finite number, found ${formatValue(cell)}`);
  });
}

/** As `readColumn`, where every cell is needed. */
export function readFullColumn(table: Table, column: number): number[] {
  return readColumn(table, column).map((value, index) => {
    if (value !== null) return value;
    throw new InputError(placeOfCell(table, table.rows[index], column), 'the number is missing');
  });
}
