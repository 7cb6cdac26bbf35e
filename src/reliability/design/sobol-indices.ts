// Sobol indices: each variable's share of the variance of g, of an output, or of any formula of them.
import * as v from 'valibot';
import { AnalysisError, InputError, placeOf, type Warning } from '../../base/errors.js';
import { formatCount, formatNumber } from '../../base/format.js';
import { about, whole } from '../../base/schema.js';
import type { Engine } from '../../engine/kernel.js';
import { type Columns, Machine, newColumns } from '../../engine/machine.js';
import { compile } from '../../engine/program.js';
import { Op, subtract, supplied, type Term, term } from '../../engine/term.js';
import { parseFormula } from '../../formula/parse.js';
import type { RandomSpace } from '../../probability/space.js';
import { type Analysis, type MethodOptions, type OptionsOf, withProblem } from '../method.js';
import type { PreparedProblem } from '../prepare.js';
import { sobolPoints } from '../sampling/sobol-points.js';
import { REPLICATES, type SobolIndex, SobolSums } from './sobol-sums.js';

const MOST_QUANTITIES = 200;
const MOST_VARIABLES = 500;

export const sobolOptions = {
  of: v.optional(
    about(
      'What to analyse: "g", outputs, or formulas of them. By default g, or every output if there is no limit state.',
      v.union([v.string(), v.pipe(v.array(v.string()), v.minLength(1), v.maxLength(MOST_QUANTITIES))]),
    ),
  ),
  samples: v.optional(
    about('Each takes two calls, and one more for each variable. Best as a power of two.', whole(2 * REPLICATES, 1e9)),
  ),
};

export interface SobolIndicesResult {
  kind: 'sobol-indices';
  /** By what was analysed. Its `indices` are by variable, or by group; there are none if it never varied. */
  quantities: Record<string, { mean: number; sd: number; indices: Record<string, SobolIndex> }>;
  /** Correlated variables have one index together, under their names joined by "+". */
  groups?: Record<string, string[]>;
  samples: number;
  calls: number;
  seed: number;
  engine: Engine;
  warnings: Warning[];
}

/** With no count given, as many samples as take about this long, by the model's own estimate. */
const DEFAULT_SECONDS = 60;
const USUAL_SAMPLES = 2 ** 15;
const FEWEST_DEFAULT_SAMPLES = 128;
const SECONDS_A_BATCH = 1;
const MOST_VALUES_A_BATCH = 2 ** 19;
const WIDE_INTERVAL = 0.2;

/** Sets of variables that are independent of one another. */
function independentGroups({ names, correlation }: RandomSpace): number[][] {
  let labels = names.map((_, i) => i);
  for (const [first, second, coefficient] of correlation) {
    const [a, b] = [first, second].map((name) => labels[names.indexOf(name)]);
    if (coefficient !== 0) labels = labels.map((label) => (label === b ? a : label));
  }
  return [...new Set(labels)].map((label) => [...labels.keys()].filter((i) => labels[i] === label));
}

function quantitiesOf({ pipeline, limitState }: PreparedProblem, of: string | string[] | undefined): Map<string, Term> {
  const scope = new Map(pipeline.scope);
  for (const [k, name] of limitState?.system?.names.entries() ?? [])
    if (!scope.has(name)) scope.set(name, limitState?.system?.terms[k] as Term);
  if (limitState) scope.set('g', limitState.term);
  const formulas = of === undefined ? (limitState ? ['g'] : pipeline.outputNames) : [of].flat();
  if (formulas.length === 0)
    throw new InputError('of', 'is missing, and there is neither a limit state nor a model to analyse');
  return new Map(
    formulas.map((formula, i) => [formula, parseFormula(formula, scope, Array.isArray(of) ? placeOf('of', i) : 'of')]),
  );
}

/** A, B, and A with each group in turn from B, one after another. */
function pickAndFreeze(a: Columns, b: Columns, groups: readonly number[][], count: number): Columns {
  const x = newColumns(a.length, (groups.length + 2) * count);
  for (const [i, column] of x.entries()) {
    const sources = [a, b, ...groups.map((group) => (group.includes(i) ? b : a))];
    for (const [k, source] of sources.entries()) column.set(source[i], k * count);
  }
  return x;
}

