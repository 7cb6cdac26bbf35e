// Results as CSV texts, by the name of the file to hold each.
import { type Column, csvOf } from '../input/csv-writer.js';
import type { PushoverResult } from '../pushover/study.js';
import { fragilityTables, hysteresisTables, spectrumTables } from '../seismic/tables.js';
import type { SiteResponseResult } from '../site/site-response.js';
import type { AnyResult } from './summary.js';

type Tables = Record<string, string>;

/** The curve is in the form that a fragility study reads. */
function pushoverTables({ baseShear, roofDisplacement, drifts, fragility }: PushoverResult): Tables {
  return {
    'pushover.csv': csvOf([
      ['base_shear_kN', baseShear],
      ['roof_displacement_m', roofDisplacement],
      ...drifts.map((storey, k): Column => [`drift_${k + 1}_pct`, storey.map((ratio) => 100 * ratio)]),
    ]),
    ...(fragility && fragilityTables(fragility)),
  };
}

function siteTables({ motions, startTime, profile }: SiteResponseResult): Tables {
  const [first] = Object.values(motions);
  const fields = ['top', 'thickness', 'vs', 'modulusRatio', 'damping', 'peakStrain', 'peakStress', 'pga'] as const;
  return {
    'motions.csv': csvOf([
      ['time_s', first?.record.accelerations.map((_, step) => startTime + step * first.record.dt)],
      ...Object.entries(motions).map(([name, { record }]): Column => [`${name}_m_s2`, record.accelerations]),
    ]),
    'profile.csv': csvOf(fields.map((field) => [field, profile.map((sublayer) => sublayer[field])])),
  };
}

/** A result's tables as CSV texts, by the name of the file to hold each. Empty if its kind has none. */
export function resultTables(result: AnyResult): Tables {
  switch (result.kind) {
    case 'spectrum':
      return spectrumTables(result);
    case 'hysteresis':
      return hysteresisTables(result);
    case 'fragility':
      return fragilityTables(result);
    case 'pushover':
      return pushoverTables(result);
    case 'moment-curvature':
      return {
        'moment-curvature.csv': csvOf([
          ['curvature_1_m', result.curvatures],
          ['moment_kNm', result.moments],
        ]),
      };
    case 'site-response':
      return siteTables(result);
    default:
      return {};
  }
}
