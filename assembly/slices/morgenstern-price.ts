// Morgenstern and Price (1965): the shear between slices is X = λ f(x) E, and both force and moment equilibrium hold.
// Spencer (1967) is f = 1. E is carried down the slope with its derivatives, for Newton's method on F and λ.
import { Floats, fillFloats, newFloats } from '../runtime/arrays.js';
import { Forces, unitWeightOf } from './forces.js';
import { REVERSED_LAMBDA, Slot } from './layout.js';
import { Section } from './section.js';
import { Slices } from './slices.js';
import { addScaled, setScaled } from './vectors.js';

const MOST_STEPS = 25;
const MOST_HALVINGS = 6;
const TOLERANCE: f64 = 1e-11;
const LARGEST_LAMBDA: f64 = 30;
/** Starting values of λ, as multiples of the chord's inclination. */
const STARTS: f64[] = [0.7, 0.2, 1.3, 2.5, -0.3];

export class MorgensternPrice {
  /** NaN until there is a solution, and where it is not determined. */
  lambda: f64 = NaN;
  private slices: Slices;
  private forces: Forces;
  /** f at the edges. */
  private shape: Floats;
  /** The load in the direction of sliding, and its moment about the middle of the base. */
  private horizontal: Floats;
  private tilt: Floats;
  private weight: f64 = 0;
  private span: f64 = 0;
  /** What is out of balance, in units of the weight and the span, and its derivatives. */
  private force: f64 = 0;
  private forceByFactor: f64 = 0;
  private forceByLambda: f64 = 0;
  private moment: f64 = 0;
  private momentByFactor: f64 = 0;
  private momentByLambda: f64 = 0;

  constructor(capacity: i32, slices: Slices, forces: Forces) {
    this.slices = slices;
    this.forces = forces;
    this.shape = newFloats(capacity + 1);
    this.horizontal = newFloats(capacity);
    this.tilt = newFloats(capacity);
  }

  /** Call it when the slices change. */
  setShape(isHalfSine: bool): void {
    const edgeX = this.slices.edgeX;
    const count = this.slices.count;
    this.span = edgeX[count] - edgeX[0];
    for (let i = 0; i <= count; i++) {
      this.shape[i] = isHalfSine ? Math.sin((Math.PI * (edgeX[i] - edgeX[0])) / this.span) : 1;
    }
  }

  /** Call it when the loads change. */
  setLoads(section: Section): void {
    const slices = this.slices;
    const count = slices.count;
    const seismic = section.values[Slot.SeismicCoefficient];
    const water = section.water.count > 0 ? section.values[Slot.WaterUnitWeight] * this.forces.direction : 0;
    setScaled(this.horizontal, slices.thrust, water, count);
    setScaled(this.tilt, slices.freeWater.moment, water, count);
    for (let z = 0; z < slices.zones.length && seismic !== 0; z++) {
      const zone = slices.zones[z];
      if (!zone.isPresent) continue;
      addScaled(this.horizontal, zone.area, seismic * unitWeightOf(section, z), count);
      addScaled(this.tilt, zone.moment, seismic * unitWeightOf(section, z), count);
    }
    this.weight = 0;
    for (let i = 0; i < count; i++) this.weight += this.forces.vertical[i];
    this.lambda = NaN;
  }

  /** F, or NaN. It starts from `simplified`, which is Bishop's or Janbu's F, and from the last λ under these loads. */
  solve(simplified: f64, isCircle: bool): f64 {
    const slices = this.slices;
    const inclination = Math.max(0.1, Math.abs(slices.edgeY[0] - slices.edgeY[slices.count]) / this.span);
    let factor: f64 = isNaN(this.lambda) ? NaN : this.iterate(simplified, this.lambda);
    for (let start = 0; start < STARTS.length && isNaN(factor); start++) {
      factor = this.iterate(simplified, STARTS[start] * inclination);
      // A root with the shear reversed and F well under the simplified one holds the mass by tension between slices.
      if (this.lambda < REVERSED_LAMBDA && factor < 0.97 * simplified) factor = NaN;
    }
    if (!isNaN(factor)) return factor;
    this.lambda = NaN;
    if (!this.isDeterminate(isCircle)) return NaN;
    fillFloats(this.forces.shearChange, 0, slices.count, 0);
    return simplified;
  }

  /** Forces between slices cannot change F on a circle with no friction, or on one plane with one friction angle. */
  private isDeterminate(isCircle: bool): bool {
    const slope = this.slices.slope;
    const friction = this.forces.friction;
    for (let i = 0; i < this.slices.count; i++) {
      if (isCircle ? friction[i] !== 0 : Math.abs(slope[i] - slope[0]) > 1e-6 || friction[i] !== friction[0]) {
        return false;
      }
    }
    return true;
  }

