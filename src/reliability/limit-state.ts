// All that a method sees of a structure: g at a batch of points.
import { AnalysisError } from '../base/errors.js';
import { formatPoint } from '../base/format.js';
import { type Columns, columnsOf, Machine, pointOf } from '../engine/machine.js';
import { compile } from '../engine/program.js';
import type { Run } from '../engine/run.js';
import type { Term } from '../engine/term.js';
import { gradientTerms } from '../formula/derivative.js';
import type { RandomSpace } from '../probability/space.js';
import type { Evaluation, Evaluator, Pipeline } from './pipeline.js';

/** Named limit states. The system fails when all those of any one cut set do. */
export interface SystemTerms {
  names: string[];
  terms: Term[];
  cutSets: number[][];
}

/** Calls this costly are reported one by one. */
const SECONDS_WORTH_REPORTING = 0.01;
const BATCHES_SHARED = 4;
const ROUNDING_NOISE = 1e-13;

interface Count {
  calls: number;
  planned: number | null;
  milliseconds: number;
  /** Work inside `within` ends at this many calls, or this time. */
  ceiling: number;
  deadline: number;
}

class OutOfCalls extends Error {}

export class LimitState {
  readonly pipeline: Pipeline;
  /** g, in terms of the pipeline's variables and model outputs. */
  readonly term: Term;
  readonly system?: SystemTerms;
  /** Its name, if it is one of a system's. */
  private name?: string;
  /** A system and its components keep one count. */
  private count: Count = { calls: 0, planned: null, milliseconds: 0, ceiling: Infinity, deadline: Infinity };
  private readonly evaluator: Evaluator;
  private gradientMachine?: Machine;
  private parts?: LimitState[];
  private partsEvaluator?: Evaluator;
  /** For one of a system's that runs the same models as the rest: takes its values from the system's calls. */
  private share?: (x: Columns, count: number) => Promise<Evaluation>;
  private readonly sharedBatches = new Map<string, Evaluation>();

  constructor(pipeline: Pipeline, term: Term, system?: SystemTerms) {
    this.pipeline = pipeline;
    this.term = term;
    this.system = system;
    this.evaluator = pipeline.evaluator([term]);
  }

  /** The evaluations so far. An exact gradient counts as one. */
  get calls(): number {
    return this.count.calls;
  }

  set calls(calls: number) {
    this.count.calls = calls;
  }

  /** How many the method expects to make in all, if it knows: progress then has a time estimate. */
  get plannedCalls(): number | null {
    return this.count.planned;
  }

  set plannedCalls(calls: number | null) {
    this.count.planned = calls;
  }

  /** The time that evaluations have really taken. It may stop work, but must never steer it. */
  get millisecondsSoFar(): number {
    return this.count.milliseconds;
  }

  /** Gives `work` at most `calls` more calls, until `deadline` on the clock. Null if it was cut short. */
  async within<Result>(calls: number, deadline: number, work: () => Promise<Result>): Promise<Result | null> {
    const { count } = this;
    const outer = { ceiling: count.ceiling, deadline: count.deadline };
    count.ceiling = Math.min(outer.ceiling, count.calls + calls);
    count.deadline = Math.min(outer.deadline, deadline);
    try {
      return await work();
    } catch (error) {
      if (error instanceof OutOfCalls) return null;
      throw error;
    } finally {
      Object.assign(count, outer);
    }
  }

  /**
   * For work that goes where the variables hardly ever do. It may run out of calls or break the model, which gives
   * null, and what the model says of such points is not passed on.
   */
  async attempt<Result>(calls: number, work: () => Promise<Result>): Promise<Result | null> {
    const { warnings } = this.run;
    const earlier = warnings.length;
    try {
      return await this.within(calls, Infinity, work);
    } catch (error) {
      if (error instanceof AnalysisError) return null;
      throw error;
    } finally {
      warnings.splice(earlier);
    }
  }

  private requireCalls(more: number): void {
    if (this.calls + more > this.count.ceiling || performance.now() > this.count.deadline) throw new OutOfCalls();
  }

  /** Another term of the same variables, whose calls count as this one's. */
  sibling(term: Term, name = this.name): LimitState {
    const other = new LimitState(this.pipeline, term);
    other.count = this.count;
    other.name = name;
    return other;
  }

  /** A system's limit states, or else just this one. */
  get components(): LimitState[] {
    const { system } = this;
    this.parts ??= system?.terms.map((term, k) => {
      const part = this.sibling(term, system.names[k]);
      const { length } = part.evaluator.stages;
      if (length > 0 && length === this.componentEvaluator.stages.length)
        part.share = (x, count) => this.sharedBatch(k, x, count);
      return part;
    }) ?? [this];
    return this.parts;
  }

