// Faults of a dam as a whole, looked for once, at the means: fields that do not go together, and mixed units.
import { InputError } from '../base/errors.js';
import { formatNumber } from '../base/format.js';
import type { ModelContext } from '../model/model.js';
import type { Dam } from './dam.js';
import { type CfrdSpec, DEFAULT_FRICTION, JOINTS } from './schema.js';

const GRAVITY = 9.81;
/** Of √(E/ρ), in m/s. Concrete has about 3400, and a unit weight given as its density makes that 1100. */
const CONCRETE_WAVE_SPEED = { least: 1400, most: 14_000 };

function checkUnits(spec: CfrdSpec, dam: Dam, context: ModelContext): void {
  const { concrete, gravity, waterDensity } = dam;
  // The density of water also sets the unit of the default cohesion and bulk modulus.
  const specificGravity = concrete.density / waterDensity;
  const assumesCohesion = spec.nonlinearity.includes('concrete') && spec.materials.concrete.cohesion === undefined;
  if ((spec.waterLevel !== 0 || assumesCohesion) && (specificGravity < 0.5 || specificGravity > 10)) {
    throw new InputError(
      context.place('waterDensity'),
      `is ${formatNumber(waterDensity)}, but concrete has a density of ${formatNumber(concrete.density)}; give both in the same unit`,
    );
  }
  const metre = gravity / GRAVITY;
  if (assumesCohesion && (metre < 0.5 || metre > 2)) {
    throw new InputError(
      context.place('materials', 'concrete', 'cohesion'),
      `is missing; its default of 2500 kPa needs metres and seconds, but gravity is ${formatNumber(gravity)}`,
    );
  }
  if (spec.earthquake && Math.abs(metre - 1) > 0.05) {
    context.run.warn(
      'units',
      `gravity is ${formatNumber(gravity)}, but records are in m/s²: an earthquake needs the dam in metres and seconds`,
    );
  }
  const speed = Math.sqrt(concrete.E / concrete.density) / metre;
  if (speed < CONCRETE_WAVE_SPEED.least || speed > CONCRETE_WAVE_SPEED.most) {
    context.run.warn(
      'units',
      `The concrete's E of ${formatNumber(concrete.E)} and density of ${formatNumber(concrete.density)} seem to be in different units. With metres, give kPa and t/m³, or Pa and kg/m³.`,
    );
  }
}

export function checkSpec(spec: CfrdSpec, dam: Dam, context: ModelContext): void {
  for (const [name, output] of Object.entries(spec.outputs)) {
    if (output.quantity === 'crest-acceleration' && !spec.earthquake) {
      throw new InputError(context.place('outputs', name), 'an acceleration needs an `earthquake`');
    }
    if (output.quantity === 'joint-slip' && output.joint === 'plinth-rock' && spec.plinth === false) {
      throw new InputError(context.place('outputs', name, 'joint'), 'this dam has no plinth');
    }
  }
  if (dam.waterLevel < 0) {
    throw new InputError(context.place('waterLevel'), `expected at least 0, found ${formatNumber(dam.waterLevel)}`);
  }
  if (spec.joints === 'welded' && JOINTS.some((joint) => spec.friction[joint] !== DEFAULT_FRICTION[joint]))
    context.run.warn(
      'unused-friction',
      '`friction` has no effect, as the joints are welded; set `joints` to "friction".',
    );
  checkUnits(spec, dam, context);
}
