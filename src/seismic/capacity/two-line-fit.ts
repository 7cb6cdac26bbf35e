// Pushover to capacity curve, d = roof/(ΦΓ) and a = V/M*, and its two lines of equal area, the first at the initial slope.
import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/format.js';
import type { Run } from '../../engine/run.js';
import { periodOf } from '../oscillator/properties.js';
import { fitLine, meanOf } from '../regression.js';
import { interpolate } from './drift-map.js';
import type { PushoverSpec } from './pushover-table.js';

/** In m and m/s². The two lines run from the origin to the yield point, and on to the ultimate point. */
export interface CapacityCurve {
  displacements: number[];
  accelerations: number[];
  period: number;
  yieldDisplacement: number;
  yieldAcceleration: number;
  hardening: number;
  ultimateDisplacement: number;
  ultimateAcceleration: number;
}

/** The initial slope is fitted up to this share of the strength, since one rounded step says little. */
const INITIAL_SHARE = 0.1;
/** An intercept above this share of the first steps' travel is an offset, as from gravity, and not rounding. */
const OFFSET_SHARE = 0.25;
const LEAST_SOFTENING = 0.01;
/** A base shear below this share of the strength is the rounding of a gravity step. */
const NEGLIGIBLE_SHARE = 1e-4;
/** A structure has failed once its strength is down to this share of the peak. */
const SHARE_AT_FAILURE = 0.8;

const strengthOf = (shear: number[]): number => shear.reduce((most, value) => Math.max(most, value), 0);

function initialLine(roof: number[], shear: number[]): { flexibility: number; offset: number } {
  const strength = strengthOf(shear);
  const first = shear.findIndex((value) => value > NEGLIGIBLE_SHARE * strength);
  const start = first > 0 ? roof[first - 1] : 0;
  const moved = roof.findIndex((value, row) => row >= first && value > start);
  const end = Math.max(
    moved + 1,
    shear.findIndex((value) => value > INITIAL_SHARE * strength),
  );
  const [forces, travels] = [shear.slice(first, end), roof.slice(first, end).map((value) => value - start)];
  const { intercept, slope } = fitLine(forces, travels);
  const isOffset = forces.length >= 3 && slope > 0 && intercept > OFFSET_SHARE * slope * forces[forces.length - 1];
  if (isOffset) return { flexibility: slope, offset: start + intercept };
  const flexibility =
    meanOf(forces.map((force, i) => force * travels[i])) / meanOf(forces.map((force) => force * force));
  return { flexibility, offset: start };
}

/** The roof displacement at which the strength is lost, if it is. A drop steeper than the first rise counts from its top. */
function roofAtFailure(roof: number[], shear: number[], flexibility: number): number | undefined {
  const least = SHARE_AT_FAILURE * strengthOf(shear);
  const last = shear.findLastIndex((value) => value >= least);
  if (last === shear.length - 1) return undefined;
  const travelPerLoss = (row: number) => (roof[row + 1] - roof[row]) / (shear[row] - shear[row + 1]);
  const isDrop = (row: number) => shear[row + 1] < shear[row] && travelPerLoss(row) < flexibility;
  if (!isDrop(last)) return roof[last] + (shear[last] - least) * travelPerLoss(last);
  let top = last;
  while (top > 0 && isDrop(top - 1)) top--;
  return roof[top];
}

export function fitCapacity(
  roof: number[],
  shear: number[],
  spec: PushoverSpec & { modalMass: number },
  run: Run,
): CapacityCurve {
  const { roofFactor, modalMass } = spec;
  const { flexibility, offset } = initialLine(roof, shear);
  if (!(flexibility > 0)) throw new InputError('pushover', 'the base shear does not rise with the roof displacement');
  if (offset !== 0) {
    run.warn(
      'pushover-offset',
      `The pushover starts with an offset of ${formatNumber(offset, 2)} m, which the capacity curve leaves out.`,
    );
  }
  const rows = [...roof.keys()].filter((row) => roof[row] > offset);
  const displacements = [0, ...rows.map((row) => (roof[row] - offset) / roofFactor)];
  const accelerations = [0, ...rows.map((row) => shear[row] / modalMass)];
  const lastRoof = roof[roof.length - 1];
  const failure = spec.ultimateDisplacement === undefined ? roofAtFailure(roof, shear, flexibility) : undefined;
  if (failure !== undefined) {
    const fact = `The pushover loses a fifth of its strength, so the two lines end at a roof displacement of ${formatNumber(failure, 3)} m`;
    run.warn(
      'strength-lost',
      `${fact}. Without a \`cap\` the oscillator follows the second line on, and may be too strong.`,
    );
  }
  const ultimateRoof = spec.ultimateDisplacement ?? failure ?? lastRoof;
  if (ultimateRoof > lastRoof) {
    throw new InputError(
      'pushover.ultimateDisplacement',
      `expected at most ${lastRoof}, where the table ends, found ${ultimateRoof}`,
    );
  }

  const stiffness = roofFactor / (flexibility * modalMass);
  const end = (ultimateRoof - offset) / roofFactor;
  const endForce =
    (spec.ultimateDisplacement ?? failure)
      ? interpolate(displacements, accelerations, end)
      : accelerations[accelerations.length - 1];
  let area = 0;
  for (let i = 1; i < displacements.length && displacements[i - 1] < end; i++) {
    const [to, force] = displacements[i] > end ? [end, endForce] : [displacements[i], accelerations[i]];
    area += ((accelerations[i - 1] + force) * (to - displacements[i - 1])) / 2;
  }
  // Twice the area under the two lines is uy·(k·du − au) + au·du.
  const yieldDisplacement = (2 * area - endForce * end) / (stiffness * end - endForce);
  if (!(endForce < (1 - LEAST_SOFTENING) * stiffness * end && yieldDisplacement > 0 && yieldDisplacement < end)) {
    const advice = failure === undefined ? 'push further' : 'it loses its strength at once';
    throw new InputError('pushover', `the curve shows no yielding, so two lines cannot be fitted; ${advice}`);
  }
  const yieldAcceleration = stiffness * yieldDisplacement;
  const hardening = (endForce - yieldAcceleration) / (end - yieldDisplacement) / stiffness;
  const ultimate = { ultimateDisplacement: end, ultimateAcceleration: endForce };
  return {
    displacements,
    accelerations,
    period: periodOf(stiffness),
    yieldDisplacement,
    yieldAcceleration,
    hardening,
    ...ultimate,
  };
}
