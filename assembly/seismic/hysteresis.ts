// Moves a spring from branch to branch. Each event is located exactly, so one large step equals many small ones.
import { unloadBilinear, yieldBilinear } from './bilinear.js';
import { Collapse, Rule } from './layout.js';
import { continuePeakOriented, unloadPeakOriented } from './peak-oriented.js';
import { Spring, slideTo } from './spring.js';

/** @inline Returns where the branch ends in that direction, after unloading if it is a reversal. */
function turnTowards(spring: Spring, direction: f64): f64 {
  if (spring.direction * direction < 0) {
    if (spring.rule === Rule.Bilinear) unloadBilinear(spring);
    else unloadPeakOriented(spring);
  }
  return direction > 0 ? spring.high : spring.low;
}

/** @inline */
function leaveBranch(spring: Spring, direction: f64, end: f64): void {
  slideTo(spring, end);
  if (spring.collapseAtEnd !== Collapse.None) spring.collapse = spring.collapseAtEnd;
  else if (spring.rule === Rule.Bilinear) yieldBilinear(spring, direction);
  else continuePeakOriented(spring, direction);
  spring.hasYielded = true;
}

/** Moves to `target`, or to the next corner on the way. */
export function pushTowards(spring: Spring, target: f64): void {
  if (target === spring.displacement) return;
  const direction: f64 = target > spring.displacement ? 1 : -1;
  const end = turnTowards(spring, direction);
  if (spring.collapse !== Collapse.None) return;
  if (direction * (target - end) <= 0) slideTo(spring, target);
  else leaveBranch(spring, direction, end);
}

/** @inline Moves until inertia·Δu + weight·Δf = load. On straight branches this needs no iteration. */
export function balance(spring: Spring, load: f64, inertia: f64, weight: f64): void {
  const direction: f64 = load > 0 ? 1 : -1;
  let left = load;
  while (spring.collapse === Collapse.None) {
    const end = turnTowards(spring, direction);
    if (spring.collapse !== Collapse.None) return;
    const resistance = inertia + weight * spring.slope;
    const toEnd = resistance * (end - spring.displacement);
    if (!(direction * (left - toEnd) > 0)) {
      slideTo(spring, spring.displacement + left / resistance);
      return;
    }
    left -= toEnd;
    leaveBranch(spring, direction, end);
  }
}
