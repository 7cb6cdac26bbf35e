// Lays out a section's numbers for the kernel, and notes those that vary.
import { MaterialSlot, Redo, Slot } from '../../../assembly/slices/layout.js';
import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { Quantity } from '../../base/schema.js';
import type { ModelContext } from '../../model/model.js';
import { checkStrengthUnits, checkWaterUnits, WATER_UNIT_WEIGHT } from '../quantities.js';
import type { LineSpec, MaterialSpec, SlicesSpec } from './schema.js';

type Keys = (string | number)[];

/** The values that a number may take: `low` ≤ x ≤ `high`. */
export interface Limits {
  low: number;
  high: number;
  words: string;
}

export interface Variable {
  slot: number;
  column: number;
  place: string;
  limits?: Limits;
  /** The work that a change of it undoes. */
  redo: Redo;
}

const POSITIVE = { low: Number.MIN_VALUE, high: Infinity, words: 'more than 0' };
const FRACTION = { low: 0, high: 1, words: 'from 0 to 1' };

const PROPERTIES: [Exclude<keyof MaterialSpec, 'name'>, MaterialSlot, Limits?][] = [
  ['unitWeight', MaterialSlot.UnitWeight, POSITIVE],
  ['saturatedUnitWeight', MaterialSlot.SaturatedUnitWeight, POSITIVE],
  ['porePressureRatio', MaterialSlot.PorePressureRatio],
  ['cohesion', MaterialSlot.Cohesion],
  ['frictionAngle', MaterialSlot.FrictionAngle, { low: -89.999, high: 89.999, words: 'less than 90' }],
  ['ucs', MaterialSlot.Ucs, POSITIVE],
  ['gsi', MaterialSlot.Gsi, { low: 0, high: 100, words: 'from 0 to 100' }],
  ['mi', MaterialSlot.Mi, POSITIVE],
  ['disturbance', MaterialSlot.Disturbance, FRACTION],
];

export const outOfLimits = (limits: Limits, value: number): string =>
  `expected ${limits.words}, found ${formatNumber(value, 6)}`;

export class SectionLayout {
  /** At the means. */
  readonly values: number[];
  /** The start and the point count of the ground, the water table, the surface and each layer's top. */
  readonly lines: [start: number, count: number][] = [];
  readonly variables: Variable[] = [];
  private readonly context: ModelContext;

  constructor(spec: SlicesSpec, context: ModelContext) {
    const { surface, layers } = spec;
    this.context = context;
    this.values = new Array(Slot.Count + MaterialSlot.Count * (layers.length + 1)).fill(0);
    this.bind(Slot.SeismicCoefficient, spec.seismicCoefficient, ['seismicCoefficient'], Redo.Strength);
    this.bind(
      Slot.WaterUnitWeight,
      spec.waterUnitWeight ?? WATER_UNIT_WEIGHT,
      ['waterUnitWeight'],
      Redo.Strength,
      POSITIVE,
    );
    this.bind(Slot.CenterX, surface.center?.[0], ['surface', 'center', 0], Redo.Surface);
    this.bind(Slot.CenterY, surface.center?.[1], ['surface', 'center', 1], Redo.Surface);
    this.bind(Slot.Radius, surface.radius, ['surface', 'radius'], Redo.Surface, POSITIVE);
    this.values[Slot.Bottom] = -Infinity;
    this.bind(Slot.Bottom, surface.bottom, ['surface', 'bottom'], Redo.Surface);
    this.values[Slot.MinDepth] = surface.minDepth ?? 0;
    const [anywhere, { leftEnd, rightEnd }] = [[-Infinity, Infinity], surface];
    this.values.splice(Slot.LeftEndFrom, 4, ...(leftEnd ?? anywhere), ...(rightEnd ?? anywhere));

    this.addMaterial(0, spec.material, ['material'], spec);
    this.addLine(spec.ground, ['ground'], Redo.Surface);
    this.addLine(spec.waterTable ?? [], ['waterTable'], Redo.Slices);
    this.addLine(surface.points ?? [], ['surface', 'points'], Redo.Surface);
    for (const [index, { top, material }] of layers.entries()) {
      this.addMaterial(index + 1, material, ['layers', index, 'material'], spec);
      this.addLine(top, ['layers', index, 'top'], Redo.Slices);
    }
    if (spec.waterTable !== undefined && spec.waterUnitWeight === undefined) {
      checkWaterUnits(this.values[Slot.Count + MaterialSlot.UnitWeight], context.run);
    }
    this.checkRockUnits(layers.length + 1);
  }

