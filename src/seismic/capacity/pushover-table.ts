// A pushover table, from a file or given in place: base shear, roof displacement and storey drifts, step by step.
import * as v from 'valibot';
import { InputError } from '../../base/errors.js';
import { formatNumber, formatValue } from '../../base/format.js';
import { about, fields, finite, positive, whole } from '../../base/schema.js';
import type { Run } from '../../engine/run.js';
import { findColumn, readFullColumn, readTable, type Table, tableOptionFields } from '../../input/table.js';
import { withWholeNames } from '../../input/whole-names.js';

const METRES = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 };
const RATIOS = { ratio: 1, percent: 0.01 };
const MOST_BACKWARD_SHARE = 0.2;
/** In m. The roof's displacement over the largest drift is at least a storey's height, and at most the building's. */
const HEIGHTS = [1.5, 600];

const values = v.pipe(v.array(finite), v.minLength(2), v.maxLength(1_000_000));
const column = v.union([v.string(), whole()]);
export const pushoverSchema = fields({
  file: v.optional(about('A CSV table, one row per step.', v.string())),
  columns: v.optional(
    about(
      "Names or indices of the file's columns, where their names do not tell.",
      fields({
        baseShear: v.optional(column),
        roofDisplacement: v.optional(column),
        drifts: v.optional(v.array(column)),
      }),
    ),
  ),
  ...tableOptionFields,
  baseShear: v.optional(about('In place of a file.', values)),
  roofDisplacement: v.optional(about('In place of a file.', values)),
  drifts: v.optional(about('In place of a file: one list per storey.', v.pipe(v.array(values), v.maxLength(1000)))),
  displacementUnits: v.optional(v.picklist(Object.keys(METRES) as (keyof typeof METRES)[])),
  driftUnits: v.optional(v.picklist(['ratio', 'percent'])),
  roofFactor: about("ΦΓ: the roof's displacement over the oscillator's.", positive),
  modalMass: v.optional(about('M*, such that base shear over it is in m/s²: tonnes for kN.', positive)),
  ultimateDisplacement: v.optional(about('The roof displacement, in m, up to which two lines are fitted.', positive)),
});
export type PushoverSpec = v.InferOutput<typeof pushoverSchema>;

/** In metres and ratios, all positive, with the roof never moving back. */
export interface Pushover {
  roof: number[];
  baseShear?: number[];
  /** The largest of the storeys'. */
  drift?: number[];
}

interface Columns {
  roof: number[];
  baseShear?: number[];
  drifts: number[][];
  placeOfRow(row: number): string;
}

const DRIFT = /drift|\bidr|ötele/i;
const ROOF = /roof|disp|\btop\b|tepe|yer ?de[gğ]i|deplasman/i;
const SHEAR = /shear|force|reaction|kesme|^v(b|base)?\b/i;

/** The first of these that matches gives the unit. Within a name, "in" is a word. */
const LENGTH_UNITS = [/[([] ?(mm|cm|m|in|ft) ?[)\]]/i, /\b(mm|cm|m|ft|in(?= ?$))\b(?!.*\b(mm|cm|m|ft)\b)/i];
const WHOLE_BUILDING = /roof|global|total/i;

/** Analysis programs write a row of units, such as `Text, Unitless, m, KN`, that can pass for the names. */
function withNames(read: Table): Table {
  const table = withWholeNames(read, ROOF);
  const above = table.heading.at(-2)?.cells ?? [];
  const hasRoof = (names: readonly string[]) => names.some((name) => ROOF.test(name));
  if (above.length !== table.names.length || hasRoof(table.names) || !hasRoof(above)) return table;
  return { ...table, names: above, units: table.names };
}

function readFileColumns(table: Table, spec: PushoverSpec): Columns {
  const titles = table.names.map((name, i) => `${name} ${table.units[i]}`.replace(/[_.]/g, ' ').replace(/\s+/g, ' '));
  const matching = (pattern: RegExp) => [...titles.keys()].filter((i) => pattern.test(titles[i]));
  const heading = `${table.place}, line ${table.heading.at(-1)?.line ?? 1}`;

  function one(field: 'baseShear' | 'roofDisplacement', pattern: RegExp): number {
    const wanted = spec.columns?.[field];
    if (wanted !== undefined) return findColumn(table, wanted);
    const found = matching(pattern).filter((i) => !DRIFT.test(titles[i]));
    const plainest = found.length > 1 ? found.filter((i) => /roof|base/i.test(titles[i])) : found;
    if (plainest.length === 1) return plainest[0];
    throw new InputError(heading, `cannot tell which column is the ${field}; name it in \`pushover.columns.${field}\``);
  }

  function read<Unit extends string>(
    index: number,
    field: 'displacementUnits' | 'driftUnits',
    sizes: Record<Unit, number>,
    stated?: Unit,
  ) {
    const given = spec[field] as Unit | undefined;
    const name = `column ${formatValue(table.names[index] || index)}`;
    if (stated && given && stated !== given)
      throw new InputError(heading, `${name} is in ${stated}, but \`${field}\` is ${given}`);
    const unit = given ?? stated;
    if (unit) return readFullColumn(table, index).map((value) => value * sizes[unit]);
    throw new InputError(
      heading,
      `${name} does not state its unit; give \`pushover.${field}\`: ${Object.keys(sizes).join(', ')}`,
    );
  }

  const roofColumn = one('roofDisplacement', ROOF);
  const length = LENGTH_UNITS.flatMap((pattern) => pattern.exec(titles[roofColumn])?.[1].toLowerCase() ?? [])[0];
  const driftUnitOf = (i: number) => {
    const title = `${table.names[i]} ${table.units[i]}`;
    return /%|pct|percent/i.test(title)
      ? 'percent'
      : /_ratio|\brad\b|[([]-[)\]]| -$/i.test(title)
        ? 'ratio'
        : undefined;
  };
  // A roof drift may be the top storey's. If it is the whole building's, it is never the largest, and does no harm.
  const named = matching(DRIFT).filter((i) => i !== roofColumn);
  const plain = named.filter((i) => !WHOLE_BUILDING.test(titles[i]));
  const storeys = named.filter((i) => plain.includes(i) || (plain.length > 0 && driftUnitOf(i)));
  return {
    roof: read(roofColumn, 'displacementUnits', METRES, length as keyof typeof METRES | undefined),
    baseShear: spec.modalMass === undefined ? undefined : readFullColumn(table, one('baseShear', SHEAR)),
    drifts: (spec.columns?.drifts?.map((wanted) => findColumn(table, wanted)) ?? storeys).map((i) =>
      read(i, 'driftUnits', RATIOS, driftUnitOf(i)),
    ),
    placeOfRow: (row) => `${table.place}, line ${table.rows[row].line}`,
  };
}

