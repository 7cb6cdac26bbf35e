// The building of a fragility study: its oscillator, and the way from the oscillator's peak to each limit.
import { Input } from '../../../assembly/seismic/layout.js';
import { InputError, placeOf } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { Run } from '../../engine/run.js';
import { driftMap } from '../capacity/drift-map.js';
import { loadPushover } from '../capacity/pushover-table.js';
import { type CapacityCurve, fitCapacity } from '../capacity/two-line-fit.js';
import { constantRow, LONGEST_PERIOD, propertiesOf, SHORTEST_PERIOD, stiffnessOf } from '../oscillator/properties.js';
import type { FragilityResult } from './result.js';
import type { DamageLimit, FragilityStudy } from './schema.js';

const USUAL_LIMITS = { IO: { drift: 0.01 }, LS: { drift: 0.02 }, CP: { drift: 0.04 } };
const PERIODS_AGREE = 0.25;
/** In seconds. A mass in kg or a shear in N puts the period out by a factor of 32. */
const BUILDING_PERIODS = [0.05, 10];

export interface Building {
  oscillator: FragilityResult['oscillator'];
  row: Float64Array;
  capacity?: CapacityCurve;
  driftAt?: (peak: number) => number;
  /** The oscillator's displacement at the end of the pushover table. */
  tableEnd: number;
  /** A threshold is a drift if its limit is one, else a displacement of the oscillator. */
  limits: { name: string; limit: DamageLimit; threshold: number }[];
}

function oscillatorOf(
  { oscillator: given }: FragilityStudy,
  capacity: CapacityCurve | undefined,
  run: Run,
): Building['oscillator'] {
  const { period = capacity?.period, yieldAcceleration = capacity?.yieldAcceleration ?? null } = given;
  const hysteresis = given.hysteresis.type;
  if (period === undefined || (yieldAcceleration === null && hysteresis !== 'elastic')) {
    const field = period === undefined ? 'period' : 'yieldAcceleration';
    throw new InputError(`oscillator.${field}`, 'is missing; give it, or a pushover with its `modalMass`');
  }
  if (!(period >= SHORTEST_PERIOD && period <= LONGEST_PERIOD)) {
    throw new InputError('pushover.modalMass', `gives a period of ${formatNumber(period)} s; check its units`);
  }
  if (given.period === undefined && (period < BUILDING_PERIODS[0] || period > BUILDING_PERIODS[1])) {
    const advice = 'Check that base shear over `modalMass` is in m/s², as with kN and tonnes';
    run.warn('implausible-pushover', `The capacity curve has a period of ${formatNumber(period, 3)} s. ${advice}.`);
  }
  if (given.hardening === undefined && capacity && capacity.hardening <= -1) {
    const advice = 'end the two lines at its peak with `ultimateDisplacement`, or give `oscillator.hardening`';
    throw new InputError('pushover', `the curve falls more steeply than it rose; ${advice}`);
  }
  if (capacity && Math.abs(capacity.period / period - 1) > PERIODS_AGREE) {
    const periods = `The capacity curve has a period of ${formatNumber(capacity.period, 3)} s, the oscillator ${period} s`;
    run.warn('periods-differ', `${periods}. Check \`modalMass\` and \`roofFactor\`.`);
  }
  return {
    hysteresis,
    period,
    damping: given.damping,
    yieldAcceleration,
    hardening: given.hardening ?? capacity?.hardening ?? 0,
  };
}

export async function loadBuilding(study: FragilityStudy, run: Run): Promise<Building> {
  const spec = study.pushover;
  const table = spec && (await loadPushover(spec, run));
  const { modalMass, roofFactor = 1 } = spec ?? {};
  const capacity =
    spec && modalMass && table?.baseShear
      ? fitCapacity(table.roof, table.baseShear, { ...spec, modalMass }, run)
      : undefined;
  const oscillator = oscillatorOf(study, capacity, run);
  const row = constantRow(propertiesOf(study.oscillator.hysteresis, oscillator.hardening), 'oscillator');
  row[Input.Stiffness] = stiffnessOf(oscillator.period);
  row[Input.DampingRatio] = oscillator.damping;
  row[Input.YieldForce] = oscillator.yieldAcceleration ?? 1;

  const driftAtRoof = table?.drift && driftMap(table.roof, table.drift);
  const driftAt = driftAtRoof && ((peak: number) => driftAtRoof(peak * roofFactor));
  function thresholdOf(name: string, { drift, roofDisplacement, displacement, ductility }: DamageLimit): number {
    const lacks = (what: string) =>
      new InputError(placeOf('limits', name), `needs ${what}; or give the limit as a \`displacement\``);
    if (drift) {
      if (!driftAt) throw lacks('a `pushover` with storey drifts (a file names them in `columns.drifts`)');
      return drift;
    }
    if (roofDisplacement && !spec) throw lacks('a `pushover` with its `roofFactor`');
    if (ductility && oscillator.yieldAcceleration === null) throw lacks('a `yieldAcceleration`');
    const atDuctility = ductility && (ductility * row[Input.YieldForce]) / row[Input.Stiffness];
    return displacement ?? atDuctility ?? (roofDisplacement ?? Number.POSITIVE_INFINITY) / roofFactor;
  }
  const limits = Object.entries(study.limits ?? USUAL_LIMITS).map(([name, limit]) => ({
    name,
    limit,
    threshold: thresholdOf(name, limit),
  }));
  return { oscillator, row, capacity, driftAt, tableEnd: (table?.roof.at(-1) ?? 0) / roofFactor, limits };
}