  /** Searches all start at the same points, so the first few batches are kept for the other components. */
  private async sharedBatch(component: number, x: Columns, count: number): Promise<Evaluation> {
    const key = x.join(' ');
    const evaluation = this.sharedBatches.get(key) ?? (await this.evaluate(x, count, this.componentEvaluator));
    if (this.sharedBatches.size < BATCHES_SHARED) this.sharedBatches.set(key, evaluation);
    return { ...evaluation, columns: [evaluation.columns[component]] };
  }

  /** Gives every component from one call. */
  get componentEvaluator(): Evaluator {
    this.partsEvaluator ??= this.system ? this.pipeline.evaluator(this.system.terms) : this.evaluator;
    return this.partsEvaluator;
  }

  /** How a message refers to it. */
  get title(): string {
    return this.name === undefined ? 'the limit state' : `the limit state ${this.name}`;
  }

  warn(code: string, message: string): void {
    this.run.warn(code, this.name === undefined ? message : `${this.name}: ${message}`);
  }

  get space(): RandomSpace {
    return this.pipeline.space;
  }

  get run(): Run {
    return this.pipeline.run;
  }

  /** True if g is formulas throughout, so that it runs inside the kernel and has exact gradients. */
  get isClosedForm(): boolean {
    return this.evaluator.stages.length === 0;
  }

  /** From the size of the formulas and the models, never from a clock. */
  get secondsPerCall(): number {
    return this.evaluator.secondsPerCall;
  }

  /** The relative error of g. */
  get noise(): number {
    return Math.max(ROUNDING_NOISE, ...this.evaluator.stages.map(({ runner }) => runner.model.noise ?? 0));
  }

  /** Counts the calls and reports progress. The columns may hold NaN. `evaluator` may ask for more terms than g. */
  async evaluate(x: Columns, count: number, evaluator = this.evaluator): Promise<Evaluation> {
    if (this.share && evaluator === this.evaluator && count <= 2 * x.length + 1) return this.share(x, count);
    this.requireCalls(count);
    const before = this.calls;
    const start = performance.now();
    const report = (share: number): void =>
      this.run.progress('calls', Math.round(before + share * count), this.plannedCalls);
    const reported = evaluator.secondsPerCall >= SECONDS_WORTH_REPORTING;
    if (reported) report(0);
    const evaluation = await evaluator.evaluate(x, count, reported ? report : undefined);
    this.calls += count;
    this.count.milliseconds += performance.now() - start;
    await this.run.pause();
    return evaluation;
  }

  /** g at physical points. A value that is not finite is an error that shows its point. */
  async at(points: readonly (readonly number[])[]): Promise<number[]> {
    return this.finiteValues(columnsOf(points, this.space.dimension), points.length);
  }

  /** The same for each component, at one call a point. */
  async componentsAt(points: readonly (readonly number[])[]): Promise<number[][]> {
    const x = columnsOf(points, this.space.dimension);
    const evaluation = await this.evaluate(x, points.length, this.componentEvaluator);
    return this.components.map((component, k) => component.requireFinite(x, evaluation, k));
  }

  /** The same at points of standard normal space. */
  async atStandard(points: readonly (readonly number[])[]): Promise<number[]> {
    return this.finiteValues(this.physical(points), points.length);
  }

  /** For a search that can step back: NaN where g has no value. */
  async tryStandard(points: readonly (readonly number[])[]): Promise<number[]> {
    const { columns } = await this.evaluate(this.physical(points), points.length);
    return Array.from(columns[0], (value) => (Number.isFinite(value) ? value : Number.NaN));
  }

  private physical(points: readonly (readonly number[])[]): Columns {
    return this.pipeline.toPhysical(columnsOf(points, this.space.dimension), points.length);
  }

  private async finiteValues(x: Columns, count: number): Promise<number[]> {
    return this.requireFinite(x, await this.evaluate(x, count), 0);
  }

  private requireFinite(x: Columns, { columns, errorAt }: Evaluation, column: number): number[] {
    const values = [...columns[column]];
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return values;
    if (Number.isNaN(values[bad])) throw errorAt(bad, this.title);
    const point = this.space.byName(pointOf(x, bad));
    throw new AnalysisError(`${this.title} is ${values[bad]} at ${formatPoint(point)}`, { point });
  }

  /** ∂g/∂x, for a closed-form limit state only. */
  exactGradient(x: readonly number[]): number[] {
    const { kernel, x: inputs } = this.pipeline;
    this.gradientMachine ??= new Machine(kernel, compile({ inputs, outputs: gradientTerms(this.term, inputs) }));
    this.requireCalls(1);
    this.calls++;
    return pointOf(this.gradientMachine.evaluate(columnsOf([x], x.length), 1), 0);
  }
}
