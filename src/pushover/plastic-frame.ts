// Event-to-event analysis. Between two changes of a hinge everything is linear, so each step is exact and nothing iterates.
//
// The tableau starts as the elastic response to each hinge's rotation, to the base shear and to gravity. A hinge that
// starts or stops turning exchanges its rotation with its moment; displacement control exchanges the base shear with
// the roof's sway. Which hinges turn is a linear complementarity problem, solved by Cottle and Dantzig's (1968) pivoting.
import type { Response } from './elastic-frame.js';
import type { Hinge } from './hinge.js';
import { Tableau } from './tableau.js';

const TOLERANCE = 1e-9;

export class PlasticFrame {
  readonly hinges: readonly Hinge[];
  /** By floor, the way of the push and since it began. */
  readonly sways: Float64Array;
  baseShear = 0;
  /** True once the base shear has fallen back to zero. */
  hasCollapsed = false;
  private readonly tableau: Tableau;
  /** The column of what is being raised: gravity, and then the roof's sway. */
  private drive: number;
  /** 1 to the right, −1 to the left, and 0 before the push. */
  private direction = 0;
  private smallRate: number;

  /** `responses` are those to each hinge's rotation, then to a unit base shear, then to gravity. */
  constructor(hinges: readonly Hinge[], responses: Response[]) {
    this.hinges = hinges;
    this.sways = new Float64Array(responses[0].length - hinges.length);
    this.tableau = new Tableau(responses);
    this.drive = hinges.length + 1;
    this.smallRate = this.findSmallRate();
  }

  /** From here on the drive is the roof's displacement, to the right if `direction` is 1. */
  startPush(direction: number): void {
    for (const [h, hinge] of this.hinges.entries()) if (hinge.turning) this.toggle(h);
    this.drive = this.hinges.length;
    this.tableau.exchange(this.roofRow(), this.drive);
    const rates = this.tableau.columns[this.drive];
    for (let i = 0; i < rates.length; i++) rates[i] *= direction;
    this.direction = direction;
    this.smallRate = this.findSmallRate();
  }

  /** Raises the drive by `most`, or less if a hinge changes first. Returns the step, or null if it cannot be raised. */
  advance(most: number): number | null {
    if (!this.settle()) return null;
    const { hinges, sways } = this;
    const rates = this.tableau.columns[this.drive];
    const shearRate = this.direction * rates[this.roofRow()];
    const toCollapse = shearRate < 0 ? this.baseShear / -shearRate : Number.POSITIVE_INFINITY;
    const step = hinges.reduce((least, hinge, h) => Math.min(least, hinge.room(rates[h])), Math.min(most, toCollapse));
    for (const [h, hinge] of hinges.entries()) hinge.advance(rates[h], step);
    if (this.direction === 0) return step;
    for (let floor = 0; floor < sways.length - 1; floor++)
      sways[floor] += this.direction * rates[hinges.length + floor] * step;
    sways[sways.length - 1] += step;
    this.hasCollapsed = step === toCollapse;
    this.baseShear = this.hasCollapsed ? 0 : this.baseShear + shearRate * step;
    return step;
  }

  private roofRow(): number {
    return this.hinges.length + this.sways.length - 1;
  }

  private findSmallRate(): number {
    const rates = this.tableau.columns[this.drive];
    return TOLERANCE * this.hinges.reduce((most, _, h) => Math.max(most, Math.abs(rates[h])), 0);
  }

  private toggle(h: number): void {
    this.tableau.exchange(h, h);
    this.hinges[h].turning = !this.hinges[h].turning;
  }

  /** Makes every hinge at its strength either turn with its moment or unload. False if no choice does. */
  private settle(): boolean {
    const { hinges, tableau } = this;
    const yielded = [...hinges.keys()].filter((h) => hinges[h].side !== 0);
    for (const h of yielded) {
      const hinge = hinges[h];
      if (hinge.slope === hinge.hardening()) continue;
      if (hinge.turning) this.toggle(h);
      tableau.columns[h][h] -= hinge.hardening() - hinge.slope;
      hinge.slope = hinge.hardening();
    }
    const rates = tableau.columns[this.drive];
    for (let round = 0; round < 20 + 4 * yielded.length; round++) {
      const wrong = yielded.find((h) => this.sense(h) * rates[h] < -this.smallRate);
      if (wrong === undefined) return true;
      if (!this.relieve(wrong, yielded)) return false;
    }
    return false;
  }

  /** The factor that makes a hinge's output a moment that must not be negative: turning forwards, or unloading. */
  private sense(h: number): number {
    const { turning, side, stiffness } = this.hinges[h];
    return turning ? side * stiffness : -side;
  }

  /** Raises the input of a hinge whose output is wrong until that is zero, toggling each other hinge that would go wrong. */
  private relieve(wrong: number, yielded: readonly number[]): boolean {
    const rates = this.tableau.columns[this.drive];
    const effects = this.tableau.columns[wrong];
    const way = -Math.sign(this.sense(wrong));
    let raised = 0;
    for (let round = 0; round < 20 + 4 * yielded.length; round++) {
      const levelOf = (h: number): number => this.sense(h) * (rates[h] + way * raised * effects[h]);
      const gainOf = (h: number): number => this.sense(h) * way * effects[h];
      let blocker = wrong;
      let room = gainOf(wrong) > 0 ? -levelOf(wrong) / gainOf(wrong) : Number.POSITIVE_INFINITY;
      for (const h of yielded) {
        if (h === wrong || gainOf(h) >= 0 || levelOf(h) < -this.smallRate) continue;
        // Half the tolerance of slack keeps rounding from toggling a hinge to and fro.
        const reach = Math.max(0, levelOf(h) + this.smallRate / 2) / -gainOf(h);
        if (reach < room) [blocker, room] = [h, reach];
      }
      if (!Number.isFinite(room)) return false;
      this.toggle(blocker);
      if (blocker === wrong) return true;
      raised += room;
    }
    return false;
  }
}
