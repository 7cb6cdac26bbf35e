// Design to a target: the value of one constant, such as a thickness, at which β is as required.
import * as v from 'valibot';
import { AnalysisError, InputError, type Warning } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import { about, between, fields, finite, whole } from '../../base/schema.js';
import { suggest } from '../../base/suggest.js';
import { validate } from '../../base/validate.js';
import type { Engine } from '../../engine/kernel.js';
import { type Run, type RunOptions, runOptionFields, withRun } from '../../engine/run.js';
import type { Model } from '../../model/model.js';
import { Z_95 } from '../../probability/standard-normal.js';
import { methods } from '../catalog.js';
import {
  type Method,
  type MethodOptions,
  type OptionsOf,
  type ResultOf,
  requireLimitState,
  runMethod,
  seedField,
} from '../method.js';
import { prepareProblem } from '../prepare.js';
import { type CheckedProblem, type Problem, problemSchema, type Variables, withPlainVariables } from '../problem.js';
import { searchForBeta, slopeNear } from './beta-search.js';

type AnyMethod = (typeof methods)[number];
type Chosen<M> = M extends AnyMethod ? M['name'] | ({ name: M['name'] } & Omit<OptionsOf<M>, keyof RunOptions>) : never;

const anyMethods: readonly Method[] = methods;
const methodSchema = v.variant(
  'name',
  anyMethods.map(({ name, options }) => fields({ name: v.literal(name), ...options, seed: seedField })),
);

export const solveOptions = {
  solveFor: about('The name of a constant in `variables`.', v.string()),
  range: about('[low, high]: values of it on either side of the target.', v.strictTuple([finite, finite])),
  targetBeta: between(-37, 37),
  method: v.optional(v.union([v.picklist(anyMethods.map(({ name }) => name)), methodSchema])),
  tolerance: v.optional(about('Of β. A sampled β is not chased far below its own error.', between(1e-8, 1)), 1e-4),
  maxIterations: v.optional(about('The most analyses to run.', whole(3, 1000)), 40),
  seed: v.optional(about("Replaces the method's seed. Every analysis uses the same one.", whole())),
};

type Settings = v.InferOutput<v.ObjectSchema<typeof solveOptions, undefined>>;

export interface SolveForBetaOptions extends RunOptions {
  /** The name of a constant in `variables`. */
  solveFor: string;
  range: readonly [low: number, high: number];
  targetBeta: number;
  /** As in a study file; `auto` by default. */
  method?: Chosen<AnyMethod>;
  tolerance?: number;
  maxIterations?: number;
  seed?: number;
}

export interface SolveForBetaResult {
  kind: 'solve-for-beta';
  solveFor: string;
  value: number;
  /** Of `value`, from the error of a sampled β. */
  ci95?: [low: number, high: number];
  targetBeta: number;
  /** False if the target was not reached, or the analysis at `value` did not converge. */
  converged: boolean;
  /** The whole analysis at `value`. */
  reliability: ResultOf<AnyMethod>;
  /** Every value tried, in order. */
  trials: { value: number; beta: number | null; pf: number; converged: boolean }[];
  /** Of all the analyses together. */
  calls: number;
  engine: Engine;
  warnings: Warning[];
}

function checkUnknown({ variables = {} }: CheckedProblem, { solveFor, range }: Settings): void {
  const constants = Object.keys(variables).filter((name) => typeof variables[name] === 'number');
  if (!constants.includes(solveFor)) {
    const reason = Object.hasOwn(variables, solveFor)
      ? 'is a random variable; to solve for its mean, make it a constant times a random factor'
      : `is not a constant in variables; ${constants.length > 0 ? suggest(solveFor, constants) : 'add it there, with any number'}`;
    throw new InputError('solveFor', `"${solveFor}" ${reason}`);
  }
  if (!(range[0] < range[1]))
    throw new InputError('range', `expected [low, high] with low below high, found [${range.join(', ')}]`);
}

/** Checks the input; the function returned does the search. */
export async function prepareSolveForBeta(
  problem: CheckedProblem,
  settings: Settings,
  run: Run,
): Promise<() => Promise<SolveForBetaResult>> {
  const { solveFor, range, targetBeta, method: chosen = 'auto', seed } = settings;
  checkUnknown(problem, settings);
  const named = typeof chosen === 'string' ? { name: chosen } : chosen;
  const options = validate(methodSchema, { ...named, ...(seed !== undefined && { seed }) }, 'method');
  const method = anyMethods.find(({ name }) => name === options.name) as Method;
  /** Each value has a run of its own, so that its warnings, threads and memory go with it. */
  const at = async <Result>(
    value: number,
    work: (limitState: ReturnType<typeof requireLimitState>) => Promise<Result>,
  ): Promise<Result> => {
    const variables = { ...problem.variables, [solveFor]: value };
    const where = `with ${solveFor} = ${formatNumber(value, 7)}`;
    try {
      return await withRun({ ...run.options, engine: run.engine }, async (own) =>
        work(requireLimitState(await prepareProblem({ ...problem, variables }, own))),
      );
    } catch (cause) {
      if (cause instanceof AnalysisError)
        throw new AnalysisError(`${where}, ${cause.message}`, { cause, point: cause.point });
      throw cause instanceof InputError ? new InputError(cause.place, `${cause.reason} (${where})`, { cause }) : cause;
    }
  };
  for (const end of range) await at(end, async () => {});

  return async () => {
    const analyse = (value: number) =>
      at(value, (limitState) => runMethod(method, limitState, options as MethodOptions<v.ObjectEntries>));
    const { trials, best, trouble } = await searchForBeta({ ...settings, name: solveFor, analyse });
    if (trouble) run.warn('target-not-reached', trouble);
    for (const { code, message } of best.result.warnings) run.warn(code, message);
    const slope = best.error > 0 && !trouble ? slopeNear(best, trials) : null;
    const half = slope ? (Z_95 * best.error + Math.abs(best.excess)) / Math.abs(slope) : Infinity;
    return {
      kind: 'solve-for-beta',
      solveFor,
      value: best.value,
      ...(Number.isFinite(half) && { ci95: [best.value - half, best.value + half] as [number, number] }),
      targetBeta,
      converged: !trouble && best.result.converged,
      reliability: best.result as ResultOf<AnyMethod>,
      trials: trials.map(({ value, result: { beta, pf, converged } }) => ({ value, beta, pf, converged })),
      calls: trials.reduce((total, { result }) => total + result.calls, 0),
      engine: run.engine,
      warnings: run.warnings,
    };
  };
}

/** Finds the value of a constant at which β reaches a target. */
export async function solveForBeta<
  Names extends Variables,
  Models extends Model | readonly Model[] | undefined = undefined,
>(problem: Problem<Names, Models>, options: SolveForBetaOptions): Promise<SolveForBetaResult> {
  const checked = validate(problemSchema, withPlainVariables(problem));
  const settings = validate(fields({ ...solveOptions, ...runOptionFields }), options ?? {}, 'options');
  return withRun(settings, async (run) => (await prepareSolveForBeta(checked, settings, run))());
}