  private iterate(startFactor: f64, startLambda: f64): f64 {
    let factor = startFactor;
    let lambda = startLambda;
    let error = this.balance(factor, lambda);
    for (let steps = 0; steps < MOST_STEPS && error < Infinity; steps++) {
      if (error < TOLERANCE) {
        this.lambda = lambda;
        return factor;
      }
      const determinant = this.forceByFactor * this.momentByLambda - this.forceByLambda * this.momentByFactor;
      const factorStep = (this.forceByLambda * this.moment - this.momentByLambda * this.force) / determinant;
      const lambdaStep = (this.momentByFactor * this.force - this.forceByFactor * this.moment) / determinant;
      let share = Math.min(1, (0.5 * (1 + Math.abs(lambda))) / Math.abs(lambdaStep));
      let next = this.balance(factor + share * factorStep, lambda + share * lambdaStep);
      for (let halvings = 0; next >= error; halvings++) {
        if (halvings === MOST_HALVINGS) return NaN;
        share /= 2;
        next = this.balance(factor + share * factorStep, lambda + share * lambdaStep);
      }
      factor += share * factorStep;
      lambda += share * lambdaStep;
      error = next;
    }
    return NaN;
  }

  /**
   * The size of the imbalance; infinite where a slice's equation changes sign, since roots past that are spurious.
   * Each slice has E₂ (A + λ f₂ B) = E₁ (A + λ f₁ B) + H A + V B − C, with A = F + tan α tan φ and B = F tan α − tan φ.
   */
  private balance(factor: f64, lambda: f64): f64 {
    if (!(factor > 0 && Math.abs(lambda) < LARGEST_LAMBDA)) return Infinity;
    const slices = this.slices;
    const forces = this.forces;
    const direction = forces.direction;
    const isRightward = direction > 0;
    const count = slices.count;
    let thrust: f64 = 0;
    let thrustByFactor: f64 = 0;
    let thrustByLambda: f64 = 0;
    let moment: f64 = 0;
    let momentByFactor: f64 = 0;
    let momentByLambda: f64 = 0;
    for (let k = 0; k < count; k++) {
      const i = isRightward ? k : count - 1 - k;
      const upper = this.shape[isRightward ? i : i + 1];
      const lower = this.shape[isRightward ? i + 1 : i];
      const slope = direction * slices.slope[i];
      const friction = forces.friction[i];
      const vertical = forces.vertical[i];
      const a = factor + slope * friction;
      const b = factor * slope - friction;
      const before = a + lambda * upper * b;
      const after = a + lambda * lower * b;
      if (!(after > 0 && before > 0)) return Infinity;
      const c = (forces.strength(slices, i) - vertical * friction) * (1 + slope * slope);
      const inverse = 1 / after;
      const next = (thrust * before + (this.horizontal[i] * a + vertical * b - c)) * inverse;
      const shapeChange = lower * next - upper * thrust;
      const shearChange = lambda * shapeChange;
      const driving = this.horizontal[i] + thrust - next + (vertical - shearChange) * slope;
      const nextByFactor = (thrustByFactor * before + driving) * inverse;
      const nextByLambda = (thrustByLambda * before - b * shapeChange) * inverse;

      // Moments of the forces between slices about the middle of the base; their heights cancel in the sum.
      const half = slices.width[i] / 2;
      const upperArm = half * (lambda * upper - slope);
      const lowerArm = half * (lambda * lower - slope);
      moment += upperArm * thrust + lowerArm * next - this.tilt[i];
      momentByFactor += upperArm * thrustByFactor + lowerArm * nextByFactor;
      momentByLambda += upperArm * thrustByLambda + lowerArm * nextByLambda + half * (upper * thrust + lower * next);
      forces.shearChange[i] = shearChange;
      thrust = next;
      thrustByFactor = nextByFactor;
      thrustByLambda = nextByLambda;
    }
    const perWeight = 1 / this.weight;
    const perMoment = perWeight / this.span;
    this.force = thrust * perWeight;
    this.forceByFactor = thrustByFactor * perWeight;
    this.forceByLambda = thrustByLambda * perWeight;
    this.moment = moment * perMoment;
    this.momentByFactor = momentByFactor * perMoment;
    this.momentByLambda = momentByLambda * perMoment;
    const error = Math.sqrt(this.force * this.force + this.moment * this.moment);
    return isNaN(error) ? Infinity : error;
  }
}
