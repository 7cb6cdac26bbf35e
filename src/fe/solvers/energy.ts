// The energy balance of a dynamic analysis, counted from its static state by the trapezoidal rule.

export interface Energy {
  /** The work of the dynamic loads, and of the ground motion on the relative displacements. */
  input: number;
  kinetic: number;
  /** Lost in Rayleigh damping, dashpots and absorbing edges. */
  damping: number;
  /** The work of the elements' forces beyond their static values: stored, or lost in yielding and friction. */
  strain: number;
  /** The largest imbalance at any step, over the largest of these energies. */
  error: number;
}

export class EnergyBalance {
  private readonly totals = { input: 0, kinetic: 0, damping: 0, strain: 0 };
  private imbalance = 0;
  private largest: number;
  /** The most that the loads have put in. */
  supplied = 0;
  /** The most that the elements have given out beyond what they took in. A stable structure gives none. */
  released = 0;

  /** Energies under `noise` are rounding, as they all are when nothing shakes a loaded structure. */
  constructor(noise = 0) {
    this.largest = noise;
  }

  /** Adds half the work that forces at one end of a step do over it. */
  addHalf(input: number, damping: number, strain: number): void {
    this.totals.input += input / 2;
    this.totals.damping += damping / 2;
    this.totals.strain += strain / 2;
  }

  endStep(kinetic: number): void {
    const { input, damping, strain } = this.totals;
    this.totals.kinetic = kinetic;
    this.largest = Math.max(this.largest, Math.abs(input), kinetic, damping, Math.abs(strain));
    this.supplied = Math.max(this.supplied, input);
    this.released = Math.max(this.released, -strain);
    this.imbalance = Math.max(this.imbalance, Math.abs(input - kinetic - damping - strain));
  }

  result(): Energy {
    return { ...this.totals, error: this.largest > 0 ? this.imbalance / this.largest : 0 };
  }
}
