// Plain text and CSV: one column, time and accelerations, several components side by side, or values row by row.
import { InputError } from '../../base/errors.js';
import { formatNumber, formatValue } from '../../base/format.js';
import { readColumn, readFullColumn, readTable, type Table, type TableOptions } from '../../input/table.js';
import { widthOf } from '../../input/whole-names.js';
import { NUMBER, numberFrom } from './numbers.js';
import { inUsualLayout } from './plain-layout.js';
import { type Channel, NotAccelerationError, type RecordText } from './record-text.js';
import { unitIn } from './units.js';

export interface ColumnOptions extends TableOptions {
  layout?: 'columns' | 'rows';
  channel?: number | string;
}

const MOST_COMPONENTS = 3;
/** In fewer rows, an acceleration may happen only to rise. */
const TELLING_ROWS = 20;
const TIME_NAME = /^\W*(time|t|zaman|zeit|tempo|temps|tiempo|sec|seconds)(?![a-z])(?! ?(series|hist|step))/i;
const OTHER_NAME =
  /\b(veloc|disp|dsp|(vel|dis)[xyz]?(?![a-z]))|spectr|period|freq|[([]\s*([cm]?m|in|ft)(\/(s|sn|sec))?\s*[)\]]/i;
/** Headings speak of these without meaning that the file holds them. */
const ASIDE =
  /wave[\s-]+veloc|\b(peak|max\w*|initial|permanent)[\s-]+(ground )?(veloc|displ)\w*(?=\W*(of )?[-+]?\.?\d)|spectr\w+[\s-]+(match|compat)|(match\w*|scaled|compatible) (to|with)\b.*spectr\w+/gi;
