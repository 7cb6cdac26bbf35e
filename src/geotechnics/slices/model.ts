// The `slices` model: limit equilibrium by Bishop, Janbu, Spencer or GLE, on a given surface or on the critical one.
import { BLOCK, Procedure, Redo, Status } from '../../../assembly/slices/layout.js';
import { InputError } from '../../base/errors.js';
import { openKernel } from '../../engine/kernel.js';
import { type Batch, createModel, type Model, type ModelContext, type ModelType } from '../../model/model.js';
import { describeSlope, type SlicesDetails, warnOfDoubts } from './details.js';
import { type SlicesFields, type SlicesSpec, slicesSchema } from './schema.js';
import { outOfLimits, SectionLayout } from './section.js';

const source = {
  wasm: () => import('../../generated/slices.js'),
  js: () => import('../../../assembly/slices/index.js'),
};

const PROCEDURES = {
  bishop: Procedure.Bishop,
  janbu: Procedure.Janbu,
  spencer: Procedure.Spencer,
  gle: Procedure.HalfSine,
};
const SEARCH_FIELDS = ['search', 'shape', 'leftEnd', 'rightEnd', 'bottom', 'minDepth'] as const;

function reasonFor(status: Status, { procedure }: SlicesSpec): string {
  const reasons: Partial<Record<Status, string>> = {
    [Status.Overhang]: 'a line of the section turns back on itself',
    [Status.BadSurface]: 'the slip surface must run one way, and only its first and last segments may be vertical',
    [Status.Misses]: 'the slip surface misses the slope: no ground lies above it',
    [Status.LeavesSection]: 'the slip surface is still underground where the ground line ends; extend the ground',
    [Status.EndsUnderground]:
      'the slip surface ends underground: a polyline must reach the ground, and a circle must meet it below its centre',
    [Status.NothingDrives]: 'nothing drives the ground above the slip surface to slide',
    [Status.NoSurfaceFound]: 'no slip surface fits within the limits of the search',
  };
  return reasons[status] ?? `the ${procedure} iteration did not converge: no admissible forces balance the slices`;
}

/** Returns when the search is to be done, if there is one. */
function checkSurface(spec: SlicesSpec, context: ModelContext): SlicesSpec['surface']['search'] {
  const { surface } = spec;
  const refuse = (name: string, reason: string): never => {
    throw new InputError(context.place('surface', name), reason);
  };
  const choices = [['center', 'radius'] as const, ['points'] as const, SEARCH_FIELDS];
  const [first, second] = choices.flatMap((names) => names.find((name) => surface[name] !== undefined) ?? []);
  if (second) refuse(second, `cannot be given with ${first}; a surface is a circle, a polyline or a search`);
  if (first === 'radius') refuse('center', 'is missing');
  if (first === 'center' && surface.radius === undefined) refuse('radius', 'is missing');
  for (const name of ['leftEnd', 'rightEnd'] as const) {
    const [from, to] = surface[name] ?? [0, 0];
    if (from > to) refuse(name, `expected the lower x first, found [${from}, ${to}]`);
  }
  if (surface.shape === 'polyline' && spec.procedure === 'bishop') {
    refuse('shape', 'a search for a polyline needs the procedure spencer, gle or janbu');
  }
  if (spec.janbuCorrection && spec.procedure !== 'janbu') {
    throw new InputError(context.place('janbuCorrection'), `applies to the procedure janbu, not ${spec.procedure}`);
  }
  return first === 'center' || first === 'points' ? undefined : (surface.search ?? 'every-sample');
}

function secondsPerCall({ procedure, sliceCount, surface, layers, material }: SlicesSpec, redo: Redo): number {
  const isRock = [material, ...layers.map((layer) => layer.material)].some(({ ucs }) => ucs !== undefined);
  const solving = (procedure === 'spencer' || procedure === 'gle' ? 5e-8 : 4e-9) + (isRock ? 4e-7 : 0);
  const trials = redo === Redo.Search ? (surface.shape === 'polyline' ? 5000 : 500) * (1 + layers.length / 2) : 1;
  return trials * sliceCount * (solving + (redo === Redo.Strength ? 0 : 3e-8));
}

/** Copies samples into the kernel. A value out of its limits gives way to the mean, and its sample's fault is returned. */
function loadBlock(
  layout: SectionLayout,
  batch: Batch,
  start: number,
  count: number,
  block: Float64Array,
): Map<number, string> | undefined {
  let refused: Map<number, string> | undefined;
  for (const [k, { column, limits, place, slot }] of layout.variables.entries()) {
    const offset = k * BLOCK;
    block.set(batch.inputs[column].subarray(start, start + count), offset);
    if (!limits) continue;
    const { low, high } = limits;
    for (let i = 0; i < count; i++) {
      const value = block[offset + i];
      if (value >= low && value <= high) continue;
      refused = (refused ?? new Map()).set(i, `${place}: ${outOfLimits(limits, value)}`);
      block[offset + i] = layout.values[slot];
    }
  }
  return refused;
}

