// Vertical shear waves in level layers, frequency by frequency (Schnabel et al. 1972):
// u = A exp(i(ωt + kz)) + B exp(i(ωt − kz)), with z downwards, so that A travels up.

export const WAVES = ['outcrop', 'within', 'upward'] as const;
/** `within` is A + B, as a buried instrument feels it; `upward` is A; `outcrop` is 2A, as on a free surface. */
export type Wave = (typeof WAVES)[number];

export interface Medium {
  readonly density: number;
  /** The shear-wave velocity at the present strain. */
  readonly vs: number;
  readonly damping: number;
}

export interface Stratum extends Medium {
  readonly thickness: number;
}

/** Complex values at frequencies 0, Δω, 2Δω…, real and imaginary parts in turn, each to be multiplied by exp(ω growth). */
export interface Spectrum {
  readonly values: Float64Array;
  readonly growth: number;
}

/** With G* = G (1 − 2D² + 2iD √(1 − D²)), the complex velocity is vs exp(i asin D). */
const lossAngle = ({ damping }: Medium): number => Math.asin(damping);

/**
 * The two waves on their way down from a free surface, where A = B = 1. Damping makes A grow exponentially with depth;
 * that factor is kept apart, as `growth`, so that it cannot overflow.
 */
export class Descent {
  private readonly up: Float64Array;
  private readonly down: Float64Array;
  private readonly strata: readonly Stratum[];
  private readonly halfSpace: Medium | undefined;
  private readonly frequencyStep: number;
  private growth = 0;
  private depth = 0;
  private stratum = 0;
  private stratumTop = 0;

  /** Without a `halfSpace` the base is rigid. `frequencyStep` is in rad/s. */
  constructor(strata: readonly Stratum[], halfSpace: Medium | undefined, count: number, frequencyStep: number) {
    this.strata = strata;
    this.halfSpace = halfSpace;
    this.frequencyStep = frequencyStep;
    this.up = new Float64Array(2 * count);
    for (let k = 0; k < count; k++) this.up[2 * k] = 1;
    this.down = this.up.slice();
  }

  /** Goes on down. A depth on an interface counts as the top of what lies below it. */
  to(depth: number): this {
    while (this.stratum < this.strata.length) {
      const stratum = this.strata[this.stratum];
      const bottom = this.stratumTop + stratum.thickness;
      const passes = depth >= bottom * (1 - 1e-12);
      this.travel(stratum, (passes ? bottom : depth) - this.depth);
      if (!passes) break;
      this.stratumTop = bottom;
      this.cross(stratum, this.strata[++this.stratum] ?? this.halfSpace);
    }
    return this;
  }

  motion(wave: Wave): Spectrum {
    const { up, down } = this;
    const [ofUp, ofDown] = [wave === 'outcrop' ? 2 : 1, wave === 'within' ? 1 : 0];
    const values = new Float64Array(up.length);
    for (let k = 0; k < values.length; k++) values[k] = ofUp * up[k] + ofDown * down[k];
    return { values, growth: this.growth };
  }

  /** ∂u/∂z = ik (A − B) / (−ω²), when A and B are accelerations. Only inside a stratum. */
  strain(): Spectrum {
    const medium = this.strata[this.stratum];
    return this.difference(-lossAngle(medium), 1 / medium.vs);
  }

  /** G* ∂u/∂z, likewise. */
  stress(): Spectrum {
    const medium = this.strata[this.stratum];
    return this.difference(lossAngle(medium), medium.density * medium.vs);
  }

  /** −i size exp(i angle) (A − B) / ω */
  private difference(angle: number, size: number): Spectrum {
    const { up, down } = this;
    const [re, im] = [size * Math.sin(angle), -size * Math.cos(angle)];
    const values = new Float64Array(up.length);
    for (let k = 2; k < values.length; k += 2) {
      const frequency = (k / 2) * this.frequencyStep;
      const x = (up[k] - down[k]) / frequency;
      const y = (up[k + 1] - down[k + 1]) / frequency;
      values[k] = re * x - im * y;
      values[k + 1] = re * y + im * x;
    }
    return { values, growth: this.growth };
  }

  private travel(medium: Medium, distance: number): void {
    const { up, down } = this;
    const time = distance / medium.vs;
    const turn = this.frequencyStep * time * Math.cos(lossAngle(medium));
    const [stepCos, stepSin] = [Math.cos(turn), Math.sin(turn)];
    const stepFade = Math.exp(-2 * this.frequencyStep * time * medium.damping);
    let [cos, sin, fade] = [1, 0, 1];
    for (let k = 0; k < up.length; k += 2) {
      const upRe = up[k];
      const downRe = down[k];
      up[k] = upRe * cos - up[k + 1] * sin;
      up[k + 1] = upRe * sin + up[k + 1] * cos;
      down[k] = fade * (downRe * cos + down[k + 1] * sin);
      down[k + 1] = fade * (down[k + 1] * cos - downRe * sin);
      const nextCos = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = nextCos;
      fade *= stepFade;
    }
    this.growth += time * medium.damping;
    this.depth += distance;
  }

  /** Displacement, A + B, is continuous; so is stress, which multiplies A − B by the ratio of impedances. */
  private cross(above: Medium, below: Medium | undefined): void {
    const { up, down } = this;
    const ratio = below ? (above.density * above.vs) / (below.density * below.vs) : 0;
    const angle = below ? lossAngle(above) - lossAngle(below) : 0;
    const [re, im] = [ratio * Math.cos(angle), ratio * Math.sin(angle)];
    for (let k = 0; k < up.length; k += 2) {
      const x = (up[k] - down[k]) / 2;
      const y = (up[k + 1] - down[k + 1]) / 2;
      const meanRe = up[k] - x;
      const meanIm = up[k + 1] - y;
      up[k] = meanRe + (re * x - im * y);
      up[k + 1] = meanIm + (re * y + im * x);
      down[k] = 2 * meanRe - up[k];
      down[k + 1] = 2 * meanIm - up[k + 1];
    }
  }
}

export function quotientOf(dividend: Spectrum, divisor: Spectrum): Spectrum {
  const [a, b] = [dividend.values, divisor.values];
  const values = new Float64Array(a.length);
  for (let k = 0; k < a.length; k += 2) {
    const square = b[k] * b[k] + b[k + 1] * b[k + 1];
    values[k] = (a[k] * b[k] + a[k + 1] * b[k + 1]) / square;
    values[k + 1] = (a[k + 1] * b[k] - a[k] * b[k + 1]) / square;
  }
  return { values, growth: dividend.growth - divisor.growth };
}

export function amplitudesOf({ values, growth }: Spectrum, frequencyStep: number): number[] {
  return Array.from(
    { length: values.length / 2 },
    (_, k) => Math.hypot(values[2 * k], values[2 * k + 1]) * Math.exp(k * frequencyStep * growth),
  );
}
