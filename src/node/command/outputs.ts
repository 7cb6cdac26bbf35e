// Finds a number in what a program wrote. Anything doubtful is a failure, never a neighbouring number.
import { InputError, messageOf } from '../../base/errors.js';
import { formatValue } from '../../base/format.js';
import type { OutputSpec } from './schema.js';

/** Why one run has no answer. */
export class RunFailure extends Error {}

export interface Reading {
  value: number;
  /** The significant digits that it was printed with. */
  digits: number;
}

// Fortran writes 1.5D+03, and drops the letter from an exponent of three digits.
const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[ed]([-+]?\d+)|([-+]\d{3}))?$/i;
const SEPARATORS = /[\s;=:|"'()[\]{}]+/;
/** Fixed columns let a negative number touch the one before. */
const TOUCHING = /(?<=\d)(?=-\d*\.\d)/;
/** Two characters of one word or number. */
const JOINED = /^(?:[\p{L}\p{N}_]{2}|\d\.\d)/u;
/** As in `u = 1,234.5`. Alone on its line it is a row of CSV. */
const GROUPED = /[\s=:]-?\d{1,3}(?:(?:,\d{3})+\.|(?:\.\d{3})+,)\d+(?!\S)/;

const REDUCERS: Record<NonNullable<OutputSpec['reduce']>, (sofar: number, value: number) => number> = {
  max: (sofar, value) => Math.max(sofar, value),
  min: (sofar, value) => Math.min(sofar, value),
  'max-abs': (sofar, value) => Math.max(Math.abs(sofar), Math.abs(value)),
  sum: (sofar, value) => sofar + value,
};

export function outputReader(spec: OutputSpec, place: string): (text: string) => Reading {
  const pattern = compilePattern(spec, place);
  return (whole) => {
    const start = spec.after === undefined ? 0 : findLabel(whole, spec.after);
    const text = whole.slice(start + (spec.after?.length ?? 0));
    const found = pattern ? matchesOf(text, pattern, spec) : linesOf(text, spec).map((line) => fieldOf(line, spec));
    const readings = found.map((field) => readNumber(field, spec));
    const values = readings.map(({ value }) => value);
    if (spec.reduce === 'max-abs') values.push(0);
    return {
      value: spec.reduce ? values.reduce(REDUCERS[spec.reduce]) : values[0],
      digits: readings.reduce((most, { digits }) => Math.max(most, digits), 0),
    };
  };
}

/** The last place where the label is not part of a longer word or number, as "node 1" is of "node 12". */
function findLabel(text: string, label: string): number {
  const joins = (at: number): boolean => at > 0 && JOINED.test(text.slice(at - 1, at + 2));
  for (let at = text.lastIndexOf(label); at >= 0; at = at > 0 ? text.lastIndexOf(label, at - 1) : -1) {
    if (!joins(at) && !joins(at + label.length)) return at;
  }
  const fault = text.includes(label) ? 'is there only as part of a longer word or number' : 'is not there';
  throw new RunFailure(`the text ${formatValue(label)} ${fault}`);
}

function compilePattern({ pattern, line, column }: OutputSpec, place: string): RegExp | undefined {
  if (pattern === undefined) return undefined;
  if (line !== undefined || column !== undefined)
    throw new InputError(place, 'give `pattern`, or `line` and `column`, but not both');
  try {
    return new RegExp(pattern, 'dgm');
  } catch (cause) {
    throw new InputError(`${place}.pattern`, messageOf(cause), { cause });
  }
}

function matchesOf(text: string, pattern: RegExp, { reduce }: OutputSpec): string[] {
  const matches = Array.from(text.matchAll(pattern), (match) => {
    const [start, end] = match.indices?.[1] ?? [match.index, match.index + match[0].length];
    // A pattern such as ([\d.]+) stops short of an exponent.
    const [exponent = ''] = /^[ed][-+]?\d+/i.exec(text.slice(end, end + 6)) ?? [];
    return (text.slice(start, end) + exponent).trim();
  });
  if (matches.length === 0) throw new RunFailure(`nothing matches /${pattern.source}/`);
  return reduce ? matches : matches.slice(-1);
}

function linesOf(text: string, { line = 0, reduce }: OutputSpec): string[] {
  const lines = text.split('\n');
  const filled = [...lines.keys()].filter((index) => lines[index].trim() !== '');
  const first = filled.at(line);
  if (first === undefined) throw new RunFailure(`there is no line ${line}, as only ${filled.length} are not blank`);
  let end = first + 1;
  while (reduce && end < lines.length && lines[end].trim() !== '') end++;
  return lines.slice(first, end);
}

function fieldOf(line: string, { column = 0, decimal }: OutputSpec): string {
  if (decimal === undefined && /\d,\d/.test(line) && (!/\d\.\d/.test(line) || /[;\t]/.test(line))) {
    throw new RunFailure(
      `a comma in ${formatValue(line.trim())} may be a decimal mark or a separator; set \`decimal\``,
    );
  }
  if (decimal === undefined && GROUPED.test(line)) {
    throw new RunFailure(
      `a number in ${formatValue(line.trim())} seems to have its thousands grouped; if the comma parts two columns, set \`decimal\` to "."`,
    );
  }
  const plain = decimal === ',' ? line.replace(/(?<=\d),(?=\d)/g, '.') : line;
  if (/"-?\d[\d.]*,\d[\d.,]*"/.test(plain))
    throw new RunFailure(`a number in ${formatValue(line.trim())} has a comma in it`);
  // Between two commas or semicolons an empty cell is still a column.
  const cells = plain.replace(/[,;]\s*$/, '').split(/[,;]/);
  const fields = cells.flatMap((cell) => {
    const words = cell.split(SEPARATORS).filter((word) => word !== '');
    return words.length > 0 ? words.flatMap((word) => word.split(TOUCHING)) : [''];
  });
  const field = fields.at(column);
  if (field === undefined) throw new RunFailure(`there is no column ${column} in ${formatValue(line.trim())}`);
  return field;
}

function readNumber(field: string, { decimal }: OutputSpec): Reading {
  const [, mantissa, exponent, bareExponent] =
    NUMBER.exec((decimal === ',' ? field.replace(',', '.') : field).replaceAll('−', '-')) ?? [];
  const value = Number(`${mantissa}e${exponent ?? bareExponent ?? 0}`);
  if (!Number.isFinite(value)) throw new RunFailure(`expected a number, found ${formatValue(field)}`);
  return { value, digits: mantissa.replace(/\D/g, '').replace(/^0+/, '').length };
}
