// A quadratic surface fitted by least squares, as a limit state of its own.
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { add, multiply, sum, type Term } from '../../engine/term.js';
import { LimitState } from '../limit-state.js';
import type { Vector } from '../vectors.js';

/** 1, each x, each x² and, on request, each product of two. */
function monomials(x: readonly Term[], crossTerms: boolean): Term[] {
  const crosses = crossTerms ? x.flatMap((a, i) => x.slice(0, i).map((b) => multiply(a, b))) : [];
  return [1, ...x, ...x.map((a) => multiply(a, a)), ...crosses];
}

/** The first point is the centre. Variables are scaled about it first, or their magnitudes would ruin the fit. */
export function fitQuadratic(
  limitState: LimitState,
  points: readonly Vector[],
  values: Vector,
  crossTerms = false,
): LimitState {
  const { pipeline } = limitState;
  const { spread } = pipeline.space;
  const scaled = (x: readonly Term[]): Term[] =>
    x.map((value, i) => multiply(add(value, -points[0][i]), 1 / spread[i]));
  const design = points.map((point) => monomials(scaled(point), crossTerms) as number[]);
  const size = Math.max(...values.map(Math.abs)) || 1;
  const coefficients = new SingularValueDecomposition(design, { autoTranspose: true })
    .solve(Matrix.columnVector(values.map((value) => value / size)))
    .to1DArray();
  const terms = monomials(scaled(pipeline.x), crossTerms);
  return new LimitState(pipeline, sum(terms.map((monomial, k) => multiply(monomial, size * coefficients[k]))));
}
