// Peak-oriented hysteresis with a cap, a residual and cyclic deterioration (Ibarra, Medina and Krawinkler 2005).
// Partial cycles follow OpenSees' IMKPeakOriented. Within a side, displacements and forces count positive.
import { Collapse } from './layout.js';
import { dissipated, enterElastic, enterLoading, Mode, Side, Spring } from './spring.js';

/** Values this close are equal: two peaks on a flat branch, say. */
const ROUNDING: f64 = 1e-9;

/** @inline */
function sideOf(spring: Spring, direction: f64): Side {
  return direction > 0 ? spring.positive : spring.negative;
}

/** @inline Where the hardening line, which passes through (fy/k, fy), meets the force axis. */
function hardeningIntercept(spring: Spring, side: Side): f64 {
  return side.yieldForce * (1 - side.hardeningSlope / spring.stiffness);
}

/** @inline */
function backboneForce(spring: Spring, side: Side, displacement: f64): f64 {
  const hardening = hardeningIntercept(spring, side) + side.hardeningSlope * displacement;
  const falling = side.fallingIntercept + spring.fallingSlope * displacement;
  const lower = Math.min(hardening, falling);
  return Math.max(lower, spring.residualForce);
}

/** @inline β = (energy of this excursion / energy left)^c. A β of 1 or more is a collapse. */
function deterioration(spring: Spring, mode: Mode, work: f64): f64 {
  const excursion = work - spring.workAtZeroForce;
  const left = mode.capacity - work;
  if (excursion >= left) spring.collapse = Collapse.EnergySpent;
  if (excursion <= 0 || excursion >= left) return 0;
  return mode.exponent === 1 ? excursion / left : (excursion / left) ** mode.exponent;
}

/** @inline Enters a one-way branch, cut short where the dissipated energy would reach the capacity. */
function load(spring: Spring, direction: f64, slope: f64, end: f64, collapse: Collapse): void {
  enterLoading(spring, direction, slope, end, collapse);
  const here = direction * spring.displacement;
  const force = direction * spring.force;
  const reach = end - here;
  if (spring.energyCapacity === Infinity) return;
  if (spring.work + reach * (force + 0.5 * slope * reach) < spring.energyCapacity) return;
  // Over a travel x, the dissipated energy grows by (1 − slope/ku)(force·x + slope·x²/2).
  const share = 1 - slope / spring.unloadingStiffness;
  const area = Math.max(0, spring.energyCapacity - dissipated(spring)) / share;
  const discriminant = force * force + 2 * slope * area;
  if (share <= 0 || discriminant <= 0) return;
  const travel = (2 * area) / (force + Math.sqrt(discriminant));
  if (travel < reach) enterLoading(spring, direction, slope, here + travel, Collapse.EnergySpent);
}

/** The backbone is the lower of the hardening and falling lines, but never below the residual. */
function followBackbone(spring: Spring, direction: f64): void {
  const side = sideOf(spring, direction);
  const here = direction * spring.displacement;
  const slope = side.hardeningSlope;
  const intercept = hardeningIntercept(spring, side);
  const floor = spring.residualForce;
  const hasCap = side.fallingIntercept < Infinity;
  const cap = hasCap ? (side.fallingIntercept - intercept) / (slope - spring.fallingSlope) : Infinity;
  let sinks = hasCap ? (floor - side.fallingIntercept) / spring.fallingSlope : Infinity;
  if (slope < 0) sinks = Math.min(sinks, (floor - intercept) / slope);
  let rises = -Infinity;
  if (intercept < floor) rises = slope > 0 ? (floor - intercept) / slope : Infinity;

  if (here >= sinks || rises >= sinks) {
    if (floor > 0) load(spring, direction, 0, Infinity, Collapse.None);
    else spring.collapse = Collapse.StrengthLost;
  } else if (here < rises) load(spring, direction, 0, rises, Collapse.None);
  else if (here < cap) load(spring, direction, slope, Math.min(cap, sinks), Collapse.None);
  else load(spring, direction, spring.fallingSlope, sinks, Collapse.None);
}

