// How shear modulus falls and damping grows with the amplitude of shear strain. Strains and damping are ratios.

export type CurvePoints = readonly (readonly [strain: number, value: number])[];

export interface SoilCurves {
  /** The secant modulus over that at small strain, G/Gmax. */
  modulus(strain: number): number;
  damping(strain: number): number;
  /** Where a multilinear stress-strain curve should have its corners. The data end at the last. */
  readonly strains: readonly number[];
}

/** Straight between the points on a logarithmic axis of strain, and level beyond them. */
export function interpolateCurve(points: CurvePoints): (strain: number) => number {
  return (strain) => {
    const next = points.findIndex(([at]) => at > strain);
    if (next <= 0) return points[next === 0 ? 0 : points.length - 1][1];
    const [[from, low], [to, high]] = [points[next - 1], points[next]];
    return low + ((high - low) * Math.log(strain / from)) / Math.log(to / from);
  };
}

const ROCK_MODULUS: CurvePoints = [
  [3e-6, 1],
  [1e-5, 0.9875],
  [3e-5, 0.9525],
  [1e-4, 0.9],
  [3e-4, 0.81],
  [1e-3, 0.725],
  [1e-2, 0.55],
];
const ROCK_DAMPING: CurvePoints = [
  [1e-6, 0.004],
  [1e-5, 0.008],
  [1e-4, 0.015],
  [1e-3, 0.03],
  [1e-2, 0.046],
];

export const CURVE_NAMES = ['rollins-1998', 'schnabel-1972'] as const;
export type CurveName = (typeof CURVE_NAMES)[number];

export const NAMED_CURVES: Record<CurveName, SoilCurves> = {
  // Gravel: the best fit of Rollins et al. (1998), whose equations take strain and give damping in percent.
  'rollins-1998': {
    modulus: (strain) => 1 / (1 + 16 * (100 * strain) * (1.2 + 10 ** (-20 * (100 * strain)))),
    damping: (strain) => (0.8 + 18 * (1 + 0.15 * (100 * strain) ** -0.9) ** -0.75) / 100,
    strains: [1e-5, 4e-5, 1e-4, 2.2e-4, 4.5e-4, 9e-4, 2e-3, 4.5e-3, 1e-2],
  },
  // Rock: the average curves that come with SHAKE (Schnabel et al. 1972).
  'schnabel-1972': {
    modulus: (strain) => interpolateCurve(ROCK_MODULUS)(strain),
    damping: (strain) => interpolateCurve(ROCK_DAMPING)(strain),
    strains: [3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1e-2],
  },
};

/** The corners of a named curve's multilinear form, as [strain, G/Gmax]. It is elastic up to the first. */
export function backbonePoints(name: CurveName): [strain: number, modulus: number][] {
  const { strains, modulus } = NAMED_CURVES[name];
  return strains.map((strain, k) => [strain, k === 0 ? 1 : modulus(strain)]);
}
