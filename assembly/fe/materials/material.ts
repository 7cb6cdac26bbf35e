// An isotropic elastic material, and the frame that plastic ones share.
//
// Plastic laws work on the deviatoric strain (a, b, c) = (εxx − εyy, γxy, (εxx + εyy − 2εzz)/√3) and the volume strain.
// The norm of (a, b, c) is the engineering shear strain, and that of its conjugate stress is √J₂.
import { Floats, fillFloats, newFloats } from '../../runtime/arrays.js';
import { Work } from '../group.js';

const INVERSE_ROOT_3: f64 = 0.5773502691896258;
const MOST_PLANE_STRESS_ITERATIONS = 60;

export class Material {
  yields: bool = false;
  shearModulus: f64 = 0;
  bulkModulus: f64 = 0;
  /** Lamé's λ as the plane sees it. */
  planeLambda: f64 = 0;
  // The stress at the last point evaluated.
  xx: f64 = 0;
  yy: f64 = 0;
  xy: f64 = 0;
  zz: f64 = 0;
  /** Symmetric, over (xx, yy, xy). */
  tangent: Floats = newFloats(9);
  committedStresses: Floats = newFloats(0);

  /** Counts the points at which the last tangent may be far off. */
  staleness: i32 = 0;

  protected needsExactModuli: bool = false;
  protected pointCount: i32 = 0;
  protected stateSize: i32 = 0;
  protected states: Floats = newFloats(0);
  /** The derivative of (ta, tb, tc, mean stress) by (a, b, c, volume strain); then by (xx, yy, xy, zz) throughout. */
  protected moduli: Floats = newFloats(16);
  private planeStress: bool;
  /** The committed εzz of each point, in plane stress. */
  private thinning: Floats = newFloats(0);

  constructor(planeStress: bool) {
    this.planeStress = planeStress;
  }

  allocate(pointCount: i32): void {
    if (!this.yields) return;
    this.pointCount = pointCount;
    this.states = newFloats(this.stateSize * pointCount);
    this.committedStresses = newFloats(4 * pointCount);
    if (this.planeStress) this.thinning = newFloats(pointCount);
  }

  reset(): void {
    fillFloats(this.states, 0, this.stateSize * this.pointCount, 0);
    fillFloats(this.committedStresses, 0, 4 * this.pointCount, 0);
    if (this.planeStress) fillFloats(this.thinning, 0, this.pointCount, 0);
  }

  startDynamics(): void {}

  setElasticity(modulus: f64, poisson: f64): void {
    this.shearModulus = modulus / (2 * (1 + poisson));
    this.bulkModulus = modulus / (3 * (1 - 2 * poisson));
    this.planeLambda = (2 * this.shearModulus * poisson) / (this.planeStress ? 1 - poisson : 1 - 2 * poisson);
  }

  setPlasticity(_properties: Floats, _first: i32): void {}

  /** The plastic law. It ends with `setStress`, fills `moduli` if `derives`, and moves its state if `commits`. */
  protected flow(_point: i32, _a: f64, _b: f64, _c: f64, _volume: f64, _derives: bool, _commits: bool): void {}

  /** @inline */
  protected setStress(a: f64, b: f64, c: f64, mean: f64): void {
    this.xx = mean + a + INVERSE_ROOT_3 * c;
    this.yy = mean - a + INVERSE_ROOT_3 * c;
    this.xy = b;
    this.zz = mean - 2 * INVERSE_ROOT_3 * c;
  }

  protected setDiagonalModuli(shear: f64, bulk: f64): void {
    fillFloats(this.moduli, 0, 16, 0);
    for (let i = 0; i < 3; i++) this.moduli[5 * i] = shear;
    this.moduli[15] = bulk;
  }

  /** Subtracts `weight` times the outer product of (a, b, c, rowVolume) and (a, b, c, columnVolume). */
  protected softenModuli(weight: f64, a: f64, b: f64, c: f64, rowVolume: f64, columnVolume: f64): void {
    for (let i = 0; i < 4; i++) {
      const row: f64 = weight * (i === 0 ? a : i === 1 ? b : i === 2 ? c : rowVolume);
      this.moduli[4 * i] -= row * a;
      this.moduli[4 * i + 1] -= row * b;
      this.moduli[4 * i + 2] -= row * c;
      this.moduli[4 * i + 3] -= row * columnVolume;
    }
  }

