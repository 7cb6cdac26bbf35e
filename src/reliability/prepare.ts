// A checked problem → its pipeline and its limit state. All that can be refused before an analysis is refused here.
import { InputError, placeOf } from '../base/errors.js';
import { rememberingFiles } from '../base/files.js';
import { suggest } from '../base/suggest.js';
import { validate } from '../base/validate.js';
import { openSamplingKernel } from '../engine/machine.js';
import type { Run } from '../engine/run.js';
import { isConstant, maximum, minimum, Op, substitute, supplied, type Term } from '../engine/term.js';
import { closedFormTerms } from '../formula/closed-form.js';
import { parseFormula } from '../formula/parse.js';
import { type Model, type Parameter, schemaOfModel } from '../model/model.js';
import { ModelRunner } from '../model/model-runner.js';
import { Marginal } from '../probability/distribution.js';
import { RandomSpace } from '../probability/space.js';
import { type FunctionSpec, functionModel } from './function-model.js';
import { LimitState } from './limit-state.js';
import { Pipeline } from './pipeline.js';
import type { CheckedProblem } from './problem.js';

export interface PreparedProblem {
  pipeline: Pipeline;
  /** Null if the problem has none, which only `evaluate` allows. */
  limitState: LimitState | null;
}

/** `atMeans` holds the value at the means of everything that is supplied so far. */
async function addModel(
  pipeline: Pipeline,
  { spec: given, definition }: Model,
  place: string,
  atMeans: Map<Term, Term>,
): Promise<void> {
  const { run, scope } = pipeline;
  const { prefix, ...spec } = validate(schemaOfModel(definition), given, place) as Model['spec'];
  const bound = new Map<string, Parameter>();
  const files = new Map<string, Uint8Array>();
  const parameters: Term[] = [];
  const places: string[] = [];
  const bind = (formula: string, field: string): Parameter => {
    const value = parseFormula(formula, scope, field);
    const nominal = substitute([value], atMeans)[0] as number;
    if (!Number.isFinite(nominal)) throw new InputError(field, `is ${nominal} at the means of the variables`);
    if (isConstant(value)) return { column: -1, nominal };
    places.push(field);
    return { column: parameters.push(value) - 1, nominal };
  };
  const model = await definition.prepare(spec, {
    run,
    files: rememberingFiles(run.files, files),
    place: (...keys) => placeOf(place, ...keys),
    parameter(value, ...keys) {
      if (typeof value === 'number') return { column: -1, nominal: value };
      if (!bound.has(value)) bound.set(value, bind(value, placeOf(place, ...keys)));
      return bound.get(value) as Parameter;
    },
  });
  let outputs: Term[];
  if ('steps' in model) {
    const terms = closedFormTerms(model, scope, place);
    pipeline.requirements.push(...terms.requirements);
    outputs = [...terms.outputs.values()];
  } else {
    const runner = new ModelRunner(model, { spec, place, parameters: [...bound], files: [...files] }, run);
    const nodes = model.outputs.map(supplied);
    pipeline.stages.push({ type: spec.type, parameters, places, outputs: nodes, runner });
    outputs = nodes;
  }
  for (const [i, name] of model.outputs.entries())
    scope.addOutput(prefix ? `${prefix}_${name}` : name, outputs[i], place);
}

/** A later model needs the earlier ones' outputs at the means while it prepares. */
async function noteOutputsAtMeans(pipeline: Pipeline, atMeans: Map<Term, Term>): Promise<void> {
  const nodes = pipeline.stages.flatMap(({ outputs }) => outputs).filter((node) => !atMeans.has(node));
  if (nodes.length === 0) return;
  const { columns, errorAt } = await pipeline.evaluator(nodes).evaluate(pipeline.centre, 1);
  if (columns.some(([value]) => Number.isNaN(value))) throw errorAt(0, "a model's output");
  for (const [i, node] of nodes.entries()) atMeans.set(node, columns[i][0]);
}

const COMPARISONS: readonly (Op | null)[] = [Op.Less, Op.LessOrEqual, Op.Equal];

function limitStateTerm(pipeline: Pipeline, spec: NonNullable<CheckedProblem['limitState']>, place: string): Term {
  const { scope, run } = pipeline;
  if (typeof spec === 'string') {
    const g = parseFormula(spec, scope, place);
    // "R < S" reads as the event of failure, but gives the probability of its opposite.
    if (!isConstant(g) && COMPARISONS.includes(g.op)) {
      const advice = 'Write a margin that is negative in failure, such as "R - S".';
      run.warn('comparison', `${place} is a comparison, which counts as SAFE where it holds. ${advice}`);
    }
    return g;
  }
  const names = [...scope.keys()];
  const functions: FunctionSpec = typeof spec === 'function' ? { point: spec } : spec;
  const runner = new ModelRunner(functionModel(functions, names, place, run), null, run);
  const output = supplied();
  pipeline.stages.push({
    type: null,
    parameters: names.map((name) => scope.get(name) as Term),
    places: names,
    outputs: [output],
    runner,
  });
  return output;
}

function limitStateOf(pipeline: Pipeline, { limitState, limitStates, system }: CheckedProblem): LimitState | null {
  if (limitStates === undefined) {
    if (system) throw new InputError('system', 'needs `limitStates`, the named limit states that it combines');
    return limitState === undefined
      ? null
      : new LimitState(pipeline, limitStateTerm(pipeline, limitState, 'limitState'));
  }
  if (limitState !== undefined) throw new InputError('limitStates', 'cannot be given with limitState: use one of them');
  const names = Object.keys(limitStates);
  if (names.length === 0) throw new InputError('limitStates', 'expected at least one limit state');
  const terms = names.map((name) => limitStateTerm(pipeline, limitStates[name], placeOf('limitStates', name)));
  const namedSets =
    typeof system === 'object' ? system.cutSets : system === 'parallel' ? [names] : names.map((name) => [name]);
  const cutSets = namedSets.map((set, i) =>
    set.map((name, k) => {
      if (names.includes(name)) return names.indexOf(name);
      throw new InputError(
        placeOf('system', 'cutSets', i, k),
        `unknown limit state "${name}"; ${suggest(name, names)}`,
      );
    }),
  );
  const combined = minimum(cutSets.map((set) => maximum(set.map((index) => terms[index]))));
  return new LimitState(pipeline, combined, { names, terms, cutSets });
}

export async function prepareProblem(problem: CheckedProblem, run: Run): Promise<PreparedProblem> {
  const variables = Object.entries(problem.variables ?? {});
  const random = variables.flatMap(([name, spec]) =>
    typeof spec === 'number' ? [] : [{ name, marginal: new Marginal(spec, placeOf('variables', name)) }],
  );
  const space = new RandomSpace(
    random.map(({ name }) => name),
    random.map(({ marginal }) => marginal),
    problem.correlation ?? [],
  );
  const pipeline = new Pipeline(space, await openSamplingKernel(run.engine), run);
  for (const [name, spec] of variables) {
    pipeline.scope.addVariable(
      name,
      typeof spec === 'number' ? spec : pipeline.x[space.names.indexOf(name)],
      placeOf('variables', name),
    );
  }
  const models = [problem.model ?? []].flat();
  const atMeans = new Map<Term, Term>(models.length > 0 ? space.centre.map((mean, i) => [pipeline.x[i], mean]) : []);
  for (const [index, model] of models.entries()) {
    await noteOutputsAtMeans(pipeline, atMeans);
    await addModel(pipeline, model, Array.isArray(problem.model) ? placeOf('model', index) : 'model', atMeans);
  }
  return { pipeline, limitState: limitStateOf(pipeline, problem) };
}
