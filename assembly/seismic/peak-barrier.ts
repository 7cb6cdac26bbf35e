// Whether an oscillator's peak is final. The ground feeds it p·v and damping takes c·v², so together they add at most
// p²/4c. Once all that is left falls well short of the work needed to reach the peak again, the run can stop.
import { Rule } from './layout.js';
import { Side, Spring } from './spring.js';

/** The share of the barrier that may be spent. It leaves room for the deterioration still to come. */
const SAFETY: f64 = 0.7;
/** The largest β still to come that counts as slight. */
const SLIGHT: f64 = 0.02;

/** A lower bound on the work from zero force, at `start`, to `peak`: the area under a chord. Both count towards `side`. */
function barrier(spring: Spring, side: Side, start: f64, peak: f64): f64 {
  const intercept = side.yieldForce * (1 - side.hardeningSlope / spring.stiffness);
  const travel = peak - start;
  if (travel <= 0 || Math.abs(side.hardeningSlope) * peak >= intercept) return 0;
  const hardening = intercept + side.hardeningSlope * peak;
  if (spring.rule === Rule.Bilinear) return 0.5 * travel * Math.min(hardening, spring.stiffness * travel);

  const farthest = Math.max(peak, side.globalDisplacement * (1 + SLIGHT));
  const falling = side.fallingIntercept * (1 - SLIGHT) + spring.fallingSlope * farthest;
  const force = Math.min(side.globalForce, Math.min(hardening, Math.max(falling, spring.residualForce)));
  // Unloading that is softer than reloading gives back more than it took.
  if (spring.unloadingStiffness * (side.globalDisplacement - start) < side.globalForce * (1 - SLIGHT)) return 0;
  return (0.5 * travel * travel * force) / (farthest - start);
}

function deterioratesSlightly(spring: Spring, energy: f64): bool {
  const left = spring.energyCapacity - spring.work - energy;
  const share = (Math.max(0, spring.work - spring.workAtZeroForce) + energy) / left;
  const exponent = Math.min(
    Math.min(spring.strength.exponent, spring.postCap.exponent),
    Math.min(spring.unloading.exponent, spring.reloading.exponent),
  );
  return left > 0 && (exponent < 1 ? share ** exponent : share) < SLIGHT;
}

/** `energy` is the kinetic energy, and all that the ground can still add. */
export function isPeakFinal(spring: Spring, peak: f64, energy: f64): bool {
  if (!spring.hasYielded) return false;
  const recoil = spring.force / spring.unloadingStiffness;
  const available = energy + 0.5 * spring.force * recoil;
  const zeroForce = spring.displacement - recoil;
  return (
    available < SAFETY * barrier(spring, spring.positive, zeroForce, peak) &&
    available < SAFETY * barrier(spring, spring.negative, -zeroForce, peak) &&
    deterioratesSlightly(spring, available)
  );
}
