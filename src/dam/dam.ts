// One dam in plain numbers: the model's fields at one point of the variables, with their defaults, checked.
import { InputError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { Quantity } from '../base/schema.js';
import type { ModelContext } from '../model/model.js';
import { backbonePoints } from '../site/curves.js';
import { type CfrdSpec, JOINTS, ZONES, type Zone } from './schema.js';

/** In kN, t, m and s, over the density of water: so they follow it into other units of mass. */
const WATER_BULK_MODULUS = 2.07e6;
const CONCRETE_COHESION = 2500;

const RANGES = {
  any: [() => false, 'a number'],
  positive: [(value) => value <= 0, 'more than 0'],
  nonNegative: [(value) => value < 0, 'at least 0'],
  poisson: [(value) => value <= -1 || value >= 0.5, 'more than -1 and less than 0.5'],
  angle: [(value) => value < 0 || value >= 90, 'at least 0 and less than 90 degrees'],
  carriesWaves: [
    (value) => value <= 0,
    'more than 0 (massless rock needs an earthquake with `recordAt` "base" and `boundaries` "fixed")',
  ],
  ratio: [(value) => value < 0 || value >= 1, 'at least 0 and less than 1 (0.05 for 5%)'],
} satisfies Record<string, [refuses: (value: number) => boolean, expected: string]>;

type Keys = (string | number)[];
/** The value of the field that the keys lead to. NaN passes every check and spreads to whatever depends on it. */
export type FieldReader = (value: Quantity, keys: Keys) => number;
export type Dam = ReturnType<typeof readFields>;

export interface Elastic {
  E: number;
  nu: number;
  density: number;
}

export const shearModulus = ({ E, nu }: Elastic): number => E / (2 * (1 + nu));

const byName = <Name extends string, Value>(names: readonly Name[], make: (name: Name) => Value) =>
  Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, Value>;

/**
 * The moduli of a static model are secant ones, a tenth or so of those at small strain. With them a published curve
 * has too little strength to stand, so it is stretched until it ends at the strength of a fill with φ = 45° under the
 * overburden at half height.
 */
function strengthScale(
  { curve }: CfrdSpec['materials'][Zone],
  material: Elastic,
  gravity: number,
  height: number,
): number {
  if (typeof curve !== 'string') return 1;
  const [strain, ratio] = backbonePoints(curve).at(-1) as [number, number];
  return (material.density * gravity * height) / 2 / (shearModulus(material) * strain * ratio);
}

function readFields(spec: CfrdSpec, field: FieldReader, place: ModelContext['place']) {
  const read = (value: Quantity, range: keyof typeof RANGES, ...keys: Keys): number => {
    const found = field(value, keys);
    const [refuses, expected]: [(value: number) => boolean, string] = RANGES[range];
    if (refuses(found)) throw new InputError(place(...keys), `expected ${expected}, found ${formatNumber(found, 6)}`);
    return found;
  };
  const size = (value: Quantity | undefined, otherwise: number, ...keys: Keys): number =>
    value === undefined ? otherwise : read(value, 'positive', ...keys);
  const elastic = (material: Record<keyof Elastic, Quantity>, mass: keyof typeof RANGES, ...keys: Keys): Elastic => ({
    E: read(material.E, 'positive', ...keys, 'E'),
    nu: read(material.nu, 'poisson', ...keys, 'nu'),
    density: read(material.density, mass, ...keys, 'density'),
  });

  const sizes = byName(['height', 'crestWidth', 'baseWidth', 'upstreamSlope', 'gravity', 'waterDensity'], (name) =>
    read(spec[name], 'positive', name),
  );
  const { height, gravity, waterDensity } = sizes;
  const { concrete } = spec.materials;
  const { recordAt = 'base', boundaries = 'fixed' } = spec.earthquake ?? {};
  const rockMass = recordAt === 'base' && boundaries === 'fixed' ? 'nonNegative' : 'carriesWaves';
  const foundation = spec.foundation.map((layer, k) => ({
    thickness: read(layer.thickness, 'positive', 'foundation', k, 'thickness'),
    ...elastic(layer, rockMass, 'foundation', k),
  }));
  const plinth = typeof spec.plinth === 'object' ? spec.plinth : {};
  const slab = byName(['crest', 'base'], (end) => read(spec.slab[end], 'positive', 'slab', end));
  return {
    ...sizes,
    slab,
    zoneWidths: byName(['2A', '3A', '3D'], (zone) => read(spec.zoneWidths[zone], 'positive', 'zoneWidths', zone)),
    plinth: {
      width: size(plinth.width, Math.max(0.05 * height, 3 * slab.base), 'plinth', 'width'),
      depth: size(plinth.depth, Math.min(0.01 * height, foundation[0].thickness / 2), 'plinth', 'depth'),
    },
    reach: {
      upstream: size(spec.reach.upstream, 3 * height, 'reach', 'upstream'),
      downstream: size(spec.reach.downstream, height, 'reach', 'downstream'),
    },
    concrete: {
      ...elastic(concrete, 'positive', 'materials', 'concrete'),
      cohesion: size(concrete.cohesion, CONCRETE_COHESION * waterDensity, 'materials', 'concrete', 'cohesion'),
      frictionAngle: read(concrete.frictionAngle, 'angle', 'materials', 'concrete', 'frictionAngle'),
      dilationAngle: read(
        concrete.dilationAngle ?? concrete.frictionAngle,
        'angle',
        'materials',
        'concrete',
        'dilationAngle',
      ),
    },
    zones: byName(ZONES, (zone) => {
      const given = spec.materials[zone];
      const material = elastic(given, 'positive', 'materials', zone);
      const byStrength = strengthScale(given, material, gravity, height);
      return { ...material, strainScale: size(given.strainScale, byStrength, 'materials', zone, 'strainScale') };
    }),
    foundation,
    waterLevel: read(spec.waterLevel, 'any', 'waterLevel'),
    waterBulkModulus: size(spec.waterBulkModulus, WATER_BULK_MODULUS * waterDensity, 'waterBulkModulus'),
    friction: byName(JOINTS, (joint) => read(spec.friction[joint], 'nonNegative', 'friction', joint)),
    recordScale: read(spec.earthquake?.scale ?? 1, 'any', 'earthquake', 'scale'),
    damping: read(spec.earthquake?.damping ?? 0, 'ratio', 'earthquake', 'damping'),
    /** Of each output, in their order; undefined for one that has no height. */
    outputHeights: Object.entries(spec.outputs).map(([name, output]) =>
      'height' in output && output.height !== undefined
        ? read(output.height, 'nonNegative', 'outputs', name, 'height')
        : undefined,
    ),
  };
}

/** Throws an InputError that names the field, if these values make no dam. */
export function readDam(spec: CfrdSpec, field: FieldReader, place: ModelContext['place']): Dam {
  const dam = readFields(spec, field, place);
  const exceed = (found: number, least: number, what: string, ...keys: Keys): void => {
    if (found <= least)
      throw new InputError(
        place(...keys),
        `expected more than ${what}, ${formatNumber(least, 6)}, found ${formatNumber(found, 6)}`,
      );
  };
  const stayWithin = (found: number, most: number, what: string, ...keys: Keys): void => {
    if (found > most)
      throw new InputError(
        place(...keys),
        `expected at most ${what}, ${formatNumber(most, 6)}, found ${formatNumber(found, 6)}`,
      );
  };
  const { height, zoneWidths, plinth } = dam;
  exceed(
    dam.baseWidth,
    dam.upstreamSlope * height + dam.crestWidth,
    'the upstream slope and the crest together',
    'baseWidth',
  );
  exceed(
    dam.crestWidth,
    zoneWidths['2A'] + zoneWidths['3A'] + zoneWidths['3D'],
    'the `zoneWidths` together',
    'crestWidth',
  );
  for (const end of ['crest', 'base'] as const)
    stayWithin(dam.slab[end], height / 10, 'a tenth of the height', 'slab', end);
  exceed(plinth.width, dam.slab.base, "the slab's thickness", 'plinth', 'width');
  stayWithin(
    plinth.depth,
    0.9 * dam.foundation[0].thickness,
    'nine tenths of the top layer of rock',
    'plinth',
    'depth',
  );
  exceed(dam.reach.upstream, 2 * plinth.width, "twice the plinth's width", 'reach', 'upstream');
  const { dilationAngle, frictionAngle } = dam.concrete;
  stayWithin(dilationAngle, frictionAngle, 'the friction angle', 'materials', 'concrete', 'dilationAngle');
  stayWithin(dam.waterLevel, height, 'the height of the dam (overtopping is not modelled)', 'waterLevel');
  for (const [k, name] of Object.keys(spec.outputs).entries()) {
    stayWithin(dam.outputHeights[k] ?? 0, height, 'the height of the dam', 'outputs', name, 'height');
  }
  return dam;
}
