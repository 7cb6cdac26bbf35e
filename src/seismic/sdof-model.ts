// The `sdof` model: one oscillator under one record. The points of a batch are the lanes of a bank.
import * as v from 'valibot';
import { Input, Output } from '../../assembly/seismic/layout.js';
import { InputError } from '../base/errors.js';
import { formatCount, formatNumber } from '../base/format.js';
import { about, fields, quantity } from '../base/schema.js';
import {
  type Batch,
  createModel,
  type Model,
  type ModelContext,
  type ModelFields,
  type ModelType,
  type NumericModel,
  valueAt,
} from '../model/model.js';
import { openSeismicKernel } from './oscillator/kernel.js';
import {
  type CollapseCause,
  causeOf,
  expectationOf,
  HARDENING,
  hysteresisSchema,
  integrationFields,
  LONGEST_PERIOD,
  type Property,
  plainRow,
  propertiesOf,
  RULES,
  SHORTEST_PERIOD,
  stiffnessOf,
} from './oscillator/properties.js';
import { type IntensityMeasure, MOST_LANES, Shaker } from './oscillator/shaker.js';
import { describeRecord, loadRecord, type RecordDescription, recordSource } from './records/index.js';

const level = v.optional(quantity);
const schema = fields({
  type: v.literal('sdof'),
  period: about('The initial period, in seconds.', quantity),
  damping: v.optional(about('The viscous damping ratio.', quantity), 0.05),
  yieldAcceleration: v.optional(about('The yield force over the mass, in m/s².', quantity)),
  hardening: v.optional(about(HARDENING, quantity), 0),
  hysteresis: v.optional(
    about('Bilinear by default; elastic with no `yieldAcceleration`.', hysteresisSchema(quantity)),
  ),
  record: recordSource,
  scale: v.optional(about('Multiplies the record.', quantity)),
  scaleTo: v.optional(
    about('Scales the record to this Sd (m), PSa or PGA (m/s²).', fields({ sd: level, sa: level, pga: level })),
  ),
  collapseDisplacement: v.optional(about('After a collapse, `peakDisplacement` is at least this.', quantity)),
  history: v.optional(about('Adds the histories to the details of `evaluate`.', v.boolean()), false),
  ...integrationFields,
});
type Spec = v.InferOutput<typeof schema>;
export type SdofFields = ModelFields<typeof schema>;

export interface SdofDetails {
  record: RecordDescription;
  scale: number;
  timeStep: number;
  collapse: { time: number; cause: CollapseCause } | null;
  /** At the record's own step, from rest until the motion has died down or collapsed. Forces are per unit mass. */
  history?: {
    dt: number;
    groundAcceleration: number[];
    displacement: number[];
    force: number[];
    hystereticEnergy: number[];
  };
}

const OUTPUTS = ['peakDisplacement', 'residualDisplacement', 'collapsed', 'hystereticEnergy', 'ductility'];
/** A random period shares the step of this much of its mean, so that outputs are smooth around there. */
const SHORT_SIDE = 0.75;
const SECONDS_PER_STEP = 2e-9;
/** A lone run is repeated at a step this many times shorter, and its peak should change by no more than that share. */
const STEP_CHECK = { refinement: 4, tolerance: 0.01, mostSteps: 1e7 };

function bindProperties(spec: Spec, context: ModelContext) {
  const hysteresis = spec.hysteresis ?? { type: spec.yieldAcceleration === undefined ? 'elastic' : 'bilinear' };
  if (hysteresis.type !== 'elastic' && spec.yieldAcceleration === undefined) {
    throw new InputError(context.place('yieldAcceleration'), `is missing; ${hysteresis.type} hysteresis needs it`);
  }
  const targets = Object.entries(spec.scaleTo ?? {}).filter(([, value]) => value !== undefined);
  if (spec.scaleTo && (targets.length !== 1 || spec.scale !== undefined)) {
    throw new InputError(context.place('scaleTo'), 'expected just one of sd, sa and pga, and no `scale` beside it');
  }
  const [measure, target] = (targets[0] ?? []) as [IntensityMeasure?, Property['value']?];
  const properties: Property[] = [
    { slot: Input.DampingRatio, value: spec.damping, keys: ['damping'] },
    { slot: Input.YieldForce, value: spec.yieldAcceleration ?? 1, keys: ['yieldAcceleration'] },
    { slot: Input.Scale, value: target ?? spec.scale ?? 1, keys: measure ? ['scaleTo', measure] : ['scale'] },
    ...propertiesOf(hysteresis, spec.hardening),
  ];
  const bound = properties.map((property) => ({
    ...property,
    parameter: context.parameter(property.value, ...property.keys),
  }));
  return { rule: RULES[hysteresis.type], measure, bound };
}

