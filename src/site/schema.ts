import * as v from 'valibot';
import { about, between, fields, named, nonNegative, positive, whole } from '../base/schema.js';
import { tableOptionFields } from '../input/table.js';
import { recordSource } from '../seismic/records/source.js';
import { CURVE_NAMES } from './curves.js';
import { WAVES } from './waves.js';

export const MOST_SUBLAYERS = 1000;
export const MOST_CURVE_POINTS = 1000;

export const dampingRatio = v.pipe(
  v.number(),
  v.minValue(0),
  v.maxValue(0.5, 'expected a ratio of at most 0.5 (0.05 for 5%)'),
);
const modulusRatio = v.pipe(v.number(), v.gtValue(0), v.maxValue(1, 'expected G/Gmax of at most 1'));
const shearStrain = v.pipe(positive, v.maxValue(1, 'expected a strain as a ratio of at most 1 (0.001 for 0.1%)'));

const curve = (value: v.GenericSchema<number>) =>
  v.pipe(
    v.array(v.strictTuple([shearStrain, value])),
    v.minLength(1),
    v.maxLength(MOST_CURVE_POINTS),
    v.check((points) => points.every(([strain], k) => k === 0 || strain > points[k - 1][0]), 'its strains must ascend'),
  );

export const curveTables = fields({
  modulus: about('[shear strain, G/Gmax] points. Strain is a ratio.', curve(modulusRatio)),
  damping: about('[shear strain, damping ratio] points.', curve(dampingRatio)),
});

const unit = v.optional(v.picklist(['ratio', 'percent']));
export const curveFile = fields({
  file: about('A table of shear strain, G/Gmax and damping.', v.string()),
  strainUnit: about('Needed unless the heading of the column has a % sign.', unit),
  dampingUnit: about('By default percent if the heading has a % sign or a value exceeds 0.5.', unit),
  ...tableOptionFields,
});

const stiffness = {
  density: positive,
  vs: about('The shear-wave velocity at small strain, in m/s.', v.optional(positive)),
  G: about(
    'The shear modulus at small strain, in place of `vs`: Pa with kg/m³, or kPa with t/m³.',
    v.optional(positive),
  ),
};

const layer = fields({
  thickness: about('In metres.', positive),
  ...stiffness,
  curves: about(
    'How modulus and damping vary with strain: a name, tables, or a file.',
    v.optional(v.union([v.picklist(CURVE_NAMES), curveTables, curveFile], 'expected a name, tables, or a file')),
  ),
  damping: about('In place of `curves`, for a linear layer.', v.optional(dampingRatio)),
  sublayers: about('By default, enough that a wave crosses each in 0.01 s.', v.optional(whole(1, MOST_SUBLAYERS))),
});

const position = fields({
  at: about('`surface`, `base`, or a depth.', v.union([v.picklist(['surface', 'base']), nonNegative])),
  wave: about(
    '`within` the ground; as on an `outcrop` of that layer; or the `upward` wave, which is half of that.',
    v.optional(v.picklist(WAVES), 'outcrop'),
  ),
});

export const siteResponseFields = {
  record: recordSource,
  layers: about('From the surface down.', v.pipe(v.array(layer), v.minLength(1), v.maxLength(MOST_SUBLAYERS))),
  halfSpace: about(
    'What lies under the layers. Without it the base is rigid.',
    v.optional(fields({ ...stiffness, damping: v.optional(dampingRatio, 0) })),
  ),
  input: about('Where the record applies.', v.optional(position, { at: 'base' })),
  outputs: about(
    'The motions to report, by name.',
    v.optional(named(position, 100), {
      surface: { at: 'surface' },
      within: { at: 'base', wave: 'within' },
      outcrop: { at: 'base' },
    }),
  ),
  strainRatio: about('The strain at which the curves are read, over the peak.', v.optional(between(0.1, 1), 0.65)),
  tolerance: about('On the relative change of modulus and damping.', v.optional(between(1e-12, 0.2), 0.001)),
  maxIterations: v.optional(whole(1, 1000), 100),
  maxFrequency: about('In Hz. Higher frequencies are left out of the record.', v.optional(between(0.1, 1e6))),
};

export const siteResponseSchema = fields(siteResponseFields);
export type SiteResponseInput = v.InferInput<typeof siteResponseSchema>;
export type SiteResponseSpec = v.InferOutput<typeof siteResponseSchema>;
