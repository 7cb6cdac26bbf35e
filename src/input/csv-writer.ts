import Papa from 'papaparse';

export type CsvCell = string | number | boolean | null | undefined;

/** What a spreadsheet would run as a formula, also behind blanks. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** CSV with a line end after each row. Numbers keep every digit, gaps are blank, and text never becomes a formula. */
export function writeCsv(rows: readonly (readonly CsvCell[])[]): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? null : cell)),
  );
  // Where the list separator is a semicolon, an unquoted one would start a new cell.
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return rows.length === 0 ? '' : `${Papa.unparse(cells, { newline: '\n', escapeFormulae: FORMULA, quotes })}\n`;
}

export type Column = [name: string, cells: readonly CsvCell[] | undefined];

/** A column with no cells is left out. */
export function csvOf(columns: Column[]): string {
  const given = columns.filter(([, cells]) => cells?.some((cell) => cell !== undefined));
  const rows = (given[0]?.[1] ?? []).map((_, row) => given.map(([, cells]) => cells?.[row]));
  return writeCsv([given.map(([name]) => name), ...rows]);
}
