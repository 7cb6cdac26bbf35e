// Evaluates the outputs of an `fe` model, by the quickest path that suits it.
import { AnalysisError, InputError } from '../base/errors.js';
import { pointOf } from '../engine/machine.js';
import { type Batch, type ModelContext, type NumericModel, valueAt } from '../model/model.js';
import { type Analysis, prepareAnalysis, type Solution } from './analysis.js';
import { atMeans, type Read, UnsoundStructure } from './properties.js';
import { describeSolution, type FeDetails } from './results/details.js';
import { bindOutput, type Output } from './results/outputs.js';
import type { FeSpec } from './schema/model.js';
import { Scope } from './scope.js';
import { BLOCK, LaneSolver, suitsLanes } from './solvers/lanes.js';
import { frequencyOf } from './solvers/modes.js';

const SECONDS_BETWEEN_PAUSES = 0.01;

/** What a solution leaves beside the state: its counts, and each output at each time. */
interface Trace {
  solution: Solution;
  time: number[];
  series: number[][];
}

const keyOf = (batch: Batch): string => String(pointOf(batch.inputs, 0));

export class FeEvaluator implements NumericModel {
  readonly outputs: string[];
  readonly secondsPerCall: number;
  readonly noise?: number;
  private readonly analysis: Analysis;
  private readonly ofState: (Output & { index: number })[] = [];
  private readonly ofModes: { index: number; mode: number; dry: boolean }[] = [];
  private readonly values: Float64Array;
  private readonly lanes?: LaneSolver;
  /** True if the lanes give the outputs themselves, and not the displacements to find them from. */
  private readonly lanesSuffice: boolean = false;

  /** The last point evaluated alone, so that its details need no second solution. */
  private last?: { point: string; trace: Trace };

  static async open(spec: FeSpec, context: ModelContext): Promise<FeEvaluator> {
    const modes = Object.values(spec.outputs).reduce(
      (most, output) => Math.max(most, 'mode' in output ? output.mode + 1 : 0),
      0,
    );
    const analysis = await prepareAnalysis(spec, context, { modes });
    try {
      return new FeEvaluator(spec, analysis);
    } catch (cause) {
      throw cause instanceof UnsoundStructure ? new InputError(cause.place, cause.reason, { cause }) : cause;
    }
  }

  private constructor(spec: FeSpec, analysis: Analysis) {
    this.analysis = analysis;
    this.outputs = Object.keys(spec.outputs);
    this.values = new Float64Array(this.outputs.length);
    for (const [index, [name, output]] of Object.entries(spec.outputs).entries()) {
      if (output.quantity === 'frequency') this.ofModes.push({ index, ...output });
      else
        this.ofState.push({
          index,
          ...bindOutput(output, new Scope(analysis.structure.context, ['outputs', name]), analysis),
        });
    }
    analysis.check(atMeans);
    this.noise = analysis.noise;
    this.secondsPerCall = analysis.secondsPerCall + (this.ofModes.length > 0 ? 5e-5 + 5e-6 * analysis.unknowns : 0);
    if (this.ofModes.length > 0 || this.ofState.length === 0 || !suitsLanes(analysis)) return;
    this.lanesSuffice = this.ofState.every(({ unknowns }) => unknowns);
    const everything = Array.from({ length: analysis.unknowns }, (_, unknown) => [unknown]);
    this.lanes = new LaneSolver(
      analysis,
      this.lanesSuffice ? this.ofState.map(({ unknowns = [] }) => unknowns) : everything,
    );
    if (this.lanesSuffice) this.secondsPerCall = 3e-10 * this.lanes.operations;
  }

  async evaluate(batch: Batch): Promise<void> {
    const { analysis, lanes } = this;
    const { run } = analysis.structure.context;
    const stride = lanes ? BLOCK : Math.ceil(SECONDS_BETWEEN_PAUSES / this.secondsPerCall);
    let unpaused = 0;
    for (let start = 0; start < batch.count; start += stride) {
      const end = Math.min(batch.count, start + stride);
      if (lanes) this.evaluateLanes(lanes, batch, start, end - start);
      else if (analysis.isDirect) for (let point = start; point < end; point++) this.evaluateDirect(batch, point);
      else for (let point = start; point < end; point++) await this.evaluateInSteps(batch, point);
      unpaused += (end - start) * this.secondsPerCall;
      if (unpaused < SECONDS_BETWEEN_PAUSES) continue;
      unpaused = 0;
      await run.pause();
    }
  }

  private evaluateLanes(lanes: LaneSolver, batch: Batch, start: number, count: number): void {
    const results = lanes.run(batch, start, count);
    if (this.lanesSuffice) {
      for (const [k, output] of batch.outputs.entries())
        output.set(results.subarray(BLOCK * k, BLOCK * k + count), start);
    }
    for (let k = 0; k < count; k++) {
      // The general solver says what is wrong with a point.
      if (!Number.isFinite(results[k])) this.evaluateDirect(batch, start + k);
      else if (!this.lanesSuffice) this.evaluateFrom(results, k, batch, start + k);
    }
  }

