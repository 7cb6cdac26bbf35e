import { multiply, sum, type Term } from '../engine/term.js';
import type { Draw } from './base-variates.js';
import { normalVariate } from './base-variates.js';
import type { Marginal } from './distribution.js';
import { type Correlation, natafFactor } from './nataf.js';
import { normalPdf } from './standard-normal.js';

/**
 * The random variables together. x is physical; u is independent standard normal; z = L·u is correlated standard
 * normal, and each xᵢ is a function of zᵢ alone.
 */
export class RandomSpace {
  readonly names: readonly string[];
  readonly marginals: readonly Marginal[];
  readonly dimension: number;
  /** Pearson's coefficients, as given. */
  readonly correlation: Correlation;
  /** L, by rows up to the diagonal. */
  readonly factor: readonly Float64Array[];

  constructor(names: readonly string[], marginals: readonly Marginal[], correlation: Correlation) {
    this.names = names;
    this.marginals = marginals;
    this.dimension = names.length;
    this.correlation = correlation;
    this.factor = natafFactor(names, marginals, correlation);
  }

  /** The means, with the median for a variable that has none. */
  get centre(): number[] {
    return this.marginals.map((marginal) =>
      Number.isFinite(marginal.mean) ? marginal.mean : marginal.fromStandard(0),
    );
  }

  /** The standard deviations, with half the central 68% range for a variable that has none. */
  get spread(): number[] {
    return this.marginals.map((one) =>
      Number.isFinite(one.sd) ? one.sd : (one.fromStandard(1) - one.fromStandard(-1)) / 2,
    );
  }

  byName<Value>(values: ArrayLike<Value>): Record<string, Value> {
    return Object.fromEntries(this.names.map((name, i) => [name, values[i]]));
  }

  private correlated(row: number, u: readonly Term[]): Term {
    const parts: Term[] = [];
    const factors = this.factor[row];
    for (let k = 0; k <= row; k++) if (factors[k] !== 0) parts.push(multiply(u[k], factors[k]));
    return sum(parts);
  }

  physicalTerms(u: readonly Term[]): Term[] {
    return this.marginals.map((marginal, i) => marginal.standardTerm(this.correlated(i, u)));
  }

  toPhysical(u: readonly number[]): number[] {
    return this.physicalTerms(u) as number[];
  }

  toStandard(x: readonly number[]): number[] {
    const u: number[] = [];
    for (const [i, row] of this.factor.entries()) {
      let rest = this.marginals[i].toStandard(x[i]);
      for (let k = 0; k < i; k++) if (row[k] !== 0) rest -= row[k] * u[k];
      u.push(rest / row[i]);
    }
    return u;
  }

  /** Draws of x. Only correlated variables pass through normal space. */
  drawTerms(draw: Draw): Term[] {
    const linked = this.factor.map((row, i) => row[i] !== 1 || this.factor.some((later, j) => j > i && later[i] !== 0));
    const u: Term[] = [];
    return this.marginals.map((marginal, i) => {
      if (!linked[i]) return marginal.drawTerm(draw);
      u[i] = normalVariate.draw(draw);
      return marginal.standardTerm(this.correlated(i, u));
    });
  }

  /** The gradient with respect to u, from that with respect to x: Lᵀ·diag(φ(z)/f(x))·gradient. */
  standardGradient(u: readonly number[], gradient: readonly number[]): number[] {
    const result = new Array<number>(this.dimension).fill(0);
    for (const [i, marginal] of this.marginals.entries()) {
      if (gradient[i] === 0) continue;
      const z = this.correlated(i, u) as number;
      const slope = Math.exp(Math.log(normalPdf(0)) - (z * z) / 2 - marginal.logPdf(marginal.fromStandard(z)));
      // At the very end of a bounded range x no longer moves.
      const change = Number.isFinite(slope) ? slope * gradient[i] : 0;
      for (let k = 0; k <= i; k++) result[k] += this.factor[i][k] * change;
    }
    return result;
  }

  /** A gradient with respect to u as one with respect to z, which belongs to the variables one by one. */
  perVariable(gradient: readonly number[]): number[] {
    const result = [...gradient];
    for (let i = this.dimension - 1; i >= 0; i--) {
      result[i] /= this.factor[i][i];
      for (let k = 0; k < i; k++) result[k] -= this.factor[i][k] * result[i];
    }
    return result;
  }
}
