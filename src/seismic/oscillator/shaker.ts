// Shakes a bank of oscillators with one record: chooses the time step, and lets them ring on afterwards.
import { Input, Output, type Rule } from '../../../assembly/seismic/layout.js';
import { InputError } from '../../base/errors.js';
import { formatCount, formatNumber } from '../../base/format.js';
import type { Run } from '../../engine/run.js';
import { type GroundMotion, peakOf } from '../records/index.js';
import type { Floats, SeismicKernel } from './kernel.js';
import { type Integration, periodOf } from './properties.js';

export type Shaking = Pick<GroundMotion, 'name' | 'dt' | 'accelerations'>;
export type IntensityMeasure = 'sd' | 'sa' | 'pga';

/** So many lanes stay in the processor's first cache. */
export const MOST_LANES = 256;
/** How far the free vibration must die down, as a share of the peak. */
const SETTLED = { peak: 1e-2, everything: 1e-5 };

const PHASE_ERROR = 0.003;
const LOAD_ERROR = 0.001;
const MOST_RADIANS_PER_STEP = 0.045;
const MOST_STEPS = 500_000_000;
const LANE_STEPS_PER_CALL = 200_000;
const STEPS_BETWEEN_SETTLING = 96;
const STEPS_BETWEEN_RETIRING = 256;

export interface Shake {
  rule: Rule;
  count: number;
  substeps: number;
  newmark: Integration['newmark'];
  /** If only the peak and collapse are wanted, a run stops once they can no longer change. */
  wanted: keyof typeof SETTLED;
  /** The lanes share stiffness and damping, and come in the order in which they would yield. */
  piloted: boolean;
}

function sumOfSquares(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i] * values[i];
  return sum;
}

export class Shaker {
  private readonly kernel: SeismicKernel;
  private readonly bank: ReturnType<SeismicKernel['exports']['newBank']>;
  private readonly inputs: Floats;
  private readonly outputs: Floats;
  private ground: Floats;
  private record: Shaking = { name: '', dt: 1, accelerations: new Float64Array() };
  private pga = 0;

  constructor(kernel: SeismicKernel) {
    this.kernel = kernel;
    this.inputs = kernel.floats(MOST_LANES * Input.Count);
    this.outputs = kernel.floats(MOST_LANES * Output.Count);
    this.ground = kernel.floats(1);
    this.bank = kernel.exports.newBank(MOST_LANES, this.ground.handle);
  }

  /** Kernel memory is never freed, so one array serves every record, and at least doubles when it must grow. */
  load(record: Shaking): this {
    const { length } = record.accelerations;
    if (length > this.ground.view.length)
      this.ground = this.kernel.floats(Math.max(length, 2 * this.ground.view.length));
    this.ground.view.set(record.accelerations);
    this.record = record;
    this.pga = peakOf(record.accelerations);
    return this;
  }

  /** Of the unscaled record. `sa` is the pseudo-acceleration. */
  intensity(measure: IntensityMeasure, period: number, damping: number): number {
    if (measure === 'pga' || period === 0) return measure === 'sd' ? 0 : this.pga;
    const { accelerations, dt } = this.record;
    const omega = (2 * Math.PI) / period;
    this.checkSteps(Math.ceil(omega * dt) * accelerations.length, period);
    const sd = this.kernel.exports.elasticPeak(this.ground.handle, accelerations.length, dt, omega, damping);
    return measure === 'sd' ? sd : omega * omega * sd;
  }

  /**
   * Steps per sample. Newmark's period is long by (ωh)²/12, which builds up over the radians that damping remembers;
   * and a step misplaces the displacement by up to h²·PGA/12, which matters beside a small `sd`.
   */
  substepsFor(period: number, damping: number, sd: number): number {
    const { accelerations, dt } = this.record;
    const omega = (2 * Math.PI) / period;
    const remembered = Math.min(1 / damping, omega * dt * accelerations.length);
    const radians = Math.min(MOST_RADIANS_PER_STEP, Math.sqrt((12 * PHASE_ERROR) / remembered));
    const forLoad = sd > 0 ? Math.sqrt((12 * LOAD_ERROR * sd) / this.pga) : dt;
    return Math.ceil(dt / Math.min(radians / omega, forLoad));
  }

  setLane(lane: number, row: Float64Array): void {
    this.inputs.view.set(row, lane * Input.Count);
  }

  output(lane: number, which: Output): number {
    return this.outputs.view[lane * Output.Count + which];
  }

  /** With `onSample`, the outputs are brought up to date and it is called after each sample of the record. */
  async shake(shake: Shake, run: Run, onSample?: () => void): Promise<void> {
    const { advance, report, retire, setRecord, settle, start } = this.kernel.exports;
    const { bank, record } = this;
    const { count, substeps } = shake;
    const period = periodOf(this.inputs.view[Input.Stiffness]);
    this.checkSteps(substeps * record.accelerations.length, period);
    const beta = shake.newmark === 'linear-acceleration' ? 1 / 6 : 1 / 4;
    setRecord(bank, this.ground.handle, record.accelerations.length, record.dt, substeps, beta);
    start(bank, shake.rule, this.inputs.handle, count, shake.piloted);

    let sincePause = 0;
    const stepOn = async (steps: number): Promise<void> => {
      const perCall = onSample ? substeps : Math.ceil(LANE_STEPS_PER_CALL / count);
      for (let left = steps; left > 0; left -= perCall) {
        advance(bank, Math.min(left, perCall));
        if (onSample) {
          report(bank, this.outputs.handle);
          onSample();
        }
        sincePause += Math.min(left, perCall) * count;
        if (sincePause < 10 * LANE_STEPS_PER_CALL) continue;
        sincePause = 0;
        await run.pause();
      }
    };
    const { accelerations, dt } = record;
    const samplesPerLeg = shake.wanted === 'peak' ? Math.ceil(STEPS_BETWEEN_RETIRING / substeps) : accelerations.length;
    let squaresLeft = sumOfSquares(accelerations, 0, accelerations.length);
    for (let sample = 0; sample < accelerations.length; sample += samplesPerLeg) {
      const end = Math.min(sample + samplesPerLeg, accelerations.length);
      await stepOn((end - sample) * substeps);
      squaresLeft -= sumOfSquares(accelerations, sample, end);
      if (shake.wanted === 'peak') retire(bank, dt * Math.max(0, squaresLeft));
    }
    const stride = Math.ceil(STEPS_BETWEEN_SETTLING / substeps) * substeps;
    for (let rung = 0; settle(bank, SETTLED[shake.wanted], (rung * record.dt) / substeps); rung += stride) {
      this.checkSteps(rung, period);
      await stepOn(stride);
    }
    report(bank, this.outputs.handle);
  }

  private checkSteps(steps: number, period: number): void {
    if (steps <= MOST_STEPS) return;
    const reason = `needs ${formatNumber(steps)} time steps at a period of ${formatNumber(period)} s`;
    throw new InputError(this.record.name, `${reason}; the limit is ${formatCount(MOST_STEPS)}`);
  }
}
