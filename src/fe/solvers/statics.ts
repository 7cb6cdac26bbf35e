// Static loading, stage by stage and step by step. Elements join free of stress, on the structure as it then lies.
import { MatrixKind } from '../../../assembly/fe/group.js';
import { AnalysisError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { MatrixHandle, Vector } from '../kernel.js';
import { addLoads, type LoadTerm } from '../loads.js';
import { type Read, readProperty } from '../properties.js';
import type { StructureSpec } from '../schema/model.js';
import type { Part, Structure } from '../structure.js';
import type { Restraint } from '../supports.js';
import type { Equations } from './equations.js';
import type { Newton, Policy } from './newton.js';

export interface Effort {
  steps: number;
  /** Steps that failed and were halved. */
  cuts: number;
}

interface Stage {
  number: number;
  born: Part[];
  loads: LoadTerm[];
  moved: Restraint[];
  /** The supports, and the unknowns that no element has reached yet. */
  held: number[];
}

const DEFAULT_TOLERANCE = 1e-8;
const SMALLEST_STEP = 2 ** -12;
/** A step that moves this many times further than the tangent at its end says may have snapped. */
const SURGE = 2.5;
/** A surge that is still there in this share of a step is a jump. */
const JUMP_STEP = 2 ** -6;
const POLICY: Policy = { refreshProgress: 0.05, progress: 0.05, patience: 2, mostIterations: 60 };
const FULL_NEWTON: Policy = { refreshProgress: 0, progress: 0, patience: 0, mostIterations: 30 };

function planStages(structure: Structure, restraints: readonly Restraint[], loads: readonly LoadTerm[]): Stage[] {
  const { parts } = structure;
  const numbers = new Set([...parts.map(({ plan }) => plan), ...restraints, ...loads].map(({ stage }) => stage));
  const reached = new Uint8Array(structure.unknowns.count);
  const supported = new Uint8Array(structure.unknowns.count);
  return [...numbers]
    .sort((a, b) => a - b)
    .map((number) => {
      const born = parts.filter(({ plan }) => plan.stage === number);
      const own = restraints.filter(({ stage }) => stage === number);
      for (const { plan } of born) for (const unknown of structure.dofsOf(plan)) reached[unknown] = 1;
      for (const { unknown } of own) supported[unknown] = 1;
      return {
        number,
        born,
        loads: loads.filter(({ stage }) => stage === number),
        moved: own.filter(({ displacement }) => displacement),
        held: [...reached.keys()].filter((unknown) => supported[unknown] || !reached[unknown]),
      };
    });
}

export class Statics {
  /** The loads that are on. */
  readonly external: Vector;
  /** The stiffness of the linear elements, and their forces at no displacement, which a late birth leaves. */
  readonly stiffness: MatrixHandle;
  private readonly offset: Vector;
  private readonly added: Vector;
  private readonly zero: Vector;
  private readonly finalRate: Vector;
  private readonly stages: Stage[];
  private readonly structure: Structure;
  private readonly equations: Equations;
  private readonly newton: Newton;
  private readonly spec: StructureSpec;
  /** What errors are measured against: the largest energy that a stage's loads would give the elastic structure. */
  energy = 0;

  constructor(
    structure: Structure,
    equations: Equations,
    newton: Newton,
    spec: StructureSpec,
    restraints: readonly Restraint[],
    loads: readonly LoadTerm[],
  ) {
    this.structure = structure;
    this.equations = equations;
    this.newton = newton;
    this.spec = spec;
    this.stages = planStages(structure, restraints, loads);
    this.stiffness = structure.newMatrix();
    this.external = structure.newVector();
    this.offset = structure.newVector();
    this.added = structure.newVector();
    this.zero = structure.newVector();
    this.finalRate = structure.newVector();
  }

  get stageCount(): number {
    return this.stages.length;
  }

  /** The forces of the linear elements in the committed state. */
  linearForces(out: Vector): void {
    this.newton.tangent.multiply(this.stiffness, 0, this.newton.state, out);
    this.newton.add(out, 1, this.offset);
  }

  async run(read: Read, effort: Effort): Promise<void> {
    const { structure, newton, equations } = this;
    const { kernel, assembler, parts } = structure;
    const { exports } = kernel;
    for (const vector of [newton.state, newton.forces, newton.dampedForces, this.external, this.offset])
      vector.view.fill(0);
    for (const { group } of parts) exports.resetGroup(group);
    exports.clearMatrix(this.stiffness);
    newton.tangent.viscosity = 0;
    newton.tangent.rateViscosity = 0;
    newton.elasticSize = 0;
    this.energy = 0;
    for (const stage of this.stages) {
      for (const { block, isLinear } of stage.born) {
        exports.recordBirth(block, newton.state.handle);
        if (!isLinear) continue;
        exports.addMatrices(assembler, block, MatrixKind.Stiffness, 1, this.stiffness);
        if (stage.number > 0) exports.addForces(assembler, block, this.zero.handle, false, 1, this.offset.handle);
      }
      newton.tangent.setParts(parts.filter(({ plan }) => plan.stage <= stage.number));
      equations.hold(stage.held);
      equations.targets.view.fill(0);
      for (const { unknown, displacement } of stage.moved) {
        if (displacement)
          equations.targets.view[unknown] = readProperty(displacement, read) - newton.state.view[unknown];
      }
      if (stage.loads.length + stage.moved.length === 0) continue;
      this.added.view.fill(0);
      addLoads(stage.loads, read, this.added);
      await this.apply(this.stages.length > 1 ? ` in stage ${stage.number}` : '', effort);
      newton.add(this.external, 1, this.added);
    }
  }

  private async apply(when: string, effort: Effort): Promise<void> {
    const { structure, newton, equations, spec } = this;
    const { tangent, load, state } = newton;
    const { exports } = structure.kernel;
    exports.clearMatrix(tangent.constant);
    exports.addMatrix(tangent.constant, 1, this.stiffness);
    equations.refuseMechanism(tangent.form(state, 1, 0), true, when);
    const isSmooth = structure.parts.every(({ plan }) => !plan.nonlinearity);
    const largest = newton.isLinear ? 1 : 1 / spec.steps;
    let [done, size, firstRate] = [0, largest, 0];
    // How far the steps that surged would have gone; and whether to keep the next one even if it surges.
    let [surgedTo, jumps] = [0, false];
    while (done < 1) {
      const reached = done + size > 1 - 1e-9 ? 1 : done + size;
      const share = reached - done;
      this.linearForces(newton.increment);
      load.view.set(this.external.view);
      newton.add(load, reached, this.added);
      newton.add(load, -1, newton.increment);
      newton.predict(share);
      if (done === 0 && size === largest) {
        this.energy = Math.max(this.energy, newton.incrementEnergy() / share ** 2);
        firstRate = Math.sqrt(newton.dot(newton.increment, newton.increment)) / share;
        newton.elasticSize += firstRate;
      }
      const allowed = (spec.tolerance ?? DEFAULT_TOLERANCE) ** 2 * this.energy;
      if (newton.isLinear || newton.converge(allowed, isSmooth ? FULL_NEWTON : POLICY)) {
        if (isSmooth && spec.largeDisplacements && this.hasSurged(share, firstRate)) {
          if (!jumps && share > JUMP_STEP * largest && tangent.formConsistent(state)) {
            surgedTo = Math.max(surgedTo, reached);
            size = share / 2;
            effort.cuts++;
            continue;
          }
          this.warnOfJump(when);
        }
        newton.commit();
        effort.steps++;
        [done, jumps] = [reached, false];
        size = Math.min(largest, 1.5 * size);
      } else {
        const place = newton.describeImbalance();
        // Just past a limit point there is no equilibrium nearby, and only a long step finds the far one.
        jumps = surgedTo > done && share <= 2 * JUMP_STEP * largest;
        size = jumps ? largest : share / 2;
        if (jumps) surgedTo = 0;
        effort.cuts++;
        if (size < SMALLEST_STEP * largest || tangent.form(state, 1, 0) >= 0) {
          throw new AnalysisError(
            `the static analysis did not converge${when} beyond ${formatNumber(100 * done)}% of the load, which may be more than the structure can carry; ${place}`,
          );
        }
      }
      await structure.context.run.pause();
    }
    if (spec.largeDisplacements) this.refuseBuckled(when);
  }

  /** True if the step was softer than the structure was at first, and much softer than it is at the step's end. */
  private hasSurged(share: number, firstRate: number): boolean {
    const { newton, finalRate } = this;
    const rate = Math.sqrt(newton.dot(newton.increment, newton.increment)) / share;
    if (rate <= firstRate || firstRate === 0) return false;
    finalRate.view.set(this.added.view);
    newton.tangent.solve(finalRate, 1);
    return rate > SURGE * Math.sqrt(newton.dot(finalRate, finalRate));
  }

  private warnOfJump(when: string): void {
    this.structure.context.run.warn(
      'snap-through',
      `The structure snaps through or buckles before its whole load is on${when}. The results are those of the shape that it jumps to.`,
    );
  }

  /** A perfect column stays straight under any load, in an equilibrium that it could not keep. */
  private refuseBuckled(when: string): void {
    const failed = this.newton.tangent.form(this.newton.state, 1, 1);
    if (failed < 0) return;
    const { node } = this.structure.unknowns.describe(failed);
    throw new AnalysisError(
      `the structure is unstable under its static load${when}: it buckles, in a mode that moves ${node}`,
    );
  }
}
