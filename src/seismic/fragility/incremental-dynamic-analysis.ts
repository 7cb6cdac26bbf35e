// Incremental dynamic analysis: one task per record, whose scaled copies are the lanes of a bank.
import { Input, Output, type Rule } from '../../../assembly/seismic/layout.js';
import { InputError } from '../../base/errors.js';
import type { Job } from '../../engine/job.js';
import { JobRunner } from '../../engine/job-runner.js';
import type { Run } from '../../engine/run.js';
import { openSeismicKernel } from '../oscillator/kernel.js';
import { type Integration, periodOf } from '../oscillator/properties.js';
import { type IntensityMeasure, MOST_LANES, Shaker, type Shaking } from '../oscillator/shaker.js';

export interface IdaSetup extends Integration {
  rule: Rule;
  row: Float64Array;
  intensity: IntensityMeasure;
  /** Rising. */
  levels: number[];
}

export interface RecordResponse {
  intensity: number;
  peaks: number[];
  collapsed: boolean[];
}

const SECONDS_PER_SAMPLE = 2.5e-9;

export const idaJob: Job<IdaSetup, Shaking, RecordResponse> = {
  name: 'incremental-dynamic-analysis',
  async open({ rule, row: given, intensity: measure, levels, newmark, refinement }, run) {
    const kernel = await openSeismicKernel(run.engine);
    const row = given.slice();
    const [period, damping] = [periodOf(row[Input.Stiffness]), row[Input.DampingRatio]];
    // A task may start while another has paused, so each borrows a bank of its own.
    const idle: Shaker[] = [];
    return async (record) => {
      const shaker = (idle.pop() ?? new Shaker(kernel)).load(record);
      const sd = shaker.intensity('sd', period, damping);
      const intensity = measure === 'sd' ? sd : shaker.intensity(measure, period, damping);
      if (!(intensity > 1e-100)) throw new InputError(record.name, 'is all zeros, so it cannot be scaled');
      const substeps = refinement * shaker.substepsFor(period, damping, sd);
      const [peaks, collapsed]: [number[], boolean[]] = [[], []];
      for (let start = 0; start < levels.length; start += MOST_LANES) {
        // The strongest shaking yields first, so it takes the first lane.
        const count = Math.min(MOST_LANES, levels.length - start);
        for (let i = 0; i < count; i++) {
          row[Input.Scale] = levels[start + i] / intensity;
          shaker.setLane(count - 1 - i, row);
        }
        await shaker.shake({ rule, count, substeps, newmark, wanted: 'peak', piloted: true }, run);
        for (let lane = count - 1; lane >= 0; lane--) {
          peaks.push(shaker.output(lane, Output.Peak));
          collapsed.push(shaker.output(lane, Output.Collapse) !== 0);
        }
      }
      idle.push(shaker);
      return { intensity, peaks, collapsed };
    };
  },
};

export async function analyseRecords(setup: IdaSetup, records: Shaking[], run: Run): Promise<RecordResponse[]> {
  const tasks = records.map(({ name, dt, accelerations }) => ({ name, dt, accelerations }));
  const samples = records.reduce((sum, { accelerations }) => sum + accelerations.length, 0);
  const shortness = Math.max(1, 1 / periodOf(setup.row[Input.Stiffness]));
  const seconds = SECONDS_PER_SAMPLE * samples * setup.levels.length * setup.refinement * shortness;
  const responses: RecordResponse[] = [];
  await new JobRunner(idaJob, setup, run).each(tasks, seconds, (response) => {
    run.progress('records', responses.push(response), tasks.length);
  });
  return responses;
}
