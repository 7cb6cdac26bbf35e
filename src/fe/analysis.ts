// A structure with its supports and loads, prepared once and solved for one sample after another.
import type { Quantity } from '../base/schema.js';
import { validate } from '../base/validate.js';
import { openKernel } from '../engine/kernel.js';
import type { ModelContext } from '../model/model.js';
import { explicitMesh } from './explicit-mesh.js';
import { feSource, type Vector } from './kernel.js';
import { addLoads, bindLoads, type LoadTerm } from './loads.js';
import { type Mesh, prepareMesh } from './mesh/prepare.js';
import { warnOfOversights } from './oversights.js';
import { planParts } from './parts/plan.js';
import { type Read, readProperty } from './properties.js';
import { State } from './results/state.js';
import { type StructureInput, type StructureSpec, structureSchema } from './schema/model.js';
import { Scope } from './scope.js';
import { DynamicLoads, type Shaking } from './solvers/dynamic-loads.js';
import type { Energy } from './solvers/energy.js';
import { Equations } from './solvers/equations.js';
import { Excitation, type Rayleigh } from './solvers/excitation.js';
import { ModalSolver, type Modes } from './solvers/modes.js';
import { DEFAULT_TOLERANCE, Newmark } from './solvers/newmark.js';
import { Newton } from './solvers/newton.js';
import { type Effort, Statics } from './solvers/statics.js';
import { Structure } from './structure.js';
import { bindSupports, type Restraint } from './supports.js';
import { Topology } from './topology.js';

export type { Read } from './properties.js';
export type { State } from './results/state.js';

export interface SolveOptions extends Shaking {
  /** Called once the static loads are on, and after each time step. */
  observe?(state: State): void;
  staticOnly?: boolean;
}

export interface Solution extends Effort {
  iterations: number;
  factorizations: number;
  /** For a dynamic analysis. */
  energy?: Energy;
  rayleigh?: Rayleigh;
}

const heldBy = (restraints: readonly Restraint[]): number[] => [...new Set(restraints.map(({ unknown }) => unknown))];

export class Analysis {
  readonly spec: StructureSpec;
  readonly structure: Structure;
  readonly state: State;
  readonly restraints: Restraint[];
  readonly loads: LoadTerm[];
  /** The unknowns held under static loads. */
  readonly supports: number[];
  private readonly equations: Equations;
  private readonly modal: ModalSolver;
  private readonly external: Vector;
  private readonly stepping?: { newton: Newton; statics: Statics };
  private readonly dynamics?: { excitation: Excitation; newmark: Newmark; held: number[] };

  constructor(spec: StructureSpec, structure: Structure, excitation: Excitation | undefined) {
    const { topology, unknowns, context } = structure;
    this.spec = spec;
    this.structure = structure;
    this.restraints = bindSupports(spec.supports, topology, unknowns, context);
    this.supports = heldBy(this.restraints);
    this.loads = bindLoads(spec.loads, structure, !!excitation);
    this.equations = new Equations(structure);
    this.modal = new ModalSolver(structure, this.equations, this.supports);
    this.state = new State(structure, this.loads);
    this.external = structure.newVector();
    if (!needsSteps(spec, topology)) return;

    const { equations } = this;
    const newton = new Newton(structure, equations, this.state.displacements);
    const staticLoads = this.loads.filter(({ history }) => !history);
    const statics = new Statics(structure, equations, newton, spec, this.restraints, staticLoads);
    this.stepping = { newton, statics };
    if (!excitation) return;
    const held = heldBy(this.restraints.filter(({ staticOnly }) => !staticOnly));
    const loads = new DynamicLoads(structure, excitation, this.loads);
    const newmark = new Newmark({ structure, equations, newton, statics }, excitation, loads, held, spec.tolerance);
    this.dynamics = { excitation, newmark, held };
  }

  /** True if one factorisation and one solve give the answer. */
  get isDirect(): boolean {
    return !this.stepping;
  }

  get unknowns(): number {
    return this.structure.unknowns.count;
  }

  get timeSteps(): number {
    return this.dynamics?.excitation.stepCount ?? 0;
  }

  /** A rough cost on the WASM path. */
  get secondsPerCall(): number {
    const { factorFlops, factorNonzeros, parts } = this.structure;
    const factorization = 3e-6 + 1.5e-10 * factorFlops + 4e-7 * this.unknowns;
    if (!this.stepping) return factorization;
    const iteration = 1e-5 + 2e-9 * factorNonzeros + 2e-7 * this.unknowns;
    const isLinear = parts.every((part) => part.isLinear);
    const statics = this.stepping.statics.stageCount * factorization * (isLinear ? 2 : 10 * this.spec.steps);
    return statics + this.timeSteps * iteration * (isLinear ? 0.6 : 5);
  }

  /** The relative error that iteration leaves in results. */
  get noise(): number | undefined {
    if (this.structure.parts.every((part) => part.isLinear)) return undefined;
    return this.spec.tolerance ?? (this.dynamics ? DEFAULT_TOLERANCE : 1e-8);
  }

