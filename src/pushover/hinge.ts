// A rigid–plastic hinge. Each way of turning hardens on its own, and unloading is rigid.
import type { HingeLaw } from './section.js';

/** The least hardening, as a share of EI/L. It settles how hinges that meet at a joint share their rotation. */
const LEAST_HARDENING = 1e-7;
const NEARNESS = 1e-9;

export class Hinge {
  /** EI/L of its member, which turns a rotation into a moment for comparisons. */
  readonly stiffness: number;
  moment = 0;
  /** The sign of the moment while it is at the strength; 0 below it. */
  side = 0;
  /** True while it turns. The tableau then gives its rotation, and otherwise its moment. */
  turning = false;
  /** The hardening that the tableau holds for it. */
  slope = 0;
  private readonly law: HingeLaw;
  /** The plastic rotation so far, the positive way and the negative. */
  private readonly turned = [0, 0];

  constructor(law: HingeLaw, stiffness: number) {
    this.law = law;
    this.stiffness = stiffness;
  }

  get rotation(): number {
    return this.turned[0] - this.turned[1];
  }

  /** The plastic rotation left on a side; Infinity for no limit. */
  rotationLeft(side: number): number {
    return (this.branch(side).rotationCapacity ?? Number.POSITIVE_INFINITY) - this.turned[side > 0 ? 0 : 1];
  }

  isSpent(): boolean {
    return this.side !== 0 && this.rotationLeft(this.side) <= NEARNESS * this.turned[this.side > 0 ? 0 : 1];
  }

  /** That of its present side. */
  hardening(): number {
    return LEAST_HARDENING * this.stiffness + (this.isSpent() ? 0 : this.branchSlope(this.side));
  }

  /** How far the drive can go at this rate, of rotation or of moment, before the hinge changes. */
  room(rate: number): number {
    const side = Math.sign(rate);
    if (this.turning)
      return side === this.side && !this.isSpent()
        ? this.rotationLeft(side) / Math.abs(rate)
        : Number.POSITIVE_INFINITY;
    if (side === 0 || side === this.side) return Number.POSITIVE_INFINITY;
    return Math.max(0, this.strength(side) - side * this.moment) / Math.abs(rate);
  }

  advance(rate: number, step: number): void {
    if (this.turning) {
      this.turned[this.side > 0 ? 0 : 1] += this.side * rate * step;
      this.moment += this.slope * rate * step;
      return;
    }
    this.moment += rate * step;
    const side = Math.sign(this.moment);
    this.side = side * this.moment >= (1 - NEARNESS) * this.strength(side) ? side : 0;
  }

  private strength(side: number): number {
    const { yieldMoment, ultimateMoment } = this.branch(side);
    const turned = this.turned[side > 0 ? 0 : 1];
    return (
      Math.min(ultimateMoment, yieldMoment + this.branchSlope(side) * turned) +
      LEAST_HARDENING * this.stiffness * turned
    );
  }

  private branch(side: number): HingeLaw['positive'] {
    return side > 0 ? this.law.positive : this.law.negative;
  }

  private branchSlope(side: number): number {
    const { yieldMoment, ultimateMoment, rotationCapacity } = this.branch(side);
    return rotationCapacity ? (ultimateMoment - yieldMoment) / rotationCapacity : 0;
  }
}
