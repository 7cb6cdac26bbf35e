// From the layers that a user gives to the sublayers of the analysis.
import { InputError, placeOf } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { Run } from '../engine/run.js';
import { readCurveFile } from './curve-file.js';
import { interpolateCurve, NAMED_CURVES } from './curves.js';
import type { Site, Sublayer } from './equivalent-linear.js';
import { MOST_SUBLAYERS, type SiteResponseSpec } from './schema.js';

/** A quarter of a wave at 25 Hz. */
const SECONDS_ACROSS_SUBLAYER = 0.01;
const MOST_BY_DEFAULT = 100;
/** In m/s: from peat to granite, with room to spare. */
const EARTHLY_VELOCITIES = [20, 6000];

/** Granite is less than this many times as dense as peat. */
const DENSITY_RANGE = 4;

export interface LayeredSite extends Site {
  /** With the index of its layer, and the strain at which that layer's curves end. */
  readonly sublayers: readonly (Sublayer & { layer: number; lastStrain: number })[];
}

function velocityOf({ vs, G, density }: { vs?: number; G?: number; density: number }, place: string, run: Run): number {
  if ((vs === undefined) === (G === undefined)) throw new InputError(place, 'needs either `vs` or `G`');
  const velocity = vs ?? Math.sqrt((G as number) / density);
  if (velocity < EARTHLY_VELOCITIES[0] || velocity > EARTHLY_VELOCITIES[1]) {
    run.warn(
      'unusual-velocity',
      `${place} has a shear-wave velocity of ${formatNumber(velocity)} m/s; check its units`,
    );
  }
  return velocity;
}

async function curvesOf({ curves, damping }: SiteResponseSpec['layers'][number], place: string, run: Run) {
  if (!curves && damping !== undefined)
    return { curves: { modulus: () => 1, damping: () => damping }, lastStrain: Infinity };
  if (!curves || damping !== undefined)
    throw new InputError(place, 'needs either `curves` or, to be linear, `damping`');
  if (typeof curves === 'string')
    return { curves: NAMED_CURVES[curves], lastStrain: Math.max(...NAMED_CURVES[curves].strains) };
  const tables = 'file' in curves ? await readCurveFile(curves, run) : curves;
  return {
    curves: { modulus: interpolateCurve(tables.modulus), damping: interpolateCurve(tables.damping) },
    lastStrain: tables.modulus[tables.modulus.length - 1][0],
  };
}

function checkDensities(media: { density: number }[], run: Run): void {
  const densities = media.map(({ density }) => density);
  const [least, most] = [Math.min(...densities), Math.max(...densities)];
  if (most <= DENSITY_RANGE * least) return;
  run.warn('unusual-density', `the densities range from ${least} to ${most}; check that all are in one unit`);
}

export async function readSite({ layers, halfSpace }: SiteResponseSpec, run: Run): Promise<LayeredSite> {
  checkDensities(halfSpace ? [...layers, halfSpace] : layers, run);
  const sublayers: LayeredSite['sublayers'][number][] = [];
  for (const [layer, spec] of layers.entries()) {
    const place = placeOf('layers', layer);
    const vs = velocityOf(spec, place, run);
    const count = spec.sublayers ?? Math.min(MOST_BY_DEFAULT, Math.ceil(spec.thickness / vs / SECONDS_ACROSS_SUBLAYER));
    if (sublayers.length + count > MOST_SUBLAYERS) {
      throw new InputError(
        place,
        `brings the sublayers above the limit of ${MOST_SUBLAYERS}; give fewer \`sublayers\``,
      );
    }
    const sublayer = {
      layer,
      thickness: spec.thickness / count,
      density: spec.density,
      vs,
      ...(await curvesOf(spec, place, run)),
    };
    for (let k = 0; k < count; k++) sublayers.push(sublayer);
  }
  return { sublayers, halfSpace: halfSpace && { ...halfSpace, vs: velocityOf(halfSpace, 'halfSpace', run) } };
}