export const slicesModel: ModelType<typeof slicesSchema> = {
  type: 'slices',
  schema: slicesSchema,
  async prepare(given, context) {
    const isPolyline = given.surface.points !== undefined || given.surface.shape === 'polyline';
    const spec: SlicesSpec = { ...given, procedure: given.procedure ?? (isPolyline ? 'spencer' : 'bishop') };
    const search = checkSurface(spec, context);
    const layout = new SectionLayout(spec, context);
    const { variables } = layout;
    const moving = variables.find(({ redo }) => redo === Redo.Surface);
    if (search === 'once' && moving) {
      throw new InputError(moving.place, 'cannot vary under a surface that is found once; search for every sample');
    }
    const mostRedone = variables.reduce((most, { redo }) => Math.max(most, redo), Redo.Strength);
    const redo: Redo = search === 'every-sample' && variables.length > 0 ? Redo.Search : mostRedone;

    const kernel = await openKernel(source, context.run.engine);
    const { createSlope, configure, analyze, createBlock, analyzeBlock, analyzeSample, report, reportLength } =
      kernel.exports;
    const values = kernel.floats(layout.values);
    const slope = createSlope(
      values.handle,
      kernel.ints(layout.lines.flat()).handle,
      spec.layers.length,
      spec.sliceCount,
    );
    const procedure = spec.janbuCorrection ? Procedure.CorrectedJanbu : PROCEDURES[spec.procedure];
    const direction = spec.direction === undefined ? 0 : spec.direction === 'right' ? 1 : -1;
    configure(slope, procedure, direction, spec.surface.shape === 'polyline');
    const slots = kernel.ints(variables.map(({ slot }) => slot));
    const inputs = kernel.floats(variables.length * BLOCK);
    const [factors, statuses] = [kernel.floats(BLOCK), kernel.ints(BLOCK)];
    const reported = kernel.floats(reportLength(slope));
    const describe = (): SlicesDetails => {
      report(slope, reported.handle);
      return describeSlope(spec, layout, values.view, reported.view);
    };

    const atMeans = analyze(slope, search ? Redo.Search : Redo.Surface);
    if (atMeans === Status.Solved) warnOfDoubts(spec, describe(), reported.view, context.run);
    else if (atMeans !== Status.NotConverged) throw new InputError(context.place('surface'), reasonFor(atMeans, spec));
    const hasNoSurface = atMeans !== Status.Solved && search !== undefined && redo !== Redo.Search;

    const block = createBlock(slope, slots.handle, variables.length, inputs.handle);

    /** A sample that nothing drives is safe, and keeps the largest safety factor. */
    function evaluateBlock(batch: Batch, start: number, count: number): void {
      const refused = loadBlock(layout, batch, start, count, inputs.view);
      const unsolved = analyzeBlock(slope, redo, block, count, factors.handle, statuses.handle);
      batch.outputs[0].set(factors.view.subarray(0, count), start);
      for (let i = 0; (unsolved > 0 || refused) && i < count; i++) {
        const status = statuses.view[i];
        const isAnswered = status === Status.Solved || status === Status.NothingDrives;
        const reason = refused?.get(i) ?? (isAnswered ? undefined : reasonFor(status, spec));
        if (reason) batch.fail(start + i, reason);
      }
    }

    function evaluate(batch: Batch): void {
      if (hasNoSurface) for (let i = 0; i < batch.count; i++) batch.fail(i, reasonFor(atMeans, spec));
      else for (let at = 0; at < batch.count; at += BLOCK) evaluateBlock(batch, at, Math.min(BLOCK, batch.count - at));
    }

    return {
      outputs: ['safetyFactor'],
      secondsPerCall: secondsPerCall(spec, redo),
      noise: redo !== Redo.Search ? 1e-9 : spec.surface.shape === 'polyline' ? 1e-3 : 1e-6,
      evaluate,
      details(batch) {
        loadBlock(layout, batch, 0, 1, inputs.view);
        analyzeSample(slope, redo, block, 0);
        return describe();
      },
    };
  },
};

/** A slope by the method of slices. Its output is `safetyFactor`. */
export const slices = (spec: SlicesFields): Model => createModel(slicesModel, spec);
