// Latin hypercube and scrambled Sobol sampling. Their points are not independent, so the binomial error does not
// apply: the samples are split among independent replicates, whose scatter gives the interval.
import * as v from 'valibot';
import { about, whole } from '../../base/schema.js';
import { Machine } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import { subtract, supplied } from '../../engine/term.js';
import { normalVariate } from '../../probability/base-variates.js';
import type { LimitState } from '../limit-state.js';
import { type Analysis, analyse, type Method, type MethodOptions, type OptionsOf, type ResultOf } from '../method.js';
import {
  defaultSamples,
  FEWEST_FAILURES,
  type SampledProbability,
  type SamplingEstimate,
  samplingOptions,
  warnOfSampling,
} from './estimate.js';
import { latinHypercubePoints } from './latin-hypercube-points.js';
import { countedProbability } from './monte-carlo.js';
import { type PointSource, sobolPoints } from './sobol-points.js';
import { meanAndError, student95 } from './student.js';

const options = {
  ...samplingOptions,
  samples: v.optional(about('How many to draw; with targetCov, the most to draw.', whole(4, 4e9))),
  replicates: v.optional(about('The independent sets of points, whose scatter gives the error.', whole(4, 1000)), 16),
};

export interface StratifiedEstimate extends SamplingEstimate {
  failures: number;
  replicates: number;
}

type Settings = MethodOptions<typeof options>;
type CreateSource = (dimension: number, seed: number, stream: number) => PointSource;

const MOST_VALUES_A_BATCH = 2 ** 20;
/** With fewer failures, or fewer safe samples, the replicates are far from normal, and gain little on a plain count. */
const FEWEST_FOR_REPLICATES = 40;
/** Counts are whole numbers, so replicates can agree exactly and still be off by a part of one. */
const ROUNDING_VARIANCE = 0.15;

function probabilityOf(failures: readonly number[], sizes: readonly number[]): SampledProbability {
  const [failed, count] = [failures, sizes].map((values) => values.reduce((a, b) => a + b));
  const counted = countedProbability(failed, count);
  if (Math.min(failed, count - failed) < FEWEST_FOR_REPLICATES) return counted;
  const { pf, beta } = counted;
  const scatter = meanAndError(failures.map((value, r) => value / sizes[r])).error;
  const error = Math.hypot(scatter, Math.sqrt(ROUNDING_VARIANCE * sizes.length) / count);
  const reach = student95(sizes.length - 1) * error;
  return { pf, beta, cov: error / pf, ci95: [Math.max(0, pf - reach), Math.min(1, pf + reach)] };
}

/** Counts the failures among points of the unit cube: of g, then of a system's limit states, and last the NaNs. */
function failureCounter(limitState: LimitState, onNaN: Settings['onNaN']) {
  const { pipeline, space, system } = limitState;
  const inputs = space.names.map(supplied);
  const outputs = space.physicalTerms(inputs.map((p) => normalVariate.quantile(p, subtract(1, p))));
  const transform = new Machine(pipeline.kernel, compile({ inputs, outputs }));
  const evaluator = pipeline.evaluator([limitState.term, ...(system?.terms ?? [])]);
  return async (source: PointSource, count: number): Promise<number[]> => {
    const { columns, errorAt } = await limitState.evaluate(
      transform.evaluate(source.next(count), count),
      count,
      evaluator,
    );
    const counts = columns.map((column, k) => {
      let [failed, unknown] = [0, 0];
      for (let i = 0; i < count; i++) {
        if (column[i] <= 0) failed++;
        else if (!Number.isNaN(column[i])) continue;
        else if (onNaN === 'error') throw errorAt(i, (limitState.components[k - 1] ?? limitState).title);
        else unknown++;
      }
      return { failed: onNaN === 'fail' ? failed + unknown : failed, unknown };
    });
    return [...counts.map(({ failed }) => failed), counts[0].unknown];
  };
}

async function sampleReplicates(
  limitState: LimitState,
  settings: Settings,
  createSource: CreateSource,
): Promise<StratifiedEstimate> {
  const { space, system, run } = limitState;
  const { targetCov, onNaN, seed } = settings;
  const most = settings.samples ?? defaultSamples(limitState, targetCov === undefined ? 2 ** 20 : 1e8);
  const sources = Array.from({ length: Math.min(settings.replicates, most) }, (_, r) =>
    createSource(space.dimension, seed, r),
  );
  const countFailures = failureCounter(limitState, onNaN);
  const longest = 2 ** Math.floor(Math.log2(MOST_VALUES_A_BATCH / (space.dimension + limitState.components.length)));
  const sizes = sources.map(() => 0);
  const counts = Array.from({ length: (system?.names.length ?? 0) + 2 }, () => sources.map(() => 0));
  const total = (values: number[]): number => values.reduce((a, b) => a + b);
  const history: SamplingEstimate['history'] = [];
  limitState.plannedCalls = targetCov === undefined ? limitState.calls + most : null;

  let found: SampledProbability;
  let reached: boolean;
  do {
    // Towards a target the replicates double, which keeps Sobol points at their most even.
    const samples = targetCov === undefined ? most : Math.min(most, Math.max(2 * total(sizes), 16 * sources.length));
    for (const [r, source] of sources.entries()) {
      for (const size = Math.floor((samples + r) / sources.length); sizes[r] < size; ) {
        const more = Math.min(longest, size - sizes[r]);
        for (const [k, count] of (await countFailures(source, more)).entries()) counts[k][r] += count;
        sizes[r] += more;
        run.progress('samples', total(sizes), targetCov === undefined ? most : null);
      }
    }
    found = probabilityOf(counts[0], sizes);
    history.push({ samples, pf: found.pf, ci95: found.ci95 });
    reached = targetCov === undefined || (total(counts[0]) >= FEWEST_FAILURES && (found.cov ?? 1) <= targetCov);
  } while (!reached && total(sizes) < most);

  const [failures, samples, nanCount] = [counts[0], sizes, counts[counts.length - 1]].map(total);
  const components = system?.names.map((name, k) => [
    name,
    { ...probabilityOf(counts[k + 1], sizes), converged: reached },
  ]);
  const estimate = {
    ...found,
    converged: reached,
    seed,
    samples,
    failures,
    replicates: sources.length,
    history,
    ...(onNaN !== 'error' && { nanCount }),
    ...(components && { components: Object.fromEntries(components) }),
  };
  warnOfSampling(limitState, estimate, settings, failures);
  return estimate;
}

export const latinHypercubeMethod: Method<'latin-hypercube', typeof options, StratifiedEstimate> = {
  name: 'latin-hypercube',
  options,
  estimate: (limitState, settings) => sampleReplicates(limitState, settings, latinHypercubePoints),
};

export const sobolSamplingMethod: Method<'sobol-sampling', typeof options, StratifiedEstimate> = {
  name: 'sobol-sampling',
  options,
  estimate: (limitState, settings) => sampleReplicates(limitState, settings, sobolPoints),
};

export type LatinHypercubeResult = ResultOf<typeof latinHypercubeMethod>;
export type SobolSamplingResult = ResultOf<typeof sobolSamplingMethod>;

export const latinHypercube: Analysis<OptionsOf<typeof latinHypercubeMethod>, LatinHypercubeResult> = (
  problem,
  settings,
) => analyse(latinHypercubeMethod, problem, settings);

export const sobolSampling: Analysis<OptionsOf<typeof sobolSamplingMethod>, SobolSamplingResult> = (
  problem,
  settings,
) => analyse(sobolSamplingMethod, problem, settings);
