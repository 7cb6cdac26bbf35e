// Splits text into rows of cells, and finds the delimiter.
import Papa from 'papaparse';
import { InputError } from '../base/errors.js';
import { type DecimalMark, isNumber } from './cell.js';

/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export interface Row {
  /** Where it starts in the file, from 1. */
  readonly line: number;
  /** Trimmed, and without the empty cells at the end. */
  readonly cells: readonly string[];
}

const LINES_SNIFFED = 300;
const CHARACTERS_SNIFFED = 200_000;

function tidy(cells: string[]): string[] {
  const trimmed = cells.map((cell) => cell.replaceAll('\0', '').trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

function split(text: string, delimiter: Delimiter): { rows: Row[]; badQuoteLine?: number } {
  if (delimiter === ' ') {
    const cellsOf = (line: string) => Array.from(line.matchAll(/"([^"]*)"|[^ \t]+/g), (match) => match[1] ?? match[0]);
    return { rows: text.split('\n').map((line, index) => ({ line: index + 1, cells: tidy(cellsOf(line)) })) };
  }
  // A quote opens a cell only right after the delimiter.
  const closedUp = text.replace(new RegExp(`([${delimiter}]) +"`, 'g'), '$1"');
  const { data, errors } = Papa.parse<string[]>(closedUp, { delimiter, newline: '\n' });
  let next = 1;
  const rows = data.map((cells) => {
    const line = next++;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { line, cells: tidy(cells) };
  });
  const badQuote = errors.find(({ type }) => type === 'Quotes');
  return { rows, badQuoteLine: badQuote && rows[badQuote.row ?? 0].line };
}

/** The rows that are not blank. */
export function splitRows(text: string, delimiter: Delimiter, place: string): Row[] {
  const { rows, badQuoteLine } = split(text, delimiter);
  if (badQuoteLine) throw new InputError(`${place}, line ${badQuoteLine}`, 'a quoted cell is not closed properly');
  return rows.filter(({ cells }) => cells.length > 0);
}

/** `4,03` on every line may be one column with decimal commas, or two columns of whole numbers. */
function isOneColumnOfDecimalCommas(lines: string[], place: string, decimal?: DecimalMark): boolean {
  const numbers = lines.filter((line) => /^[+−-]?[\d. \u00a0]+(,\d+(e[+-]?\d+)?)?$/i.test(line) && isNumber(line));
  const others = lines.filter((line) => !numbers.includes(line));
  const heading = lines[lines.indexOf(numbers[0]) - 1];
  if (decimal === '.' || numbers.length <= others.length || heading?.includes(',')) return false;
  if (decimal === ',' || numbers.some((line) => /,0\d/.test(line))) return true;
  if (heading === undefined) return false;
  const wholes = numbers.map((line) => Number.parseInt(line, 10));
  if (wholes.length > 2 && wholes.every((whole, i) => whole === wholes[0] + i)) {
    throw new InputError(
      place,
      `"${numbers[0]}" may be one number or two; name every column, or give the decimal mark`,
    );
  }
  return true;
}

/** The delimiter that sets the most numbers free. */
export function findDelimiter(text: string, place: string, decimal?: DecimalMark): Delimiter {
  const lines = text.slice(0, CHARACTERS_SNIFFED).split('\n', LINES_SNIFFED);
  const sample = lines.join('\n');
  let [best, most]: [Delimiter, number] = ['\t', Number.NEGATIVE_INFINITY];
  for (const delimiter of DELIMITERS) {
    const quoted = split(sample, delimiter);
    const { rows } = quoted.badQuoteLine ? split(sample.replaceAll('"', ''), delimiter) : quoted;
    const counted = rows.filter(({ cells }) => cells.some(isNumber));
    if (delimiter === ' ' && 2 * counted.filter(({ cells }) => cells.length > 1).length <= counted.length) continue;
    let score = 0;
    for (const { cells } of counted) {
      // `1990,` is more likely a number before an empty cell than one with no decimals.
      const numbers = cells.filter((cell) => isNumber(cell) && !cell.endsWith(',')).length;
      // Fewer scraps of text break a tie.
      score += numbers - (cells.length - numbers) * (delimiter === ' ' ? 0.02 : 0.01);
      // Tabs and semicolons hardly occur by chance, whereas a comma may be a decimal mark.
      if (cells.length > 1 && (delimiter === '\t' || delimiter === ';')) score += 1.5;
    }
    if (score > most) [best, most] = [delimiter, score];
  }
  const filled = lines.map((line) => line.trim()).filter((line) => line !== '');
  return best === ',' && isOneColumnOfDecimalCommas(filled, place, decimal) ? ';' : best;
}
