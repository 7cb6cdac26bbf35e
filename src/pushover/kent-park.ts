// Concrete after Kent and Park (1971): hoops flatten the falling branch and leave the strength as it is.
// Compression is positive, and tension carries nothing.

export const PEAK_STRAIN = 0.002;
const RESIDUAL_SHARE = 0.2;

export interface ConcreteLaw {
  stress(strain: number): number;
  /** Ascending strains. Between neighbours the stress is a polynomial of degree 2 at most, and outside them it is 0. */
  corners: number[];
}

export interface Confinement {
  /** ρs, the volume of the hoops over that of the core. */
  ratio: number;
  coreWidth: number;
  spacing: number;
}

/** Z, the share of fc lost per unit strain past the peak. `fc` is in MPa. */
function softening(fc: number, confinement?: Confinement): number {
  const unconfinedHalf = (3 + 0.29 * fc) / (145 * fc - 1000);
  const gain = confinement ? 0.75 * confinement.ratio * Math.sqrt(confinement.coreWidth / confinement.spacing) : 0;
  return 0.5 / (unconfinedHalf + gain - PEAK_STRAIN);
}

/** `spallingStrain` is where the concrete falls away. */
export function kentPark(fc: number, spallingStrain: number, confinement?: Confinement): ConcreteLaw {
  const slope = softening(fc, confinement);
  const residualStrain = PEAK_STRAIN + (1 - RESIDUAL_SHARE) / slope;
  return {
    corners: [0, PEAK_STRAIN, Math.min(residualStrain, spallingStrain), spallingStrain],
    stress(strain) {
      if (strain <= 0 || strain > spallingStrain) return 0;
      const share = strain / PEAK_STRAIN;
      return fc * (share < 1 ? share * (2 - share) : Math.max(RESIDUAL_SHARE, 1 - slope * (strain - PEAK_STRAIN)));
    },
  };
}

/** Where the core's first hoop breaks (Scott, Park and Priestley 1982). */
export function coreCrushingStrain({ ratio }: Confinement, hoopYield: number): number {
  return 0.004 + (0.9 * ratio * hoopYield) / 300;
}