function inlineColumns(spec: PushoverSpec): Columns {
  const { roofDisplacement, baseShear, drifts = [], displacementUnits = 'm', driftUnits = 'ratio' } = spec;
  if (!roofDisplacement)
    throw new InputError('pushover', 'give a `file`, or `roofDisplacement` with `drifts` or `baseShear`');
  if (spec.modalMass !== undefined && !baseShear)
    throw new InputError('pushover.baseShear', 'is missing; `modalMass` needs it');
  const uneven = [baseShear ?? roofDisplacement, ...drifts].findIndex(
    ({ length }) => length !== roofDisplacement.length,
  );
  if (uneven >= 0) {
    const place = uneven === 0 ? 'pushover.baseShear' : `pushover.drifts[${uneven - 1}]`;
    throw new InputError(place, `expected ${roofDisplacement.length} entries, one per roof displacement`);
  }
  return {
    roof: roofDisplacement.map((value) => value * METRES[displacementUnits]),
    baseShear,
    drifts: drifts.map((storey) => storey.map((value) => value * RATIOS[driftUnits])),
    placeOfRow: (row) => `pushover.roofDisplacement[${row}]`,
  };
}

/** A push in the negative direction, or a shear given as a reaction, is turned round. */
function madePositive(list: number[]): number[] {
  return list.reduce((sum, value) => sum + value, 0) < 0 ? list.map((value) => 0 - value) : list;
}

function checkDrift(roof: number, drift: number, run: Run): void {
  if (drift === 0) throw new InputError('pushover', 'its storey drifts end at zero, though the roof moves');
  if (roof / drift >= HEIGHTS[0] && roof / drift <= HEIGHTS[1]) return;
  const fact = `The pushover ends at a roof displacement of ${formatNumber(roof, 3)} m and a drift of ${formatNumber(100 * drift, 3)}%`;
  run.warn('implausible-pushover', `${fact}. Check \`displacementUnits\` and \`driftUnits\`.`);
}

export async function loadPushover(spec: PushoverSpec, run: Run): Promise<Pushover> {
  if (spec.file !== undefined && (spec.roofDisplacement || spec.baseShear || spec.drifts)) {
    throw new InputError('pushover', 'give a `file` or the columns themselves, not both');
  }
  const table =
    spec.file === undefined ? undefined : withNames(readTable(await run.files.read(spec.file), spec.file, spec));
  const columns = table ? readFileColumns(table, spec) : inlineColumns(spec);
  if (table?.summaries.length)
    run.warn('rows-left-out', `${table.place}: the summary on line ${table.summaries[0].line} was left out.`);

  const roof = madePositive(columns.roof);
  const [forward, backward]: number[][] = [[], []];
  for (const [row, value] of roof.entries()) (value < roof[forward.at(-1) ?? row] ? backward : forward).push(row);
  if (backward.length > MOST_BACKWARD_SHARE * roof.length) {
    throw new InputError(
      columns.placeOfRow(backward[0]),
      'the roof moves back; expected one push, in the order of its steps',
    );
  }
  if (!(roof[forward[forward.length - 1]] > Math.max(0, roof[0])))
    throw new InputError(columns.placeOfRow(0), 'the roof never moves');
  if (backward.length > 0) {
    run.warn(
      'rows-left-out',
      `${backward.length} steps in which the roof moves back were left out, from ${columns.placeOfRow(backward[0])}.`,
    );
  }
  const baseShear = columns.baseShear && madePositive(columns.baseShear);
  const largestDrift = (row: number) =>
    columns.drifts.reduce((most, storey) => Math.max(most, Math.abs(storey[row])), 0);
  const last = forward[forward.length - 1];
  if (columns.drifts.length > 0) checkDrift(roof[last], largestDrift(last), run);
  return {
    roof: forward.map((row) => roof[row]),
    baseShear: baseShear && forward.map((row) => baseShear[row]),
    drift: columns.drifts.length > 0 ? forward.map(largestDrift) : undefined,
  };
}
