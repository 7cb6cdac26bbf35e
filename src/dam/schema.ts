// The `cfrd` model as a study file holds it.
import * as v from 'valibot';
import { about, between, fields, named, positive, quantity, whole } from '../base/schema.js';
import { recordSource } from '../seismic/records/source.js';
import { CURVE_NAMES } from '../site/curves.js';

export const ZONES = ['2A', '3A', '3B', '3C', '3D'] as const;
export type Zone = (typeof ZONES)[number];
export const JOINTS = ['slab-fill', 'fill-rock', 'slab-plinth', 'plinth-rock'] as const;
export type Joint = (typeof JOINTS)[number];
export const DEFAULT_FRICTION = { 'slab-fill': 0.8, 'fill-rock': 1, 'slab-plinth': 0.7, 'plinth-rock': 0.8 };

const optionalQuantity = (text: string) => v.optional(about(text, quantity));
const elastic = { E: quantity, nu: quantity, density: about('Mass per volume.', quantity) };

const curve = about(
  'The name of a G/Gmax curve, or its points as [shear strain, G/Gmax], with strain as a ratio.',
  v.union([
    v.picklist(CURVE_NAMES),
    v.pipe(v.array(v.strictTuple([positive, between(1e-6, 1)])), v.minLength(2), v.maxLength(100)),
  ]),
);

const concrete = fields({
  ...elastic,
  cohesion: optionalQuantity('Of the Drucker–Prager cone; by default 2500 kPa.'),
  frictionAngle: v.optional(about('Degrees.', quantity), 30),
  dilationAngle: optionalQuantity('Degrees; by default the friction angle (associated flow).'),
});

const fill = fields({
  ...elastic,
  curve: v.optional(curve, 'rollins-1998'),
  strainScale: optionalQuantity(
    'A factor on the strains of the curve. By default a named curve ends at a shear stress equal to the overburden at half height.',
  ),
});

const rock = fields({
  thickness: quantity,
  ...elastic,
  curve: v.optional(about('For `fill` nonlinearity and for deconvolution.', v.picklist(CURVE_NAMES)), 'schnabel-1972'),
});

const earthquake = fields({
  record: recordSource,
  recordAt: v.optional(
    about(
      '`surface`: the record is of the free surface of the rock, and is deconvolved. `base`: it is the motion of a fixed base, or the outcrop motion of an absorbing one.',
      v.picklist(['surface', 'base']),
    ),
    'surface',
  ),
  duration: v.optional(about('In seconds; by default that of the record.', positive)),
  dt: v.optional(about('The time step.', between(1e-5, 1)), 0.01),
  scale: v.optional(about('A factor on the record, whose positive direction is downstream.', quantity), 1),
  damping: v.optional(about('The Rayleigh damping ratio at the first and sixth modes.', quantity), 0.05),
  gamma: v.optional(about("Newmark's γ. Above 0.5 it damps the highest frequencies.", between(0.5, 1)), 0.5),
  boundaries: v.optional(
    about(
      '`absorbing`: Lysmer dashpots all round. `fixed-base`: at the ends only. `fixed`: the supports of the static analysis.',
      v.picklist(['absorbing', 'fixed-base', 'fixed']),
    ),
    'absorbing',
  ),
});

const time = v.optional(
  about(
    'Under an earthquake: the `max`, `min` or largest magnitude (`abs`, the default) over time, or the value at the `start` or `end`.',
    v.picklist(['max', 'min', 'abs', 'start', 'end']),
  ),
);
const height = optionalQuantity('Above the base of the dam. Without it, the extreme along the slab.');
const direction = about('x is downstream, and y up.', v.picklist(['x', 'y']));

