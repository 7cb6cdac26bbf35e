import * as v from 'valibot';
import { about, between, fields, finite, named, nonNegative, positive, whole } from '../../base/schema.js';
import { pushoverSchema } from '../capacity/pushover-table.js';
import {
  constantHysteresis,
  dampingSchema,
  HARDENING,
  integrationFields,
  LONGEST_PERIOD,
  SHORTEST_PERIOD,
} from '../oscillator/properties.js';
import { suiteSource } from '../records/index.js';
import { seriesSchema } from '../series.js';

const oscillator = fields({
  period: v.optional(about('The initial period, in seconds.', between(SHORTEST_PERIOD, LONGEST_PERIOD))),
  damping: v.optional(about('The viscous damping ratio.', dampingSchema), 0.05),
  yieldAcceleration: v.optional(about('The yield force over the mass, in m/s².', positive)),
  hardening: v.optional(about(HARDENING, finite)),
  hysteresis: v.optional(constantHysteresis, { type: 'bilinear' }),
  ...integrationFields,
});

const limit = v.pipe(
  fields({
    drift: v.optional(
      about('The largest storey drift.', v.pipe(positive, v.ltValue(0.5, 'expected a ratio, such as 0.02 for 2%'))),
    ),
    roofDisplacement: v.optional(about('In m.', positive)),
    displacement: v.optional(about("The oscillator's, in m.", positive)),
    ductility: v.optional(positive),
    collapse: v.optional(v.literal(true)),
  }),
  v.check(
    (given) => Object.values(given).filter(Boolean).length === 1,
    'give just one of drift, roofDisplacement, displacement, ductility and collapse',
  ),
);

const fit = v.variant('method', [
  fields({
    method: v.literal('probability-paper'),
    capacityDispersion: v.optional(about('The log standard deviation of the limit.', nonNegative), 0.3),
    modelCov: v.optional(about('The c.o.v. of the modelling error.', nonNegative), 0.17),
  }),
  fields({ method: v.literal('maximum-likelihood') }),
]);

const bootstrap = fields({
  samples: v.optional(about('How many times the records are resampled.', whole(20, 100_000)), 500),
  seed: v.optional(whole(), 1),
  confidence: v.optional(between(0.5, 0.999), 0.9),
});

const points = v.pipe(v.array(positive), v.minLength(2), v.maxLength(10_000));
const hazard = v.pipe(
  fields({
    intensities: about('Rising, in the measure and units of `levels`.', points),
    rates: about('The annual rate at which each intensity is exceeded.', points),
    years: v.optional(about('The span for `probabilityInYears`.', positive), 50),
  }),
  v.check(({ intensities, rates }) => intensities.length === rates.length, 'give one rate per intensity'),
  v.check(({ intensities }) => intensities.every((x, i) => i === 0 || x > intensities[i - 1]), 'intensities must rise'),
  v.check(({ rates }) => rates.every((rate, i) => i === 0 || rate <= rates[i - 1]), 'rates must not rise'),
);

export const fragilityFields = {
  oscillator: v.optional(about('What is left out comes from the pushover, given its `modalMass`.', oscillator), {}),
  records: suiteSource,
  intensity: v.optional(
    about(
      "Sd (m) or PSa (m/s²) at the oscillator's period and damping, or PGA (m/s²).",
      v.picklist(['sd', 'sa', 'pga']),
    ),
    'sd',
  ),
  levels: seriesSchema(v.pipe(positive, v.maxValue(1e6)), 10_000),
  pushover: v.optional(pushoverSchema),
  limits: v.optional(
    about('Damage states by name. By default IO, LS and CP, at drifts of 1%, 2% and 4%.', named(limit, 100)),
  ),
  fit: v.optional(
    v.union([fit, v.picklist(['probability-paper', 'maximum-likelihood'])], 'expected a method, or { method }'),
    'maximum-likelihood',
  ),
  bootstrap: v.optional(about('Adds confidence bands.', v.union([bootstrap, v.boolean()])), false),
  percentiles: v.optional(
    about('Of the demand at each level.', v.pipe(v.array(between(0, 100)), v.maxLength(100))),
    [16, 50, 84],
  ),
  hazard: v.optional(about('Adds annual rates.', hazard)),
};
export const fragilitySchema = fields({ kind: v.literal('fragility'), ...fragilityFields });

export type FragilityStudy = v.InferOutput<typeof fragilitySchema>;
export type FragilityInput = Omit<v.InferInput<typeof fragilitySchema>, 'kind'>;
export type DamageLimit = v.InferOutput<typeof limit>;
export type FitSpec = v.InferOutput<typeof fit>;
export type BootstrapSpec = v.InferOutput<typeof bootstrap>;
export type Hazard = v.InferOutput<typeof hazard>;

export const fitOf = (given: FragilityStudy['fit']): FitSpec =>
  typeof given === 'string' ? v.parse(fit, { method: given }) : given;
export const bootstrapOf = (given: FragilityStudy['bootstrap']): BootstrapSpec | false =>
  given === true ? v.parse(bootstrap, {}) : given;
