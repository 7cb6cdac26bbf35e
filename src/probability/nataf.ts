// Nataf's model (Liu and Der Kiureghian 1986): the correlation in normal space that gives the stated Pearson one.
import { InputError, placeOf } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { findRoot } from '../base/roots.js';
import { suggest } from '../base/suggest.js';
import type { Distribution } from './distribution.js';
import { normalGrid } from './normal-grid.js';

export type Correlation = readonly (readonly [first: string, second: string, coefficient: number])[];

const TERMS = 200;

/** A standardised variable as a series of orthonormal Hermite polynomials of its normal value. */
function hermiteSeries(marginal: Distribution): Float64Array {
  const { points, weights } = normalGrid();
  const { mean, sd } = marginal;
  const roots = Float64Array.from({ length: TERMS + 1 }, (_, k) => Math.sqrt(k));
  const series = new Float64Array(TERMS);
  for (const [i, u] of points.entries()) {
    const weighted = (weights[i] * (marginal.fromStandard(u) - mean)) / sd;
    for (let k = 1, before = 1, current = u; k < TERMS; k++) {
      series[k] += weighted * current;
      const next = (u * current - roots[k] * before) / roots[k + 1];
      before = current;
      current = next;
    }
  }
  return series;
}

/** Mehler's formula: Pearson's coefficient is Σ aₖ bₖ ρᵏ. */
function pearsonOf(a: Float64Array, b: Float64Array, rho: number): number {
  return a.reduceRight((total, coefficient, k) => total * rho + coefficient * b[k], 0);
}

/** The lower Cholesky factor of the correlation matrix in normal space, by rows. */
export function natafFactor(
  names: readonly string[],
  marginals: readonly Distribution[],
  correlation: Correlation,
): Float64Array[] {
  const matrix = names.map((_, row) => new Float64Array(row + 1).fill(1, row));
  const series = new Map<number, Float64Array>();
  const given = new Set<string>();
  for (const [entry, [first, second, pearson]] of correlation.entries()) {
    const refuse = (reason: string): never => {
      throw new InputError(placeOf('correlation', entry), reason);
    };
    const indices = [first, second].map((name) => {
      const index = names.indexOf(name);
      if (index < 0) refuse(`"${name}" is not a random variable; ${suggest(name, names)}`);
      if (!Number.isFinite(marginals[index].sd))
        refuse(`${name} has no finite variance, so it has no Pearson correlation`);
      return index;
    });
    const [column, row] = indices.sort((a, b) => a - b);
    if (row === column) refuse(`pairs ${first} with itself`);
    if (given.has(`${indices}`)) refuse(`the correlation of ${first} and ${second} is given twice`);
    given.add(`${indices}`);
    if (
      pearson === 0 ||
      indices.every((index) => marginals[index].spec.type === 'normal' && !marginals[index].spec.truncate)
    ) {
      matrix[row][column] = pearson;
      continue;
    }
    const [a, b] = indices.map((index) => {
      if (!series.has(index)) series.set(index, hermiteSeries(marginals[index]));
      return series.get(index) as Float64Array;
    });
    const reach = (): string => [-1, 1].map((rho) => formatNumber(pearsonOf(a, b, rho))).join(' to ');
    matrix[row][column] =
      findRoot((rho) => pearsonOf(a, b, rho) - pearson, -1, 1) ??
      refuse(`the distributions of ${first} and ${second} cannot reach a correlation of ${pearson}, only ${reach()}`);
  }
  return factorInPlace(matrix, names);
}

/** Row by row, so that a failure names the first variable whose correlations contradict one another. */
function factorInPlace(matrix: Float64Array[], names: readonly string[]): Float64Array[] {
  for (const [i, row] of matrix.entries()) {
    const start = row.findIndex((value) => value !== 0);
    for (let j = start; j <= i; j++) {
      let rest = row[j];
      for (let k = start; k < j; k++) rest -= row[k] * matrix[j][k];
      if (j === i && rest < 1e-12) {
        const involved = names.filter((_, k) => k === i || (k < i && row[k] !== 0)).join(', ');
        const reason = `the matrix is not positive definite: the correlations among ${involved} contradict one another, or make one a function of the rest`;
        throw new InputError('correlation', reason);
      }
      row[j] = j === i ? Math.sqrt(rest) : rest / matrix[j][j];
    }
  }
  return matrix;
}
