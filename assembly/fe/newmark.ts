import { Floats } from '../runtime/arrays.js';

/** Newmark's rule: the velocity and the acceleration after a step in which the value changed by `change`. */
export function updateRates(
  change: Floats,
  velocity: Floats,
  acceleration: Floats,
  length: i32,
  dt: f64,
  gamma: f64,
  beta: f64,
): void {
  const byChange: f64 = 1 / (beta * dt * dt);
  const byVelocity: f64 = 1 / (beta * dt);
  const byAcceleration: f64 = 1 / (2 * beta) - 1;
  for (let i = 0; i < length; i++) {
    const next: f64 = byChange * change[i] - byVelocity * velocity[i] - byAcceleration * acceleration[i];
    velocity[i] += dt * ((1 - gamma) * acceleration[i] + gamma * next);
    acceleration[i] = next;
  }
}
