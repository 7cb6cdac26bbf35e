// From the variables, through the models, to any formula of them. Closed-form models are terms like the formulas
// around them; each numeric model is a stage, whose outputs later terms take as supplied values.
import { AnalysisError } from '../base/errors.js';
import { formatPoint } from '../base/format.js';
import { type Columns, columnsOf, Machine, newColumns, pointOf, type SamplingKernel } from '../engine/machine.js';
import { compile, secondsPerSample } from '../engine/program.js';
import type { Run } from '../engine/run.js';
import { inOrder, substitute, supplied, type Term, type TermNode } from '../engine/term.js';
import type { Requirement } from '../formula/closed-form.js';
import type { ModelRunner, Outcome } from '../model/model-runner.js';
import type { RandomSpace } from '../probability/space.js';
import { Names } from './names.js';

export interface Stage {
  /** The model's `type`; null for the caller's own function. */
  type: string | null;
  parameters: Term[];
  /** The field that each parameter came from. */
  places: string[];
  outputs: TermNode[];
  runner: ModelRunner;
}

export interface Evaluation {
  /** One column for each term asked for. */
  columns: Columns;
  /** The error for a point at which `what` has no value. It shows the point and, if one is known, the cause. */
  errorAt(index: number, what: string): AnalysisError;
}

/** Some terms, ready to be evaluated at many points. */
export interface Evaluator {
  /** The numeric models that they depend on. With none, they can run wholly inside the kernel. */
  readonly stages: readonly Stage[];
  readonly secondsPerCall: number;
  evaluate(x: Columns, count: number, onShare?: (share: number) => void): Promise<Evaluation>;
}

export class Pipeline {
  readonly run: Run;
  readonly kernel: SamplingKernel;
  readonly space: RandomSpace;
  /** The random variables, in the order of the space. */
  readonly x: readonly TermNode[];
  /** Every name that a limit state can use. */
  readonly scope = new Names();
  readonly stages: Stage[] = [];
  readonly requirements: Requirement[] = [];
  private readonly stageSteps = new Map<Stage, Step>();
  private transform?: Machine;

  constructor(space: RandomSpace, kernel: SamplingKernel, run: Run) {
    this.run = run;
    this.kernel = kernel;
    this.space = space;
    this.x = space.names.map(supplied);
  }

  get outputNames(): string[] {
    return [...this.scope.outputs.keys()];
  }

  /** Points of standard normal space as physical ones. */
  toPhysical(u: Columns, count: number): Columns {
    if (!this.transform) {
      const inputs = this.x.map(supplied);
      this.transform = new Machine(this.kernel, compile({ inputs, outputs: this.space.physicalTerms(inputs) }));
    }
    return this.transform.evaluate(u, count);
  }

  /** The single point at the means. */
  get centre(): Columns {
    return columnsOf([this.space.centre], this.x.length);
  }

  private stepOf(terms: readonly Term[]): Step {
    const inputs = inOrder(terms).filter(({ op }) => op === null);
    const program = compile({ inputs, outputs: terms });
    const direct = terms.every((one) => inputs.includes(one as TermNode));
    const machine = direct ? null : new Machine(this.kernel, program);
    const columnsFor = (wanted: readonly Term[], known: Known) => wanted.map((node) => known.get(node) as Float64Array);
    return {
      inputs,
      seconds: secondsPerSample(program),
      evaluate: (known, count) => machine?.evaluate(columnsFor(inputs, known), count) ?? columnsFor(terms, known),
    };
  }

  private stageStep(stage: Stage): Step {
    if (!this.stageSteps.has(stage)) this.stageSteps.set(stage, this.stepOf(stage.parameters));
    return this.stageSteps.get(stage) as Step;
  }

  /** Only the stages that the terms depend on will run, and those in `always`. */
  evaluator(terms: readonly Term[], always: readonly Stage[] = []): Evaluator {
    const last = this.stepOf(terms);
    const needed = new Set(last.inputs);
    const stages: Stage[] = [];
    for (const stage of this.stages.toReversed()) {
      if (!always.includes(stage) && !stage.outputs.some((output) => needed.has(output))) continue;
      stages.unshift(stage);
      for (const input of this.stageStep(stage).inputs) needed.add(input);
    }
    const evaluate: Evaluator['evaluate'] = async (x, count, onShare) => {
      const known: Known = new Map(this.x.map((node, i) => [node, x[i]]));
      const failures: Outcome['failures'][] = [];
      const costliest = Math.max(...stages.map(({ runner }) => runner.model.secondsPerCall));
      for (const stage of stages) {
        const report = onShare && stage.runner.model.secondsPerCall === costliest ? onShare : () => {};
        const outcome = await runStage(stage, this.stageStep(stage).evaluate(known, count), count, report);
        for (const [column, node] of stage.outputs.entries()) known.set(node, outcome.outputs[column]);
        failures.push(outcome.failures);
      }
      return {
        columns: last.evaluate(known, count),
        errorAt: (index, what) => this.errorAt(known, failures, index, what),
      };
    };
    return {
      stages,
      secondsPerCall: stages.reduce((total, { runner }) => total + runner.model.secondsPerCall, last.seconds),
      evaluate,
    };
  }

  private errorAt(known: Known, failures: Outcome['failures'][], index: number, what: string): AnalysisError {
    const values = new Map([...known].map(([node, column]) => [node, column[index]]));
    const broken = this.requirements.find(({ holds }) => substitute([holds], values)[0] === 0);
    const cause = broken?.explain(values) ?? failures.find((reasons) => reasons.has(index))?.get(index);
    const point = this.space.byName(this.x.map((node) => values.get(node) as number));
    const where = this.x.length > 0 ? ` at ${formatPoint(point)}` : '';
    if (!cause) return new AnalysisError(`${what} is NaN (not a number)${where}`, { point });
    // A cause of several lines ends in a program's own output.
    return new AnalysisError(`${cause}${cause.includes('\n') ? '\nSo' : '; so'} ${what} is NaN${where}`, { point });
  }
}

type Known = Map<Term, Float64Array>;

/** Terms of known columns. Terms that are such columns themselves pass straight through. */
interface Step {
  inputs: TermNode[];
  seconds: number;
  evaluate(known: Known, count: number): Columns;
}

/** A model never sees a parameter that is not finite: such a point fails here. */
async function runStage(
  stage: Stage,
  inputs: Columns,
  count: number,
  onShare: (share: number) => void,
): Promise<Outcome> {
  const failures = new Map<number, string>();
  for (const [parameter, column] of inputs.entries()) {
    for (let i = 0; i < count; i++) {
      if (!Number.isFinite(column[i]) && !failures.has(i))
        failures.set(i, `${stage.places[parameter]} is ${column[i]}`);
    }
  }
  if (failures.size === 0) return stage.runner.evaluate(inputs, count, onShare);
  const usable = Array.from({ length: count }, (_, i) => i).filter((i) => !failures.has(i));
  const some = await stage.runner.evaluate(
    columnsOf(
      usable.map((i) => pointOf(inputs, i)),
      inputs.length,
    ),
    usable.length,
    onShare,
  );
  const outputs = newColumns(stage.outputs.length, count).map((column) => column.fill(Number.NaN));
  for (const [k, i] of usable.entries()) for (const [c, column] of outputs.entries()) column[i] = some.outputs[c][k];
  for (const [k, reason] of some.failures) failures.set(usable[k], reason);
  return { outputs, failures };
}
