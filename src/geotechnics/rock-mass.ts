// The strength and stiffness of a rock mass: Hoek–Brown (Hoek, Carranza-Torres and Corkum 2002) with its Mohr–Coulomb
// equivalent, and the modulus of Hoek and Diederichs (2006).
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { about, between, fields, named, type Quantity, quantity } from '../base/schema.js';
import { type ClosedFormModel, createModel, type Model, type ModelFields, type ModelType } from '../model/model.js';
import * as field from './quantities.js';

const optionalPositive = (description: string) => v.optional(about(description, field.positiveQuantity));

const schema = fields({
  type: v.literal('rock-mass'),
  ucs: v.optional(field.ucs),
  pointLoadIndex: optionalPositive('Is50, in place of ucs.'),
  pointLoadFactor: optionalPositive('k in ucs = k·Is50.'),
  gsi: v.optional(field.gsi),
  rmr: v.optional(about('Rock mass rating, in place of gsi = rmr − 5.', field.quantityOf(between(5, 100)))),
  ratings: v.optional(about('The ratings that add up to the RMR, under any names.', named(quantity, 50))),
  mi: field.mi,
  disturbance: v.optional(field.disturbance, 0),
  unitWeight: v.optional(field.positiveQuantity),
  slopeHeight: optionalPositive('With unitWeight, it sets the range of stress that c and φ are fitted over.'),
  maxConfinement: optionalPositive('σ3max, the top of that range, in place of slopeHeight.'),
  intactModulus: optionalPositive('Ei, for the output `modulus`.'),
  modulusRatio: optionalPositive('Ei / ucs, in place of intactModulus.'),
});

export type RockMassFields = ModelFields<typeof schema>;
type Spec = v.InferOutput<typeof schema>;
type Name = keyof Spec;

const HOEK_BROWN = `
  mb = mi * exp((gsi - 100) / (28 - 14 * disturbance));
  s = exp((gsi - 100) / (9 - 3 * disturbance));
  a = 1 / 2 + (exp(-gsi / 15) - exp(-20 / 3)) / 6;
  shape = (1 + a) * (2 + a);
  tensileStrength = s * ucs / mb;
  compressiveStrength = ucs * s^a;
  globalStrength = ucs * (mb + 4 * s - a * (mb - 8 * s)) * (mb / 4 + s)^(a - 1) / (2 * shape);
  modulusMPa = 100000 * (1 - disturbance / 2) / (1 + exp((75 + 25 * disturbance - gsi) / 11))`;

const SLOPE_RULE = 'maxConfinement = 0.72 * globalStrength * (globalStrength / (unitWeight * slopeHeight))^-0.91';

const MOHR_COULOMB = `
  confinement = mb * maxConfinement / ucs;
  curve = (s + confinement)^(a - 1);
  gain = 6 * a * mb * curve;
  frictionAngle = asin(gain / (2 * shape + gain)) * 180 / pi;
  cohesion = ucs * ((1 + 2 * a) * s + (1 - a) * confinement) * curve / (shape * sqrt(1 + gain / shape))`;

const MODULUS =
  'modulus = intactModulus * (0.02 + (1 - disturbance / 2) / (1 + exp((60 + 15 * disturbance - gsi) / 11)))';

const POSITIVE: Name[] = [
  'ucs',
  'pointLoadIndex',
  'pointLoadFactor',
  'mi',
  'unitWeight',
  'slopeHeight',
  'maxConfinement',
  'intactModulus',
  'modulusRatio',
];

function checkChoices(spec: Spec, place: (name: string) => string): void {
  const choose = (isNeeded: boolean, ...names: Name[]): void => {
    const [first, second] = names.filter((name) => spec[name] !== undefined);
    if (second) throw new InputError(place(second), `cannot be given with ${first}: use one of them`);
    if (isNeeded && !first) throw new InputError(place(names[0]), `is missing; give ${names.join(' or ')}`);
  };
  const needs = (name: Name, other: Name): void => {
    if (spec[name] !== undefined && spec[other] === undefined) {
      throw new InputError(place(other), `is missing; ${name} needs it`);
    }
  };
  choose(true, 'ucs', 'pointLoadIndex');
  choose(true, 'gsi', 'rmr', 'ratings');
  choose(spec.unitWeight !== undefined, 'slopeHeight', 'maxConfinement');
  choose(false, 'intactModulus', 'modulusRatio');
  needs('pointLoadIndex', 'pointLoadFactor');
  needs('pointLoadFactor', 'pointLoadIndex');
  needs('slopeHeight', 'unitWeight');
}

function closedForm({ type: _, ratings, ...spec }: Spec): ClosedFormModel {
  const rated = Object.values(ratings ?? {}).map((rating, index) => [`ratings_${index}`, rating] as const);
  const given = Object.entries(spec).filter(([, value]) => value !== undefined);
  const inputs = Object.fromEntries([...given, ...rated]) as Record<string, Quantity>;
  const has = (...names: Name[]): boolean => names.some((name) => name in inputs);
  const strengths = ['tensileStrength', 'compressiveStrength', 'globalStrength'];
  const parts: [applies: boolean, steps: string, outputs: string[]][] = [
    [!has('ucs'), 'ucs = pointLoadFactor * pointLoadIndex', ['ucs']],
    [ratings !== undefined, `rmr = ${['0', ...rated.map(([name]) => name)].join(' + ')}`, ['rmr']],
    [!has('gsi'), 'gsi = rmr - 5', ['gsi']],
    [true, HOEK_BROWN, ['mb', 's', 'a', ...strengths, 'modulusMPa']],
    [has('slopeHeight'), SLOPE_RULE, ['maxConfinement']],
    [has('slopeHeight', 'maxConfinement'), MOHR_COULOMB, ['cohesion', 'frictionAngle']],
    [has('modulusRatio'), 'intactModulus = modulusRatio * ucs', []],
    [has('intactModulus', 'modulusRatio'), MODULUS, ['modulus']],
  ];
  const used = parts.filter(([applies]) => applies);
  return {
    inputs,
    steps: used.map(([, steps]) => steps).join(';'),
    outputs: used.flatMap(([, , names]) => names),
    requires: [
      ...POSITIVE.filter((name) => has(name)).map((name) => ({
        holds: `${name} > 0`,
        reason: `${name} must be positive, and is {${name}}`,
      })),
      ...(has('gsi')
        ? []
        : [{ holds: 'rmr >= 5 && rmr <= 100', reason: 'the RMR must be from 5 to 100, and is {rmr}' }]),
      { holds: 'gsi >= 0 && gsi <= 100', reason: 'the GSI must be from 0 to 100, and is {gsi}' },
      {
        holds: 'disturbance >= 0 && disturbance <= 1',
        reason: 'the disturbance must be from 0 to 1, and is {disturbance}',
      },
    ],
  };
}

export const rockMassModel: ModelType<typeof schema> = {
  type: 'rock-mass',
  schema,
  prepare(spec, context) {
    checkChoices(spec, (name) => context.place(name));
    const meanOf = (name: Exclude<Name, 'ratings'>): number => context.parameter(spec[name] ?? 0, name).nominal;
    const ucs = meanOf('ucs') || meanOf('pointLoadFactor') * meanOf('pointLoadIndex');
    field.checkStrengthUnits(ucs, meanOf('unitWeight') * meanOf('slopeHeight'), context.run);
    return closedForm(spec);
  },
};

/** Rock data to strength and stiffness. Later models can use its outputs, such as `cohesion` and `frictionAngle`. */
export const rockMass = (spec: RockMassFields): Model => createModel(rockMassModel, spec);
