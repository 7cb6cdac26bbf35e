// The derivatives of β by the parameters of the distributions (Hohenbichler and Rackwitz 1986). The design point stays
// where it is in physical space, to first order, so only the map to normal space changes and no model runs:
//   dβ = γᵢ·dzᵢ − β·γᵢ·Σⱼ γⱼ·dρᵢⱼ,   with γ = L⁻ᵀα, and ρ the correlation in normal space.
import { InputError } from '../../base/errors.js';
import { Marginal } from '../../probability/distribution.js';
import type { DistributionSpec } from '../../probability/families.js';
import { natafFactor } from '../../probability/nataf.js';
import type { RandomSpace } from '../../probability/space.js';
import { normalPdf } from '../../probability/standard-normal.js';
import type { DesignPoint } from '../design-point.js';

/** Truncation bounds and Pearson's coefficients stay as they are. Null where a derivative does not exist. */
export interface Sensitivity {
  /** ∂β/∂mean at a fixed sd. For a truncated variable both are the parent's, as in its parameters. */
  mean: number | null;
  /** ∂β/∂sd at a fixed mean. */
  sd: number | null;
  /** ∂β by each number that the distribution was given by, at fixed values of the others. */
  parameters: Record<string, number | null>;
}

/** The distribution of offset + scale·x. */
interface Varied {
  spec: DistributionSpec;
  offset?: number;
  scale?: number;
}

/** In these families the shape follows from the mean and sd. Each keeps the fields listed. The rest shift and stretch. */
const SHAPED_BY_MOMENTS: Record<string, string[] | undefined> = {
  lognormal: [],
  gamma: [],
  weibull: ['location'],
  beta: ['min', 'max'],
};
const POSITIONS = ['mean', 'location', 'min', 'max', 'mode'];
const MAY_BE_ZERO = ['mu', 'logMean', 'skew', 'logSkew', 'shape'];
const RELATIVE_STEP = 1e-5;

function withMoments(spec: DistributionSpec, parent: Marginal, mean: number, sd: number): Varied {
  const kept = SHAPED_BY_MOMENTS[spec.type];
  if (kept) {
    const fixed = Object.entries(spec).filter(([name]) => ['type', 'truncate', ...kept].includes(name));
    return { spec: { ...Object.fromEntries(fixed), mean, sd } as DistributionSpec };
  }
  const scale = sd / parent.sd;
  const offset = mean - scale * parent.mean;
  const truncate = spec.truncate?.map((bound) => (bound === null ? null : (bound - offset) / scale));
  return { spec: { ...spec, truncate } as DistributionSpec, offset, scale };
}

/** A central difference, or a one-sided one at the edge of what the family allows. */
function derivative(f: (change: number) => number, step: number): number | null {
  const tried = (change: number): number => {
    try {
      return f(change);
    } catch (error) {
      if (error instanceof InputError) return Number.NaN;
      throw error;
    }
  };
  const [after, before] = [tried(step), tried(-step)];
  const slope = (after - before) / (2 * step);
  if (Number.isFinite(slope)) return slope + 0;
  return [(after - tried(0)) / step, (tried(0) - before) / step].find(Number.isFinite) ?? null;
}

export function sensitivitiesAt(space: RandomSpace, { u, alpha, beta }: DesignPoint): Record<string, Sensitivity> {
  const gamma = space.perVariable(alpha);
  const sensitivities = space.marginals.map((marginal, i): Sensitivity => {
    const z = space.factor[i].reduce((total, entry, k) => total + entry * u[k], 0);
    const x = marginal.fromStandard(z);
    // dz at a fixed x is −dx at a fixed z, over dx/dz. Unlike z, that x is smooth up to the end of a bounded range.
    const zPerX = Math.exp(marginal.logPdf(x) + (z * z) / 2) / normalPdf(0);
    const pairs = space.correlation.filter((pair) => pair.includes(space.names[i]));
    /** β, up to a constant and to first order. */
    const betaWith = ({ spec, offset = 0, scale = 1 }: Varied): number => {
      if (gamma[i] === 0) return 0;
      const varied = new Marginal(spec, '');
      let change = -zPerX * (offset + scale * varied.fromStandard(z) - x);
      for (const pair of pairs) {
        const j = space.names.indexOf(pair[0] === space.names[i] ? pair[1] : pair[0]);
        const rho = natafFactor([space.names[i], space.names[j]], [varied, space.marginals[j]], [pair])[1][0];
        change -= beta * gamma[j] * rho;
      }
      return gamma[i] * change;
    };
    const { spec } = marginal;
    const parent = new Marginal({ ...spec, truncate: undefined }, '');
    const { mean, sd } = parent;
    const width = (parent.fromStandard(1) - parent.fromStandard(-1)) / 2;
    const byMoment = (vary: (change: number) => Varied): number | null =>
      Number.isFinite(sd) ? derivative((change) => betaWith(vary(change)), RELATIVE_STEP * sd) : null;
    const parameters = Object.entries(spec).flatMap(([name, value]) => {
      if (typeof value !== 'number') return [];
      const size = POSITIONS.includes(name) ? width : Math.max(Math.abs(value), MAY_BE_ZERO.includes(name) ? 0.1 : 0);
      return [
        [name, derivative((change) => betaWith({ spec: { ...spec, [name]: value + change } }), RELATIVE_STEP * size)],
      ];
    });
    return {
      mean: byMoment((change) => withMoments(spec, parent, mean + change, sd)),
      sd: byMoment((change) => withMoments(spec, parent, mean, sd + change)),
      parameters: Object.fromEntries(parameters),
    };
  });
  return space.byName(sensitivities);
}
