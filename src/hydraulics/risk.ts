// The `spillway-risk` kind: the chance that a year's flood exceeds the capacity, under each fitted distribution.
import * as v from 'valibot';
import { InputError, type Warning } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { about, between, fields, positive, whole } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../engine/run.js';
import type { FamilyName } from '../fitting/families.js';
import { plausibleMembers } from '../fitting/fitted.js';
import { checkResamples, type ExcludedFamily, fittingFields, intervalOf } from '../fitting/ranking.js';
import { evaluateClosedForm } from '../formula/closed-form.js';
import type { StudyKind } from '../model/catalog.js';
import type { Distribution } from '../probability/distribution.js';
import type { DistributionSpec } from '../probability/families.js';
import { type FloodRecord, floodSchema, readFloods } from './floods.js';
import { gateCount, spillwayFormulas } from './spillway.js';

const probability = between(0, 1);

const entries = {
  spillway: fields({
    capacity: v.optional(about('With all gates open; in place of coefficient, width and head.', positive)),
    coefficient: v.optional(positive),
    width: v.optional(positive),
    head: v.optional(positive),
    gates: v.optional(gateCount),
    gateFailureProbability: v.optional(
      about('That one gate stays shut in a flood, apart from the others.', probability),
    ),
    commonFailureProbability: v.optional(about('That all stay shut from one cause, such as lost power.', probability)),
  }),
  flood: floodSchema,
  designLife: v.optional(about('In years.', whole(1, 1_000_000)), 100),
  ...fittingFields,
};
const inputSchema = fields(entries);
const studySchema = fields({ kind: v.literal('spillway-risk'), ...entries });

export type SpillwayRiskInput = v.InferInput<typeof inputSchema>;
type Study = v.InferOutput<typeof inputSchema>;
type Interval = [low: number, high: number] | null;

export interface FloodRisk {
  annualRisk: number;
  /** What the length of the record leaves open, if the family is the right one. */
  annualInterval: Interval;
  /** Of at least one such flood in the design life. */
  lifeRisk: number;
  lifeInterval: Interval;
}

export interface SpillwayFamilyRisk extends FloodRisk {
  family: FamilyName;
  distribution: DistributionSpec;
  /** Where there are data. */
  aic?: number;
  /** Of the annual risk; null where the capacity is beyond a bound of the distribution. */
  beta: number | null;
  returnPeriod: number | null;
  /** The figures above are with every gate open. These count the gates that may stay shut. */
  withGateFailures?: FloodRisk;
}

interface GateState {
  gatesOpen: number;
  probability: number;
  capacity: number;
}

export interface SpillwayRiskResult {
  kind: 'spillway-risk';
  capacity: number;
  designLife: number;
  confidence: number;
  resamples: number;
  seed: number;
  flood: FloodRecord;
  gateStates?: GateState[];
  /** With data, the best fit first. */
  risks: SpillwayFamilyRisk[];
  excluded: ExcludedFamily[];
  warnings: Warning[];
}

/** The chance of at least one failure in that many independent years, 1 − (1 − p)ⁿ, accurate for tiny p. */
export function designLifeRisk(annualRisk: number, years: number): number {
  validate(probability, annualRisk, 'annualRisk');
  return 0 - Math.expm1(validate(positive, years, 'years') * Math.log1p(-annualRisk));
}

function capacityOf({ capacity, ...spillway }: Study['spillway']): number {
  const { coefficient, width, head } = spillway;
  const wrong = (['coefficient', 'width', 'head'] as const).find((name) => !spillway[name] === !capacity);
  if (wrong) {
    const fault = capacity ? 'cannot be given with capacity' : 'is missing';
    throw new InputError(`spillway.${wrong}`, `${fault}; give capacity, or coefficient, width and head`);
  }
  if (!(coefficient && width && head)) return capacity as number;
  return evaluateClosedForm(spillwayFormulas({ coefficient, width, head }), 'spillway').capacity;
}