  private checkRockUnits(materialCount: number): void {
    const [start, count] = this.lines[0];
    const heights = Array.from({ length: count }, (_, i) => this.values[start + 2 * i + 1]);
    const relief = Math.max(...heights) - Math.min(...heights);
    for (let index = 0; index < materialCount; index++) {
      const property = (slot: MaterialSlot): number => this.values[Slot.Count + MaterialSlot.Count * index + slot];
      const ucs = property(MaterialSlot.Ucs);
      if (ucs > 0) checkStrengthUnits(ucs, property(MaterialSlot.UnitWeight) * relief, this.context.run);
    }
  }

  private bind(slot: number, value: Quantity | undefined, keys: Keys, redo: Redo, limits?: Limits): void {
    if (value === undefined) return;
    const { column, nominal } = this.context.parameter(value, ...keys);
    const place = this.context.place(...keys);
    if (limits && !(nominal >= limits.low && nominal <= limits.high)) {
      throw new InputError(place, outOfLimits(limits, nominal));
    }
    this.values[slot] = nominal;
    if (column >= 0) this.variables.push({ slot, column, place, limits, redo });
  }

  private addMaterial(index: number, material: MaterialSpec, keys: Keys, { waterTable }: SlicesSpec): void {
    const refuse = (name: string, reason: string): never => {
      throw new InputError(this.context.place(...keys, name), reason);
    };
    const has = (name: keyof MaterialSpec): boolean => material[name] !== undefined;
    const rock = (['ucs', 'gsi', 'mi', 'disturbance'] as const).find(has);
    const soil = (['cohesion', 'frictionAngle'] as const).find(has);
    const choice = 'give cohesion and frictionAngle (Mohr–Coulomb), or ucs, gsi and mi (Hoek–Brown)';
    if (rock && soil) refuse(rock, `cannot be given with ${soil}; ${choice}`);
    for (const name of rock ? (['ucs', 'gsi', 'mi'] as const) : (['cohesion', 'frictionAngle'] as const)) {
      if (!has(name)) refuse(name, `is missing; ${choice}`);
    }
    if (has('porePressureRatio') && waterTable !== undefined) {
      refuse('porePressureRatio', 'cannot be given with a waterTable: use one of them');
    }
    const start = Slot.Count + MaterialSlot.Count * index;
    for (const [name, slot, limits] of PROPERTIES) {
      const source = name === 'saturatedUnitWeight' && !has(name) && waterTable !== undefined ? 'unitWeight' : name;
      this.bind(start + slot, material[source], [...keys, source], Redo.Strength, limits);
    }
    for (const name of ['cohesion', 'frictionAngle', 'porePressureRatio'] as const) {
      const mean = this.values[start + (PROPERTIES.find(([known]) => known === name)?.[1] ?? 0)];
      if (mean < 0) refuse(name, `expected at least 0, found ${formatNumber(mean, 6)}`);
    }
  }

  /** A line may be listed from either end. One elevation is a line of one point. */
  private addLine(line: LineSpec, keys: Keys, redo: Redo): void {
    const start = this.values.length;
    if (!Array.isArray(line)) {
      this.lines.push([start, 1]);
      this.values.push(0);
      this.bind(start + 1, line, keys, redo);
      return;
    }
    this.lines.push([start, line.length]);
    const xs = line.map(([x], index) => this.context.parameter(x, ...keys, index, 0).nominal);
    const way = Math.sign(xs[xs.length - 1] - xs[0]);
    if (way === 0) throw new InputError(this.context.place(...keys), 'has no width: it starts and ends at the same x');
    const turn = xs.findIndex((x, index) => way * (x - xs[index - 1]) < 0);
    if (turn > 0) {
      const reason = `x turns back from ${xs[turn - 1]} to ${xs[turn]}; a line must run one way, with no overhang`;
      throw new InputError(this.context.place(...keys, turn), reason);
    }
    for (let order = 0; order < line.length; order++) {
      const index = way > 0 ? order : line.length - 1 - order;
      for (const axis of [0, 1]) this.bind(start + 2 * order + axis, line[index][axis], [...keys, index, axis], redo);
    }
  }
}
