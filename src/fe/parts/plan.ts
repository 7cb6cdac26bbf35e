import { formatValue } from '../../base/format.js';
import type { ModelContext } from '../../model/model.js';
import type { ElementSpec } from '../schema/elements.js';
import { Scope } from '../scope.js';
import type { Topology } from '../topology.js';
import { planBars } from './bars.js';
import { planAbsorbing, planFreeSurface, planWestergaard } from './boundaries.js';
import { planContact } from './contact.js';
import { planLinks, planMasses } from './links.js';
import { type Identity, identify, type PartPlan } from './part.js';
import { planFluid, planSolids } from './solids.js';

const ON_EDGES = new Set(['absorbing', 'westergaard', 'free-surface', 'contact']);

function plan(spec: ElementSpec, identity: Identity, topology: Topology): PartPlan | PartPlan[] {
  switch (spec.type) {
    case 'truss':
    case 'frame':
      return planBars(spec, identity, topology);
    case 'quad4':
    case 'tri6':
      return planSolids(spec, identity, topology);
    case 'fluid':
      return planFluid(spec, identity, topology);
    case 'spring':
    case 'dashpot':
      return planLinks(spec, identity, topology);
    case 'mass':
      return planMasses(spec, identity, topology);
    case 'absorbing':
      return planAbsorbing(spec, identity, topology);
    case 'westergaard':
      return planWestergaard(spec, identity, topology);
    case 'free-surface':
      return planFreeSurface(spec, identity, topology);
    case 'contact':
      return planContact(spec, identity, topology);
  }
}

/** Adds a model's elements to its topology. Those on edges go last, as they need the elements behind them. */
export function planParts(specs: readonly ElementSpec[], topology: Topology, context: ModelContext): void {
  for (const onEdges of [false, true]) {
    for (const [index, spec] of specs.entries()) {
      if (ON_EDGES.has(spec.type) !== onEdges) continue;
      const owner = `the ${spec.type} elements${spec.name ? ` ${formatValue(spec.name)}` : ''}`;
      const identity = identify(spec, index, new Scope(context, ['elements', index], owner));
      topology.parts.push(...[plan(spec, identity, topology)].flat().filter(({ elements }) => elements.length > 0));
    }
  }
  if (topology.parts.length === 0) throw new Scope(context, ['elements']).error('holds no element');
}