const output = v.variant('quantity', [
  fields({ quantity: v.literal('slab-compression'), height, time }),
  fields({ quantity: v.literal('slab-tension'), height, time }),
  fields({
    quantity: v.literal('slab-displacement'),
    direction: v.optional(about('`normal` is into the dam.', v.picklist(['x', 'y', 'normal'])), 'normal'),
    height,
    time,
  }),
  fields({ quantity: v.literal('crest-displacement'), direction, time }),
  fields({ quantity: v.literal('crest-acceleration'), direction, time }),
  fields({ quantity: v.literal('fill-displacement'), direction, time }),
  fields({ quantity: v.literal('joint-slip'), joint: v.optional(v.picklist(JOINTS), 'slab-fill'), time }),
  fields({ quantity: v.literal('joint-opening'), time }),
  fields({ quantity: v.literal('frequency'), mode: v.optional(whole(0, 49), 0) }),
]);

export const cfrdSchema = fields({
  type: v.literal('cfrd'),
  height: quantity,
  crestWidth: quantity,
  baseWidth: quantity,
  upstreamSlope: about('Horizontal over vertical.', quantity),
  slab: about('Thickness, normal to the face.', fields({ crest: quantity, base: quantity })),
  zoneWidths: about('Measured horizontally.', fields({ '2A': quantity, '3A': quantity, '3D': quantity })),
  plinth: v.optional(
    about(
      'A concrete block set into the rock at the foot of the slab.',
      v.union([
        v.boolean(),
        fields({
          width: optionalQuantity('By default 5% of the height.'),
          depth: optionalQuantity('By default 1% of the height.'),
        }),
      ]),
    ),
    true,
  ),
  materials: fields({ concrete, '2A': fill, '3A': fill, '3B': fill, '3C': fill, '3D': fill }),
  foundation: about('Layers of rock, from the top.', v.pipe(v.array(rock), v.minLength(1), v.maxLength(50))),
  reach: v.optional(
    about(
      'How far the mesh goes beyond the toes.',
      fields({
        upstream: optionalQuantity('By default three heights.'),
        downstream: optionalQuantity('By default one height.'),
      }),
    ),
    {},
  ),
  gravity: v.optional(quantity, 9.81),
  waterDensity: v.optional(about('1 with kN, t and m; 1000 with N, kg and m.', quantity), 1),
  waterBulkModulus: optionalQuantity('By default 2.07e6 kPa.'),
  waterLevel: v.optional(about('Above the base of the dam; 0 is empty.', quantity), 0),
  reservoir: v.optional(about('How the water acts in an earthquake.', v.picklist(['fluid', 'westergaard'])), 'fluid'),
  joints: v.optional(v.picklist(['welded', 'friction']), 'welded'),
  friction: v.optional(
    about(
      "Coulomb's coefficients. The defaults are assumptions.",
      fields({
        'slab-fill': v.optional(quantity, DEFAULT_FRICTION['slab-fill']),
        'fill-rock': v.optional(quantity, DEFAULT_FRICTION['fill-rock']),
        'slab-plinth': v.optional(quantity, DEFAULT_FRICTION['slab-plinth']),
        'plinth-rock': v.optional(quantity, DEFAULT_FRICTION['plinth-rock']),
      }),
    ),
    {},
  ),
  nonlinearity: v.optional(v.pipe(v.array(v.picklist(['geometry', 'fill', 'concrete'])), v.maxLength(3)), []),
  construction: v.optional(
    about('`staged` places the fill in lifts, then the slab, then the water.', v.picklist(['instant', 'staged'])),
    'instant',
  ),
  lifts: v.optional(about('Of staged construction; at most one to a row of elements.', whole(1, 200)), 10),
  elements: v.optional(about('About how many.', whole(100, 200_000)), 1800),
  steps: v.optional(about('Load steps in each stage of a nonlinear analysis.', whole(1, 10_000))),
  tolerance: v.optional(about('Of equilibrium in a nonlinear step.', between(1e-12, 0.01))),
  earthquake: v.optional(earthquake),
  outputs: v.optional(named(output), {
    compression: { quantity: 'slab-compression' },
    tension: { quantity: 'slab-tension' },
  }),
});

export type CfrdSpec = v.InferOutput<typeof cfrdSchema>;
export type EarthquakeSpec = v.InferOutput<typeof earthquake>;
export type DamOutput = v.InferOutput<typeof output>;