/** Checks the input; the function returned does the analysis. */
export function prepareSobolIndices(
  prepared: PreparedProblem,
  settings: MethodOptions<typeof sobolOptions>,
): () => Promise<SobolIndicesResult> {
  const { pipeline } = prepared;
  const { space, run } = pipeline;
  const { dimension } = space;
  if (dimension === 0 || dimension > MOST_VARIABLES)
    throw new InputError(
      'variables',
      `has ${dimension} random variables; Sobol indices take from 1 to ${MOST_VARIABLES}`,
    );
  const quantities = quantitiesOf(prepared, settings.of);
  const labels = [...quantities.keys()];
  const evaluator = pipeline.evaluator([...quantities.values()]);
  const groups = independentGroups(space);
  const callsEach = groups.length + 2;
  const affordable = 2 ** Math.floor(Math.log2(DEFAULT_SECONDS / (callsEach * evaluator.secondsPerCall)));
  const each = Math.floor(
    (settings.samples ?? Math.max(FEWEST_DEFAULT_SAMPLES, Math.min(USUAL_SAMPLES, affordable))) / REPLICATES,
  );
  const samples = each * REPLICATES;

  const addAll = async (sums: SobolSums[]): Promise<void> => {
    const inputs = space.names.map(supplied);
    const normals = inputs.map((p) => term(Op.NormalDeviate, p, subtract(1, p)));
    const transform = new Machine(pipeline.kernel, compile({ inputs, outputs: space.physicalTerms(normals) }));
    const mostCalls = Math.min(SECONDS_A_BATCH / evaluator.secondsPerCall, MOST_VALUES_A_BATCH / dimension);
    const longest = Math.max(4, Math.floor(mostCalls / callsEach));
    for (let replicate = 0; replicate < REPLICATES; replicate++) {
      const source = sobolPoints(2 * dimension, settings.seed, replicate);
      for (let done = 0; done < each; done += longest) {
        const count = Math.min(longest, each - done);
        const uniform = source.next(count);
        const [a, b] = [0, dimension].map((start) =>
          transform.evaluate(uniform.slice(start, start + dimension), count),
        );
        const { columns, errorAt } = await evaluator.evaluate(pickAndFreeze(a, b, groups, count), callsEach * count);
        for (const [k, values] of columns.entries()) {
          const bad = values.findIndex((value) => !Number.isFinite(value));
          if (bad >= 0 && Number.isNaN(values[bad])) throw errorAt(bad, labels[k]);
          if (bad >= 0) throw new AnalysisError(`${labels[k]} is ${values[bad]} at some points, so it has no variance`);
          sums[k].add(replicate, values, count);
        }
        run.progress('calls', (replicate * each + done + count) * callsEach, samples * callsEach);
        await run.pause();
      }
    }
  };

  return async () => {
    const sums = labels.map(() => new SobolSums(groups.length));
    await addAll(sums);
    const members = groups.map((group) => group.map((i) => space.names[i]));
    const joint = members.filter((names) => names.length > 1).map((names) => [names.join('+'), names] as const);
    if (joint.length > 0)
      run.warn(
        'correlated-groups',
        `Correlated variables have no separate shares of the variance, so each group has one index: ${joint.map(([name]) => name).join(', ')}.`,
      );
    for (const name of space.names.filter((_, i) => space.marginals[i].sd === Infinity))
      run.warn(
        'infinite-variance',
        `${name} has no finite variance. If what is analysed has none either, the indices mean nothing.`,
      );
    const described = labels.map((label, k) => {
      const { mean, sd, indices } = sums[k].summary();
      if (!Number.isFinite(sd)) throw new AnalysisError(`the variance of ${label} is too large to compute`);
      const widths = (indices ?? []).flatMap(({ firstCi95, totalCi95 }) =>
        [firstCi95, totalCi95].map(([low, high]) => high - low),
      );
      if (!indices)
        run.warn('no-variance', `${label} did not vary in ${formatCount(samples)} samples, so it has no indices.`);
      else if (Math.max(...widths) > WIDE_INTERVAL)
        run.warn(
          'wide-intervals',
          `The intervals for ${label} are up to ${formatNumber(Math.max(...widths), 2)} wide. Allow more samples.`,
        );
      return [
        label,
        {
          mean,
          sd,
          indices: Object.fromEntries((indices ?? []).map((index, group) => [members[group].join('+'), index])),
        },
      ];
    });
    return {
      kind: 'sobol-indices',
      quantities: Object.fromEntries(described),
      ...(joint.length > 0 && { groups: Object.fromEntries(joint) }),
      samples,
      calls: samples * callsEach,
      seed: settings.seed,
      engine: run.engine,
      warnings: run.warnings,
    };
  };
}

export type SobolIndicesOptions = OptionsOf<{ options: typeof sobolOptions }>;

export const sobolIndices: Analysis<SobolIndicesOptions, SobolIndicesResult> = (problem, options) =>
  withProblem(problem, sobolOptions, options, (prepared, settings) => prepareSobolIndices(prepared, settings)());
