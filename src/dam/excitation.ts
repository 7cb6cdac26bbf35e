// How an earthquake enters the mesh: as a motion of the base, and as the pull of the free field on the ends of the rock.
import { AnalysisError } from '../base/errors.js';
import { type GroundMotion, scaled } from '../seismic/records/ground-motion.js';
import { NAMED_CURVES } from '../site/curves.js';
import { type Position, SoilColumn } from '../site/equivalent-linear.js';
import { type Dam, type Elastic, shearModulus } from './dam.js';
import type { CfrdSpec, EarthquakeSpec } from './schema.js';
import type { DamSection } from './section.js';

/** Far tighter than accuracy asks, so that the result is smooth in the record's scale. */
const TOLERANCE = 1e-9;
const MOST_ITERATIONS = 200;
const STRAIN_RATIO = 0.65;
/** In Hz. Deconvolution would amplify noise above it, and no mesh of a dam carries it. */
const MAX_FREQUENCY = 25;

export interface Excitation {
  motion: { acceleration: Float64Array; dt: number };
  forces: { node: number; direction: 0 | 1; values: Float64Array }[];
}

const shearVelocity = (rock: Elastic): number => Math.sqrt(shearModulus(rock) / rock.density);
const pressureImpedance = (rock: Elastic): number =>
  rock.density * shearVelocity(rock) * Math.sqrt((2 - 2 * rock.nu) / (1 - 2 * rock.nu));

function settledColumn(
  spec: CfrdSpec,
  section: DamSection,
  dam: Dam,
  record: GroundMotion,
  input: Position,
): SoilColumn {
  const depths = section.grid.depths(dam);
  const sublayers = section.grid.rockLayers.map((layer, row) => ({
    thickness: depths[row + 1] - depths[row],
    density: dam.foundation[layer].density,
    vs: shearVelocity(dam.foundation[layer]),
    curves: NAMED_CURVES[spec.foundation[layer].curve],
  }));
  const column = new SoilColumn(
    // The dashpots under the mesh stand for more of its lowest layer.
    { sublayers, halfSpace: { ...sublayers[sublayers.length - 1], damping: 0 } },
    {
      accelerations: scaled(record.accelerations, dam.recordScale),
      dt: record.dt,
      input,
      strainRatio: STRAIN_RATIO,
      maxFrequency: MAX_FREQUENCY,
    },
  );
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    if (column.iterate() < TOLERANCE) return column;
  }
  throw new AnalysisError(`the site response of the foundation did not converge in ${MOST_ITERATIONS} iterations`);
}

/** By the trapezoidal rule, as in the time stepping. */
function relativeVelocity(acceleration: Float64Array, reference: Float64Array, dt: number): Float64Array {
  const velocity = new Float64Array(reference.length);
  for (let i = 1; i < velocity.length; i++) {
    velocity[i] =
      velocity[i - 1] + (dt / 2) * (acceleration[i - 1] - reference[i - 1] + acceleration[i] - reference[i]);
  }
  return velocity;
}

/**
 * A dashpot at an end should resist only the waves that the dam sends out. So each node there also gets the free
 * field's shear traction, and the force that its dashpot would take from the free field's velocity.
 */
function freeFieldForces(
  column: SoilColumn,
  section: DamSection,
  dam: Dam,
  { acceleration, dt }: Excitation['motion'],
): Excitation['forces'] {
  const depths = section.grid.depths(dam);
  const middles = depths.slice(1).map((depth, row) => (depths[row] + depth) / 2);
  const stresses = [...column.histories(middles, (descent) => descent.stress())];
  const velocities = Array.from(
    column.histories(depths, (descent) => descent.motion('within')),
    (history) => relativeVelocity(history, acceleration, dt),
  );
  return velocities.flatMap((velocity, line) => {
    const shear = new Float64Array(velocity.length);
    let dashpot = 0;
    for (const row of [line - 1, line].filter((row) => row >= 0 && row < middles.length)) {
      const length = (depths[row + 1] - depths[row]) / 2;
      dashpot += length * pressureImpedance(dam.foundation[section.grid.rockLayers[row]]);
      for (let i = 0; i < shear.length; i++) shear[i] += length * stresses[row][i];
    }
    // Depth runs against y, so the site's shear stress is −σxy: the traction on the upstream end.
    return section.rockSides.flatMap((side, end): Excitation['forces'] => [
      { node: side[side.length - 1 - line], direction: 0, values: scaled(velocity, dashpot) },
      { node: side[side.length - 1 - line], direction: 1, values: scaled(shear, end === 0 ? 1 : -1) },
    ]);
  });
}

/** An absorbing base takes the outcrop motion, twice the upward wave; a fixed one takes the motion within the rock. */
export function excite(
  spec: CfrdSpec,
  earthquake: EarthquakeSpec,
  section: DamSection,
  dam: Dam,
  record: GroundMotion,
): Excitation {
  const { recordAt, boundaries } = earthquake;
  const given = { acceleration: scaled(record.accelerations, dam.recordScale), dt: record.dt };
  if (recordAt === 'base' && boundaries === 'fixed') return { motion: given, forces: [] };
  const depth = dam.foundation.reduce((sum, { thickness }) => sum + thickness, 0);
  const base: Position = { depth, wave: boundaries === 'absorbing' ? 'outcrop' : 'within' };
  const column = settledColumn(spec, section, dam, record, recordAt === 'base' ? base : { depth: 0, wave: 'within' });
  const motion =
    recordAt === 'base'
      ? given
      : { ...given, acceleration: column.accelerations(base).slice(0, given.acceleration.length) };
  return { motion, forces: boundaries === 'fixed' ? [] : freeFieldForces(column, section, dam, motion) };
}
