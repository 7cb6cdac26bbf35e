// Equilibrium at the end of one step, by Newton's method with a line search.
//
// The residual of an increment Δ is `load` − A Δ − f(u + Δ), with A the tangent's constant part and f the forces of the
// nonlinear elements. The factorisation is kept for as long as accelerated iteration converges well on it.
import type { Vector } from '../kernel.js';
import type { Structure } from '../structure.js';
import { Anderson } from './anderson.js';
import type { Equations } from './equations.js';
import { Tangent } from './tangent.js';

/** When a new tangent is worth its cost. Progress is the ratio of one iteration's error energy to the last's. */
export interface Policy {
  /** The tangent of joints and cones that have changed is refreshed if progress is worse than this. */
  refreshProgress: number;
  /** It is all formed again if progress is worse than this and the tangent has served `patience` iterations of the step. */
  progress: number;
  patience: number;
  mostIterations: number;
}

const LINE_SEARCH_SLACK = 0.6;
const MOST_LINE_TRIALS = 12;
/** A correction this small beside the elastic displacements is rounding. Actual ones will not do: a collapse inflates them. */
const ROUNDING = 1e-13;

export class Newton {
  readonly tangent: Tangent;
  /** The committed displacements, and the nonlinear elements' forces there. */
  readonly state: Vector;
  readonly forces: Vector;
  /** The share of `forces` that comes from parts damped by their rate. */
  readonly dampedForces: Vector;
  readonly load: Vector;
  readonly increment: Vector;
  iterations = 0;
  /** The norm of the displacements that the static loads would give the elastic structure. */
  elasticSize = 0;
  /** Δᵀ C Δ for the elements' rigid rotation in one more step like the last, as the damping matrix lags behind them. */
  falseWork = 0;
  private readonly structure: Structure;
  private readonly equations: Equations;
  private readonly anderson: Anderson;
  private readonly trial: Vector;
  private readonly direction: Vector;
  private readonly product: Vector;
  private readonly residual: Vector;
  /** How many points of joints and cones were, in the last evaluation, not as the matrix has them. */
  private staleness = 0;

  constructor(structure: Structure, equations: Equations, state: Vector) {
    this.structure = structure;
    this.equations = equations;
    this.state = state;
    this.tangent = new Tangent(structure, equations);
    this.anderson = new Anderson(structure, this.tangent);
    this.forces = structure.newVector();
    this.dampedForces = structure.newVector();
    this.load = structure.newVector();
    this.increment = structure.newVector();
    this.trial = structure.newVector();
    this.direction = structure.newVector();
    this.product = structure.newVector();
    this.residual = structure.newVector();
  }

  get isLinear(): boolean {
    return this.tangent.nonlinear.length === 0;
  }

  dot(x: Vector, y: Vector): number {
    return this.structure.kernel.exports.dot(x.handle, y.handle, this.structure.length);
  }

  /** y += scale x */
  add(y: Vector, scale: number, x: Vector): void {
    this.structure.kernel.exports.addScaled(y.handle, scale, x.handle, this.structure.length);
  }

  /** The increment that the present matrix gives, with held unknowns moved by `share` of their targets. */
  predict(share: number): void {
    this.increment.view.set(this.load.view);
    this.add(this.increment, -1, this.forces);
    this.tangent.solve(this.increment, share);
  }

  /** The work that the increment takes, beyond that of the forces at its start. */
  incrementEnergy(): number {
    this.evaluate(false);
    const { increment } = this;
    return Math.abs(
      this.dot(increment, this.load) - this.dot(increment, this.forces) - this.dot(increment, this.residual),
    );
  }

  private evaluate(freeOnly = true): void {
    const { tangent, trial, product, residual } = this;
    trial.view.set(this.state.view);
    this.add(trial, 1, this.increment);
    tangent.multiply(tangent.constant, tangent.viscosity, this.increment, product);
    const { kernel, assembler } = this.structure;
    this.staleness = 0;
    for (const part of tangent.nonlinear) {
      kernel.exports.takeStaleness(part.group);
      kernel.exports.addForces(assembler, part.block, trial.handle, false, tangent.scaleOf(part), product.handle);
      this.staleness += kernel.exports.takeStaleness(part.group);
    }
    residual.view.set(this.load.view);
    this.add(residual, tangent.rateViscosity, this.dampedForces);
    this.add(residual, -1, product);
    const { view } = residual;
    if (freeOnly) for (const unknown of this.equations.held) view[unknown] = 0;
  }

