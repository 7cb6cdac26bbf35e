// The few evaluations that plots need beyond a result. They never start a program or call a user's function.
import { AnalysisError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { isObject } from '../base/schema.js';
import { columnsOf } from '../engine/machine.js';
import type { RunOptions } from '../engine/run.js';
import { createRandom } from '../probability/random.js';
import type { RandomSpace } from '../probability/space.js';
import { findDesignPoint } from '../reliability/design-point.js';
import { detailsAtMeans, type EvaluateResult } from '../reliability/evaluate.js';
import type { LimitState } from '../reliability/limit-state.js';
import { withProblem } from '../reliability/method.js';
import type { PreparedProblem } from '../reliability/prepare.js';
import type { Estimate } from '../reliability/result.js';
import { dot } from '../reliability/vectors.js';
import { catalogs } from '../study/catalogs.js';
import { modelsOf } from './models-of.js';
import { extent, type Point, spaced } from './plots/layers.js';
import type { LimitStateSection } from './plots/limit-state.js';
import type { HistogramData } from './plots/reliability.js';

/** Budgets, set against the models' own estimates and not a clock, so that a report repeats. */
const SECONDS_FOR_DETAILS = 4;
const SECONDS_FOR_SAMPLES = 0.5;
const JS_SLOWDOWN = 3;
/** The clock only stops a model that was wrong about its cost. */
const SECONDS_BEFORE_GIVING_UP = 20;
const MOST_SAMPLES = 20_000;
const MOST_SAMPLED_VALUES = 2e6;
const MOST_MODEL_RUNS = 3000;
const BINS = 40;

const slowdown = ({ run }: Pick<LimitState, 'run'>): number => (run.engine === 'js' ? JS_SLOWDOWN : 1);

async function requireQuickRun({ pipeline }: PreparedProblem): Promise<void> {
  const seconds =
    slowdown(pipeline) * pipeline.stages.reduce((sum, { runner }) => sum + runner.model.secondsPerCall, 0);
  if (seconds > SECONDS_FOR_DETAILS)
    throw new AnalysisError(`one run takes about ${formatNumber(seconds, 1)} s; the method "evaluate" draws it`);
}

function modelFor(spec: Record<string, unknown>) {
  // These catalogs have no `command`.
  const definition = catalogs
    .flatMap(({ models }): readonly { type: string }[] => models)
    .find(({ type }) => type === spec.type);
  if (!definition) throw new AnalysisError(`a report does not run a "${spec.type}" model`);
  return { spec: spec.type === 'sdof' ? { ...spec, history: true } : spec, definition };
}

/** Prepares a reliability study again, in this thread, and runs `work` on it. A function is left out as a limit state. */
export async function withProbe<Found>(
  study: unknown,
  { engine, files, signal }: RunOptions,
  work: (prepared: PreparedProblem) => Promise<Found>,
): Promise<Found> {
  const { variables, correlation, limitState, limitStates, system } = isObject(study)
    ? study
    : ({} as Record<string, unknown>);
  const areFormulas = [limitState ?? '', ...Object.values(limitStates ?? {})].every((one) => typeof one === 'string');
  const model = modelsOf(study).map(modelFor);
  const limit = new AbortController();
  const timer = setTimeout(
    () => limit.abort(new AnalysisError(`the model took more than ${SECONDS_BEFORE_GIVING_UP} s`)),
    1000 * SECONDS_BEFORE_GIVING_UP,
  );
  const options = {
    engine,
    files,
    threads: 1,
    signal: signal ? AbortSignal.any([signal, limit.signal]) : limit.signal,
  };
  try {
    // To prepare a model is to run those before it.
    for (let count = 1; count < model.length; count++)
      await withProblem({ variables, correlation, model: model.slice(0, count) }, {}, options, requireQuickRun);
    const problem = { variables, correlation, model, ...(areFormulas && { limitState, limitStates, system }) };
    return await withProblem(problem, {}, options, work);
  } finally {
    clearTimeout(timer);
  }
}

export async function probeDetails(prepared: PreparedProblem): Promise<NonNullable<EvaluateResult['details']>> {
  await requireQuickRun(prepared);
  return detailsAtMeans(prepared.pipeline);
}

/** How many calls a plot may make. */
export function affordableCalls(limitState: LimitState): number {
  const calls = SECONDS_FOR_SAMPLES / (slowdown(limitState) * limitState.secondsPerCall);
  return Math.floor(
    Math.min(
      limitState.isClosedForm ? MOST_SAMPLES : MOST_MODEL_RUNS,
      MOST_SAMPLED_VALUES / limitState.space.dimension,
      calls,
    ),
  );
}

export const LEAST_CALLS = 21 ** 2;

export async function probeHistogram(limitState: LimitState, seed: number): Promise<HistogramData> {
  const random = createRandom(seed);
  const samples = Number(affordableCalls(limitState).toPrecision(1));
  const points = Array.from({ length: samples }, () => limitState.space.names.map(() => random.normal()));
  const values = (await limitState.tryStandard(points)).filter(Number.isFinite).sort((a, b) => a - b);
  const count = values.length;
  if (count < 2) throw new AnalysisError('the limit state has no value at the samples');
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1));
  // The bars reach half as far again as the central 98%, so that a heavy tail does not squeeze them into one.
  const [first, last] = [0.01, 0.99].map((share) => values[Math.floor(share * count)]);
  const [least, most] = extent(values);
  const low = Math.max(least, first - (last - first) / 2);
  const width = (Math.min(most, last + (last - first) / 2) - low) / BINS || 1e-6 * Math.abs(low) || 1e-6;
  // An edge falls on zero, so that each bar is all failed or all safe.
  const start = Math.ceil(low / width) - 1;
  const edges = Array.from({ length: BINS + 3 }, (_, i) => (start + i) * width);
  const histogram = { edges, counts: new Array<number>(BINS + 2).fill(0), below: 0, above: 0 };
  for (const value of values) {
    const bin = Math.ceil(value / width) - 1 - start;
    if (bin < 0) histogram.below++;
    else if (bin >= histogram.counts.length) histogram.above++;
    else histogram.counts[bin]++;
  }
  return { count, mean, sd, histogram };
}

