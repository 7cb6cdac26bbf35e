// Newmark time stepping from the static state, with Newton's method in each step. A step that fails is halved.
import { MatrixKind } from '../../../assembly/fe/group.js';
import { AnalysisError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { MatrixHandle, Vector } from '../kernel.js';
import type { Read } from '../properties.js';
import type { Structure } from '../structure.js';
import type { DynamicLoads, Shaking } from './dynamic-loads.js';
import { type Energy, EnergyBalance } from './energy.js';
import type { Equations } from './equations.js';
import type { Excitation, Rayleigh } from './excitation.js';
import { energyMadeByOpening } from './impacts.js';
import type { Newton, Policy } from './newton.js';
import type { Effort, Statics } from './statics.js';

export const DEFAULT_TOLERANCE = 1e-3;
const LARGEST_IMBALANCE = 0.01;
const MOST_HALVINGS = 10;
/** Shares of the energy supplied: that joints may make in one step, and that the elements may give out in all. */
const MADE_IN_A_STEP = 1e-3;
const MOST_RELEASED = 0.05;
/** The damping matrix is formed again before this share of its work goes into resisting rigid rotation. */
const FALSE_DAMPING = 1e-3;
const REUSE: Policy = { refreshProgress: 0.2, progress: 0.3, patience: 12, mostIterations: 50 };
const FULL_NEWTON: Policy = { refreshProgress: 0, progress: 0, patience: 0, mostIterations: 25 };
/** The first accelerations come from a step this much shorter than the others, which needs no regular mass matrix. */
const INSTANT = 1e-4;

export interface Solvers {
  structure: Structure;
  equations: Equations;
  newton: Newton;
  statics: Statics;
}

export class Newmark {
  time = 0;
  rayleigh: Rayleigh = { mass: 0, stiffness: 0 };
  readonly velocity: Vector;
  readonly acceleration: Vector;
  readonly loads: DynamicLoads;
  private readonly solvers: Solvers;
  private readonly excitation: Excitation;
  private readonly held: readonly number[];
  private readonly tolerance: number;
  private readonly gamma: number;
  private readonly beta: number;
  private readonly mass: MatrixHandle;
  private readonly damping: MatrixHandle;
  /** In the committed state: the dynamic loads, the linear elements' forces, M v, M a, C v and damping by rate. */
  private readonly forces: Record<'dynamic' | 'linear' | 'momentum' | 'inertia' | 'viscous' | 'byRate', Vector>;
  /**
   * The mean rate, over the last step, of the forces that are damped by their rate. Their rate at the end of a step is
   * the backward difference (3 new − last)/2; by Newmark's rule it would swing about zero for as long as they yield.
   */
  private readonly meanRate: Vector;
  /** What iteration added to the last step's prediction. The next step will need much the same. */
  private readonly correction: Vector;
  private readonly spare: Vector;
  private balance = new EnergyBalance();
  private groundVelocity = 0;
  /** The step that the factorised matrix is for. */
  private formedFor = 0;
  private dampingLags = false;
  private dampingIsNew = false;
  /** What errors are measured against: the largest energy so far of the inertial forces' effect over a step. */
  private scale = 0;

  constructor(
    solvers: Solvers,
    excitation: Excitation,
    loads: DynamicLoads,
    held: readonly number[],
    tolerance = DEFAULT_TOLERANCE,
  ) {
    const { structure } = solvers;
    const vector = () => structure.newVector();
    this.solvers = solvers;
    this.excitation = excitation;
    this.loads = loads;
    this.held = held;
    this.tolerance = tolerance;
    this.gamma = excitation.spec.gamma;
    this.beta = (this.gamma + 0.5) ** 2 / 4;
    this.mass = structure.newMatrix();
    this.damping = structure.newMatrix();
    this.velocity = vector();
    this.acceleration = vector();
    this.meanRate = vector();
    this.correction = vector();
    this.spare = vector();
    this.forces = {
      dynamic: vector(),
      linear: vector(),
      momentum: vector(),
      inertia: vector(),
      viscous: vector(),
      byRate: vector(),
    };
  }

  rest(): void {
    this.time = 0;
    this.groundVelocity = 0;
    for (const vector of [
      this.velocity,
      this.acceleration,
      this.correction,
      this.meanRate,
      ...Object.values(this.forces),
    ])
      vector.view.fill(0);
  }

  /** The force that a support gives to one unknown. */
  reactionAt(unknown: number): number {
    const { newton, statics } = this.solvers;
    const { dynamic, linear, inertia, viscous, byRate } = this.forces;
    const resisting =
      newton.forces.view[unknown] +
      linear.view[unknown] +
      inertia.view[unknown] +
      viscous.view[unknown] +
      byRate.view[unknown];
    return resisting - statics.external.view[unknown] - dynamic.view[unknown];
  }

  async run(read: Read, rayleigh: Rayleigh, shaking: Shaking, effort: Effort, observe?: () => void): Promise<Energy> {
    const { run } = this.solvers.structure.context;
    const { stepCount, spec } = this.excitation;
    this.rayleigh = rayleigh;
    this.start(read, shaking);
    for (let step = 1; step <= stepCount; step++) {
      this.advance(step * spec.dt, spec.dt, 0, effort);
      observe?.();
      await run.pause();
    }
    const energy = this.balance.result();
    // Above ½, γ takes energy out on purpose.
    if (this.gamma === 0.5 && energy.error > LARGEST_IMBALANCE) {
      run.warn(
        'energy-imbalance',
        'The energy balance is out by over 1%. Lower `tolerance` or `dt`, and see whether the results change.',
      );
    }
    const hasJoints = this.solvers.structure.parts.some(({ plan }) => plan.nonlinearity === 'contact');
    if (
      hasJoints &&
      this.balance.released > MOST_RELEASED * this.balance.supplied + MADE_IN_A_STEP ** 2 * this.solvers.statics.energy
    ) {
      run.warn(
        'energy-gained',
        'The structure gained energy that no load gave it. Either it is falling, or its joints chatter: add damping, lower `dt`, and see whether the results change.',
      );
    }
    return energy;
  }

  private start(read: Read, shaking: Shaking): void {
    const { structure, equations, newton, statics } = this.solvers;
    const { exports } = structure.kernel;
    const { linear, dynamic } = this.forces;
    // Supports for statics only give way to their reactions; whatever error the static solution left goes with them.
    statics.linearForces(linear);
    const kept = this.held.map((unknown) => statics.external.view[unknown]);
    statics.external.view.set(linear.view);
    newton.add(statics.external, 1, newton.forces);
    for (const [k, unknown] of this.held.entries()) statics.external.view[unknown] = kept[k];
    equations.hold(this.held);
    for (const { group } of structure.parts) exports.startDynamics(group);

    structure.assembleMass(this.mass, { dry: false });
    this.loads.prepare(read, shaking, this.mass, this.damping);
    this.assembleDamping(0);
    this.scale = 1e-10 * statics.energy;
    this.balance = new EnergyBalance(this.scale);
    this.loads.evaluate(0, 0, dynamic);
    if (newton.dot(dynamic, dynamic) > 0) {
      const instant = INSTANT * this.excitation.spec.dt;
      this.form(instant, 0);
      this.spare.view.set(dynamic.view);
      newton.tangent.solve(this.spare, 0);
      for (let unknown = 0; unknown < structure.unknowns.count; unknown++) {
        if (exports.diagonalOf(this.mass, unknown) > 0)
          this.acceleration.view[unknown] = this.spare.view[unknown] / (this.beta * instant ** 2);
      }
      newton.tangent.multiply(this.mass, 0, this.acceleration, this.forces.inertia);
    }
    this.formedFor = 0;
  }

  /**
   * Dashpots, and Rayleigh's terms on the structure's mass and elastic stiffness. Water and joints have none. Elements
   * that turn are taken as they will lie after `dt`.
   */
  private assembleDamping(dt: number): void {
    const { structure, newton } = this.solvers;
    const { kernel, assembler, parts } = structure;
    const { exports } = kernel;
    const { damping, rayleigh } = this;
    this.spare.view.set(newton.state.view);
    newton.add(this.spare, dt, this.velocity);
    exports.clearMatrix(damping);
    for (const { block, plan, corotates } of parts) {
      exports.addMatrices(assembler, block, MatrixKind.Damping, 1, damping);
      if (plan.wet || plan.type === 'contact') continue;
      if (rayleigh.mass > 0) exports.addMatrices(assembler, block, MatrixKind.Mass, rayleigh.mass, damping);
      if (plan.dampedByRate) continue;
      if (corotates) exports.addTurnedStiffness(assembler, block, this.spare.handle, rayleigh.stiffness, damping);
      else exports.addMatrices(assembler, block, MatrixKind.Stiffness, rayleigh.stiffness, damping);
    }
    this.dampingLags = false;
    this.dampingIsNew = true;
  }

  /** The elastic matrix of a step of this length. It bounds every tangent, whether the material loads or unloads. */
  private form(dt: number, viscosity = this.gamma / (this.beta * dt)): void {
    const { structure, equations, newton, statics } = this.solvers;
    const { exports } = structure.kernel;
    const { tangent, state } = newton;
    exports.clearMatrix(tangent.constant);
    exports.addMatrix(tangent.constant, 1, statics.stiffness);
    exports.addMatrix(tangent.constant, 1 / (this.beta * dt * dt), this.mass);
    exports.addMatrix(tangent.constant, viscosity, this.damping);
    tangent.viscosity = viscosity * this.rayleigh.stiffness;
    tangent.rateViscosity = viscosity > 0 ? (1.5 * this.rayleigh.stiffness) / dt : 0;
    if (tangent.form(state, 1, 1) >= 0)
      equations.refuseMechanism(tangent.form(state, 1, 0), false, ` at t = ${formatNumber(this.time, 6)}`);
    this.formedFor = dt;
  }

  private advance(end: number, dt: number, halvings: number, effort: Effort): void {
    const { newton } = this.solvers;
    const ground = this.loads.groundAcceleration;
    const groundVelocity = this.groundVelocity + (dt * (ground(this.time) + ground(end))) / 2;
    if (this.dampingLags) {
      this.assembleDamping(dt);
      this.formedFor = 0;
    }
    if (this.solveStep(end, dt, groundVelocity) && (halvings === MOST_HALVINGS || !this.makesEnergy())) {
      this.groundVelocity = groundVelocity;
      this.finishStep(end, dt);
      effort.steps++;
      return;
    }
    if (halvings === MOST_HALVINGS) {
      const step = `even with the step cut to ${formatNumber(dt, 3)}`;
      throw new AnalysisError(
        `the time step from t = ${formatNumber(this.time, 6)} did not converge, ${step}; ${newton.describeImbalance()}`,
      );
    }
    effort.cuts++;
    this.advance(end - dt / 2, dt / 2, halvings + 1, effort);
    this.advance(end, dt / 2, halvings + 1, effort);
  }

  private makesEnergy(): boolean {
    const { structure, newton, statics } = this.solvers;
    const allowed = MADE_IN_A_STEP * Math.max(this.balance.supplied, MADE_IN_A_STEP * statics.energy);
    return allowed > 0 && energyMadeByOpening(structure, newton.increment) > allowed;
  }

  private solveStep(end: number, dt: number, groundVelocity: number): boolean {
    const { newton, statics } = this.solvers;
    const { gamma, beta, forces, correction, spare } = this;
    const { load, increment } = newton;
    this.loads.evaluate(end, groundVelocity, load);
    newton.add(load, 1, statics.external);
    newton.add(load, -1, forces.linear);
    newton.add(load, this.rayleigh.stiffness / 2, this.meanRate);
    newton.add(load, 1 / (beta * dt), forces.momentum);
    newton.add(load, 1 / (2 * beta) - 1, forces.inertia);
    if (gamma === 0.5 && !this.dampingIsNew) newton.add(load, 1, forces.viscous);
    else {
      increment.view.fill(0);
      newton.add(increment, gamma / beta - 1, this.velocity);
      newton.add(increment, dt * (gamma / (2 * beta) - 1), this.acceleration);
      newton.tangent.multiply(this.damping, this.rayleigh.stiffness, increment, spare);
      newton.add(load, 1, spare);
    }

    for (const policy of [REUSE, FULL_NEWTON]) {
      if (this.formedFor !== dt) {
        this.form(dt);
        correction.view.fill(0);
      }
      newton.predict(0);
      if (newton.isLinear) return Number.isFinite(newton.dot(increment, increment));
      // From rest there is no inertia yet to measure by, and the step's own work stands in.
      const work = Math.abs(newton.dot(increment, load) - newton.dot(increment, newton.forces));
      const allowed = this.tolerance ** 2 * Math.max(this.scale, 1e-4 * work);
      spare.view.set(increment.view);
      newton.add(increment, 1, correction);
      if (newton.converge(allowed, policy)) {
        correction.view.set(increment.view);
        newton.add(correction, -1, spare);
        return true;
      }
      this.formedFor = 0;
    }
    return false;
  }

  private finishStep(end: number, dt: number): void {
    const { newton, statics } = this.solvers;
    const { gamma, beta, forces, meanRate } = this;
    const { kernel, length } = this.solvers.structure;
    this.addHalfWork();
    forces.byRate.view.fill(0);
    newton.add(forces.byRate, -0.5 * this.rayleigh.stiffness, meanRate);
    meanRate.view.fill(0);
    newton.add(meanRate, -1 / dt, newton.dampedForces);
    newton.commit();
    newton.add(meanRate, 1 / dt, newton.dampedForces);
    newton.add(forces.byRate, 1.5 * this.rayleigh.stiffness, meanRate);
    kernel.exports.updateRates(
      newton.increment.handle,
      this.velocity.handle,
      this.acceleration.handle,
      length,
      dt,
      gamma,
      beta,
    );
    this.time = end;
    this.loads.evaluate(end, this.groundVelocity, forces.dynamic);
    statics.linearForces(forces.linear);
    newton.tangent.multiply(this.mass, 0, this.velocity, forces.momentum);
    newton.tangent.multiply(this.mass, 0, this.acceleration, forces.inertia);
    newton.tangent.multiply(this.damping, this.rayleigh.stiffness, this.velocity, forces.viscous);
    this.addHalfWork();
    this.dampingIsNew = false;
    this.dampingLags = newton.falseWork > FALSE_DAMPING * dt * dt * newton.dot(this.velocity, forces.viscous);
    this.balance.endStep(newton.dot(this.velocity, forces.momentum) / 2);
    this.scale = Math.max(this.scale, beta * dt * dt * newton.dot(this.acceleration, forces.inertia));
  }

  private addHalfWork(): void {
    const { newton, statics } = this.solvers;
    const work = (forces: Vector): number => newton.dot(newton.increment, forces);
    const { dynamic, viscous, byRate, linear } = this.forces;
    this.balance.addHalf(
      work(dynamic),
      work(viscous) + work(byRate),
      work(linear) + work(newton.forces) - work(statics.external),
    );
  }
}
