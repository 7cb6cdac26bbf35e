// Sliding of a rock block on one plane, behind a vertical tension crack (Hoek and Bray 1981), per unit of width.
import * as v from 'valibot';
import { LARGEST_SAFETY_FACTOR } from '../../assembly/slices/layout.js';
import { InputError } from '../base/errors.js';
import { about, between, fields, quantity } from '../base/schema.js';
import { type ClosedFormModel, createModel, type Model, type ModelFields, type ModelType } from '../model/model.js';
import * as field from './quantities.js';

const dip = field.quantityOf(v.pipe(v.number(), v.gtValue(0), v.maxValue(90)));

const schema = fields({
  type: v.literal('planar-slope'),
  height: field.positiveQuantity,
  faceAngle: about('Dip of the face, in degrees.', dip),
  planeAngle: about('Dip of the sliding plane, in degrees. The plane runs through the toe.', dip),
  unitWeight: field.positiveQuantity,
  cohesion: field.nonNegativeQuantity,
  frictionAngle: field.frictionAngle,
  waterUnitWeight: field.waterUnitWeight,
  crackDepth: v.optional(
    about(
      "Depth of the tension crack's foot under the crest; the critical depth by default.",
      field.nonNegativeQuantity,
    ),
  ),
  crackWaterRatio: v.optional(about('The share of the crack that water fills.', field.quantityOf(between(0, 1)))),
  crackWaterDepth: v.optional(
    about('The depth of water in the crack, in place of a ratio.', field.nonNegativeQuantity),
  ),
  seismicCoefficient: v.optional(about('Horizontal acceleration out of the face, in g.', quantity), 0),
  anchorForce: v.optional(field.nonNegativeQuantity, 0),
  anchorAngle: v.optional(about("Degrees from the plane's normal, towards up-dip.", quantity), 0),
});

export type PlanarSlopeFields = ModelFields<typeof schema>;

const REQUIRES = [
  { holds: 'height > 0', reason: 'the height must be positive, and is {height}' },
  { holds: 'unitWeight > 0', reason: 'the unit weight must be positive, and is {unitWeight}' },
  { holds: 'faceAngle <= 90', reason: 'the face overhangs: its angle is {faceAngle}°' },
  { holds: 'planeAngle > 0', reason: 'the plane must dip towards the face, and its angle is {planeAngle}°' },
  { holds: 'abs(frictionAngle) < 90', reason: 'the friction angle must be under 90°, and is {frictionAngle}°' },
];

function daylights({
  planeAngle,
  faceAngle,
}: Pick<PlanarSlopeFields, 'planeAngle' | 'faceAngle'>): (typeof REQUIRES)[number] {
  const reason = 'the plane ({planeAngle}°) does not daylight in the face ({faceAngle}°), so no block can slide on it';
  const mayVary = typeof planeAngle === 'string' || typeof faceAngle === 'string';
  const advice = mayVary ? ' (to count such samples as safe, give the sampling method "onNaN": "safe")' : '';
  return { holds: 'planeAngle < faceAngle', reason: reason + advice };
}

const CRACK_FITS = {
  holds: 'crackDepth >= 0 && crackDepth < height',
  reason: 'the crack must be shallower than the slope ({height}), and its depth is {crackDepth}',
};

const BLOCK_HAS_WIDTH = {
  holds: 'faceAngle < 90',
  reason: 'behind a vertical face the critical crack leaves no block for water or an anchor to act on; give crackDepth',
};

