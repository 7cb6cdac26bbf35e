// Equivalent-linear site response: each layer's modulus and damping are iterated until they suit its strain.
import { AnalysisError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import { peakOf } from '../seismic/records/ground-motion.js';
import type { SoilCurves } from './curves.js';
import { FourierRecord } from './fourier-record.js';
import { amplitudesOf, Descent, type Medium, quotientOf, type Spectrum, type Stratum, type Wave } from './waves.js';

export interface Sublayer {
  readonly thickness: number;
  readonly density: number;
  /** At small strain. */
  readonly vs: number;
  readonly curves: Pick<SoilCurves, 'modulus' | 'damping'>;
}

export interface Position {
  readonly depth: number;
  readonly wave: Wave;
}

export interface Site {
  readonly sublayers: readonly Sublayer[];
  /** Without one, the base is rigid. */
  readonly halfSpace?: Medium;
}

export interface Shaking {
  readonly accelerations: Float64Array;
  readonly dt: number;
  readonly input: Position;
  /** The strain at which the curves are read, over the peak. */
  readonly strainRatio: number;
  readonly maxFrequency?: number;
}

/** A shear strain that no soil reaches: deconvolution has run away. */
const ABSURD_STRAIN = 10;
/** The silence after the record lets the slowest mode fade by this many factors of e. */
const FADING = 7;

export const travelTime = (strata: readonly Pick<Stratum, 'thickness' | 'vs'>[]): number =>
  strata.reduce((time, { thickness, vs }) => time + thickness / vs, 0);

export class SoilColumn {
  /** With the properties of the present iteration. */
  strata: Stratum[];
  /** Of each sublayer's middle, under those properties. */
  peakStrains: number[] = [];
  readonly record: FourierRecord;
  private readonly site: Site;
  private readonly shaking: Shaking;
  /** What multiplies the waves of a `Descent` to match the record at the input. */
  private amplitude: Spectrum;

  constructor(site: Site, shaking: Shaking) {
    this.site = site;
    this.shaking = shaking;
    this.strata = this.strataAt(site.sublayers.map(() => 0));
    const time = travelTime(this.strata);
    const damping = this.strata.reduce((sum, stratum) => sum + (stratum.damping * travelTime([stratum])) / time, 0);
    const silence = shaking.input.depth === 0 ? 20 * time : FADING / ((damping * Math.PI) / (2 * time));
    this.record = new FourierRecord(shaking.accelerations, shaking.dt, silence, shaking.maxFrequency);
    this.amplitude = this.record.spectrum;
  }

  /**
   * One iteration: takes up the properties that suit the last strains, and finds the strains anew. Returns the largest
   * relative change of modulus or damping that these ask for.
   */
  iterate(): number {
    if (this.peakStrains.length > 0) this.strata = this.strataAt(this.peakStrains);
    const { depth, wave } = this.shaking.input;
    this.amplitude = quotientOf(this.record.spectrum, this.descent().to(depth).motion(wave));
    this.peakStrains = this.peaksAtMiddles((descent) => descent.strain());
    const lost = this.peakStrains.findIndex((strain) => !(strain < ABSURD_STRAIN));
    if (lost >= 0) {
      const top = this.strata.slice(0, lost).reduce((sum, { thickness }) => sum + thickness, 0);
      throw new AnalysisError(
        `site response diverged: the strain below ${formatNumber(top)} m grows without bound. ` +
          (top >= depth
            ? 'These layers cannot have carried this record up; lower `maxFrequency` if it holds noise'
            : "Check the record's units and the layers' damping"),
      );
    }
    const change = (next: number, last: number): number =>
      next === last ? 0 : Math.abs(next - last) / Math.max(next, last);
    return this.strataAt(this.peakStrains).reduce(
      (most, next, k) =>
        Math.max(most, change(next.vs ** 2, this.strata[k].vs ** 2), change(next.damping, this.strata[k].damping)),
      0,
    );
  }

  /** The history of whatever `read` takes from the waves at each of these depths, which must ascend. */
  *histories(depths: readonly number[], read: (descent: Descent) => Spectrum): Generator<Float64Array> {
    const descent = this.descent();
    for (const depth of depths) yield this.record.history(read(descent.to(depth)), this.amplitude);
  }

  accelerations({ depth, wave }: Position): Float64Array {
    const [history] = this.histories([depth], (descent) => descent.motion(wave));
    return history;
  }

  peaksAtMiddles(read: (descent: Descent) => Spectrum): number[] {
    let bottom = 0;
    const middles = this.strata.map(({ thickness }) => {
      bottom += thickness;
      return bottom - thickness / 2;
    });
    return Array.from(this.histories(middles, read), peakOf);
  }

  /** The amplitude of one motion over that of another, at `count` frequencies `step` Hz apart, from 0. */
  transfer(to: Position, from: Position, count: number, step: number): number[] {
    const motion = ({ depth, wave }: Position): Spectrum =>
      new Descent(this.strata, this.site.halfSpace, count, 2 * Math.PI * step).to(depth).motion(wave);
    return amplitudesOf(quotientOf(motion(to), motion(from)), 2 * Math.PI * step);
  }

  private descent(): Descent {
    return new Descent(this.strata, this.site.halfSpace, this.record.count, this.record.frequencyStep);
  }

  private strataAt(peakStrains: readonly number[]): Stratum[] {
    return this.site.sublayers.map(({ thickness, density, vs, curves }, k) => {
      const strain = this.shaking.strainRatio * peakStrains[k];
      return { thickness, density, vs: vs * Math.sqrt(curves.modulus(strain)), damping: curves.damping(strain) };
    });
  }
}