  /** Corrects the increment until the energy of the error is under `allowed`. Returns false if it cannot. */
  converge(allowed: number, policy: Policy): boolean {
    const { tangent, anderson, direction, residual } = this;
    // Smooth problems are better off with whole steps: a slender member's first one always stretches it too far.
    const isSmooth = tangent.nonlinear.every(({ plan }) => !plan.nonlinearity);
    let lastError = Infinity;
    let served = 0;
    anderson.forget();
    this.evaluate();
    for (let iteration = 0; iteration < policy.mostIterations; iteration++, served++) {
      this.iterations++;
      let error = anderson.findDirection(residual, direction);
      if (!Number.isFinite(error)) return false;
      const progress = error / lastError;
      if (error > allowed) {
        const renews = progress >= policy.progress && served >= policy.patience;
        if (renews || (progress >= policy.refreshProgress && this.staleness > 0)) {
          if (renews || tangent.refresh(this.trial) >= 0) {
            if (!tangent.formConsistent(this.trial)) return false;
            served = 0;
          }
          anderson.forget();
          error = anderson.findDirection(residual, direction);
        }
      }
      if (
        error <= allowed ||
        (progress > 0.1 && this.dot(direction, direction) <= (ROUNDING * this.elasticSize) ** 2)
      ) {
        this.add(this.increment, 1, direction);
        return true;
      }
      lastError = error;
      const takesAll = isSmooth && served === 0 && progress >= policy.progress && policy.patience === 0;
      anderson.moved(direction, this.search(this.dot(direction, residual), takesAll));
    }
    return false;
  }

  /** Moves along the direction until the residual is nearly at right angles to it, and returns how far. */
  private search(initial: number, takesAll: boolean): number {
    let [low, lowSlope, high, highSlope] = [0, initial, 1, 0];
    let size = 0;
    let next = 1;
    for (let trial = 0; trial < MOST_LINE_TRIALS; trial++) {
      this.add(this.increment, next - size, this.direction);
      size = next;
      this.evaluate();
      const slope = this.dot(this.direction, this.residual);
      if (takesAll || Math.abs(slope) <= LINE_SEARCH_SLACK * initial || (trial === 0 && slope > 0)) break;
      if (slope > 0) [low, lowSlope] = [size, slope];
      else [high, highSlope] = [size, slope];
      // Regula falsi, kept off the ends of the bracket, since a joint that closes puts a sharp kink in the slope.
      const share = lowSlope / (lowSlope - highSlope);
      next = low + (high - low) * Math.min(0.9, share > 0.15 ? share : low > 0 ? 0.3 : 0.15);
    }
    return size;
  }

  /** Accepts the increment. */
  commit(): void {
    this.add(this.state, 1, this.increment);
    const { tangent, state, forces, dampedForces } = this;
    const { kernel, assembler } = this.structure;
    forces.view.fill(0);
    dampedForces.view.fill(0);
    this.falseWork = 0;
    for (const { block, plan } of tangent.nonlinear) {
      this.falseWork += kernel.exports.addForces(
        assembler,
        block,
        state.handle,
        true,
        1,
        (plan.dampedByRate ? dampedForces : forces).handle,
      );
    }
    this.add(forces, 1, dampedForces);
  }

  /** Where the last attempt was furthest from equilibrium. */
  describeImbalance(): string {
    const { unknowns } = this.structure;
    const { view } = this.residual;
    let worst = 0;
    for (let unknown = 1; unknown < unknowns.count; unknown++) {
      if (Math.abs(view[unknown]) > Math.abs(view[worst]) || Number.isNaN(view[unknown])) worst = unknown;
    }
    const { node, direction } = unknowns.describe(worst);
    return `the largest unbalanced force is at ${node}, in ${direction}`;
  }
}
