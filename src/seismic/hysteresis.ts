// The `hysteresis` kind: drives a spring along a path of displacements, as in a cyclic test.
import * as v from 'valibot';
import { Input, Output } from '../../assembly/seismic/layout.js';
import { InputError, type Warning } from '../base/errors.js';
import { about, between, fields, finite } from '../base/schema.js';
import type { Engine } from '../engine/kernel.js';
import type { Run, RunOptions } from '../engine/run.js';
import type { StudyKind } from '../model/catalog.js';
import { analyse } from './analysis.js';
import { cureePath, cureeSchema } from './curee.js';
import { openSeismicKernel } from './oscillator/kernel.js';
import {
  type CollapseCause,
  causeOf,
  constantHysteresis,
  constantRow,
  HARDENING,
  propertiesOf,
  RULES,
} from './oscillator/properties.js';

const size = v.pipe(v.number(), v.gtValue(0), v.minValue(1e-30), v.maxValue(1e30));
const schema = fields({
  kind: v.literal('hysteresis'),
  stiffness: about('The initial stiffness.', size),
  yieldForce: v.optional(size),
  hardening: v.optional(about(HARDENING, finite), 0),
  hysteresis: v.optional(constantHysteresis, { type: 'bilinear' }),
  displacements: v.optional(
    about(
      'The path, which starts from zero.',
      v.pipe(v.array(between(-1e30, 1e30)), v.minLength(1), v.maxLength(1_000_000)),
    ),
  ),
  protocol: v.optional(about('A standard path, in place of `displacements`.', cureeSchema)),
});
export type HysteresisInput = Omit<v.InferInput<typeof schema>, 'kind'>;

export interface HysteresisResult {
  kind: 'hysteresis';
  displacements: number[];
  /** At each displacement; zero from a collapse on. */
  forces: number[];
  /** Dissipated up to each displacement. */
  hystereticEnergy: number[];
  collapsed: boolean;
  /** `index` is the displacement that was not reached. */
  collapse: { index: number; displacement: number; cause: CollapseCause } | null;
  /** The loops from the origin, with every corner: straight lines between these points are exact. */
  path: { displacements: number[]; forces: number[] };
  engine: Engine;
  warnings: Warning[];
}

async function prepare(study: v.InferOutput<typeof schema>, run: Run): Promise<() => Promise<HysteresisResult>> {
  const { hysteresis, protocol } = study;
  if ((protocol === undefined) === (study.displacements === undefined)) {
    throw new InputError('displacements', 'give either this or `protocol`');
  }
  if (hysteresis.type !== 'elastic' && study.yieldForce === undefined) {
    throw new InputError('yieldForce', `is missing; ${hysteresis.type} hysteresis needs it`);
  }
  const displacements = protocol ? cureePath(protocol) : (study.displacements ?? []);
  const row = constantRow(propertiesOf(hysteresis, study.hardening));
  row[Input.Stiffness] = study.stiffness;
  row[Input.YieldForce] = study.yieldForce ?? 1;

  return async () => {
    const kernel = await openSeismicKernel(run.engine);
    const { newSpring, pushTowards, reportSpring, resetSpring } = kernel.exports;
    const [spring, inputs, outputs] = [newSpring(), kernel.floats(row), kernel.floats(Output.Count)];
    resetSpring(spring, RULES[hysteresis.type], inputs.handle, 0);
    reportSpring(spring, outputs.handle, 0);
    const state = outputs.view;
    const path = { displacements: [0], forces: [0] };
    const [forces, hystereticEnergy]: number[][] = [[], []];
    let collapse: HysteresisResult['collapse'] = null;
    for (const [index, target] of displacements.entries()) {
      while (!collapse && state[Output.Displacement] !== target) {
        pushTowards(spring, target);
        reportSpring(spring, outputs.handle, 0);
        const displacement = state[Output.Displacement];
        if (state[Output.Collapse]) collapse = { index, displacement, cause: causeOf(state[Output.Collapse]) };
        if (displacement === path.displacements.at(-1)) continue;
        path.displacements.push(displacement);
        path.forces.push(state[Output.Force]);
      }
      forces.push(collapse ? 0 : state[Output.Force]);
      hystereticEnergy.push(state[Output.Energy]);
      if (index % 4096 === 0) await run.pause();
    }
    return {
      kind: 'hysteresis',
      displacements,
      forces,
      hystereticEnergy,
      collapsed: collapse !== null,
      collapse,
      path,
      engine: run.engine,
      warnings: run.warnings,
    };
  };
}

export const hysteresisKind = { kind: 'hysteresis', schema, prepare } as const satisfies StudyKind<
  typeof schema,
  HysteresisResult
>;

/** The forces of a hysteretic spring along a path of displacements, or along the CUREE protocol. */
export const hysteresis = (input: HysteresisInput, options: RunOptions = {}): Promise<HysteresisResult> =>
  analyse(hysteresisKind, input, options);
