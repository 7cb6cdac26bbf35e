// Numbers as people type them in a table.

export type DecimalMark = '.' | ',';

const MISSING = /^(|[-–—?.]|--+|n\/?a|n\.a\.|nan|null|none|missing|#n\/a|#div\/0!|#(value|ref|num|null)!|#name\?)$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?$/;
const LONGEST_NUMBER = 100;

/** Blank, a mark such as `n/a`, or a spreadsheet's error value. */
export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** The number in a cell, given the decimal mark; NaN if there is none. Thousands may be grouped. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (cell.length > LONGEST_NUMBER) return Number.NaN;
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  // NFKC turns full-width digits and no-break spaces into plain ones.
  let text = cell.normalize('NFKC').replace(/[−–]/g, '-').replace(/’/g, "'");
  text = text.replace(/(?<=[\d.,])d(?=[+-]\d+$)/i, 'e');
  if (decimal === ',') text = text.replace(/[.,]/g, (mark) => (mark === '.' ? ',' : '.'));
  if (GROUPED.test(text)) return Number(text.replace(/[,' ]/g, ''));
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** The only decimal mark under which the cell is a number; `either` for `1,234`; undefined if the mark is no matter. */
export function decimalMarkOf(cell: string): DecimalMark | 'either' | undefined {
  const [point, comma] = [parseNumber(cell, '.'), parseNumber(cell, ',')];
  if (Object.is(point, comma)) return undefined;
  if (Number.isNaN(comma)) return '.';
  return Number.isNaN(point) ? ',' : 'either';
}