  /** Throws if this sample makes no sound structure, without solving it. */
  check(read: Read): void {
    this.structure.setSample(read);
    for (const { amount, shapedBy = [] } of this.loads)
      for (const property of [amount, ...shapedBy]) readProperty(property, read);
    // A structure that only moves under dynamic loads may float.
    if (!this.dynamics) this.equations.factorizeElastic(this.supports);
    this.dynamics?.excitation.damping(read, this.modal);
    if (this.dynamics?.excitation.record) this.dynamics.excitation.checkBase(this.structure, this.dynamics.held);
    this.dynamics?.excitation.checkDrive(this.structure, this.loads, this.spec.loads, read);
  }

  modes(read: Read, count: number, { dry = false } = {}): Modes {
    this.structure.setSample(read);
    return this.modal.solve(count, dry);
  }

  /** In Hz. With `dry`, the water has no mass. */
  frequencies(read: Read, count: number, options: { dry?: boolean } = {}): number[] {
    return this.modes(read, count, options).frequencies;
  }

  /** For an analysis that `isDirect`. `place` puts in displacements that were found by other means. */
  solveDirect(read: Read, place?: (displacements: Float64Array) => void): void {
    const { structure, equations, state, external } = this;
    const { displacements } = state;
    structure.setSample(read);
    if (place) place(displacements.view);
    else {
      equations.factorizeElastic(this.supports);
      for (const { unknown, displacement } of this.restraints) {
        if (displacement) equations.targets.view[unknown] = readProperty(displacement, read);
      }
      displacements.view.fill(0);
      addLoads(this.loads, read, displacements);
      equations.solve(displacements, 1);
    }
    let balanced = false;
    state.describe(read, (unknown) => {
      if (!balanced) {
        external.view.fill(0);
        addLoads(this.loads, read, external);
        const { view } = external;
        for (let i = 0; i < view.length; i++) view[i] = -view[i];
        for (const { block } of structure.parts) {
          structure.kernel.exports.addForces(
            structure.assembler,
            block,
            displacements.handle,
            false,
            1,
            external.handle,
          );
        }
        balanced = true;
      }
      return external.view[unknown];
    });
  }

  /** Throws an AnalysisError if the sample is unsound or a step does not converge. */
  async solve(read: Read, options: SolveOptions = {}): Promise<Solution> {
    const { structure, state, stepping, external } = this;
    const observe = () => options.observe?.(state);
    if (!stepping) {
      this.solveDirect(read);
      observe();
      return { steps: 1, cuts: 0, iterations: 0, factorizations: 1 };
    }
    const { newton, statics } = stepping;
    const dynamics = options.staticOnly ? undefined : this.dynamics;
    structure.setSample(read);
    if (dynamics && (options.motion || dynamics.excitation.record))
      dynamics.excitation.checkBase(structure, dynamics.held);
    const rayleigh = dynamics?.excitation.damping(read, this.modal);
    const effort = { steps: 0, cuts: 0 };
    newton.iterations = 0;
    newton.tangent.factorizations = 0;

    await statics.run(read, effort);
    statics.linearForces(external);
    newton.add(external, 1, newton.forces);
    newton.add(external, -1, statics.external);
    state.describe(read, (unknown) => external.view[unknown]);
    observe();

    const counts = () => ({ ...effort, iterations: newton.iterations, factorizations: newton.tangent.factorizations });
    if (!dynamics || !rayleigh) return counts();
    const { newmark, excitation } = dynamics;
    const held = new Set(dynamics.held);
    newmark.rest();
    state.describe(read, (unknown) => (held.has(unknown) ? newmark.reactionAt(unknown) : external.view[unknown]), {
      newmark,
      direction: excitation.direction,
    });
    const energy = await newmark.run(read, rayleigh, options, effort, observe);
    return { ...counts(), energy, rayleigh };
  }
}

function needsSteps(spec: StructureSpec, { parts }: Topology): boolean {
  const isStaged = [...parts, ...spec.supports, ...spec.loads].some(({ stage }) => stage > 0);
  return isStaged || spec.largeDisplacements || !!spec.dynamics || parts.some(({ nonlinearity }) => nonlinearity);
}

/** For a validated description. Without a `mesh`, it takes its own; `modes` is the most that will be asked for. */
export async function prepareAnalysis(
  spec: StructureSpec,
  context: ModelContext,
  { mesh, modes = 0 }: { mesh?: Mesh; modes?: number },
): Promise<Analysis> {
  const ownMesh = async (): Promise<Mesh> => {
    new Scope(context, []).choose(spec, ['nodes', 'mesh']);
    return spec.mesh ? prepareMesh(spec.mesh, context) : explicitMesh(spec.nodes as Quantity[][], context);
  };
  const topology = new Topology(mesh ?? (await ownMesh()));
  planParts(spec.elements, topology, context);
  const extras = { modes: Math.max(modes, spec.modes, spec.dynamics ? 6 : 0), stepping: needsSteps(spec, topology) };
  const structure = new Structure(await openKernel(feSource, context.run.engine), topology, spec, context, extras);
  if (!mesh) warnOfOversights(spec, topology, new Scope(context, []));
  return new Analysis(spec, structure, spec.dynamics && (await Excitation.open(spec.dynamics, structure, !mesh)));
}

/** For a model that builds its own mesh, and reads its results from the state. */
export function openAnalysis(input: StructureInput, context: ModelContext, mesh: Mesh): Promise<Analysis> {
  return prepareAnalysis(validate(structureSchema, input, context.place()), context, { mesh });
}
