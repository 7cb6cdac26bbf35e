import * as v from 'valibot';
import { about, between, fields, finite, nonNegative, quantity, whole } from '../../base/schema.js';
import type { ModelFields } from '../../model/model.js';
import * as field from '../quantities.js';

const point = v.strictTuple([quantity, quantity]);
const line = v.pipe(v.array(point), v.minLength(2), v.maxLength(2000));
const lineOrLevel = v.union([line, quantity], 'expected a list of [x, y] points, or one elevation');
const range = v.optional(about('[lowest x, highest x]', v.strictTuple([finite, finite])));

const material = fields({
  name: v.optional(v.string()),
  unitWeight: field.positiveQuantity,
  saturatedUnitWeight: v.optional(about('Under the water table; unitWeight by default.', field.positiveQuantity)),
  porePressureRatio: v.optional(
    about('ru: pore pressure over the weight of the ground above.', field.quantityOf(between(0, 1))),
  ),
  cohesion: v.optional(field.nonNegativeQuantity),
  frictionAngle: v.optional(field.frictionAngle),
  ucs: v.optional(field.ucs),
  gsi: v.optional(field.gsi),
  mi: v.optional(field.mi),
  disturbance: v.optional(field.disturbance),
});

const surface = fields({
  center: v.optional(about('With radius, a circle.', point)),
  radius: v.optional(field.positiveQuantity),
  points: v.optional(about('A polyline. A vertical first or last segment is a tension crack.', line)),
  search: v.optional(
    about('Find the critical surface for every sample, or once at the means.', v.picklist(['every-sample', 'once'])),
  ),
  shape: v.optional(about('What the search looks for; a circle by default.', v.picklist(['circle', 'polyline']))),
  leftEnd: range,
  rightEnd: range,
  bottom: v.optional(about('The search stays above this elevation.', quantity)),
  minDepth: v.optional(about('The search passes over thinner slides.', nonNegative)),
});

export const slicesSchema = fields({
  type: v.literal('slices'),
  ground: about('The ground surface, as [x, y] points with y upwards.', line),
  material: about('What lies under the ground: cohesion and frictionAngle, or ucs, gsi and mi.', material),
  layers: v.optional(
    about(
      'From the highest down. Each fills all that is under its top.',
      v.pipe(v.array(fields({ top: lineOrLevel, material })), v.maxLength(50)),
    ),
    [],
  ),
  waterTable: v.optional(about('Where it is above the ground, free water stands on the slope.', lineOrLevel)),
  waterUnitWeight: field.waterUnitWeight,
  seismicCoefficient: v.optional(about('Horizontal acceleration in the direction of sliding, in g.', quantity), 0),
  surface: v.optional(about('A circle, a polyline or a search; by default a search for every sample.', surface), {}),
  procedure: v.optional(
    about('By default bishop on circles and spencer on polylines.', v.picklist(['bishop', 'janbu', 'spencer', 'gle'])),
  ),
  janbuCorrection: v.optional(about("Multiplies Janbu's safety factor by his f0.", v.boolean()), false),
  direction: v.optional(
    about('The way the mass slides; by default as gravity drives it.', v.picklist(['left', 'right'])),
  ),
  sliceCount: v.optional(about('Corners and changes of material add a few more.', whole(4, 10_000)), 50),
});

export type SlicesFields = ModelFields<typeof slicesSchema>;
/** With the procedure settled. */
export type SlicesSpec = Omit<v.InferOutput<typeof slicesSchema>, 'procedure'> &
  Required<Pick<SlicesFields, 'procedure'>>;
export type MaterialSpec = v.InferOutput<typeof material>;
export type LineSpec = v.InferOutput<typeof lineOrLevel>;