  store(out: Floats, at: i32): void {
    out[at] = this.xx;
    out[at + 1] = this.yy;
    out[at + 2] = this.xy;
    out[at + 3] = this.zz;
  }

  /** The stress at these strains, reached in one step from the committed state. @inline */
  respond(point: i32, xx: f64, yy: f64, xy: f64, work: Work): void {
    if (this.yields) {
      const zz: f64 = this.planeStress ? this.findThinning(point, xx, yy, xy, work.commits) : 0;
      this.strain(point, xx, yy, xy, zz, work.wantsTangent, work.commits);
      if (work.commits) this.store(this.committedStresses, 4 * point);
    } else {
      const swelling: f64 = this.planeLambda * (xx + yy);
      this.xx = swelling + 2 * this.shearModulus * xx;
      this.yy = swelling + 2 * this.shearModulus * yy;
      this.xy = this.shearModulus * xy;
      this.zz = this.planeStress ? 0 : swelling;
    }
    if (work.wantsTangent) this.formTangent(this.yields ? work.elasticShare : 1);
  }

  /** @inline */
  private strain(point: i32, xx: f64, yy: f64, xy: f64, zz: f64, derives: bool, commits: bool): void {
    this.flow(point, xx - yy, xy, INVERSE_ROOT_3 * (xx + yy - 2 * zz), xx + yy + zz, derives, commits);
    if (!derives) return;
    for (let i = 0; i < 4; i++) toCartesian(this.moduli, 4 * i, 1);
    for (let j = 0; j < 4; j++) toCartesian(this.moduli, j, 4);
  }

  /** The εzz that leaves no σzz, by Newton's method inside a bracket. */
  private findThinning(point: i32, xx: f64, yy: f64, xy: f64, commits: bool): f64 {
    const elastic: f64 = this.bulkModulus + (4 * this.shearModulus) / 3;
    let zz: f64 = this.thinning[point];
    let low: f64 = -Infinity;
    let high: f64 = Infinity;
    let stride: f64 = 1;
    this.needsExactModuli = true;
    for (let iteration = 0; iteration < MOST_PLANE_STRESS_ITERATIONS; iteration++) {
      this.strain(point, xx, yy, xy, zz, true, false);
      if (Math.abs(this.zz) <= 1e-14 * elastic * (Math.abs(xx) + Math.abs(yy) + Math.abs(xy) + Math.abs(zz))) break;
      if (this.zz > 0) high = zz;
      else low = zz;
      // At the apex of a cone the slope is zero: stride on until the stress turns.
      const isFlat = this.moduli[15] < 1e-9 * elastic;
      if (isFlat) stride *= 2;
      zz -= isFlat ? (stride * this.zz) / elastic : this.zz / this.moduli[15];
      if (!(zz > low && zz < high) && high - low < Infinity) zz = (low + high) / 2;
    }
    this.needsExactModuli = false;
    if (commits) this.thinning[point] = zz;
    return zz;
  }

  private formTangent(elasticShare: f64): void {
    const moduli = this.moduli;
    const inverse: f64 = this.planeStress && moduli[15] > 0 ? 1 / moduli[15] : 0;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++) {
        const plastic: f64 = moduli[4 * i + j] - inverse * moduli[4 * i + 3] * moduli[12 + j];
        const normal: f64 = i === j ? this.planeLambda + 2 * this.shearModulus : this.planeLambda;
        const elastic: f64 = i < 2 ? normal : j === 2 ? this.shearModulus : 0;
        this.tangent[3 * i + j] = (1 - elasticShare) * plastic + elasticShare * elastic;
        this.tangent[3 * j + i] = this.tangent[3 * i + j];
      }
    }
  }
}

/** From the components conjugate to (a, b, c, volume) to (xx, yy, xy, zz). @inline */
function toCartesian(values: Floats, at: i32, stride: i32): void {
  const a: f64 = values[at];
  const c: f64 = INVERSE_ROOT_3 * values[at + 2 * stride];
  const mean: f64 = values[at + 3 * stride];
  values[at + 2 * stride] = values[at + stride];
  values[at] = mean + a + c;
  values[at + stride] = mean - a + c;
  values[at + 3 * stride] = mean - 2 * c;
}
