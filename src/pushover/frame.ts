// The members, loads and masses of a frame whose floors are rigid in their own plane.
import { InputError, placeOf } from '../base/errors.js';
import { formatCount } from '../base/format.js';
import { suggest } from '../base/suggest.js';
import type { FrameSpec } from './frame-schema.js';
import { prepareSection, type Section } from './section.js';

const GRAVITY = 9.80665;
const MOST_MEMBERS = 1000;

export interface Member {
  type: 'column' | 'beam';
  /** A beam belongs to the storey that it roofs. */
  storey: number;
  /** The column line or the bay, from the left. */
  index: number;
  length: number;
  section: Section;
  /** kN/m across a beam, or kN on top of a column. */
  load: number;
}

export interface Frame {
  storeys: number[];
  pinned: boolean;
  members: Member[];
  /** By floor, the first being the top of storey 0. */
  heights: number[];
  weights: number[];
  masses: number[];
}

export function nameOf({ type, storey, index }: Pick<Member, 'type' | 'storey' | 'index'>): string {
  return type === 'column'
    ? `the column of storey ${storey} on line ${index}`
    : `the beam over storey ${storey} in bay ${index}`;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** One value stands for a whole list. */
export function spread<Item>(value: Item | Item[], count: number, place: string, each: string): Item[] {
  if (!Array.isArray(value)) return Array(count).fill(value);
  if (value.length !== count)
    throw new InputError(place, `expected one entry per ${each}, ${count} in all, found ${value.length}`);
  return value;
}

function listMembers(spec: FrameSpec, type: Member['type'], sections: Map<string, Section>): Member[] {
  const { bays, storeys } = spec;
  const isColumn = type === 'column';
  const [field, loadField] = isColumn ? (['columns', 'jointLoad'] as const) : (['beams', 'beamLoad'] as const);
  if (spec[field] === undefined && bays.length > 0) throw new InputError(field, 'is missing');
  const loads = spread(spec[loadField], storeys.length, loadField, 'floor');
  return spread(spec[field] ?? '', storeys.length, field, 'storey').flatMap((row, storey) => {
    const place = Array.isArray(spec[field]) ? placeOf(field, storey) : field;
    const names = spread<string | null>(row, bays.length + Number(isColumn), place, isColumn ? 'column line' : 'bay');
    if (isColumn && names.every((name) => name === null)) throw new InputError(place, 'a storey needs a column');
    return names.flatMap((name, index) => {
      if (name === null) return [];
      const section = sections.get(name);
      if (!section) throw new InputError(place, `unknown section "${name}"; ${suggest(name, [...sections.keys()])}`);
      return { type, storey, index, section, length: isColumn ? storeys[storey] : bays[index], load: loads[storey] };
    });
  });
}

export function buildFrame(spec: FrameSpec): Frame {
  const { storeys } = spec;
  const sections = new Map(
    Object.entries(spec.sections).map(([name, section]) => [name, prepareSection(name, section, spec)]),
  );
  const members = [...listMembers(spec, 'column', sections), ...listMembers(spec, 'beam', sections)];
  if (members.length > MOST_MEMBERS) {
    throw new InputError(
      'storeys',
      `the frame has ${formatCount(members.length)} members; the limit is ${formatCount(MOST_MEMBERS)}`,
    );
  }
  const unborne = spread(spec.beamLoad, storeys.length, 'beamLoad', 'floor').findIndex(
    (load, floor) => load > 0 && !members.some(({ type, storey }) => type === 'beam' && storey === floor),
  );
  if (unborne >= 0 && (Array.isArray(spec.beamLoad) || members.every(({ type }) => type === 'column'))) {
    throw new InputError('beamLoad', `there is no beam over storey ${unborne} to carry it; use \`jointLoad\``);
  }
  const weights = [...spread(spec.leaningLoad, storeys.length, 'leaningLoad', 'floor')];
  for (const { type, storey, length, load } of members) weights[storey] += type === 'beam' ? load * length : load;
  const masses = spread(spec.masses ?? weights.map((weight) => weight / GRAVITY), storeys.length, 'masses', 'floor');
  if (sum(masses) === 0)
    throw new InputError('masses', 'the frame has no mass; give `masses`, or a load such as `beamLoad`');
  const heights = storeys.map((_, storey) => sum(storeys.slice(0, storey + 1)));
  return { storeys, pinned: spec.base === 'pinned', members, heights, weights, masses };
}
