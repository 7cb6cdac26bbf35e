// The principal curvatures of g = 0 at a design point.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { DesignPoint } from './design-point.js';
import { differencingFor, standardGradient } from './gradient.js';
import type { LimitState } from './limit-state.js';
import { along, dot, moved, norm, type Vector, zeros } from './vectors.js';

/** Unit vectors that span the tangent plane: the columns of the Householder reflection that takes an axis to α. */
function tangentBasis(alpha: Vector): Vector[] {
  const mirror = moved(alpha, 0, alpha[0] < 0 ? -1 : 1);
  const scale = -2 / dot(mirror, mirror);
  return alpha.slice(1).map((_, k) => along(moved(zeros(alpha.length), k + 1, 1), mirror, scale * mirror[k + 1]));
}

async function hessianFromGradients(
  limitState: LimitState,
  { u, g }: DesignPoint,
  basis: Vector[],
): Promise<number[][]> {
  const step = 1e-4;
  const gradientAt = (point: Vector) => standardGradient(limitState, point, g, differencingFor(limitState));
  const rows: number[][] = [];
  for (const tangent of basis) {
    const change = along(await gradientAt(along(u, tangent, step)), await gradientAt(along(u, tangent, -step)), -1);
    rows.push(basis.map((other) => dot(other, change) / (2 * step)));
    await limitState.run.pause();
  }
  return rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2));
}

/** Second differences along each tangent and each sum of two: n(n − 1) calls. */
async function hessianFromValues(limitState: LimitState, { u, g }: DesignPoint, basis: Vector[]): Promise<number[][]> {
  const step = Math.max(0.01, 5 * limitState.noise ** 0.25);
  const secondDerivatives = async (directions: Vector[]): Promise<number[]> => {
    const values = await limitState.atStandard(
      directions.flatMap((direction) => [along(u, direction, step), along(u, direction, -step)]),
    );
    return directions.map((_, k) => (values[2 * k] - 2 * g + values[2 * k + 1]) / step ** 2);
  };
  const diagonal = await secondDerivatives(basis);
  const rows = diagonal.map((value, i) => zeros(basis.length).with(i, value));
  for (let i = 1; i < basis.length; i++) {
    const sums = await secondDerivatives(basis.slice(0, i).map((other) => along(basis[i], other, 1)));
    for (const [j, value] of sums.entries()) rows[i][j] = rows[j][i] = (value - diagonal[i] - diagonal[j]) / 2;
  }
  return rows;
}

/** In rising order. Positive where the surface bends away from the safe side, which makes failure less likely. */
export async function principalCurvatures(limitState: LimitState, point: DesignPoint): Promise<number[]> {
  const basis = tangentBasis(point.alpha);
  if (basis.length === 0) return [];
  const hessian = await (limitState.isClosedForm ? hessianFromGradients : hessianFromValues)(limitState, point, basis);
  const slope = norm(point.gradient);
  const scaled = hessian.map((row) => row.map((value) => value / slope));
  if (!scaled.flat().every(Number.isFinite)) return basis.map(() => Number.NaN);
  return new EigenvalueDecomposition(scaled, { assumeSymmetric: true }).realEigenvalues
    .map((value) => value + 0)
    .sort((a, b) => a - b);
}