/** @inline */
function aimAtGlobalPeak(spring: Spring, direction: f64): void {
  const side = sideOf(spring, direction);
  const travel = side.globalDisplacement - direction * spring.displacement;
  if (travel <= ROUNDING * side.globalDisplacement) followBackbone(spring, direction);
  else
    load(
      spring,
      direction,
      (side.globalForce - direction * spring.force) / travel,
      side.globalDisplacement,
      Collapse.None,
    );
}

/** A very soft unloading line can end beyond the opposite peak. Reloading then meets the backbone at the initial slope. */
function moveGlobalPeakAhead(spring: Spring, side: Side, here: f64): void {
  const k = spring.stiffness;
  const onHardening = (hardeningIntercept(spring, side) + k * here) / (k - side.hardeningSlope);
  const onFalling = (side.fallingIntercept + k * here) / (k - spring.fallingSlope);
  side.globalDisplacement = Math.max(here + spring.residualForce / k, Math.min(onHardening, onFalling));
}

/** @inline Only the side about to be loaded deteriorates. */
function crossZeroForce(spring: Spring, direction: f64): void {
  const side = sideOf(spring, direction);
  const here = direction * spring.displacement;
  spring.force = 0;
  spring.loadedSide = direction;
  if (spring.energyCapacity < Infinity) {
    const strengthKept = 1 - deterioration(spring, spring.strength, spring.work);
    side.yieldForce *= strengthKept;
    side.hardeningSlope *= strengthKept;
    side.fallingIntercept *= 1 - deterioration(spring, spring.postCap, spring.work);
    side.globalDisplacement *= 1 + deterioration(spring, spring.reloading, spring.work);
    spring.workAtZeroForce = spring.work;
  }
  if (here >= side.globalDisplacement * (1 - 2 * ROUNDING)) moveGlobalPeakAhead(spring, side, here);
  side.globalForce = backboneForce(spring, side, side.globalDisplacement);
  if (side.globalForce <= 0) spring.collapse = Collapse.StrengthLost;
  if (spring.collapse !== Collapse.None) return;

  const toLocal = side.localDisplacement - here;
  const isSteeper = side.localForce * (side.globalDisplacement - here) > side.globalForce * toLocal;
  if (toLocal > 0 && side.localForce < (1 - ROUNDING) * side.globalForce && isSteeper) {
    load(spring, direction, side.localForce / toLocal, side.localDisplacement, Collapse.None);
  } else aimAtGlobalPeak(spring, direction);
}

/** @inline At the end of a branch, moving in `direction`. */
export function continuePeakOriented(spring: Spring, direction: f64): void {
  if (!spring.hasYielded) spring.loadedSide = direction;
  if (direction === spring.loadedSide) aimAtGlobalPeak(spring, direction);
  else crossZeroForce(spring, direction);
}

/** @inline At a reversal from the backbone or a reloading line. */
export function unloadPeakOriented(spring: Spring): void {
  const direction = spring.direction;
  const side = sideOf(spring, direction);
  const here = spring.displacement;
  side.localDisplacement = direction * here;
  side.localForce = direction * spring.force;
  if (side.localDisplacement > side.globalDisplacement) {
    side.globalDisplacement = side.localDisplacement;
    side.globalForce = side.localForce;
  }
  if (spring.unloading.capacity < Infinity) {
    spring.unloadingStiffness *= 1 - deterioration(spring, spring.unloading, dissipated(spring));
    // So soft a spring would give back more than all the work done on it, and feed its own motion without bound.
    if (dissipated(spring) < -spring.yieldEnergy) spring.collapse = Collapse.StiffnessLost;
  }
  const zeroForce = here - spring.force / spring.unloadingStiffness;
  if (direction > 0) enterElastic(spring, spring.unloadingStiffness, zeroForce, here);
  else enterElastic(spring, spring.unloadingStiffness, here, zeroForce);
}
