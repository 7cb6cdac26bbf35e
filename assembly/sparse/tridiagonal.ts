import { Floats, fillFloats, Ints, newFloats, newInts } from '../runtime/arrays.js';

const MOST_SWEEPS: i32 = 100;

/** Eigenvalues and eigenvectors of a symmetric tridiagonal matrix, by QR steps with Wilkinson's shift. */
export class Tridiagonal {
  diagonal: Floats;
  /** Entry k joins rows k and k + 1. */
  offDiagonal: Floats;
  private values: Floats;
  private couplings: Floats;
  private vectors: Floats;
  private ranking: Ints;
  private rowsKept: i32 = 0;
  private firstKept: i32 = 0;

  constructor(largest: i32) {
    this.diagonal = newFloats(largest);
    this.offDiagonal = newFloats(largest);
    this.values = newFloats(largest);
    this.couplings = newFloats(largest);
    this.vectors = newFloats(largest * largest);
    this.ranking = newInts(largest);
  }

  /** The eigenvalue of that rank, the greatest first. */
  value(rank: i32): f64 {
    return this.values[this.ranking[rank]];
  }

  component(rank: i32, row: i32): f64 {
    return this.vectors[this.ranking[rank] * this.rowsKept + row - this.firstKept];
  }

  /** Solves the leading `size` rows, and keeps the eigenvectors' components from `firstRow` on. */
  solve(size: i32, firstRow: i32): void {
    const values = this.values;
    this.firstKept = firstRow;
    this.rowsKept = size - firstRow;
    fillFloats(this.vectors, 0, size * this.rowsKept, 0);
    for (let k = 0; k < size; k++) {
      values[k] = this.diagonal[k];
      this.couplings[k] = this.offDiagonal[k];
      if (k >= firstRow) this.vectors[k * this.rowsKept + k - firstRow] = 1;
    }
    for (let last = size - 1; last > 0; last--) {
      for (let sweep = 0; sweep < MOST_SWEEPS && this.isCoupled(last - 1); sweep++) {
        let first = last - 1;
        while (first > 0 && this.isCoupled(first - 1)) first--;
        this.chase(first, last);
      }
    }
    for (let k = 0; k < size; k++) {
      let rank = k;
      for (; rank > 0 && this.value(rank - 1) < values[k]; rank--) this.ranking[rank] = this.ranking[rank - 1];
      this.ranking[rank] = k;
    }
  }

  private isCoupled(k: i32): bool {
    return Math.abs(this.couplings[k]) > 1e-16 * (Math.abs(this.values[k]) + Math.abs(this.values[k + 1]));
  }

  /** One implicit step: a rotation makes a bulge, and further rotations chase it down the diagonal. */
  private chase(first: i32, last: i32): void {
    const d = this.values;
    const e = this.couplings;
    const half = (d[last - 1] - d[last]) / (2.0 * e[last - 1]);
    const root = Math.sqrt(half * half + 1.0);
    let lead = d[first] - d[last] + e[last - 1] / (half < 0 ? half - root : half + root);
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const radius = Math.sqrt(lead * lead + bulge * bulge);
      if (radius === 0) return;
      const cosine = lead / radius;
      const sine = bulge / radius;
      if (k > first) e[k - 1] = radius;
      const twist = sine * (d[k + 1] - d[k]) + 2.0 * cosine * e[k];
      d[k] += sine * twist;
      d[k + 1] -= sine * twist;
      e[k] = cosine * twist - e[k];
      lead = e[k];
      if (k + 1 < last) {
        bulge = sine * e[k + 1];
        e[k + 1] *= cosine;
      }
      for (let i = k * this.rowsKept; i < (k + 1) * this.rowsKept; i++) {
        const next = this.vectors[i + this.rowsKept];
        this.vectors[i + this.rowsKept] = cosine * next - sine * this.vectors[i];
        this.vectors[i] = cosine * this.vectors[i] + sine * next;
      }
    }
  }
}