  private evaluateFrom(results: Float64Array, lane: number, batch: Batch, point: number): void {
    this.evaluateDirect(batch, point, (displacements) => {
      for (let unknown = 0; unknown < this.analysis.unknowns; unknown++)
        displacements[unknown] = results[BLOCK * unknown + lane];
    });
  }

  private evaluateDirect(batch: Batch, point: number, place?: (displacements: Float64Array) => void): void {
    const { analysis, values } = this;
    const read: Read = (parameter) => valueAt(parameter, batch, point);
    try {
      if (this.ofState.length > 0) analysis.solveDirect(read, place);
      for (const { index, value } of this.ofState) values[index] = value(analysis.state);
      this.findFrequencies(read);
      this.deliver(batch, point);
    } catch (error) {
      failPoint(batch, point, error);
    }
  }

  private async evaluateInSteps(batch: Batch, point: number): Promise<void> {
    const read: Read = (parameter) => valueAt(parameter, batch, point);
    try {
      this.last = undefined;
      const trace = this.ofState.length > 0 && (await this.solve(read, batch.count === 1));
      if (trace && batch.count === 1) this.last = { point: keyOf(batch), trace };
      this.findFrequencies(read);
      this.deliver(batch, point);
    } catch (error) {
      failPoint(batch, point, error);
    }
  }

  private deliver(batch: Batch, point: number): void {
    this.checkFinite();
    for (let k = 0; k < this.values.length; k++) batch.outputs[k][point] = this.values[k];
  }

  private checkFinite(): void {
    for (let k = 0; k < this.values.length; k++) {
      if (!Number.isFinite(this.values[k]))
        throw new AnalysisError(`the output "${this.outputs[k]}" overflows; check the units`);
    }
  }

  /** Leaves the outputs in `values`. With `keepsHistory` it keeps them at every step too, and reports progress. */
  private async solve(read: Read, keepsHistory: boolean): Promise<Trace> {
    const { analysis, values, ofState } = this;
    const time: number[] = [];
    const series = ofState.map((): number[] => []);
    const solution = await analysis.solve(read, {
      observe(state) {
        for (const [k, { index, value, atStart, overTime }] of ofState.entries()) {
          const now = value(state);
          values[index] = state.time === 0 ? atStart(now) : overTime(values[index], now);
          if (keepsHistory) series[k].push(now + 0);
        }
        if (!keepsHistory || analysis.timeSteps === 0) return;
        analysis.structure.context.run.progress('time steps', time.length, analysis.timeSteps);
        time.push(state.time);
      },
    });
    return { solution, time, series };
  }

  private findFrequencies(read: Read): void {
    if (this.ofModes.length === 0) return;
    for (const dry of [false, true]) {
      const wanted = this.ofModes.filter((output) => output.dry === dry);
      if (wanted.length === 0) continue;
      const frequencies = this.analysis.frequencies(read, Math.max(...wanted.map(({ mode }) => mode + 1)), { dry });
      for (const { index, mode } of wanted) this.values[index] = frequencyOf(frequencies, mode);
    }
  }

  async details(batch: Batch): Promise<FeDetails> {
    const trace = this.last?.point === keyOf(batch) ? this.last.trace : undefined;
    return (await this.analyze((parameter) => valueAt(parameter, batch, 0), trace)).details;
  }

  /** One solution, with everything that it gives. A `trace` says that the analysis holds it already. */
  async analyze(read: Read, trace?: Trace): Promise<{ outputs: Record<string, number>; details: FeDetails }> {
    const { analysis, ofState } = this;
    const { spec, structure } = analysis;
    this.last = undefined;
    const { solution, time, series } = trace ?? (await this.solve(read, true));
    this.findFrequencies(read);
    this.checkFinite();
    if (!analysis.state.displacements.view.every(Number.isFinite))
      throw new AnalysisError('the displacements overflow; check the units');
    const modeCount = Math.max(spec.modes, ...this.ofModes.map(({ mode, dry }) => (dry ? 0 : mode + 1)));
    const details = describeSolution(analysis, read, solution, modeCount);
    if (spec.modes > details.modes.length) {
      structure.context.run.warn(
        'few-modes',
        `${spec.modes} modes were asked for, but the structure's masses give it only ${details.modes.length}.`,
      );
    }
    if (spec.dynamics)
      details.history = {
        time,
        outputs: Object.fromEntries(ofState.map(({ index }, k) => [this.outputs[index], series[k]])),
      };
    return { outputs: Object.fromEntries(this.outputs.map((name, k) => [name, this.values[k] + 0])), details };
  }
}

function failPoint(batch: Batch, point: number, error: unknown): void {
  if (!(error instanceof AnalysisError)) throw error;
  batch.fail(point, error.message);
}
