// A user's table of shear strain, G/Gmax and damping.
import type * as v from 'valibot';
import { InputError } from '../base/errors.js';
import type { Run } from '../engine/run.js';
import { placeOfCell, readColumn, readFullColumn, readTable, type Table } from '../input/table.js';
import { withWholeNames } from '../input/whole-names.js';
import type { CurvePoints } from './curves.js';
import { type curveFile, MOST_CURVE_POINTS } from './schema.js';

type CurveFile = v.InferOutput<typeof curveFile>;

/** Columns are known by their headings, or else by their order. */
function findColumns({ names, numericColumns, place }: Table): number[] {
  const patterns = [/strain|gamma|γ/i, /g\s*\/\s*g|modulus|reduction/i, /damp|^d\b|ξ|ζ/i];
  const byName = patterns.map((pattern) => [...names.keys()].filter((column) => pattern.test(names[column])));
  if (byName.every((found) => found.length === 1) && new Set(byName.flat()).size === 3) return byName.flat();
  const inOrder = byName.every((found, k) => found.every((column) => column === numericColumns[k]));
  if (numericColumns.length === 3 && inOrder) return [...numericColumns];
  throw new InputError(
    place,
    `expected three columns of numbers, headed strain, G/Gmax and damping or in that order; found ${numericColumns.length}`,
  );
}

export async function readCurveFile(
  spec: CurveFile,
  run: Run,
): Promise<{ modulus: CurvePoints; damping: CurvePoints }> {
  const table = withWholeNames(readTable(await run.files.read(spec.file), spec.file, spec), /strain|damp/i);
  if (table.rows.length > MOST_CURVE_POINTS) {
    throw new InputError(spec.file, `has ${table.rows.length} rows; the limit is ${MOST_CURVE_POINTS}`);
  }
  for (const { line } of table.summaries) run.warn('summary-row', `${spec.file}, line ${line}: left out as a summary`);
  const [strainColumn, modulusColumn, dampingColumn] = findColumns(table);
  const saysPercent = (column: number): boolean => /%|percent/i.test(table.names[column] + table.units[column]);
  const strainUnit = spec.strainUnit ?? (saysPercent(strainColumn) ? 'percent' : undefined);
  if (!strainUnit) {
    throw new InputError(
      spec.file,
      'does not say whether its strains are in percent; set `strainUnit` to "percent" or "ratio"',
    );
  }
  const strains = readFullColumn(table, strainColumn).map((strain) => strain / (strainUnit === 'percent' ? 100 : 1));

  const pointsOf = (column: number, divisor: number, most: number, what: string): CurvePoints => {
    const points = readColumn(table, column).flatMap((cell, row): [number, number][] => {
      const fault = (at: number, reason: string) => new InputError(placeOfCell(table, table.rows[row], at), reason);
      if (!(strains[row] > 0 && strains[row] <= 1))
        throw fault(strainColumn, 'expected a strain above 0 and at most 100%');
      if (strains.indexOf(strains[row]) < row) throw fault(strainColumn, 'this strain is given twice');
      if (cell === null) return [];
      if (cell < 0 || cell / divisor > most || (cell === 0 && column === modulusColumn)) {
        throw fault(column, `expected ${what}, found ${cell}`);
      }
      return [[strains[row], cell / divisor]];
    });
    if (points.length === 0) throw new InputError(spec.file, `has no values of ${what}`);
    return points.sort(([a], [b]) => a - b);
  };
  const exceedsRatio = readColumn(table, dampingColumn).some((damping) => (damping ?? 0) > 0.5);
  const dampingInPercent = spec.dampingUnit
    ? spec.dampingUnit === 'percent'
    : saysPercent(dampingColumn) || exceedsRatio;
  return {
    modulus: pointsOf(modulusColumn, saysPercent(modulusColumn) ? 100 : 1, 1, 'G/Gmax above 0 and at most 1'),
    damping: pointsOf(dampingColumn, dampingInPercent ? 100 : 1, 0.5, 'damping from 0 to 50%'),
  };
}
