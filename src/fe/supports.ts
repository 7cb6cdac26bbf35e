import type { ModelContext } from '../model/model.js';
import type { Property } from './properties.js';
import { DIRECTIONS } from './schema/common.js';
import type { SupportSpec } from './schema/loads.js';
import { Scope } from './scope.js';
import type { Topology } from './topology.js';
import type { Unknowns } from './unknowns.js';

/** One held unknown. */
export interface Restraint {
  unknown: number;
  stage: number;
  staticOnly: boolean;
  /** Where it is moved to. Without this it stays where it is. */
  displacement?: Property;
}

export function bindSupports(
  specs: readonly SupportSpec[],
  topology: Topology,
  unknowns: Unknowns,
  context: ModelContext,
): Restraint[] {
  const restraints: Restraint[] = [];
  const given = new Map<number, number | string>();
  for (const [index, spec] of specs.entries()) {
    const { stage, staticOnly } = spec;
    const scope = new Scope(context, ['supports', index]);
    const nodes = topology.nodesOf(spec, scope);
    const isHeld = (name: (typeof DIRECTIONS)[number]) =>
      spec.fix.includes(name) || spec.displacement?.[name] !== undefined;
    if (!DIRECTIONS.some(isHeld)) throw scope.error('holds no direction; give `fix` or `displacement`');
    for (const [direction, name] of DIRECTIONS.entries()) {
      if (!isHeld(name)) continue;
      const value = spec.displacement?.[name];
      const displacement = value === undefined ? undefined : scope.within('displacement').bind(value, name);
      for (const node of nodes) {
        // A base may be fixed whole, whether or not each of its nodes has a rotation.
        const unknown = displacement ? unknowns.require(node, direction, scope) : unknowns.at(node, direction);
        if (unknown < 0) continue;
        const key = stage * unknowns.count + unknown;
        if ((given.get(key) ?? value ?? 0) !== (value ?? 0)) {
          throw scope.error(
            `holds ${topology.describeNode(node)} in ${name} at ${value ?? 0}, but an earlier support holds it at ${given.get(key)}`,
          );
        }
        given.set(key, value ?? 0);
        restraints.push({ unknown, stage, staticOnly, displacement });
      }
    }
  }
  return restraints;
}
