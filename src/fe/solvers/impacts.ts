// Newmark's rule lets the force in a joint push on through the whole step in which the joint opens. If the step is
// long beside the impact, that makes energy, and a rocking block is thrown into the air.
import { ContactResult } from '../../../assembly/fe/elements/coulomb-contact.js';
import { LinkField } from '../../../assembly/fe/elements/link.js';
import type { Vector } from '../kernel.js';
import type { Structure } from '../structure.js';

/** The work that joints would do in opening over this increment, beyond the energy that they hold. */
export function energyMadeByOpening({ parts, unknowns }: Structure, { view: increment }: Vector): number {
  let made = 0;
  for (const { plan, fields, results } of parts) {
    if (!plan.opens || !fields || !results) continue;
    const [normals, state] = [fields.view, results.view];
    for (let point = 0; point < plan.elements.length; point++) {
      const [link, at] = [LinkField.Count * point, ContactResult.Count * point];
      const pressure = state[at + ContactResult.NormalForce];
      if (pressure <= 0) continue;
      const [near, far] = [unknowns.at(plan.elements[point][0], 0), unknowns.at(plan.elements[point][1], 0)];
      const [x, y] = [increment[far] - increment[near], increment[far + 1] - increment[near + 1]];
      const [nx, ny] = [normals[link + LinkField.NormalX], normals[link + LinkField.NormalY]];
      const gap = state[at + ContactResult.Opening] + nx * x + ny * y;
      if (gap > 0) made += Math.max(0, pressure * gap - state[at + ContactResult.ShearForce] * (nx * y - ny * x)) / 2;
    }
  }
  return made;
}