/** The binomial distribution of open gates, built up gate by gate. */
function gateStatesOf(spillway: Study['spillway'], capacity: number): GateState[] | undefined {
  const { gates, gateFailureProbability: stuck = 0, commonFailureProbability: common = 0 } = spillway;
  if (spillway.gateFailureProbability === undefined && spillway.commonFailureProbability === undefined)
    return undefined;
  if (gates === undefined)
    throw new InputError('spillway.gates', 'is missing; a probability of gates failing needs it');
  let chances = [1 - common];
  for (let gate = 0; gate < gates; gate++) {
    const before = chances;
    chances = [...before, 0].map((chance, open) => chance * stuck + (before[open - 1] ?? 0) * (1 - stuck));
  }
  chances[0] += common;
  return chances.map((probability, gatesOpen) => ({
    gatesOpen,
    probability,
    capacity: (capacity * gatesOpen) / gates,
  }));
}

function warnOfSpread(risks: SpillwayFamilyRisk[], run: Run): void {
  const ordered = risks.toSorted((a, b) => a.annualRisk - b.annualRisk);
  const [least, most] = [ordered[0], ordered[ordered.length - 1]];
  if (most.annualRisk <= 100 * least.annualRisk) return;
  const [from, to] = [least, most].map(({ annualRisk, family }) => `${formatNumber(annualRisk, 2)} (${family})`);
  run.warn('family-matters', `The annual risk runs from ${from} to ${to}: the choice of family decides it.`);
}

async function prepare(study: Study, run: Run): Promise<() => Promise<SpillwayRiskResult>> {
  const { designLife, confidence, resamples, seed } = study;
  const capacity = capacityOf(study.spillway);
  const gateStates = gateStatesOf(study.spillway, capacity);
  const floods = await readFloods(study, run);
  checkResamples(floods.record.years, study);
  const largest = floods.record.observed?.at(-1)?.value ?? 0;
  if (largest > capacity) {
    const found = `The record holds a flood of ${formatNumber(largest)}, above the capacity of ${formatNumber(capacity)}`;
    run.warn('capacity-exceeded', `${found}: distrust a family that makes this very rare.`);
  }

  function riskOf(states: Omit<GateState, 'gatesOpen'>[], fitted: Distribution, members: Distribution[]): FloodRisk {
    const annual = (flood: Distribution): number =>
      Math.min(
        1,
        states.reduce((sum, state) => sum + state.probability * flood.sf(state.capacity), 0),
      );
    const [annualRisk, annualInterval] = [annual(fitted), intervalOf(members, confidence, annual)];
    const lifeInterval = (annualInterval?.map((risk) => designLifeRisk(risk, designLife)) ?? null) as Interval;
    return { annualRisk, annualInterval, lifeRisk: designLifeRisk(annualRisk, designLife), lifeInterval };
  }

  return async () => {
    const { fits, excluded } = floods.fit();
    const risks: SpillwayFamilyRisk[] = [];
    for (const { family, fitted, aic } of fits) {
      const { distribution } = fitted;
      const members = await plausibleMembers(fitted, family, study, run);
      const risk = riskOf([{ probability: 1, capacity }], distribution, members);
      const [beta, returnPeriod] = [distribution.toStandard(capacity), 1 / risk.annualRisk].map((figure) =>
        Number.isFinite(figure) ? figure : null,
      );
      if (distribution.support[1] <= capacity) {
        const bound = formatNumber(distribution.support[1]);
        run.warn(
          'bounded-floods',
          `The ${family} fit ends at ${bound}, so its risk is 0; real floods have no such bound.`,
        );
      }
      risks.push({
        family,
        distribution: distribution.spec,
        ...(aic !== undefined && { aic }),
        beta,
        returnPeriod,
        ...risk,
        ...(gateStates && { withGateFailures: riskOf(gateStates, distribution, members) }),
      });
    }
    warnOfSpread(risks, run);
    const given = {
      capacity,
      designLife,
      confidence,
      resamples,
      seed,
      flood: floods.record,
      ...(gateStates && { gateStates }),
    };
    return { kind: 'spillway-risk', ...given, risks, excluded, warnings: run.warnings };
  };
}

export const spillwayRiskKind: StudyKind<typeof studySchema, SpillwayRiskResult> = {
  kind: 'spillway-risk',
  schema: studySchema,
  prepare,
};

/** The annual and design-life risk of a spillway, with intervals for the length of its flood record. */
export async function spillwayRisk(input: SpillwayRiskInput, options: RunOptions = {}): Promise<SpillwayRiskResult> {
  const study = validate(inputSchema, input);
  return withRun(validate(fields(runOptionFields), options, 'options'), async (run) => (await prepare(study, run))());
}