/** The ellipse through a point, in the plane of two variables, on which the distance in standard space is the same. */
function equallyLikely(space: RandomSpace, x: number[], z: number[], axes: number[]): Point[] {
  const u = space.toStandard(x);
  // u is linear in z: these are its changes for a step in each of the two.
  const [a, b] = axes.map((axis) => {
    const step = z[axis] > 0 ? -1 : 1;
    const moved = space.toStandard(x.with(axis, space.marginals[axis].fromStandard(z[axis] + step)));
    return moved.map((value, i) => (value - u[i]) / step);
  });
  const [aa, ab, bb, au, bu] = [dot(a, a), dot(a, b), dot(b, b), dot(a, u), dot(b, u)];
  const [s, t] = [ab * bu - bb * au, ab * au - aa * bu].map((value) => value / (aa * bb - ab * ab));
  const squared = (p: number, q: number): number => aa * p * p + 2 * ab * p * q + bb * q * q;
  return spaced(0, 2 * Math.PI, 121).map((angle) => {
    const radius = Math.sqrt(squared(s, t) / squared(Math.cos(angle), Math.sin(angle)));
    return [z[axes[0]] + s + radius * Math.cos(angle), z[axes[1]] + t + radius * Math.sin(angle)];
  });
}

async function designPointOf(
  limitState: LimitState,
  { designPoint, converged }: Estimate,
): Promise<number[] | undefined> {
  const { space } = limitState;
  if (designPoint) return converged ? space.names.map((name) => designPoint[name]) : undefined;
  if (50 * space.dimension > affordableCalls(limitState)) return undefined;
  const found = await findDesignPoint(limitState, { maxIterations: 30 }).catch(() => undefined);
  return found && !found.trouble ? space.toPhysical(found.u) : undefined;
}

/** g over the two variables that matter most, through the design point. */
export async function probeSection(
  limitState: LimitState,
  result: Estimate & { designPoints?: Estimate[] },
): Promise<LimitStateSection> {
  const { space } = limitState;
  const { names, marginals, dimension } = space;
  const x = await designPointOf(limitState, result);
  // With one or two variables the plot shows all of g, and needs no point to pass through.
  if (!x && dimension > 2) throw new AnalysisError('there is no design point to draw a section through');
  const z = marginals.map((marginal, i) => (x ? marginal.toStandard(x[i]) : 0));
  const weight = (i: number): number => result.importance?.[names[i]] ?? Math.abs(z[i]);
  const ranked = names.map((_, i) => i).sort((i, k) => weight(k) - weight(i));
  const axes = ranked.slice(0, 2).sort((i, k) => i - k);
  // With more variables, the other design points lie outside the section.
  const others = (dimension <= 2 ? (result.designPoints ?? []) : [])
    .flatMap(({ designPoint, converged }) => (designPoint && converged ? [names.map((name) => designPoint[name])] : []))
    .map((point) => point.map((value, i) => marginals[i].toStandard(value)))
    .filter((point) => Math.hypot(...point.map((value, i) => value - z[i])) > 0.01);
  const distance = x
    ? Math.max(...[axes.map((axis) => z[axis]), ...others].map((point) => Math.hypot(...point)))
    : Math.abs(result.beta ?? 4);
  if (!Number.isFinite(distance)) throw new AnalysisError("the design point lies at the end of a variable's range");
  const reach = Math.max(4, Math.ceil(1.15 * distance + 1));
  const steps = spaced(-reach, reach, Math.min(121, Math.floor(Math.sqrt(affordableCalls(limitState)))));
  const along = axes.map((axis) => steps.map((step) => marginals[axis].fromStandard(step)));
  const first = along[0].map((value) => (x ?? space.centre).with(axes[0], value));
  const points = along[1]?.flatMap((value) => first.map((point) => point.with(axes[1], value))) ?? first;
  const { columns } = await limitState.evaluate(columnsOf(points, dimension), points.length);
  return {
    names: axes.map((axis) => names[axis]),
    held: dimension - axes.length,
    steps,
    otherDesignPoints: others.map(([first, second = 0]) => [first, second]),
    g: columns[0].slice(0, points.length),
    designPoint: x && {
      standard: axes.map((axis) => z[axis]),
      physical: Object.fromEntries(axes.map((axis) => [names[axis], x[axis]])),
      equallyLikely: dimension > 1 ? equallyLikely(space, x, z, axes) : [],
      searched: !result.designPoint,
    },
  };
}
