// A few stand-ins for a run of slices with one material at the base. Where no strength is clipped at zero, the run adds
// Σ size / (F + tan φ · slope) to Bishop's or Janbu's equation for each of its sizes: the widths, and each zone's areas.
// That is a quadrature of one smooth function of the slope, so a dozen nodes do for any number of slices.
import { Floats, newFloats, toFloat } from '../runtime/arrays.js';
import { Slices } from './slices.js';

const NODES = 12;
/** The rows after the nodes hold Σ size · slopeᵏ, for k = 0, 1 and 2. */
export const MOMENTS = NODES;
const ROWS = NODES + 3;
/** Chebyshev nodes give 1 / (1 + r x) on [−1, 1] to 1 / T₁₂(1 / r), which is 1e-10 at this r. */
const LARGEST_TILT: f64 = 0.27;
const SAME_SLOPE: f64 = 1e-12;

export class RunRule {
  material: i32;
  count: i32 = 0;
  /** Of each node; positive where the base descends in the direction of sliding. */
  slope: Floats = newFloats(NODES);
  /** Of each row. Like the areas, they include the slices' influence, and may be negative. */
  width: Floats = newFloats(ROWS);
  /** The extreme slopes of the run, and 1 / (F + tan φ · slope) on them at the means. */
  lowest: f64 = Infinity;
  highest: f64 = -Infinity;
  lowestScale: f64 = 1;
  highestScale: f64 = 1;
  /** The rule suits a sample whose F + tan φ · slope at those two, so scaled, differ by at most this share of their sum. */
  largestTilt: f64 = Infinity;
  private areas: Floats;
  private slices: Slices;
  private direction: f64;

  /** `ratio` is tan φ / F at the means. */
  constructor(slices: Slices, run: i32, direction: f64, ratio: f64) {
    const start = run === 0 ? 0 : slices.runEnds[run - 1];
    const end = slices.runEnds[run];
    this.material = slices.material[start];
    this.areas = newFloats(ROWS * (slices.zones.length + 1));
    this.slices = slices;
    this.direction = direction;
    let slopeCount = 0;
    for (let i = start; i < end; i++) {
      const slope = direction * slices.slope[i];
      this.lowest = Math.min(this.lowest, slope);
      this.highest = Math.max(this.highest, slope);
      if (this.startsSlope(i, start)) slopeCount++;
      this.add(i, MOMENTS, 1);
      this.add(i, MOMENTS + 1, slope);
      this.add(i, MOMENTS + 2, slope * slope);
    }
    if (slopeCount <= NODES) this.merge(start, end);
    else this.interpolate(start, end, ratio < Infinity && 1 + ratio * this.lowest > 0 ? ratio : 0);
  }

  /** @inline The zone after the last is water. */
  area(zone: i32, row: i32): f64 {
    return this.areas[zone * ROWS + row];
  }

  private startsSlope(i: i32, start: i32): bool {
    return i === start || Math.abs(this.slices.slope[i] - this.slices.slope[i - 1]) > SAME_SLOPE;
  }

  private add(i: i32, row: i32, share: f64): void {
    const slices = this.slices;
    const weight = share * slices.influence[i];
    this.width[row] += weight * slices.width[i];
    for (let z = 0; z <= slices.zones.length; z++) this.areas[z * ROWS + row] += weight * slices.netArea(z, i);
  }

  /** One node for each straight piece, which is exact. */
  private merge(start: i32, end: i32): void {
    for (let i = start; i < end; i++) {
      if (this.startsSlope(i, start)) this.slope[this.count++] = this.direction * this.slices.slope[i];
      this.add(i, this.count - 1, 1);
    }
  }

  /**
   * Lagrange's interpolation of (1 + ratio · slope) / (F + tan φ · slope) in y = slope / (1 + ratio · slope). That function
   * is constant at the means and has the form 1 / (a + b y) elsewhere, however steep the ends of the run are.
   */
  private interpolate(start: i32, end: i32, ratio: f64): void {
    this.count = NODES;
    this.largestTilt = LARGEST_TILT;
    this.lowestScale = 1 / (1 + ratio * this.lowest);
    this.highestScale = 1 / (1 + ratio * this.highest);
    const from = this.lowest * this.lowestScale;
    const to = this.highest * this.highestScale;
    const nodes = newFloats(NODES);
    for (let j = 0; j < NODES; j++) {
      nodes[j] = from + ((to - from) * (1 + Math.cos((Math.PI * (toFloat(j) + 0.5)) / toFloat(NODES)))) / 2;
      this.slope[j] = nodes[j] / (1 - ratio * nodes[j]);
    }
    for (let i = start; i < end; i++) {
      const slope = this.direction * this.slices.slope[i];
      const scale = 1 / (1 + ratio * slope);
      for (let j = 0; j < NODES; j++) {
        let share = (1 + ratio * this.slope[j]) * scale;
        for (let k = 0; k < NODES; k++) if (k !== j) share *= (slope * scale - nodes[k]) / (nodes[j] - nodes[k]);
        this.add(i, j, share);
      }
    }
  }
}