const STATED_STEP = new RegExp(
  `(?:\\bdt|Δt|time[ _]?step|sampling interval)\\s*(?:[([](m?s)(?:ec)?[)\\]])?[\\s=:,]+(${NUMBER})\\s*(ms)?`,
  'gi',
);
const STATED_COUNT = /\b(?:npts|ndata|number of (?:points|samples))[\s=:,]+(\d+)/i;
/** With the blanks after it, which would otherwise make it the first column's name. */
const COMMENT_MARK = /^[ \t]*[#%!]+ */gm;
const TOUCHING = /(\.\d+(?:e[-+]?\d+)?)(?=-\d*\.\d)/gi;

const titleOf = (table: Table, column: number): string =>
  `${table.names[column]}${table.units[column] ? ` (${table.units[column]})` : ''}`;

/** Ground acceleration swings about zero, so a column that nearly always rises is a clock. */
function rises(values: number[]): boolean {
  const falls = values.filter((value, i) => i > 0 && value < values[i - 1]).length;
  const climbs = values.filter((value, i) => i > 0 && value > values[i - 1]).length;
  return climbs > 0 && falls <= Math.max(values.length > 8 ? 1 : 0, 0.02 * climbs);
}

const isClock = (values: number[]): boolean => values.every((value, i) => i === 0 || value > values[i - 1]);
const isCounter = (values: number[]): boolean => values.every((value, i) => value === values[0] + i);

/** The step of a time column, which may have been rounded for printing but must be even. */
function evenStep(table: Table, times: number[]): number {
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const mean = (times[times.length - 1] - times[0]) / steps.length;
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const isMultiple = (unit: number) => times.every((time) => Math.abs(time / unit - Math.round(time / unit)) < 1e-6);
  const rounding = [1e-2, 1e-3, 1e-4, 1e-5].find((unit) => unit < 0.45 * mean && isMultiple(unit)) ?? 0;
  const tolerance = Math.max(0.02 * usual, 1.001 * rounding);
  let wrong = steps.findIndex((step) => step <= 0 || Math.abs(step - usual) > tolerance) + 1;
  if (wrong === 0) wrong = times.findIndex((time, i) => Math.abs(time - times[0] - i * mean) > 2 * tolerance);
  if (wrong <= 0) return Number(mean.toPrecision(10));
  throw new InputError(
    `${table.place}, line ${table.rows[wrong].line}`,
    `uneven time: ${times[wrong]} follows ${times[wrong - 1]}, where the time step is ${formatNumber(usual)} elsewhere`,
  );
}

function statedStep(heading: string): number | undefined {
  const steps = [...heading.matchAll(STATED_STEP)].map(
    ([, before, value, after]) => numberFrom(value) / (/ms/i.test(before ?? after ?? '') ? 1000 : 1),
  );
  return new Set(steps).size === 1 && steps[0] > 0 ? steps[0] : undefined;
}

function rowByRow(table: Table): Float64Array {
  const columns = Array.from({ length: widthOf(table) }, (_, column) => readColumn(table, column));
  const values = table.rows.flatMap((_, row) => columns.map((column) => column[row]));
  while (values.at(-1) === null) values.pop();
  const gap = values.indexOf(null);
  if (gap < 0) return Float64Array.from(values as number[]);
  throw new InputError(
    `${table.place}, line ${table.rows[Math.floor(gap / columns.length)].line}`,
    'a number is missing',
  );
}

/** With no names above it, a damaged first row would pass for a title. */
function refuseSpoiltFirstRow({ heading, numericColumns, place }: Table): void {
  const last = heading.at(-1);
  if (!last || last.cells.length > numericColumns.length || !/^([-+]?\d*\.\d|0$|nan$)/i.test(last.cells[0])) return;
  throw new InputError(`${place}, line ${last.line}`, `expected numbers, found ${formatValue(last.cells.join(' '))}`);
}

export function readColumns(file: RecordText, text: string, options: ColumnOptions): Channel[] {
  const written = readTable(text.replace(TOUCHING, '$1 ').replace(COMMENT_MARK, '#'), file.name, options);
  refuseSpoiltFirstRow(written);
  const table = inUsualLayout(written, /\S/.test(text.slice(-1)));
  const read: number[][] = [];
  const valuesIn = (column: number): number[] => {
    read[column] ??= readFullColumn(table, column);
    return read[column];
  };
  const headingLines = table.heading.map(({ cells }) => cells.join(' '));
  const heading = headingLines
    .join('\n')
    .slice(0, 20_000)
    .replace(/(\d),(\d)/g, '$1.$2');
  const lineAbove = (pattern: RegExp) =>
    (table.heading[headingLines.findIndex((line) => pattern.test(line))]?.line ?? 1) - 1;
  const headingUnit = unitIn(heading);
  const subject = heading.replace(ASIDE, '');
  if (!headingUnit && !/\bacc/i.test(heading)) file.requireAcceleration(lineAbove(/veloc|displ|spectr/i), subject);
  // Words of a comment are no names of columns, and a space may part a name from its unit.
  const isNamed = table.names.filter(Boolean).length === table.numericColumns.length || table.delimiter !== ' ';
  const title = (column: number) => (isNamed ? titleOf(table, column) : '');
  const dt = statedStep(heading);
  const informal = { dt: true, units: true };
  const checked = (channels: Channel[]): Channel[] => {
    const count = Number(STATED_COUNT.exec(heading)?.[1]);
    if (count > 0) file.requireCount(count, lineAbove(STATED_COUNT), channels[0].values.length, file.lineCount);
    return channels;
  };
  const isRearranged = table.rows.length > written.rows.length;
  if (options.layout === 'rows' && !isRearranged)
    return checked([{ label: '', values: rowByRow(table), dt, units: headingUnit, informal }]);

  // A column named for acceleration is read even if it holds text, so that the error names the cell.
  const isWanted = (column: number) => table.numericColumns.includes(column) || /^\W*acc/i.test(title(column));
  const isTime = (column: number) => TIME_NAME.test(title(column));
  let columns = [...table.names.keys()].filter(isWanted).sort((a, b) => Number(isTime(b)) - Number(isTime(a)));
  let clockStep: number | undefined;
  let hasClock = false;
  if (/^\W*(period|freq)/i.test(title(columns[0]))) file.requireAcceleration(lineAbove(/period|freq/i), 'spectrum');
  const isOther = (column: number) => OTHER_NAME.test(title(column)) && !/acc/i.test(title(column));
  const onlyRises = (column: number) =>
    table.rows.length > TELLING_ROWS && !isOther(column) && isClock(valuesIn(column));
  function stepOf(column: number): number | undefined {
    const step = evenStep(table, valuesIn(column));
    if (/[([_]ms(ec)?\b/i.test(title(column))) return step / 1000;
    // Whole steps are sample numbers, or times in a unit that is not stated.
    return step < 1 ? step : undefined;
  }
  const clock = columns.length > 1 && !isTime(columns[0]) ? columns.find(onlyRises) : undefined;
  if (clock !== undefined) columns = [clock, ...columns.filter((column) => column !== clock)];
  while (columns.length > 1 && clockStep === undefined && table.rows.length > 1) {
    if (!isTime(columns[0]) && !rises(valuesIn(columns[0]))) break;
    clockStep = stepOf(columns[0]);
    hasClock = true;
    columns.shift();
  }
  if (hasClock && columns.length > 1 && isCounter(valuesIn(columns[0]))) columns.shift();
  if (columns.length === 1 && table.rows.length > TELLING_ROWS && rises(valuesIn(columns[0]))) {
    throw new InputError(file.place(table.rows[0].line - 1), 'the values only rise, so they are not accelerations');
  }
  if (!hasClock && columns.length > MOST_COMPONENTS && !options.layout && options.channel === undefined) {
    const advice = 'give `layout`: "rows" if the values run row by row, or "columns" if each column is a channel';
    throw file.error(table.rows[0].line - 1, `ambiguous: ${columns.length} columns and none is time; ${advice}`);
  }
  if (!isNamed && columns.length > 1 && options.channel === undefined && /\b(vel|disp)/i.test(subject)) {
    const reason = 'ambiguous: the heading speaks of velocity or displacement; give the `channel` of the acceleration';
    throw file.error(lineAbove(/\b(vel|disp)/i), reason);
  }
  const others = columns.filter(isOther);
  if (others.length === columns.length) {
    file.requireAcceleration(lineAbove(OTHER_NAME), title(others[0]));
    throw new NotAccelerationError(file.place(lineAbove(OTHER_NAME)), `"${title(others[0])}" is not an acceleration`);
  }
  const channels: Channel[] = [];
  for (const column of columns.filter((column) => !others.includes(column))) {
    // Channels side by side may each follow a clock of their own.
    if (channels.length > 0 && column !== columns.at(-1) && onlyRises(column)) {
      clockStep = stepOf(column);
      continue;
    }
    channels.push({
      label: (isNamed && table.names[column]) || `column ${column + 1}`,
      values: Float64Array.from(valuesIn(column)),
      dt: clockStep ?? dt,
      units: unitIn(title(column)) ?? headingUnit,
      informal: { dt: clockStep === undefined, units: !unitIn(title(column)) },
    });
  }
  return checked(channels);
}
