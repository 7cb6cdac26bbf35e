import FFT from 'fft.js';
import type { Spectrum } from './waves.js';

const LONGEST_PADDED = 2 ** 17;

/** A record in the frequency domain, followed by silence so that the response has faded before it wraps round. */
export class FourierRecord {
  readonly size: number;
  /** How many frequencies are kept, from 0. */
  readonly count: number;
  /** In rad/s. */
  readonly frequencyStep: number;
  readonly spectrum: Spectrum;
  private readonly fft: FFT;
  private readonly scratch: Float64Array;
  private readonly signal: Float64Array;

  constructor(accelerations: Float64Array, dt: number, silentSeconds: number, maxFrequency = Infinity) {
    const wanted = Math.min(accelerations.length + silentSeconds / dt, LONGEST_PADDED);
    this.size = 2 ** Math.ceil(Math.log2(Math.max(wanted, 1.5 * accelerations.length, 256)));
    this.frequencyStep = (2 * Math.PI) / (this.size * dt);
    this.count = Math.min(this.size / 2, Math.floor(maxFrequency * this.size * dt)) + 1;
    this.fft = new FFT(this.size);
    this.scratch = new Float64Array(2 * this.size);
    this.signal = new Float64Array(2 * this.size);
    const padded = new Float64Array(this.size);
    padded.set(accelerations);
    this.fft.realTransform(this.scratch, padded);
    this.spectrum = { values: this.scratch.slice(0, 2 * this.count), growth: 0 };
  }

  /** The history, `size` samples long, whose spectrum is the product of these two. Times before 0 are at its end. */
  history(first: Spectrum, second: Spectrum): Float64Array {
    const { scratch, signal } = this;
    const [a, b] = [first.values, second.values];
    const stepGrowth = Math.exp(this.frequencyStep * (first.growth + second.growth));
    scratch.fill(0);
    for (let k = 0, growth = 1; k < a.length; k += 2, growth *= stepGrowth) {
      scratch[k] = growth * (a[k] * b[k] - a[k + 1] * b[k + 1]);
      scratch[k + 1] = growth * (a[k] * b[k + 1] + a[k + 1] * b[k]);
    }
    this.fft.completeSpectrum(scratch);
    this.fft.inverseTransform(signal, scratch);
    const history = new Float64Array(this.size);
    for (let i = 0; i < history.length; i++) history[i] = signal[2 * i];
    return history;
  }
}
