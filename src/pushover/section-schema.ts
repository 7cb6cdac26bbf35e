// Sections and their materials. Kent and Park's equations have units, so these are fixed: m, kN, and MPa for stresses.
import * as v from 'valibot';
import { about, fields, positive, whole } from '../base/schema.js';

/** The range is wide, and there to catch the wrong unit. */
export function measured(unit: string, low: number, high: number): v.GenericSchema<number> {
  const message = `expected from ${low} to ${high} ${unit}`.trim();
  return v.pipe(v.number(), v.minValue(low, message), v.maxValue(high, message));
}

export const concreteSchema = fields({
  fc: about('Cylinder strength, MPa.', measured('MPa', 7, 120)),
  E: about('MPa. By default 3250 √fc + 14000, as in TS 500.', v.optional(measured('MPa', 1000, 100_000))),
  crushingStrain: about('Where unconfined concrete is lost.', v.optional(measured('', 0.002, 0.02), 0.004)),
});

export const steelSchema = fields({
  fy: about('Yield stress, MPa.', measured('MPa', 100, 2000)),
  fu: about('Stress at `ultimateStrain`, MPa. By default 1.25 fy.', v.optional(measured('MPa', 100, 3000))),
  E: about('MPa.', v.optional(measured('MPa', 20_000, 300_000), 200_000)),
  hardeningStrain: about('Where the yield plateau ends.', v.optional(measured('', 0, 0.1), 0.008)),
  ultimateStrain: about('Where a bar breaks.', v.optional(measured('', 0.005, 0.5), 0.1)),
});

const size = measured('m', 0.05, 20);
const barDiameter = measured('m', 0.002, 0.1);

const barLayer = fields({
  count: whole(1, 1000),
  diameter: barDiameter,
  depth: about('Of their centres, from a beam’s top face or a column’s left face, m.', positive),
});

const hoops = fields({
  diameter: barDiameter,
  spacing: measured('m', 0.01, 2),
  cover: about('From the faces to the outside of the hoops, m.', measured('m', 0, 0.3)),
  legs: about(
    'How many run along the depth, and along the width.',
    v.optional(v.strictTuple([whole(2, 100), whole(2, 100)]), [2, 2]),
  ),
  fy: about('MPa. By default that of the bars.', v.optional(measured('MPa', 100, 2000))),
  crushingStrain: about('Of the core. By default 0.004 + 0.9 ρs fy / 300.', v.optional(measured('', 0.002, 0.2))),
});

export const rectangleSchema = fields({
  type: v.literal('rectangle'),
  width: about('Across the frame’s plane, m.', size),
  depth: about('In the frame’s plane, m.', size),
  bars: about('Layers of longitudinal bars.', v.pipe(v.array(barLayer), v.minLength(1), v.maxLength(100))),
  hoops: about('Without them no concrete is confined.', v.optional(hoops)),
  concrete: about('In place of the study’s.', v.optional(concreteSchema)),
  steel: about('In place of the study’s.', v.optional(steelSchema)),
  crackedFactor: about('The share of the gross EI that is left.', v.optional(measured('', 0.01, 1), 0.4)),
  hingeLength: about('m. By default half the depth.', v.optional(measured('m', 0.01, 20))),
});

const bothWays = v.union([positive, v.strictTuple([positive, positive])]);

const hingedSchema = fields({
  type: v.literal('hinged'),
  EI: about('kN m², as cracked.', positive),
  EA: about('kN. Beams do not need it, and columns without it do not shorten.', v.optional(positive)),
  yieldMoment: about('kN m: one size, or [positive, negative].', bothWays),
  ultimateMoment: about('At `rotationCapacity`. By default the yield moment.', v.optional(bothWays)),
  rotationCapacity: about(
    'The plastic rotation that a hinge can take, in radians. By default any.',
    v.optional(bothWays),
  ),
});

export const sectionSchema = v.variant('type', [rectangleSchema, hingedSchema]);

export type ConcreteSpec = v.InferOutput<typeof concreteSchema>;
export type SteelSpec = v.InferOutput<typeof steelSchema>;
export type RectangleSpec = v.InferOutput<typeof rectangleSchema>;
export type SectionSpec = v.InferOutput<typeof sectionSchema>;
