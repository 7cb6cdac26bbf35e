import type { Warning } from '../../base/errors.js';
import type { Engine } from '../../engine/kernel.js';
import type { CapacityCurve } from '../capacity/two-line-fit.js';
import type { IntensityMeasure } from '../oscillator/shaker.js';
import type { RecordDescription, RecordSuite } from '../records/index.js';
import type { DamageLimit, FitSpec } from './schema.js';

/** P(limit exceeded | intensity x) = Φ(ln(x / median) / dispersion). Lists have one entry per level. */
export interface FragilityCurve {
  limit: DamageLimit;
  method: FitSpec['method'];
  median: number;
  dispersion: number;
  /** How many records exceed the limit or collapse. */
  exceedances: number[];
  /** The probabilities that the curve was fitted to. */
  estimates: number[];
  /** The curve itself. */
  probabilities: number[];
  bootstrap?: ConfidenceBand;
  risk?: { annualRate: number; years: number; probabilityInYears: number };
}

export interface ConfidenceBand {
  confidence: number;
  /** The resamples that gave a curve. */
  samples: number;
  median: [number, number];
  dispersion: [number, number];
  lower: number[];
  upper: number[];
}

export interface IncrementalAnalysis {
  /** By record, then level. After a collapse, a peak or drift is that reached up to it. */
  peakDisplacement: number[][];
  drift?: number[][];
  collapsed: boolean[][];
  /** By level; null where the percentile falls among the collapses. */
  percentiles: { percent: number; peakDisplacement: (number | null)[]; drift?: (number | null)[] }[];
}

export interface FragilityResult {
  kind: 'fragility';
  analyses: number;
  collapses: number;
  intensity: IntensityMeasure;
  levels: number[];
  oscillator: {
    hysteresis: string;
    period: number;
    damping: number;
    yieldAcceleration: number | null;
    hardening: number;
  };
  capacity?: CapacityCurve;
  curves: Record<string, FragilityCurve>;
  ida: IncrementalAnalysis;
  /** `intensity` is that of the unscaled record. */
  records: (RecordDescription & { intensity: number })[];
  ignored: RecordSuite['ignored'];
  engine: Engine;
  warnings: Warning[];
}