const periodExpectation = (period: number): string | undefined =>
  period >= SHORTEST_PERIOD && period <= LONGEST_PERIOD
    ? undefined
    : `${SHORTEST_PERIOD} to ${formatCount(LONGEST_PERIOD)} s`;

async function prepare(spec: Spec, context: ModelContext): Promise<NumericModel> {
  const { run } = context;
  const { rule, measure, bound } = bindProperties(spec, context);
  const period = context.parameter(spec.period, 'period');
  const collapseFloor = context.parameter(spec.collapseDisplacement ?? 0, 'collapseDisplacement');
  const row = plainRow();

  /** Fills `row` for a point, or for the means; returns the first field that is out of range. */
  function fillRow(batch?: Batch, point = 0): { keys: string[]; reason: string } | undefined {
    const ownPeriod = batch ? valueAt(period, batch, point) : period.nominal;
    const expectedPeriod = periodExpectation(ownPeriod);
    if (expectedPeriod) return { keys: ['period'], reason: `expected ${expectedPeriod}, found ${ownPeriod}` };
    row[Input.Stiffness] = stiffnessOf(ownPeriod);
    for (const { slot, parameter } of bound) row[slot] = batch ? valueAt(parameter, batch, point) : parameter.nominal;
    for (const { slot, keys } of bound) {
      const expected = expectationOf(row, slot);
      if (expected) return { keys, reason: `expected ${expected}, found ${row[slot]}` };
    }
    return undefined;
  }
  const fault = fillRow();
  if (fault) throw new InputError(context.place(...fault.keys), fault.reason);

  const record = await loadRecord(spec.record, run, context.files);
  const shaker = new Shaker(await openSeismicKernel(run.engine)).load(record);
  const damping = bound[0].parameter;
  const isSystemFixed = period.column < 0 && damping.column < 0;
  const sd = shaker.intensity('sd', period.nominal, damping.nominal);
  const nominalIntensity = measure ? shaker.intensity(measure, period.nominal, damping.nominal) : 1;
  if (nominalIntensity === 0) throw new InputError(context.place('record'), 'is all zeros, so it cannot be scaled');
  const usualSubsteps = shaker.substepsFor(period.nominal * (isSystemFixed ? 1 : SHORT_SIDE), damping.nominal, sd);

  function substepsAt(batch: Batch, point: number): number {
    const needed = isSystemFixed
      ? 0
      : shaker.substepsFor(valueAt(period, batch, point), valueAt(damping, batch, point), sd);
    return spec.refinement * usualSubsteps * 2 ** Math.max(0, Math.ceil(Math.log2(needed / usualSubsteps)));
  }

  function setLane(lane: number, batch: Batch, point: number): void {
    fillRow(batch, point);
    const ownPeriod = valueAt(period, batch, point);
    row[Input.Scale] /=
      measure && !isSystemFixed ? shaker.intensity(measure, ownPeriod, row[Input.DampingRatio]) : nominalIntensity;
    shaker.setLane(lane, row);
  }

  const shake = (count: number, substeps: number, onSample?: () => void) =>
    shaker.shake({ rule, count, substeps, newmark: spec.newmark, wanted: 'everything', piloted: false }, run, onSample);

  function writeOutputs(lane: number, batch: Batch, point: number): void {
    const [peaks, residuals, collapses, energies, ductilities] = batch.outputs;
    const collapsed = shaker.output(lane, Output.Collapse) !== 0;
    peaks[point] = Math.max(shaker.output(lane, Output.Peak), collapsed ? valueAt(collapseFloor, batch, point) : 0);
    residuals[point] = shaker.output(lane, Output.Residual);
    collapses[point] = Number(collapsed);
    energies[point] = shaker.output(lane, Output.Energy);
    const strength =
      spec.yieldAcceleration === undefined ? Number.POSITIVE_INFINITY : valueAt(bound[1].parameter, batch, point);
    ductilities[point] = (peaks[point] * stiffnessOf(valueAt(period, batch, point))) / strength;
    if (collapsed && spec.collapseDisplacement === undefined) {
      const advice = 'A limit state must use `collapsed` too, unless `collapseDisplacement` is set.';
      run.warn(
        'collapse',
        `The oscillator collapsed; \`peakDisplacement\` is then the peak up to the collapse. ${advice}`,
      );
    }
  }

  async function evaluate(batch: Batch): Promise<void> {
    const groups = new Map<number, number[]>();
    for (let point = 0; point < batch.count; point++) {
      const fault = fillRow(batch, point);
      if (fault) batch.fail(point, `${context.place(...fault.keys)}: ${fault.reason}`);
      else {
        const substeps = substepsAt(batch, point);
        if (!groups.get(substeps)?.push(point)) groups.set(substeps, [point]);
      }
    }
    for (const [substeps, points] of groups) {
      for (let start = 0; start < points.length; start += MOST_LANES) {
        const block = points.slice(start, start + MOST_LANES);
        for (const [lane, point] of block.entries()) setLane(lane, batch, point);
        await shake(block.length, substeps);
        for (const [lane, point] of block.entries()) writeOutputs(lane, batch, point);
      }
    }
  }

  /** Deterioration is not continuous, so now and then a step that suits all other runs misses a small reversal. */
  async function checkStep(substeps: number): Promise<void> {
    const outcome = () => ({ peak: shaker.output(0, Output.Peak), stands: shaker.output(0, Output.Collapse) === 0 });
    const usual = outcome();
    await shake(1, STEP_CHECK.refinement * substeps);
    const { peak, stands } = outcome();
    if (stands === usual.stands && (!stands || Math.abs(usual.peak - peak) <= STEP_CHECK.tolerance * peak)) return;
    const found = `With \`refinement\` ${STEP_CHECK.refinement} the oscillator ${stands ? `peaks at ${formatNumber(peak)} m` : 'collapses'}`;
    run.warn('step-sensitive', `${found}: this run lies near a jump in the response, so slight changes move it too.`);
  }

  async function details(batch: Batch): Promise<SdofDetails> {
    setLane(0, batch, 0);
    const [scale, substeps] = [row[Input.Scale], substepsAt(batch, 0)];
    const history = {
      dt: record.dt,
      groundAcceleration: [scale * record.accelerations[0]],
      displacement: [0],
      force: [0],
      hystereticEnergy: [0],
    };
    let hasEnded = false;
    const addSample = (): void => {
      if (hasEnded) return;
      history.groundAcceleration.push(scale * (record.accelerations[history.force.length] ?? 0));
      history.displacement.push(shaker.output(0, Output.Displacement));
      history.force.push(shaker.output(0, Output.Force));
      history.hystereticEnergy.push(shaker.output(0, Output.Energy));
      hasEnded = shaker.output(0, Output.Collapse) !== 0;
    };
    await shake(1, substeps, spec.history ? addSample : undefined);
    const [timeStep, code] = [record.dt / substeps, shaker.output(0, Output.Collapse)];
    const collapse = code ? { time: timeStep * shaker.output(0, Output.CollapseStep), cause: causeOf(code) } : null;
    const isQuick = substeps * record.accelerations.length <= STEP_CHECK.mostSteps;
    if (rule !== RULES.elastic && spec.refinement === 1 && isQuick) await checkStep(substeps);
    return { record: describeRecord(record), scale, timeStep, collapse, ...(spec.history && { history }) };
  }

  const secondsPerCall = SECONDS_PER_STEP * spec.refinement * usualSubsteps * record.accelerations.length;
  return { outputs: OUTPUTS, secondsPerCall, noise: 1e-6, evaluate, details };
}

export const sdofModel = { type: 'sdof', schema, prepare } as const satisfies ModelType<typeof schema>;

/** A single-degree-of-freedom oscillator under a ground motion. Any of its numbers may be a formula. */
export const sdof = (spec: SdofFields): Model => createModel(sdofModel, spec);