function closedForm(spec: Omit<v.InferOutput<typeof schema>, 'type'>, place: string): ClosedFormModel {
  const { crackDepth, crackWaterDepth, crackWaterRatio } = spec;
  if (crackWaterDepth !== undefined && crackWaterRatio !== undefined) {
    throw new InputError(place, 'cannot be given with crackWaterRatio: use one of them');
  }
  const isCritical = crackDepth === undefined;
  const hasPointLoads = crackWaterDepth || crackWaterRatio || spec.anchorForce;
  const water = crackWaterDepth !== undefined ? 'crackWaterDepth' : 'crackWaterRatio * crackHeight';
  // `rise` is how far the plane climbs to the crack, over the height. Up to `ratio`, the crack opens in the face.
  // Geometry comes first in each product, where it folds to one constant; a root is quicker than a cosine.
  const steps = `
    sine = sin(planeAngle * pi / 180); cosine = cos(planeAngle * pi / 180);
    ratio = sine / cosine / tan(faceAngle * pi / 180);
    ${isCritical ? 'rise = sqrt(ratio); crackDepth = height * (1 - rise)' : 'rise = 1 - crackDepth / height'};
    inFace = ${isCritical ? '0' : 'rise < ratio'};
    crackHeight = if(inFace, height * rise * (1 / ratio - 1), crackDepth);
    weight = unitWeight * height^2 / 2 * cosine / sine * if(inFace, rise^2 * (1 / ratio - 1), rise * (2 - rise) - ratio);
    planeArea = height * rise / sine;
    water = min(max(${water}, 0), crackHeight);
    upliftRate = waterUnitWeight * planeArea / 2; uplift = upliftRate * water;
    crackThrust = waterUnitWeight / 2 * water^2;
    anchor = anchorAngle * pi / 180;
    normalForce = weight * cosine + anchorForce * cos(anchor) - weight * sine * seismicCoefficient
      + water * (-upliftRate - waterUnitWeight / 2 * sine * water);
    drivingForce = weight * sine - anchorForce * sin(anchor) + weight * cosine * seismicCoefficient
      + waterUnitWeight / 2 * cosine * water^2;
    frictionSine = sin(frictionAngle * (pi / 180));
    resistingForce = max(cohesion * planeArea + normalForce * frictionSine / sqrt(1 - frictionSine^2), 0);
    largest = ${LARGEST_SAFETY_FACTOR};
    safetyFactor = if(largest * drivingForce > resistingForce, resistingForce / drivingForce, largest)`;
  const given = Object.entries(spec).filter(([name, value]) => name !== 'type' && value !== undefined);
  const forces = ['resistingForce', 'drivingForce', 'normalForce', 'weight', 'uplift', 'crackThrust'];
  return {
    inputs: { waterUnitWeight: field.WATER_UNIT_WEIGHT, crackWaterRatio: 0, ...Object.fromEntries(given) },
    steps,
    outputs: ['safetyFactor', ...forces, 'planeArea', ...(isCritical ? ['crackDepth'] : [])],
    requires: [...REQUIRES, daylights(spec), ...(isCritical ? (hasPointLoads ? [BLOCK_HAS_WIDTH] : []) : [CRACK_FITS])],
  };
}

export const planarSlopeModel: ModelType<typeof schema> = {
  type: 'planar-slope',
  schema,
  prepare(spec, context) {
    const meanOf = (name: keyof typeof spec): number => context.parameter(spec[name] ?? 0, name).nominal;
    // A sample may stray below zero, but a mean there is a mistake.
    for (const name of ['cohesion', 'frictionAngle', 'crackWaterRatio', 'crackWaterDepth', 'anchorForce'] as const) {
      if (meanOf(name) < 0) throw new InputError(context.place(name), `expected at least 0, found ${meanOf(name)}`);
    }
    const usesDefaultWater = (spec.crackWaterRatio || spec.crackWaterDepth) && spec.waterUnitWeight === undefined;
    if (usesDefaultWater) field.checkWaterUnits(meanOf('unitWeight'), context.run);
    return closedForm(spec, context.place('crackWaterDepth'));
  },
};

/** A rock block that may slide on one plane. Its main output is `safetyFactor`. */
export const planarSlope = (spec: PlanarSlopeFields): Model => createModel(planarSlopeModel, spec);
