// The concrete-faced rockfill dam: it builds the mesh and names the outputs. The mechanics are those of any `fe` model.
import { AnalysisError, InputError } from '../base/errors.js';
import { formatCount, formatNumber } from '../base/format.js';
import {
  type Batch,
  createModel,
  type Model,
  type ModelContext,
  type ModelFields,
  type ModelType,
  type NumericModel,
  type Parameter,
  valueAt,
} from '../model/model.js';
import type { GroundMotion } from '../seismic/records/ground-motion.js';
import { loadRecord } from '../seismic/records/source.js';
import { checkSpec } from './checks.js';
import { type Dam, readDam } from './dam.js';
import { type CfrdDetails, fieldsOf, Recorder } from './details.js';
import { excite } from './excitation.js';
import { Extreme, Gauges } from './gauges.js';
import { DamGrid, wetShare } from './grid.js';
import { type DamFamily, type MeshedDam, meshDam } from './meshed-dam.js';
import { type CfrdSpec, cfrdSchema } from './schema.js';

const MOST_STEPS = 1_000_000;
/** Shallower water, as a share of the height, would make slivers of the fluid elements. */
const LEAST_FLUID_DEPTH = 0.01;

interface Solution {
  outputs: number[];
  /** Good until the next dam is solved. */
  details(): CfrdDetails;
}

async function readEarthquake(
  { earthquake }: CfrdSpec,
  context: ModelContext,
): Promise<{ record?: GroundMotion; duration?: number }> {
  if (!earthquake) return {};
  const record = await loadRecord(earthquake.record, context.run, context.files);
  const duration = earthquake.duration ?? (record.accelerations.length - 1) * record.dt;
  const steps = duration / earthquake.dt;
  if (steps < 1 || steps > MOST_STEPS) {
    const reason = `makes ${formatNumber(steps)} steps in ${formatNumber(duration)} s; expected 1 to ${formatCount(MOST_STEPS)}`;
    throw new InputError(context.place('earthquake', 'dt'), reason);
  }
  if (earthquake.dt > Math.max(0.02, record.dt)) {
    context.run.warn(
      'coarse-step',
      `a time step of ${earthquake.dt} s skips much of a record sampled at ${formatNumber(record.dt)} s`,
    );
  }
  return { record, duration };
}

async function prepare(spec: CfrdSpec, context: ModelContext): Promise<NumericModel> {
  const parameters = new Map<string, Parameter>();
  const damAt = (read: (parameter: Parameter) => number): Dam =>
    readDam(
      spec,
      (value, keys) => {
        if (typeof value === 'number') return value;
        const parameter = parameters.get(value) ?? context.parameter(value, ...keys);
        parameters.set(value, parameter);
        return read(parameter);
      },
      (...keys) => context.place(...keys),
    );
  const family: DamFamily = {
    nominal: damAt(({ nominal }) => nominal),
    constants: damAt(({ column, nominal }) => (column < 0 ? nominal : Number.NaN)),
  };
  checkSpec(spec, family.nominal, context);
  const { record, duration } = await readEarthquake(spec, context);

  const wet = family.constants.waterLevel !== 0;
  const withFluid = wet && record !== undefined && spec.reservoir === 'fluid';
  const checkDepth = (dam: Dam): void => {
    if (withFluid && wetShare(dam) < LEAST_FLUID_DEPTH) {
      const reason = `${formatNumber(dam.waterLevel)} is too shallow for fluid elements; use the reservoir "westergaard"`;
      throw new InputError(context.place('waterLevel'), reason);
    }
  };
  checkDepth(family.nominal);
  const grid = DamGrid.withAbout(spec.elements, family.nominal, withFluid);
  const outputs = Object.values(spec.outputs);
  const modes = Math.max(0, ...outputs.map((output) => (output.quantity === 'frequency' ? output.mode + 1 : 0)));
  const main = await meshDam(spec, grid, family, { wet, modes, duration }, context);
  // The lowest modes of fluid elements are those of sloshing, so the dam's own are found with added mass.
  const modal: MeshedDam =
    withFluid && modes > 0
      ? await meshDam(spec, new DamGrid(family.nominal, grid.rows, false), family, { wet, modes }, context)
      : main;

  async function solve(dam: Dam, showProgress: boolean): Promise<Solution> {
    checkDepth(dam);
    const frequencies = modes > 0 ? modal.analysis.frequencies(modal.take(dam), modes) : [];
    const { section, structure, analysis } = main;
    const gauges = new Gauges(dam, section, structure, analysis.state);
    const recorder = new Recorder(gauges, section);
    const readings = outputs.map((output, k) =>
      output.quantity === 'frequency'
        ? { value: frequencies[output.mode], observe() {} }
        : new Extreme(gauges.gaugeOf(output, dam.outputHeights[k]), output.time ?? (record ? 'abs' : 'end')),
    );
    const { earthquake } = spec;
    const { steps, iterations, factorizations, cuts } = await analysis.solve(main.take(dam), {
      ...(earthquake && record && excite(spec, earthquake, section, dam, record)),
      observe(state) {
        gauges.update();
        recorder.observe(state);
        for (const reading of readings) reading.observe(state.time);
        if (showProgress && earthquake && duration) {
          context.run.progress(
            'time steps',
            Math.round(state.time / earthquake.dt),
            Math.round(duration / earthquake.dt),
          );
        }
      },
    });
    return {
      outputs: readings.map(({ value }) => value),
      details: () => ({
        ...fieldsOf(section, structure, main.coordinatesOf(dam), gauges, analysis.state),
        slab: recorder.slab,
        ...(record && { history: recorder.history }),
        solver: { unknowns: analysis.unknowns, steps, iterations, factorizations, cuts },
      }),
    };
  }

  // `details` follows `evaluate` at the same point, and must not cost a second earthquake.
  let last: { point: string; solution: Solution } | undefined;
  async function solveAt(batch: Batch, index: number): Promise<Solution> {
    const values = [...parameters.values()].map((parameter) => valueAt(parameter, batch, index));
    const point = values.join();
    if (last?.point !== point) {
      last = undefined;
      const dam = damAt((parameter) => valueAt(parameter, batch, index));
      const atMeans = [...parameters.values()].every(({ nominal }, k) => nominal === values[k]);
      last = { point, solution: await solve(dam, atMeans && batch.count === 1) };
    }
    return last.solution;
  }

  return {
    outputs: Object.keys(spec.outputs),
    secondsPerCall: main.analysis.secondsPerCall,
    noise: main.analysis.noise,
    async evaluate(batch) {
      for (let point = 0; point < batch.count; point++) {
        try {
          for (const [k, value] of (await solveAt(batch, point)).outputs.entries()) batch.outputs[k][point] = value;
        } catch (error) {
          if (!(error instanceof AnalysisError || error instanceof InputError)) throw error;
          batch.fail(point, error.message);
        }
        await context.run.pause();
      }
    },
    details: async (batch) => (await solveAt(batch, 0)).details(),
  };
}

export const cfrdModel: ModelType<typeof cfrdSchema> = { type: 'cfrd', schema: cfrdSchema, prepare };

export type CfrdFields = ModelFields<typeof cfrdSchema>;

/** A concrete-faced rockfill dam in plane strain, under its weight, the reservoir and an earthquake. */
export const cfrd = (spec: CfrdFields): Model => createModel(cfrdModel, spec);
