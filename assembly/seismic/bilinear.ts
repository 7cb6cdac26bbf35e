// Bilinear hysteresis with kinematic hardening: an elastic range of 2·uy that the yield lines drag along.
import { Collapse } from './layout.js';
import { enterElastic, enterLoading, Spring } from './spring.js';

export function yieldBilinear(spring: Spring, direction: f64): void {
  const slope = spring.positive.hardeningSlope;
  // A negative slope, as from P-delta, ends at zero force.
  const end = slope < 0 ? direction * (spring.displacement - spring.force / slope) : Infinity;
  enterLoading(spring, direction, slope, end, Collapse.StrengthLost);
}

export function unloadBilinear(spring: Spring): void {
  const here = spring.displacement;
  const other = here - 2 * spring.direction * spring.positive.globalDisplacement;
  enterElastic(spring, spring.stiffness, Math.min(here, other), Math.max(here, other));
}
