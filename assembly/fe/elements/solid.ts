// What the plane solid elements share: a material at integration points.
import { copyFloats, Floats, fillFloats, newFloats } from '../../runtime/arrays.js';
import { mirror } from '../dense.js';
import { ElementGroup, LARGEST_ELEMENT, Work } from '../group.js';
import { Material } from '../materials/material.js';

export enum SolidProperty {
  Modulus,
  Poisson,
  Density,
  Thickness,
  /** The material's own follow. */
  Plasticity,
}

export class Solid extends ElementGroup {
  material: Material;
  protected pointCount: i32;
  /** Rows xx, yy and xy of the strain–displacement matrix, `LARGEST_ELEMENT` apart. */
  protected strainRows: Floats = newFloats(3 * LARGEST_ELEMENT);

  constructor(count: i32, nodeCount: i32, pointCount: i32, material: Material) {
    super(count, nodeCount, 2);
    this.material = material;
    this.pointCount = pointCount;
    material.allocate(count * pointCount);
  }

  /** Fills `strainRows` and returns the area that the point stands for. */
  protected strainMatrix(_element: i32, _point: i32): f64 {
    return 0;
  }

  override update(): void {
    this.material.setElasticity(this.properties[SolidProperty.Modulus], this.properties[SolidProperty.Poisson]);
    this.material.setPlasticity(this.properties, SolidProperty.Plasticity);
  }

  override reset(): void {
    this.material.reset();
  }

  override takeStaleness(): i32 {
    const staleness = this.material.staleness;
    this.material.staleness = 0;
    return staleness;
  }

  override startDynamics(): void {
    this.material.startDynamics();
  }

  override respond(element: i32, work: Work): void {
    const size = this.size + this.internalCount;
    const rows = this.strainRows;
    const material = this.material;
    fillFloats(work.force, 0, size, 0);
    if (work.wantsTangent) fillFloats(work.matrix, 0, size * size, 0);
    for (let point = 0; point < this.pointCount; point++) {
      const volume: f64 = this.strainMatrix(element, point) * this.properties[SolidProperty.Thickness];
      this.strainMaterial(element, point, size, work);
      for (let i = 0; i < size; i++) {
        const normal: f64 = material.xx * rows[i] + material.yy * rows[LARGEST_ELEMENT + i];
        work.force[i] += volume * (normal + material.xy * rows[2 * LARGEST_ELEMENT + i]);
      }
      if (work.wantsTangent) this.addTangent(volume, size, work.matrix);
    }
    if (work.wantsTangent) mirror(work.matrix, size);
  }

  override stresses(element: i32, work: Work): i32 {
    const material = this.material;
    if (material.yields) {
      copyFloats(material.committedStresses, 4 * this.pointCount * element, work.matrix, 0, 4 * this.pointCount);
      return this.pointCount;
    }
    for (let point = 0; point < this.pointCount; point++) {
      this.strainMatrix(element, point);
      this.strainMaterial(element, point, this.size, work);
      material.store(work.matrix, 4 * point);
    }
    return this.pointCount;
  }

  private strainMaterial(element: i32, point: i32, size: i32, work: Work): void {
    const rows = this.strainRows;
    let xx: f64 = 0;
    let yy: f64 = 0;
    let xy: f64 = 0;
    for (let i = 0; i < size; i++) {
      xx += rows[i] * work.displacement[i];
      yy += rows[LARGEST_ELEMENT + i] * work.displacement[i];
      xy += rows[2 * LARGEST_ELEMENT + i] * work.displacement[i];
    }
    this.material.respond(this.pointCount * element + point, xx, yy, xy, work);
  }

  /** The lower triangle of Bᵀ D B. */
  private addTangent(volume: f64, size: i32, matrix: Floats): void {
    const rows = this.strainRows;
    const d = this.material.tangent;
    for (let i = 0; i < size; i++) {
      const bx: f64 = volume * rows[i];
      const by: f64 = volume * rows[LARGEST_ELEMENT + i];
      const bs: f64 = volume * rows[2 * LARGEST_ELEMENT + i];
      const xx: f64 = d[0] * bx + d[1] * by + d[2] * bs;
      const yy: f64 = d[3] * bx + d[4] * by + d[5] * bs;
      const xy: f64 = d[6] * bx + d[7] * by + d[8] * bs;
      for (let j = 0; j <= i; j++) {
        matrix[i * size + j] += xx * rows[j] + yy * rows[LARGEST_ELEMENT + j] + xy * rows[2 * LARGEST_ELEMENT + j];
      }
    }
  }

  /** Sets the columns of a field with this gradient. @inline */
  protected setStrainColumns(column: i32, gx: f64, gy: f64): void {
    const rows = this.strainRows;
    rows[column] = gx;
    rows[column + 1] = 0;
    rows[LARGEST_ELEMENT + column] = 0;
    rows[LARGEST_ELEMENT + column + 1] = gy;
    rows[2 * LARGEST_ELEMENT + column] = gy;
    rows[2 * LARGEST_ELEMENT + column + 1] = gx;
  }
}
